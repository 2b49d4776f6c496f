"""Every plot draws the right numbers, keeps users' names as text, and fits inside its figure."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import scipy.stats
import statsmodels.api as sm
from matplotlib import pyplot
from pytest import approx

import slrteach as slr
from slrteach import plot

films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
ols = sm.OLS(films.y, sm.add_constant(films.x)).fit()

RESULTS = {
    "bootstrap": lambda fit: slr.bootstrap(fit, replications=200),
    "box_cox": slr.box_cox,
    "brown_forsythe": slr.brown_forsythe,
    "compare": lambda fit: slr.compare(fit, slr.quadratic(fit), fit.transform(x="log", y="log")),
    "coverage": lambda fit: slr.simulate.coverage(fit, at=[20, 50], replications=50),
    "departure": lambda fit: "omitted predictor",
    "distribution": slr.breusch_pagan,
    "experiment": lambda fit: slr.simulate.attenuation(replications=50),
    "influence": slr.influence,
    "intervals": lambda fit: slr.mean_intervals(fit, at=[20, 50]),
    "inverse_prediction": lambda fit: slr.inverse_prediction(fit, y=60),
    "joint_region": slr.joint_intervals,
    "lack_of_fit": slr.lack_of_fit,
    "lowess": slr.lowess,
    "model": slr.quadratic,
    "split_profile": slr.brown_forsythe,
    "stakes": lambda fit: slr.simulate.stakes("dependence", replications=50),
}
PLOTS = [name for name in plot.__all__ if name != "panels"]


@pytest.fixture(autouse=True)
def tidy():
    yield
    slr.large_type(False)
    pyplot.close("all")


def draw(name, fit, **options):
    return getattr(plot, name)(RESULTS.get(name, lambda fit: fit)(fit), **options)


def dots(ax):
    return np.concatenate([line.get_xydata() for line in ax.lines if line.get_marker() in "os"])


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("name", PLOTS)
def test_awkward_names_stay_text_and_inside_the_figure(name, large):
    # As mathtext, either name would raise.
    x, y = r"cost $\nosuch$ per $ <b>x</b>", "a_b% of $x^^$ " + "and a very long name " * 6
    slr.large_type(large)
    ax = draw(name, slr.fit(pd.DataFrame({x: films.x, y: films.y}), x=x, y=y))
    ax.figure.canvas.draw()
    page = ax.figure.bbox.padded(1)
    for text in (ax.title, ax.xaxis.label, ax.yaxis.label, *ax.texts):
        assert not text.get_text() or all(page.contains(*corner) for corner in text.get_window_extent().corners())
    assert ax.get_title() and len(repr(ax.figure)) > 20


@pytest.mark.parametrize("name", PLOTS)
def test_draws_on_the_axes_that_it_is_given(name):
    _, (other, given) = pyplot.subplots(1, 2)
    assert draw(name, films, ax=given) is given
    assert given.has_data() and not other.has_data()


@pytest.mark.parametrize("name", PLOTS)
def test_a_table_in_place_of_a_result_is_explained(name):
    with pytest.raises(slr.DataError, match=r"(was given|cannot be) a DataFrame"):
        getattr(plot, name)(slr.load("bank"))


@pytest.mark.parametrize(
    ("name", "heights"),
    [
        ("scatter", films.y),
        ("residuals", ols.resid),
        ("absolute_residuals", abs(ols.resid)),
        ("squared_residuals", ols.resid**2),
        ("semistudentized", ols.resid / np.sqrt(ols.mse_resid)),
    ],
)
def test_points_are_those_of_statsmodels(name, heights):
    assert dots(draw(name, films)) == approx(np.column_stack([films.x, heights]))


@pytest.mark.parametrize(("positions", "offset"), [("blom", 0.375), ("midpoint", 0.5)])
def test_the_normal_plot_is_that_of_statsmodels(positions, offset):
    expected = sm.ProbPlot(ols.resid, a=offset)
    drawn = dots(plot.normal_probability(films, positions=positions))
    assert drawn[:, 0] == approx(expected.theoretical_quantiles * np.sqrt(ols.mse_resid))
    assert drawn[:, 1] == approx(expected.sample_quantiles)


def test_residuals_follow_the_named_time_order():
    table = slr.load("toluca")
    shuffled = slr.fit(table.sample(frac=1, random_state=1), x="lot_size", y="work_hours")
    expected = sm.OLS(table["work_hours"], sm.add_constant(table["lot_size"])).fit().resid
    assert dots(plot.residuals(shuffled, against="time", order="run"))[:, 1] == approx(expected.to_numpy())


def test_labels_carry_units_and_follow_a_transformation():
    assert plot.scatter(films).get_ylabel() == "gross (crore rupees)"
    assert plot.scatter(films.transform(y="log")).get_ylabel() == "ln(gross)"


def test_outliers_are_named():
    assert {text.get_text() for text in plot.residuals(films).texts} == {"Kochadaiiyaan", "Yeh Jawani Hain Deewani"}


def test_a_name_among_other_points_is_joined_to_its_own():
    logs = films.transform(x="log", y="log")
    (name,) = plot.scatter(logs, ax=plot.panels(3)[0]).texts
    film = slr.load("bollywood").set_index("movie").loc[name.get_text()]
    assert name.arrow_patch is not None
    assert name.xy == approx((np.log(film.budget), np.log(film.gross)))


def test_many_points_are_thinned_with_a_note_and_keep_their_extremes():
    random = np.random.RandomState(1)
    fit = slr.fit(x=random.rand(50_000), y=random.standard_t(3, 50_000))
    ax = plot.residuals(fit)
    assert len(dots(ax)) <= 2000
    assert np.ptp(dots(ax)[:, 1]) == np.ptp(fit.residuals)
    assert [text.get_text() for text in ax.texts] == ["about 2,000 of 50,000 shown"]


def test_panels_can_be_given_titles():
    left, _ = plot.panels(2, titles=["Before", "After"])
    assert plot.residuals(films, ax=left).get_title() == "Before"
    with pytest.raises(slr.DataError, match="one title for each"):
        plot.panels(2, titles=["Before"])


def test_importing_and_plotting_change_no_global_setting():
    program = """
