"""Leave-one-out errors against refitting without each row, by NumPy, SciPy and statsmodels."""

import re

import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import statsmodels.api as sm
from numpy.testing import assert_allclose

import slrteach as slr
from slrteach import DataError, DataWarning

from support.cases import FILMS, LOGS, TOLUCA, printed, random_table


def linear(columns, there=np.asarray, back=np.asarray, weights=np.ones_like):
    def predict(table, kept):
        design, root = np.column_stack(columns(table)).astype(float), np.sqrt(weights(table.x.to_numpy()))[kept]
        b = np.linalg.lstsq(design[kept] * root[:, None], there(table.y.to_numpy()[kept]) * root, rcond=None)[0]
        return back(design[~kept] @ b)

    return predict


def curved(function, start):
    def predict(table, kept):
        b, _ = scipy.optimize.curve_fit(function, table.x[kept], table.y[kept], start, xtol=1e-12, ftol=1e-12)
        return function(table.x[~kept], *b)

    return predict


def huber(table, kept):
    design = sm.add_constant(table.x.to_numpy())
    return sm.RLM(table.y[kept], design[kept]).fit(conv="coefs", tol=1e-10, maxiter=500).predict(design[~kept])


def with_estimated_weights(table, kept):
    """The weights come from all the rows, as the result's note says."""
    sizes = np.abs(table.y - np.polyval(np.polyfit(table.x, table.y, 1), table.x))
    return linear(line, weights=lambda x: np.polyval(np.polyfit(x, sizes, 1), x) ** -2)(table, kept)


def line(table):
    return [table.x**0, table.x]


def power_law(x, a, b):
    return a * x**b


MODELS = {
    "line": (lambda fit: fit, linear(line)),
    "origin": (lambda fit: slr.fit(x=fit.x, y=fit.y, intercept=False), linear(lambda t: [t.x])),
    "sandwich": (slr.sandwich, linear(line)),
    "log-log": (lambda fit: fit.transform(x="log", y="log"), linear(lambda t: [t.x**0, np.log(t.x)], np.log, np.exp)),
    "root": (lambda fit: fit.transform(y="sqrt"), linear(line, np.sqrt, np.square)),
    "reciprocal": (lambda fit: fit.transform(y="reciprocal"), linear(line, np.reciprocal, np.reciprocal)),
    "log of a root": (
        lambda fit: fit.transform(y="sqrt").transform(y="log10"),
        linear(line, lambda y: np.log10(y) / 2, lambda y: 100**y),
    ),
    "quadratic": (slr.quadratic, linear(lambda t: [*line(t), t.x**2])),
    "quadratic of logs": (
        lambda fit: slr.quadratic(fit.transform(y="log")),
        linear(lambda t: [*line(t), t.x**2], np.log, np.exp),
    ),
    "given weights": (lambda fit: slr.weighted(fit, weights=fit.x**-2), linear(line, weights=lambda x: x**-2)),
    "estimated weights": (slr.weighted, with_estimated_weights),
    "predictor": (lambda fit: slr.add_predictor(fit, "z"), linear(lambda t: [*line(t), t.z])),
    "categories": (
        lambda fit: slr.add_predictor(fit, "kind"),
        linear(lambda t: [*line(t), t.kind == "b", t.kind == "c"]),
    ),
    "robust": (slr.robust, huber),
    "exponential": (slr.exponential, curved(lambda x, a, b: a * b**x, [10, 1.1])),
    "nonlinear": (lambda fit: slr.nonlinear(fit, power_law, start=[10, 0.5]), curved(power_law, [10, 0.5])),
}
# These are found by search, and statsmodels scales Huber's residuals by a constant with more digits than R's.
SEARCHED = ("robust", "exponential", "nonlinear")


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("seed", [0, 1])
def test_against_refitting(seed, name):
    table, (ours, theirs) = random_table(seed).head(20), MODELS[name]
    fit = slr.fit(table, x="x", y="y")
    misses = table.y.to_numpy() - np.concatenate([theirs(table, table.index != row) for row in table.index])
    result, tolerance = slr.compare(fit, ours(fit)), 1e-4 if name in SEARCHED else 1e-9
    assert_allclose(result.misses[1], misses, atol=tolerance * table.y.std())
    assert_allclose(result.table.iloc[1], [np.sqrt(np.mean(misses**2)), np.abs(misses).mean()], rtol=tolerance)


def test_the_films_in_the_order_given():
    table = slr.compare(LOGS, FILMS, FILMS).table
    assert table["rmse"].iloc[1] == printed("38.70644")  # statsmodels' resid_press
    names = ["Line of ln(gross) on ln(budget)", "Line of gross on budget (2)", "Line of gross on budget (3)"]
    assert table.index.tolist() == names


