"""A plot of a remedy draws that remedy's figures, and never the plain line's. Expected values are statsmodels'."""

import numpy as np
import pandas as pd
import pytest
import scipy.stats
import statsmodels.api as sm
from matplotlib import pyplot
from pytest import approx

import slrteach as slr
from slrteach import DataError, DataWarning, plot

LOTS = slr.load("toluca")
X, Y, RUN = (LOTS[name].to_numpy(float) for name in ("lot_size", "work_hours", "run"))
LINE = slr.fit(LOTS, x="lot_size", y="work_hours")
# Unlike 1/X, these differ within a level of X, so a weighted mean is not the plain one.
W = 1 / (X * (1 + RUN % 3))
WEIGHTED, WLS = slr.weighted(LINE, weights=W), sm.WLS(Y, sm.add_constant(X), W).fit()
HC3 = sm.OLS(Y, sm.add_constant(X)).fit(cov_type="HC3")
FILMS = slr.fit(slr.load("bollywood"), x="budget", y="gross")
LOGS = FILMS.transform(x="log", y="log")


@pytest.fixture(autouse=True)
def tidy():
    yield
    pyplot.close("all")


def drawn(ax, label):
    (line,) = [line for line in ax.lines if label in line.get_label()]
    return line.get_xydata().T


def band(ax):
    """The X values, and the lower and upper edges, of the first shaded band."""
    outline = ax.patches[0].get_xy()[:160]
    return outline[:80, 0], outline[:80, 1], outline[:79:-1, 1]


def columns(*values):
    return np.column_stack(np.broadcast_arrays(1, *values))


@pytest.mark.parametrize(
    ("model", "reference", "new", "counted"),
    [
        (WEIGHTED, WLS, columns, 2),
        (slr.sandwich(LINE), HC3, columns, 2),
        (slr.quadratic(WEIGHTED), sm.WLS(Y, columns(X, X**2), W).fit(), lambda x: columns(x, x**2), 3),
        (slr.indicator(LINE, 1), sm.OLS(Y[1:], columns(X[1:])).fit(), columns, 2),
        (slr.add_predictor(LINE, "run"), sm.OLS(Y, columns(X, RUN)).fit(), lambda x: columns(x, 20), 3),
    ],
    ids=["weighted", "sandwich", "weighted quadratic", "indicator", "predictor"],
)
def test_the_working_hotelling_band_is_the_remedys_own(model, reference, new, counted):
    at = {"lot_size": 65, "run": 20} if "run" in model.terms else 65
    x, low, high = band(plot.intervals(slr.mean_intervals(model, at=at)))
    expected, w = (
        reference.get_prediction(new(x)),
        np.sqrt(counted * scipy.stats.f.ppf(0.95, counted, reference.df_resid)),
    )
    assert (low + high) / 2 == approx(expected.predicted_mean)
    assert (high - low) / 2 == approx(w * expected.se_mean)
    assert drawn(plot.multipliers(model), "Working")[1] == approx(w)


@pytest.mark.parametrize(("model", "reference"), [(WEIGHTED, WLS), (slr.sandwich(LINE), HC3)])
def test_the_ellipse_is_where_the_f_test_changes_its_verdict(model, reference):
    outline = drawn(plot.joint_region(slr.joint_intervals(model)), "ellipse").T[::30]
    assert [reference.f_test((np.eye(2), pair)).pvalue for pair in outline] == approx([0.05] * 7)


def test_three_coefficients_have_no_flat_region():
    parabola = slr.quadratic(LINE)
    with pytest.raises(DataError, match=r"this model has 3. slr.joint_intervals\(parabola\)"):
        plot.joint_region(slr.joint_intervals(parabola))