import matplotlib
matplotlib.use("agg")
before = dict(matplotlib.rcParams)
import slrteach as slr
slr.large_type()
slr.plot.departure("curvature"), slr.explore.design()
print(before == dict(matplotlib.rcParams))
"""
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "True\n"


def test_two_lists_or_two_columns_make_a_plain_plot():
    for ax in (plot.scatter(x=films.x, y=films.y), plot.scatter(slr.load("bollywood"), x="budget", y="gross")):
        assert [line.get_xydata().tolist() for line in ax.lines] == [np.column_stack([films.x, films.y]).tolist()]
    assert ax.get_xlabel() == "budget (crore rupees)"


def test_given_residuals_are_drawn_as_given():
    x, e = [1, 2, 3, 4], [2, -1, 5, 3]
    assert dots(plot.residuals(slr.given_residuals(fitted=x, e=e), against="fitted")).T.tolist() == [x, e]
    with pytest.raises(slr.DataError, match="given with x and no fitted values"):
        plot.residuals(slr.given_residuals(x=x, e=e), against="fitted")


def test_a_weighted_fit_shows_the_weighted_residuals_of_statsmodels():
    ax = plot.absolute_residuals(slr.weighted(films, weights=1 / films.x))
    assert dots(ax)[:, 1] == approx(abs(sm.WLS(films.y, ols.model.exog, 1 / films.x).fit().wresid))
    assert ax.get_ylabel() == "|weighted residual|"


def test_influence_is_that_of_statsmodels():
    ax, expected = draw("influence", films), ols.get_influence()
    assert dots(ax) == approx(np.column_stack([expected.hat_matrix_diag, expected.resid_studentized_internal]))
    h, r = next(line for line in ax.lines if line.get_label() == "Cook's distance 1").get_xydata()[:200].T
    assert r**2 * h / (2 * (1 - h)) == approx(1)
    (name,) = ax.texts
    assert slr.load("bollywood").movie[expected.cooks_distance[0].argmax()].startswith(name.get_text())


def test_a_rival_on_logs_is_drawn_in_the_original_units():
    x, y = next(line for line in draw("compare", films).lines if "ln(gross)" in line.get_label()).get_xydata().T
    assert x == approx(np.sort(films.x))
    assert y == approx(np.exp(np.polyval(np.polyfit(np.log(films.x), np.log(films.y), 1), np.log(x))))


def test_many_rivals_each_get_a_name_and_a_look_of_their_own():
    lines = plot.compare(slr.compare(*[films] * 6)).lines[:6]
    assert len({line.get_label() for line in lines}) == 6
    assert len({(line.get_color(), line.get_linestyle()) for line in lines}) == 6


def test_rivals_with_long_names_can_be_told_apart():
    fit = slr.fit(x=films.x, y=pd.Series(films.y, name="gross takings in the first four weeks of release"))
    labels = [line.get_label() for line in plot.compare(slr.compare(fit, fit.transform(x="log"))).lines[:2]]
    assert labels[0] != labels[1]


def test_the_bootstrap_is_set_against_the_usual_standard_error():
    x, density = next(line for line in draw("bootstrap", films).lines if "usual" in line.get_label()).get_xydata().T
    assert density == approx(scipy.stats.norm.pdf(x, ols.params[1], ols.bse[1]))


@pytest.mark.parametrize(("alternative", "sides"), [("less", [-1]), ("greater", [1]), ("two-sided", [-1, 1])])
def test_a_test_of_the_slope_shades_only_the_tails_that_reject(alternative, sides):
    ax = plot.distribution(slr.slope_test(films, null=1, alternative=alternative))
    tails = [shape.get_path().vertices[:, 0] for shape in ax.patches if len(shape.get_path().vertices) > 20]
    critical = scipy.stats.t.isf(0.05 / len(sides), 53)
    assert [min(tail, key=abs) for tail in tails] == approx([side * critical for side in sides])
