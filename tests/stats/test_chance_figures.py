"""How many far points chance gives, and how often a design shows a bend."""

import numpy as np
import pytest
import scipy.stats

import slrteach as slr
from slrteach.stats.outliers import expected_beyond

from support.cases import CARTONS, FILMS, TOLUCA, course_fit, printed


@pytest.mark.parametrize(("fit", "figure"), [(FILMS, "0.088"), (TOLUCA, "0.014")])
def test_points_beyond_3(fit, figure):
    h = np.diag(np.vander(fit.x, 2) @ np.linalg.pinv(np.vander(fit.x, 2)))
    by_scipy = scipy.stats.beta.sf(9 / (fit.df * (1 - h)), 1 / 2, (fit.df - 1) / 2).sum()
    assert [expected_beyond(fit, 3), by_scipy] == [pytest.approx(by_scipy), printed(figure)]
    assert f"Normal errors would put {figure} of {fit.n} points" in repr(slr.outliers(fit))


@pytest.mark.parametrize("fit", [FILMS, CARTONS, course_fit("airfreight", intercept=False)])
def test_points_beyond_2_against_simulation(fit):
    design = np.vander(fit.x, 2)[:, : 1 + fit.intercept]
    errors = np.random.RandomState(1).standard_normal((fit.n, 20_000))
    e = errors - design @ np.linalg.lstsq(design, errors, rcond=None)[0]
    counts = (e**2 > 4 * (e**2).sum(axis=0) / fit.df).sum(axis=0)
    assert expected_beyond(fit, 2) == pytest.approx(counts.mean(), abs=4 * scipy.stats.sem(counts))


def test_a_large_sample_has_the_normal_distributions_share():
    expected = 50_000 * 2 * scipy.stats.norm.sf(3)
    assert expected_beyond(slr.simulate.departure("none", n=50_000), 3) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("levels", "replicates", "figure"), [(6, 2, "0.69"), (12, 1, "0.58")])
def test_the_power_of_the_curvature_test(levels, replicates, figure):
    design = slr.design(np.linspace(-1, 1, levels), replicates=replicates, sigma=3)
    # A bend of 2σ over −1 to 1 is β2 = −2σ, and t* is then a noncentral t.
    columns = np.vander(design.x, 3)
    shift, critical = 2 / np.sqrt(np.linalg.inv(columns.T @ columns)[0, 0]), scipy.stats.t.isf(0.025, 9)
    by_scipy = scipy.stats.nct.sf(critical, 9, shift) + scipy.stats.nct.cdf(-critical, 9, shift)
    assert [design.curvature_power(6), by_scipy] == [pytest.approx(by_scipy), printed(figure)]
    assert design.curvature_power(0, alpha=0.1) == 0.1


@pytest.mark.parametrize(("levels", "replicates"), [([0, 1], 5), ([0, 1, 2], 1)])
def test_designs_with_no_curvature_test(levels, replicates):
    assert slr.design(levels, replicates=replicates).curvature_power(1) is None
