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
    reverse, forward = sm.OLS(x, sm.add_constant(y)).fit(), sm.OLS(y, sm.add_constant(x)).fit()
    low, high = np.exp(reverse.get_prediction([1, np.log(30)]).conf_int(obs=True)[0])
    assert f"{np.exp(reverse.predict([1, np.log(30)])[0]):.1f} crore, from {low:.1f} to {high:.1f}" in chapter(7)
    direct, inverse = (np.sqrt(np.mean(e**2)) for e in (reverse.resid, forward.resid / forward.params[1]))
    assert f"mean squared miss in log budget is {direct:.2f}, against {inverse:.2f}" in chapter(7)


def test_three_wrong_lots_hide_each_other():
    def toluca_with(sizes, hours):
        return sm.OLS([*slr.load("toluca")["work_hours"], *hours], sm.add_constant([*LOT_SIZE, *sizes])).fit()

    one, three = toluca_with([180], [300]), toluca_with([180, 182, 185], [300, 310, 290])
    assert f"a Cook's distance of {one.get_influence().cooks_distance[0].max():.0f}." in chapter(5)
    assert f"from 3.57 to {three.params[1]:.2f}" in chapter(5)
    assert f"much above {three.get_influence().cooks_distance[0].max():.1f}" in chapter(5)
    t = np.abs(three.get_influence().resid_studentized_external)
    assert t[25:].max() < 2 < t[:25].max()
