"""The bootstrap against a plain loop over statsmodels."""

import tracemalloc

import numpy as np
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

import slrteach as slr

from support.cases import FILMS, random_table


@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_against_a_loop_on_the_same_draws(seed, intercept):
    fit, random = slr.fit(random_table(seed), x="x", y="y", intercept=intercept), np.random.RandomState(seed)
    design = sm.add_constant(fit.x) if intercept else fit.x[:, None]
    draws = (random.randint(fit.n, size=fit.n) for _ in range(100))
    estimates = np.array([sm.OLS(fit.y[rows], design[rows]).fit().params for rows in draws])
    result = slr.bootstrap(fit, replications=100, seed=seed)
    assert_allclose(result.slopes, estimates[:, -1])
    own = sm.OLS(fit.y, design).fit().params
    expected = np.column_stack([own, estimates.std(axis=0, ddof=1), *np.percentile(estimates, [5, 95], axis=0)])
    assert_allclose(result.coefficients(alpha=0.1), expected)
    assert result.coefficients().index.tolist() == ["b0", "b1"][-len(own) :]


def test_the_default_draws_run_on_from_batch_to_batch():
    rows = np.random.RandomState(1).randint(FILMS.n, size=(4000, FILMS.n))
    expected = [np.polyfit(FILMS.x[one], FILMS.y[one], 1)[0] for one in rows[::97]]
    assert_allclose(slr.bootstrap(FILMS).slopes[::97], expected)


def test_memory_does_not_grow_with_rows_times_replications():
    random = np.random.RandomState(1)
    fit = slr.fit(x=random.rand(5000), y=random.rand(5000))
    tracemalloc.start()
    try:
        slr.bootstrap(fit, replications=2000)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    # The resamples' row numbers alone would take 80 MB at once.
    assert peak < 10e6


def test_resamples_with_one_x_are_drawn_again_with_a_warning():
    # (4/5)⁵ + (1/5)⁵ of them have no slope.
    with pytest.warns(slr.DataWarning, match="3[2-4]% of the resamples had only one value of 'x'"):
        result = slr.bootstrap(slr.fit(x=[0.3, 0.1 + 0.2, 0.3, 0.3, 1.3], y=[1, 2, 3, 4, 9]))
    assert result.replications == 4000
    assert [result.slopes.min(), result.slopes.max()] == pytest.approx([9 - 4, 9 - 1])


def test_through_the_origin_one_x_is_enough_unless_it_is_0():
    y = [1, 2, 3, 4, 9]
    slopes = slr.bootstrap(slr.fit(x=[1, 1, 1, 1, 2], y=y, intercept=False)).slopes
    assert slopes.min() < 1.5  # any resample with the last row has a slope of at least 22/8
    with pytest.warns(slr.DataWarning, match="drawn again"):
        assert_allclose(slr.bootstrap(slr.fit(x=[0, 0, 0, 0, 2], y=y, intercept=False)).slopes, 4.5)


def test_a_resample_that_is_flat_by_hand_has_a_slope_of_exactly_0():
    result = slr.bootstrap(slr.fit(x=np.arange(1, 8) / 10, y=[0.7, 0.7, 0.7, 0.1 * 7, 0.7, 0.7, 2]), replications=200)
    assert set(result.slopes[np.abs(result.slopes) < 1e-9]) == {0}
