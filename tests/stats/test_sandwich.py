"""Sandwich standard errors against statsmodels' HC3, and the data for which none exist."""

import numpy as np
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

import slrteach as slr

from support.cases import FILMS, inside, limits, printed, random_table


def test_the_films_as_in_car():
    assert slr.sandwich(FILMS).coefficients()["se"].tolist() == printed("7.419932 0.256659")


@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("seed", range(4))
def test_against_statsmodels(seed, intercept):
    fit = slr.fit(random_table(seed), x="x", y="y", intercept=intercept)
    design = sm.add_constant if intercept else lambda x: x[:, None]
    ours, theirs = slr.sandwich(fit), sm.OLS(fit.y, design(fit.x)).fit(cov_type="HC3", use_t=True)
    expected = np.column_stack([theirs.params, theirs.bse, theirs.tvalues, theirs.pvalues, theirs.conf_int(0.1)])
    assert_allclose(ours.coefficients(alpha=0.1), expected)
    assert_allclose(ours.residuals, theirs.resid)
    means = slr.mean_intervals(ours, at=inside(fit), method="individual")
    assert_allclose(limits(means), theirs.get_prediction(design(inside(fit))).conf_int().ravel())


@pytest.mark.parametrize("shift", [0, 1.7e9])
def test_a_point_with_full_leverage_is_named(shift):
    with pytest.raises(slr.DataError, match=r"passes through row 7 .*whatever its y"):
        slr.sandwich(slr.fit(x=np.array([0.1] * 6 + [0.4]) + shift, y=[1, 2, 4, 3, 5, 2, 9]))


@pytest.mark.parametrize(
    ("x", "y", "intercept"),
    [([1, 1, 2, 2, 3, 3], [1, 1, 1, 3, 3, 3], True), ([0, 0, 1, 2, 3], [-1, 1, 2, 4, 6], False)],
)
def test_scatter_at_one_x_would_give_a_standard_error_of_0(x, y, intercept):
    assert sm.OLS(y, sm.add_constant(x) if intercept else x).fit().HC3_se[-1] < 1e-7
    with pytest.raises(slr.DataError, match="All the scatter, or next to all, lies at one value of 'x'"):
        slr.sandwich(slr.fit(x=x, y=y, intercept=intercept))