class TestRows:
    table = slr.load("toluca")

    def fit_of(self, table):
        return slr.fit(table, x="lot_size", y="work_hours")

    def test_fewer_rows_are_refused(self):
        with pytest.raises(DataError, match=r"Models 1 and 3 were fitted to different rows \(25 and 24 of them\)"):
            slr.compare(TOLUCA, TOLUCA, TOLUCA.without(3))

    def test_as_many_other_rows_are_refused_even_with_the_same_labels_and_y(self):
        fit = slr.fit(pd.DataFrame({"x": range(6), "y": [2, 2, 5, 4, 7, 9]}, index=[0] * 6), x="x", y="y")
        with pytest.raises(DataError, match=r"different rows \(5 and 5 of them\)"):
            slr.compare(fit.without(1), fit.without(2))

    @pytest.mark.parametrize("other", [table[::-1], table.assign(work_hours=np.log(table["work_hours"]))])
    def test_another_order_or_a_y_transformed_by_hand_is_refused(self, other):
        with pytest.raises(DataError, match=r'different values of Y.*fit\.transform\(y="log"\)'):
            slr.compare(TOLUCA, self.fit_of(other))

    @pytest.mark.parametrize("other", [table.drop(index=2), table.drop(index=2).reset_index(drop=True)])
    def test_the_same_rows_may_be_reached_in_two_ways(self, other):
        assert_allclose(*slr.compare(TOLUCA.without(3), self.fit_of(other)).misses)

    def test_another_predictor_may_be_tried(self):
        by_run = slr.fit(self.table, x="run", y="work_hours")
        expected = "'Line of work_hours on lot_size' has the smallest RMSE."
        assert slr.compare(by_run, TOLUCA).conclusion == expected


def test_identical_predictions_are_no_lead():
    conclusion = slr.compare(TOLUCA, slr.sandwich(TOLUCA)).conclusion
    assert conclusion.endswith("make the same predictions, so this comparison cannot choose between them.")
    worse = TOLUCA.transform(x="reciprocal")
    conclusion = slr.compare(worse, TOLUCA, slr.sandwich(TOLUCA)).conclusion
    assert re.match("'Line of work_hours on lot_size' and 'Sandwich.*' make the same predictions, with the", conclusion)
    assert "lead over 'Sandwich" not in conclusion


def test_a_prediction_off_the_end_of_the_scale_misses_without_limit():
    # Without the last row, the line for 1/y is below 0 there.
    fit = slr.fit(x=[1, 2, 3, 4, 9], y=[1, 1.3, 2.1, 4, 9])
    reciprocal = fit.transform(y="reciprocal")
    with pytest.warns(DataWarning, match="below 0 on the scale of 1/y"):
        one, both = slr.compare(reciprocal, fit), slr.compare(reciprocal, reciprocal)
    assert np.isinf(one.table["rmse"]).tolist() == [True, False]
    assert one.conclusion == "'Line of y on x' has the smallest RMSE."
    assert both.conclusion.startswith("Each model misses some row without limit")
    assert "inf" not in f"{one} {one.steps()}"


def test_a_prediction_too_large_to_square_misses_without_limit():
    logs = slr.fit(x=[1, 2, 3, 4, 500], y=[3, 7, 21, 54, 60]).transform(y="log")  # about exp(490) at x = 500
    assert slr.compare(logs).misses[0, -1] == -np.inf


def test_a_curve_that_does_not_reach_the_row_left_out_misses_without_limit():
    fit = slr.fit(x=[0, 2, 3, 4, 5, 6], y=[0.1, 1.0, 1.4, 1.75, 2.0, 2.25])  # the last five follow √(x − 1)
    curve = slr.nonlinear(fit, lambda x, a, b: a * np.sqrt(x - b), start=[1, -0.1])
    assert np.isinf(slr.compare(curve).misses[0]).tolist() == [True] + [False] * 5


def test_a_curve_may_return_one_number_for_every_x():
    level = slr.nonlinear(TOLUCA, lambda x, a: a, start=[300])
    assert_allclose(slr.compare(level).misses[0], (TOLUCA.y - TOLUCA.y.mean()) * 25 / 24, rtol=1e-6)


@pytest.mark.parametrize(
    ("model", "reason"),
    [
        (lambda: slr.fit(x=[1, 1, 1, 5], y=[1, 2, 4, 9]), "cannot predict row 4 .*rests on that row alone"),
        (lambda: slr.exponential(slr.fit(x=[1, 2, 3], y=[2, 5, 9])), "cannot be fitted without row 1"),
        (lambda: slr.robust(slr.simulate.departure("none", n=2001)), "too long for more than 2,000 rows"),
    ],
)
def test_what_cannot_be_left_out(model, reason):
    with pytest.raises(DataError, match=reason):
        slr.compare(model())