def test_the_band_of_a_reading_has_its_weight_and_number_and_stays_near_it():
    result = slr.inverse_prediction(slr.weighted(LINE, weights=1 / X), y=300, weights=1 / 70, mean_of=3)
    x, *edges = band(plot.inverse_prediction(result))
    expected = sm.WLS(Y, columns(X), 1 / X).fit().get_prediction(columns(x), weights=3 / 70).conf_int(obs=True)
    assert np.column_stack(edges) == approx(expected)
    assert X.min() < x.min() < result.exact.lower < result.exact.upper < x.max() < X.max()


@pytest.mark.parametrize("extra", [[], [RUN]], ids=["weighted", "and a predictor"])
def test_lack_of_fit_runs_from_the_remedy_to_the_full_model(extra):
    ax = plot.lack_of_fit(slr.lack_of_fit(slr.add_predictor(WEIGHTED, "run") if extra else WEIGHTED))
    full = sm.WLS(Y, np.column_stack([pd.get_dummies(X).astype(float), *extra]), W).fit().fittedvalues
    reduced = sm.WLS(Y, columns(X, *extra), W).fit().fittedvalues
    rows = slice(None) if extra else np.unique(X, return_index=True)[1]
    assert drawn(ax, "pure error")[1].reshape(-1, 3)[:, :2] == approx(np.column_stack([full, Y]))
    assert drawn(ax, "lack of fit")[1].reshape(-1, 3)[:, :2] == approx(np.column_stack([reduced, full])[rows])


def test_a_row_with_an_indicator_is_not_named_as_the_most_influential():
    ax = plot.influence(slr.influence(slr.indicator(LINE, 1)))
    cooks = sm.OLS(Y[1:], columns(X[1:])).fit().get_influence().cooks_distance[0]
    assert [text.get_text() for text in ax.texts] == [f"row {cooks.argmax() + 2}"]


def test_the_bootstrap_of_a_sandwich_is_set_against_the_sandwich():
    x, density = drawn(plot.bootstrap(slr.bootstrap(slr.sandwich(LINE), replications=50)), "sandwich")
    assert density == approx(scipy.stats.norm.pdf(x, HC3.params[1], HC3.bse[1]))


def test_the_bootstrap_of_a_curve_with_one_coefficient():
    curve, reference = slr.nonlinear(LINE, lambda x, a: a * x**0.8, start=[4]), sm.OLS(Y, X**0.8).fit()
    ax = plot.bootstrap(slr.bootstrap(curve, replications=10))
    x, density = drawn(ax, "large-sample")
    assert density == approx(scipy.stats.norm.pdf(x, reference.params[0], reference.bse[0]), rel=1e-4)
    assert "slope" not in repr(ax.figure).lower()


def test_a_remedy_on_another_is_drawn_with_both_and_without_the_row_left_out():
    ax = plot.model(slr.quadratic(WEIGHTED).without(1))
    for label, degree, weights in (("least-squares", 1, None), ("earlier", 1, W[1:] ** 0.5)):
        x, y = drawn(ax, label)
        assert y == approx(np.polyval(np.polyfit(X[1:], Y[1:], degree, w=weights), x))
    x, y = next(line for line in ax.lines if line.get_label() == "remedy").get_xydata().T
    assert y == approx(np.polyval(np.polyfit(X[1:], Y[1:], 2, w=W[1:] ** 0.5), x))


def test_residuals_in_time_follow_the_order_that_the_remedy_was_given():
    shuffled = slr.fit(LOTS.sample(frac=1, random_state=1), x="lot_size", y="work_hours")
    model, expected = slr.lagged(shuffled, order="run"), sm.OLS(Y[1:], columns(X[1:], Y[:-1])).fit().resid
    for ax in (plot.residuals(model, against="time"), plot.sequence(model, of="residuals")):
        (points,) = [line for line in ax.lines if line.get_marker() == "o"]
        assert points.get_xydata() == approx(np.column_stack([RUN[1:], expected]))


