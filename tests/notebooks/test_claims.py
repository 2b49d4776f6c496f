"""Figures that only the prose gives, worked out again with NumPy, SciPy and statsmodels, and none of our statistics."""

import nbformat
import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

import slrteach as slr
from slrteach.resources import course_folder

BUDGET, GROSS = slr.load("bollywood")[["budget", "gross"]].to_numpy().T
FILMS = sm.OLS(GROSS, sm.add_constant(BUDGET)).fit()
LOT_SIZE = slr.load("toluca")["lot_size"].to_numpy(float)
SALARY, SPENDING = slr.simulate.example("spending")[["salary", "spending"]].to_numpy().T


def chapter(number):
    [path] = course_folder("notebooks").glob(f"0{number}*.ipynb")
    cells = nbformat.read(path, as_version=4).cells
    return " ".join(" ".join(cell.source for cell in cells if cell.cell_type == "markdown").split())


def residuals(design, samples):
    return samples - samples @ (design @ np.linalg.pinv(design))


def lack_of_fit_size(x, errors):
    levels = (x[:, None] == np.unique(x)).astype(float)
    sse, sspe = ((residuals(design, errors) ** 2).sum(axis=1) for design in (sm.add_constant(x), levels))
    df = levels.shape[1] - 2, len(x) - levels.shape[1]
    return np.mean((sse - sspe) / df[0] / (sspe / df[1]) > stats.f.ppf(0.95, *df))


def test_how_far_the_films_miss():
    cheap, dear = np.abs(FILMS.resid[BUDGET <= 25]), np.abs(FILMS.resid[BUDGET > 25])
    assert f"a median of {np.median(cheap):.0f} crore, and the dearer half by {np.median(dear):.0f}," in chapter(1)
    assert sum(dear > 50) == 5 and "five of them missing by over 50" in chapter(1)


def test_a_funnel_alone_parts_the_two_forms_of_breusch_pagan():
    normal = BUDGET * np.random.RandomState(1).normal(size=(4000, 55))
    e = np.vstack([FILMS.resid, residuals(sm.add_constant(BUDGET), normal)])
    films, *simulated = (stats.kurtosis(e, axis=1, fisher=False) - 1) / 2  # textbook over studentized
    assert round(films) == round(np.median(simulated)) == 3
    assert "proportional to budget typically give the same ratio" in chapter(2)


def test_lone_levels_raise_the_size_of_lack_of_fit_under_heavy_tails():
    balanced, toluca, films = (
        lack_of_fit_size(x, np.random.RandomState(1).standard_t(3, size=(20_000, len(x))))
        for x in (np.repeat(np.arange(5.0), 4), LOT_SIZE, BUDGET)
    )
    assert balanced < 0.05 and round(films / 0.05) == 3
    assert f"these heavy tails give about {toluca:.0%}" in chapter(3)
    counts = np.unique(BUDGET, return_counts=True)[1]
    assert f"{len(counts)} budgets, {sum(counts == 1)} belong to one film alone" in chapter(3)


def test_replicates_do_not_shield_lack_of_fit_from_a_funnel():
    x = np.repeat(np.unique(BUDGET), 2)
    size = lack_of_fit_size(x, x * np.random.RandomState(1).normal(size=(20_000, len(x))))
    assert f"two films at every budget would still give about {size:.0%}" in chapter(3)


@pytest.mark.parametrize(
    ("weights", "spread_from"),
    [
        ("none", lambda x, smoothed: np.ones_like(smoothed)),
        ("estimated, as above", lambda x, smoothed: smoothed),
        ("the right ones, $1/X^2$", lambda x, smoothed: np.broadcast_to(x, smoothed.shape)),
    ],
)
def test_what_weights_gain(weights, spread_from):
    x = slr.simulate.example("spending")["salary"].to_numpy(float)
    design, errors = sm.add_constant(x), np.random.RandomState(1).normal(0, 0.022 * x, size=(20_000, len(x)))
    misses = np.abs(residuals(design, errors))
    spread = spread_from(x, misses - residuals(design, misses))
    usable = spread.min(axis=1) > 0
    errors, w = errors[usable], 1 / spread[usable] ** 2
    inverse = np.linalg.inv(np.einsum("ri,ij,ik->rjk", w, design, design))
    b = np.einsum("rjk,rk->rj", inverse, (w * errors) @ design)
    se = np.sqrt((w * (errors - b @ design.T) ** 2).sum(axis=1) / (len(x) - 2) * inverse[:, 0, 0])
    covered = np.mean(np.abs(b[:, 0]) <= stats.t.ppf(0.975, len(x) - 2) * se)
    assert f"| {weights} | {b[:, 0].std():.2f} | {se.mean():.2f} | {covered:.0%} |" in chapter(5)


def test_budget_on_gross_predicts_the_films_budgets_with_less_squared_error():
    x, y = np.log(BUDGET), np.log(GROSS)
    reverse = sm.OLS(x, sm.add_constant(y)).fit()
    low, high = np.exp(reverse.get_prediction([1, np.log(30)]).conf_int(obs=True)[0])
    assert f"{np.exp(reverse.predict([1, np.log(30)])[0]):.1f} crore, from {low:.1f} to {high:.1f}" in chapter(7)
    misses = []
    for hidden in np.eye(len(x), dtype=bool):
        b1, b0 = np.polyfit(x[~hidden], y[~hidden], 1)
        guesses = np.polyval(np.polyfit(y[~hidden], x[~hidden], 1), y[hidden]), (y[hidden] - b0) / b1
        misses.append(np.concatenate(guesses) - x[hidden])
    direct, inverse = np.sqrt(np.mean(np.square(misses), axis=0))
    assert f"the RMSE is {direct:.2f}, against {inverse:.2f} for inverse prediction" in chapter(7)


