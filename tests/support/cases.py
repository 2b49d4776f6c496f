"""Data and calls that the tests of the statistics share."""

import tomllib
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import slrteach as slr

REFERENCE = Path(__file__).parents[1] / "stats" / "reference"
RELEASED = tomllib.loads((REFERENCE.parents[1] / "package" / "released_interface.toml").read_text(encoding="utf-8"))


def course_fit(name, **options):
    entry = slr.datasets().loc[name]
    return slr.fit(slr.load(name), x=entry["x"], y=entry["y"], **options)


FILMS, TOLUCA, BANK, CARTONS = map(course_fit, ["bollywood", "toluca", "bank", "airfreight"])
LOGS = FILMS.transform(x="log", y="log")

# A perfect line until its last two points.
KINK_X = np.arange(1.0, 11)
KINK_Y = np.array([3.0, 5, 7, 9, 11, 13, 15, 17, 15, 28])
KINK = slr.fit(x=KINK_X, y=KINK_Y)
NEARLY_FLAT = slr.fit(x=[1, 2, 3, 4, 5], y=[101, 99, 102, 98, 100])


def printed(figures):
    """Equal to these figures, separated by spaces, to as many digits as each one shows."""
    expected = [
        pytest.approx(float(figure), rel=0, abs=0.500001 * 10.0 ** Decimal(figure).as_tuple().exponent)
        for figure in figures.split()
    ]
    return expected if len(expected) > 1 else expected[0]


def limits(result):
    """The lower and upper limit of the first interval, then of the second, and so on."""
    return result.table[["lower", "upper"]].to_numpy().ravel().tolist()


def random_table(seed):
    """A positive, gently curved y with a growing spread, at unevenly replicated levels of x, in no order."""
    random = np.random.RandomState(seed)
    n, levels = random.randint(16, 90), random.uniform(1, 10, random.randint(5, 12))
    x = random.permutation(np.concatenate([levels, random.choice(levels, n - len(levels))]))
    y = (8 + 3 * x + random.uniform(-0.1, 0.1) * x**2) * np.exp(random.normal(0, 0.12, n))
    extras = {"time": random.permutation(n), "z": random.normal(size=n), "kind": np.resize(["a", "b", "c"], n)}
    return pd.DataFrame({"x": x, "y": y} | extras)


def inside(fit):
    return np.quantile(fit.x, [0.3, 0.8])


# Every public computation that takes a fit, with arguments that suit any fit.
CALLS = {
    name: getattr(slr, name)
    for name in (
        "box_cox", "breusch_pagan", "brown_forsythe", "cochrane_orcutt", "compare", "correlation_test",
        "curvature_test", "durbin_watson", "exponential", "first_differences", "influence", "joint_intervals",
        "lack_of_fit", "lagged", "lowess", "normal_frequencies", "normal_scores", "quadratic", "robust", "sandwich",
        "shapiro_wilk", "slope_test", "stem_and_leaf", "weighted", "z_scores",
    )
} | {
    "add_predictor": lambda fit: slr.add_predictor(fit, np.cos(np.arange(fit.n))),
    "bootstrap": lambda fit: slr.bootstrap(fit, replications=200),
    "coverage": lambda fit, **options: slr.simulate.coverage(fit, at=inside(fit), replications=200, **options),
    "indicator": lambda fit: slr.indicator(fit, 2),
    "inverse_prediction": lambda fit, **options: slr.inverse_prediction(fit, y=fit.y.mean(), **options),
    "mean_intervals": lambda fit, **options: slr.mean_intervals(fit, at=inside(fit), **options),
    "nonlinear": lambda fit: slr.nonlinear(fit, lambda x, a, b: a + b * np.sqrt(x - fit.x.min()), start=[1, 1]),
    "outliers": lambda fit: slr.outliers(fit, limit=1.5),
    "prediction_intervals": lambda fit, **options: slr.prediction_intervals(fit, at=inside(fit), **options),
}  # fmt: skip
# Each kind of remedy that is not itself a plain line.
REMEDIES = {
    name: CALLS[name]
    for name in (
        "add_predictor", "cochrane_orcutt", "exponential", "indicator", "lagged", "nonlinear", "quadratic", "robust",
        "sandwich", "weighted",
    )
} | {"given weights": lambda fit: slr.weighted(fit, weights=1 + np.arange(fit.n) % 3)}  # fmt: skip
TESTS = [
    "breusch_pagan", "brown_forsythe", "correlation_test", "curvature_test", "durbin_watson", "lack_of_fit",
    "shapiro_wilk",
]  # fmt: skip