def test_lowess_beside_a_remedy():
    smooth = slr.lowess(slr.indicator(WEIGHTED, 1), iterations=0, delta=0)
    reference = sm.WLS(Y[1:], columns(X[1:]), W[1:]).fit()
    assert smooth.y == approx(sm.nonparametric.lowess(Y[1:], X[1:], it=0)[:, 1])
    assert smooth.table["line"].to_numpy() == approx(reference.predict(columns(np.sort(X[1:]))))
    x, *edges = band(plot.lowess(smooth))
    assert np.column_stack(edges) == approx(reference.get_prediction(columns(x)).conf_int())
    assert not plot.lowess(slr.lowess(slr.robust(LINE))).patches
    with pytest.raises(DataError, match="depends on another predictor"):
        slr.lowess(slr.add_predictor(LINE, "run"))


def test_box_cox_is_drawn_between_its_limits_and_says_when_it_was_cut_short():
    # The whole interval for the films is about 0.08 to 0.39.
    whole, cut = (plot.box_cox(slr.box_cox(FILMS, limits=limits)) for limits in ((-1, 4), (0.2, 4)))
    assert whole.lines[0].get_xdata()[[0, -1]].tolist() == [-1, 4]
    assert ["cut short" in ax.get_xlabel() for ax in (whole, cut)] == [False, True]
    with pytest.warns(DataWarning, match="edge"):
        stopped = plot.box_cox(slr.box_cox(FILMS, limits=(1, 4)))
    assert stopped.get_title() == "Best λ = 1 or less" and not stopped.patches


def test_a_rival_that_is_no_curve_in_x_is_not_joined_up():
    rivals = LINE.transform(x="log"), slr.add_predictor(LINE, "run"), slr.fit(LOTS, x="run", y="work_hours")
    assert [line.get_linestyle() for line in plot.compare(slr.compare(LINE, *rivals)).lines[:4]] == [
        "-",
        "--",
        "None",
        "None",
    ]


class TestOneScale:
    def test_a_line_in_crore_becomes_a_curve_on_log_axes(self):
        x, y = drawn(plot.scatter(LOGS, compare=FILMS), "Line of gross on budget")
        shown = np.isfinite(y)
        assert shown.sum() > 300
        assert np.exp(y[shown]) == approx(np.polyval(np.polyfit(FILMS.x, FILMS.y, 1), np.exp(x[shown])))

    @pytest.mark.parametrize("points", [{"fit": FILMS}, {"x": list(FILMS.x), "y": list(FILMS.y)}])
    def test_a_line_on_logs_comes_back(self, points):
        x, y = drawn(plot.scatter(**points, compare=LOGS), "Line of ln(gross)")
        assert np.log(y) == approx(np.polyval(np.polyfit(np.log(FILMS.x), np.log(FILMS.y), 1), np.log(x)))

    def test_other_rows_of_the_same_columns_are_drawn(self):
        x, y = drawn(plot.scatter(LINE, compare=slr.fit(LOTS[:10], x="lot_size", y="work_hours")), "10 points")
        assert y == approx(np.polyval(np.polyfit(X[:10], Y[:10], 1), x))

    @pytest.mark.parametrize(
        ("other", "why"),
        [
            (slr.fit(LOTS, x="run", y="work_hours"), "fitted to run"),
            (slr.first_differences(LINE), "fitted to change in lot_size"),
            (slr.fit(x=np.log(LOTS["lot_size"]), y=LOTS["work_hours"]), "'lot_size' on different scales"),
        ],
    )
    def test_other_columns_are_refused(self, other, why):
        with pytest.raises(DataError, match=rf"{why}.*slr.plot.scatter\(other\)"):
            plot.scatter(LINE, compare=other)

    def test_a_panel_takes_more_on_its_own_scale_only(self):
        ax = plot.scatter(FILMS.without(1), ax=plot.scatter(FILMS))
        with pytest.raises(DataError, match=r"already shows budget, so ln\(budget\)"):
            plot.scatter(LOGS, ax=ax)
