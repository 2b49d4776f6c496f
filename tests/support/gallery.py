"""One of every kind of result, on several kinds of data."""

import warnings
from contextlib import suppress
from functools import cache

import numpy as np

import slrteach as slr
from slrteach.display.result import Result
from slrteach.stats.outlier_test import outlier_test

from support.cases import BANK, CALLS, CARTONS, FILMS, LOGS, NEARLY_FLAT, TOLUCA, course_fit, inside, random_table


def given(fit):
    return slr.given_residuals(x=fit.x, e=fit.e + fit.s / 9)


def weighed(fit):
    return slr.weighted(fit, weights=1 + np.arange(fit.n) % 3)


VARIANTS = CALLS | {
    "fit": lambda fit: fit,
    "studentized": lambda fit: slr.breusch_pagan(fit, studentize=True, alpha=0.001),
    "negative": lambda fit: slr.durbin_watson(fit, alternative="negative"),
    "two-sided": lambda fit: slr.durbin_watson(fit, alternative="two-sided"),
    "many means": lambda fit: slr.mean_intervals(fit, at=fit.x[:7], method="bonferroni", alpha=0.01),
    "one new": lambda fit: slr.prediction_intervals(fit, at=inside(fit)[0], method="individual"),
    "means turned back": lambda fit: CALLS["mean_intervals"](fit).back_transformed(),
    "inverse turned back": lambda fit: CALLS["inverse_prediction"](fit).back_transformed(),
    "mean of three": lambda fit: CALLS["prediction_intervals"](fit, mean_of=3),
    "mean of three turned back": lambda fit: CALLS["prediction_intervals"](fit, mean_of=3).back_transformed(),
    "quadratic means": lambda fit: CALLS["mean_intervals"](slr.quadratic(fit)),
    "sandwich means": lambda fit: CALLS["mean_intervals"](slr.sandwich(fit)),
    "weighted new": lambda fit: CALLS["prediction_intervals"](slr.weighted(fit), mean_of=2),
    "weighted variance": lambda fit: slr.breusch_pagan(slr.weighted(fit)),
    "weighted influence": lambda fit: slr.influence(weighed(fit)),
    "weighted inverse": lambda fit: slr.inverse_prediction(weighed(fit), y=fit.y.mean(), weights=2, mean_of=3),
    "weighted sandwich": lambda fit: slr.sandwich(weighed(fit)),
    "weighted lack of fit": lambda fit: slr.lack_of_fit(weighed(fit)),
    "several columns": lambda fit: slr.influence(slr.indicator(CALLS["add_predictor"](weighed(fit)), 2)),
    "greater": lambda fit: slr.slope_test(fit, null=fit.b1 - 3 * fit.se_b1, alternative="greater"),
    "less": lambda fit: slr.slope_test(slr.sandwich(fit), null=fit.b1 + fit.se_b1, alternative="less"),
    "rivals": lambda fit: slr.compare(fit.transform(y="log"), fit, slr.quadratic(fit)),
    "outlier test": outlier_test,
    "given": given,
    "given variance": lambda fit: slr.breusch_pagan(given(fit)),
    "given normality": lambda fit: slr.correlation_test(given(fit)),
    "design": lambda fit: slr.design(fit.x, sigma=fit.s),
    "from sums": lambda fit: slr.general_linear_test(
        sse_reduced=fit.ssto, df_reduced=fit.df + 1, sse_full=fit.sse, df_full=fit.df
    ),
}
FITS = {
    "films": FILMS,
    "logs": LOGS,
    "toluca": TOLUCA,
    "bank": BANK,
    "cartons": CARTONS,
    "nearly flat": NEARLY_FLAT,
    "origin": course_fit("bollywood", intercept=False),
    "reciprocal": TOLUCA.transform(y="reciprocal"),
    "negative": slr.fit(x=-TOLUCA.x, y=TOLUCA.y - 1000),
    "time stamps": slr.fit(x=TOLUCA.x + 1.7e9, y=TOLUCA.y),
    "large y": slr.fit(x=TOLUCA.x, y=TOLUCA.y + 1e7),
    "tiny and huge": slr.fit(x=TOLUCA.x * 1e-9, y=TOLUCA.y * 1e12),
} | {f"random {seed}": slr.fit(random_table(seed), x="x", y="y") for seed in range(6)}
LABS = ["attenuation", "lack_of_fit_power", "normality_tests", "split_choice", "variance_tests"]
# What each fit cannot give. `results_for` passes over a refusal, so a new one would drop a result from every test.
REFUSED = {
    "logs": {"box_cox", "rivals"},  # Y is not all positive
    "negative": {"box_cox", "exponential", "rivals"},
    # X rises in equal steps, with no replicates, and there are only five points.
    "nearly flat": {"first_differences", "lack_of_fit", "several columns", "weighted lack of fit"},
    "reciprocal": {"weighted", "weighted new", "weighted variance"},
    "time stamps": {"exponential"},
    "tiny and huge": {"exponential"},
    "origin": {
        "add_predictor", "box_cox", "cochrane_orcutt", "curvature_test", "exponential", "first_differences",
        "indicator", "joint_intervals", "lagged", "nonlinear", "quadratic", "quadratic means", "rivals", "robust",
        "several columns",
    },
}  # fmt: skip
PLAIN_VALUES = {"normal_frequencies", "normal_scores", "stem_and_leaf", "z_scores"}
SOURCES = [*FITS, "labs"]


def results_for(fit):
    """Whatever can be computed from this fit. Refusals and warnings have their own tests."""
    results = {}
    for name, call in VARIANTS.items():
        with suppress(slr.DataError), warnings.catch_warnings(action="ignore", category=slr.DataWarning):
            results[name] = call(fit)
    return {name: result for name, result in results.items() if isinstance(result, Result)}


@cache
def results_from(source):
    if source == "labs":
        labs = {name: getattr(slr.simulate, name)(replications=50) for name in LABS}
        return labs | {
            kind: slr.simulate.stakes(kind, remedies=True, replications=50) for kind in ("none", "dependence")
        }
    return results_for(FITS[source])


def formulas(result):
    return [formula for step in result.steps().steps for formula in step.formulas]
