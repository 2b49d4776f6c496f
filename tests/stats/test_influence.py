"""Leverage, Cook's distance and the outlier test agree with statsmodels."""

import numpy as np
import pytest
import scipy.stats
import statsmodels.api as sm

import slrteach as slr
from slrteach.stats.influence import cooks_distances, leverages
from slrteach.stats.outlier_test import outlier_test


def sample(seed):
    random = np.random.RandomState(seed)
    x = random.lognormal(size=8 + 9 * seed)
    return x, 2 * x + random.standard_t(2, len(x))


@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("seed", range(4))
def test_against_statsmodels(seed, intercept):
    x, y = sample(seed)
    fit, model = slr.fit(x=x, y=y, intercept=intercept), sm.OLS(y, sm.add_constant(x) if intercept else x).fit()
    influence, test = model.get_influence(), outlier_test(fit)
    assert leverages(fit) == pytest.approx(influence.hat_matrix_diag)
    assert cooks_distances(fit) == pytest.approx(influence.cooks_distance[0])
    assert test.position == np.abs(influence.resid_studentized_external).argmax()
    t, _, bonferroni = model.outlier_test()[test.position]
    assert (test.statistic, test.pvalue) == pytest.approx((t, bonferroni))
    assert test.critical == pytest.approx(scipy.stats.t.isf(0.025 / len(x), model.df_resid - 1))