def test_weights_do_not_mend_the_films_skew():
    def weighted(rows):
        return sm.WLS(GROSS[rows], sm.add_constant(BUDGET[rows]), weights=1 / BUDGET[rows] ** 2).fit()

    films = weighted(BUDGET > 0)
    hit = films.wresid.argmax()
    assert "Aashiqui 2" in slr.load("bollywood").iloc[hit].tolist() and 7 < GROSS[hit] / BUDGET[hit] < 8
    assert stats.shapiro(films.wresid).pvalue < stats.shapiro(FILMS.resid).pvalue < 0.001
    others = stats.shapiro(weighted(np.arange(55) != hit).wresid)
    assert f"without it, Shapiro–Wilk still gives $p = {others.pvalue:.4f}$" in chapter(5)
    assert films.get_prediction().conf_int(obs=True)[:, 0].max() < 0
    assert "starts below 0 at the budget of every one of the 55 films" in chapter(5)


@pytest.mark.parametrize(("line", "power"), [("the plain line", 0), ("weighted", 1)])
def test_only_the_weighted_family_keeps_its_promise_under_a_funnel(line, power):
    at, random = np.array([30.0, 75, 120]), np.random.RandomState(1)
    errors, new = (random.normal(0, 0.022 * x, size=(20_000, len(x))) for x in (SALARY, at))
    design, errors = sm.add_constant(SALARY) / SALARY[:, None] ** power, errors / SALARY**power
    shares = sm.add_constant(at) @ np.linalg.pinv(design)
    mse = (residuals(design, errors) ** 2).sum(axis=1, keepdims=True) / 68
    se = np.sqrt(mse * (at ** (2 * power) + (shares**2).sum(axis=1)))
    covered = np.abs(new - errors @ shares.T) <= stats.t.ppf(1 - 0.05 / 6, 68) * se
    figures = " | ".join(f"{share:.0%}" for share in [*covered.mean(axis=0), covered.all(axis=1).mean()])
    assert f"| {line} | {figures} |" in chapter(6)


def test_the_joint_intervals_after_weights():
    fit = sm.WLS(SPENDING, sm.add_constant(SALARY), weights=1 / SALARY**2).fit()
    b0, b1 = fit.conf_int(alpha=0.05 / 2)
    assert f"between {b0[0]:.2f} and {b0[1]:.2f}, and the slope between {b1[0]:.3f} and {b1[1]:.3f}" in chapter(6)


def test_the_laboratorys_calibration():
    cells = nbformat.read(course_folder("notebooks") / "07_further_topics.ipynb", as_version=4).cells
    [source] = [cell.source for cell in cells if cell.source.startswith("lead = ")]
    exec("\n".join(source.splitlines()[:2]), data := {"np": np})
    x, y = data["lead"].astype(float), np.array(data["reading"])

    def margin(reading, mean_of, power):
        fit = sm.WLS(y, sm.add_constant(x), weights=x**-power).fit()
        at = (reading - fit.params[0]) / fit.params[1]
        new = fit.get_prediction([1, at], weights=mean_of * at**-power)
        return np.ptp(new.conf_int(obs=True)) / 2 / fit.params[1]

    levels = (x[:, None] == np.unique(x)).astype(float)
    line, means = (sm.WLS(y, design, weights=x**-2).fit() for design in (sm.add_constant(x), levels))
    assert f"against the line ($p = {means.compare_f_test(line)[1]:.2f}$)" in chapter(7)
    plain, weighted = margin(172, 3, 0), margin(172, 3, 2)
    assert f"give or take {weighted:.2f}. The plain line would have said give or take {plain:.1f}." in chapter(7)
    assert round(plain / weighted) == 10
    assert f"±{margin(4500, 3, 0):.1f} µg/l, where the weighted line gives ±{margin(4500, 3, 2):.1f}." in chapter(7)
    assert f"the weighted interval would be ±{margin(172, 1, 2):.2f}." in chapter(7)


def test_three_wrong_lots_hide_each_other():
    def toluca_with(sizes, hours):
        return sm.OLS([*slr.load("toluca")["work_hours"], *hours], sm.add_constant([*LOT_SIZE, *sizes])).fit()

    one, three = toluca_with([180], [300]), toluca_with([180, 182, 185], [300, 310, 290])
    assert f"a Cook's distance of {one.get_influence().cooks_distance[0].max():.0f}." in chapter(5)
    assert f"from 3.57 to {three.params[1]:.2f}" in chapter(5)
    assert f"much above {three.get_influence().cooks_distance[0].max():.1f}" in chapter(5)
    t = np.abs(three.get_influence().resid_studentized_external)
    assert t[25:].max() < 2 < t[:25].max()


def test_what_the_quadratic_leaves_of_the_womens_curve():
    height, weight = slr.load("heights")[["height", "weight"]].to_numpy(float).T
    cubic = sm.OLS(weight, np.vander(height - height.mean(), 4)).fit()
    assert f"a cubic term has $p = {cubic.pvalues[0]:.3f}$" in chapter(8)
