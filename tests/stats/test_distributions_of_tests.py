"""The p-values that no other Python library gives, against direct simulation and closed forms."""

import numpy as np
import pytest
import scipy.stats
from statsmodels.stats.stattools import durbin_watson

import slrteach as slr
from slrteach.stats.plumbing import durbin_watson_null


def assert_share(hits, probability):
    """Within four Monte Carlo standard errors."""
    assert abs(hits.mean() - probability) < 4 * np.sqrt(probability * (1 - probability) / len(hits))


@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("n", [6, 30, 501])
def test_durbin_watson_p_value_is_the_share_of_normal_samples_with_a_smaller_d(n, intercept):
    random = np.random.RandomState(n)
    x = np.cumsum(random.normal(size=n))
    test = slr.durbin_watson(slr.fit(x=x, y=random.normal(size=n), intercept=intercept))
    design, errors = np.column_stack([x, np.ones(n)][: 1 + intercept]), random.normal(size=(n, 10_000))
    residuals = errors - design @ (np.linalg.pinv(design) @ errors)
    assert_share(durbin_watson(residuals) <= test.statistic, test.pvalue)


@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("strength", [0, 0.1, 0.2])
def test_the_beta_approximation_takes_over_smoothly_from_the_exact_p_value(monkeypatch, strength, intercept):
    fit = slr.simulate.departure("dependence", strength=strength, n=501).with_values(intercept=intercept)
    approximate = slr.durbin_watson(fit)
    assert "a beta approximation, as n > 500" in repr(approximate).replace("\n", " ")
    monkeypatch.setattr(durbin_watson_null, "LARGEST_EXACT_N", 501)
    assert approximate.pvalue == pytest.approx(slr.durbin_watson(fit).pvalue, abs=1e-5)


def test_the_bounds_take_no_jump_where_the_approximation_starts():
    before, last_exact, first_approximate = (
        np.array(durbin_watson_null.bounds(n, 0.05, True, n - 2)) for n in (499, 500, 501)
    )
    assert first_approximate - last_exact == pytest.approx(last_exact - before, abs=1e-5)


def test_with_four_points_d_follows_the_arcsine_law():
    # Two weights are left, so D is a beta(½, ½) variable stretched between them.
    x = np.array([1.0, 2, 4, 9])
    test = slr.durbin_watson(slr.fit(x=x, y=[3, 1, 4, 8]))
    basis = np.linalg.svd(np.column_stack([np.ones(4), x]))[0][:, 2:]
    low, high = np.linalg.eigvalsh(np.diff(basis, axis=0).T @ np.diff(basis, axis=0))
    assert test.pvalue == pytest.approx(scipy.stats.arcsine.cdf(test.statistic, low, high - low), abs=1e-9)


@pytest.mark.parametrize("intercept", [True, False])
def test_the_bounds_are_the_critical_values_for_the_roughest_and_smoothest_x(intercept):
    # Durbin and Watson showed that these cosine waves are the extreme cases.
    n, alpha = 15, 0.05
    roughest, smoothest = (np.cos(np.pi * k * (np.arange(n) + 0.5) / n) for k in (n - 1, int(intercept)))
    lower, upper = durbin_watson_null.bounds(n, alpha, intercept, n - 1 - intercept)
    for x, bound in ((roughest, lower), (smoothest, upper)):
        design = np.column_stack([x, np.ones(n)][: 1 + intercept])
        errors = np.random.RandomState(1).normal(size=(n, 40_000))
        assert_share(durbin_watson(errors - design @ (np.linalg.pinv(design) @ errors)) <= bound, alpha)


def test_two_sided_bounds_are_those_for_half_of_alpha():
    fit = slr.simulate.departure("none", n=20)
    both, one = slr.durbin_watson(fit, alternative="two-sided", alpha=0.02), slr.durbin_watson(fit, alpha=0.01)
    assert (both.d_lower, both.d_upper) == (one.d_lower, one.d_upper)


@pytest.mark.parametrize("n", [4, 12, 20, 21, 40, 300])
def test_normal_samples_fall_below_the_critical_correlation_with_probability_alpha(n):
    ordered = np.sort(np.random.RandomState(1000 + n).normal(size=(10_000, n)))
    z = scipy.stats.norm.ppf((np.arange(1, n + 1) - 0.375) / (n + 0.25))
    r = (scipy.stats.zscore(ordered, axis=1) * scipy.stats.zscore(z)).mean(axis=1)
    for alpha in (0.01, 0.05, 0.10):
        assert_share(r < slr.correlation_critical(n, alpha=alpha), alpha)
