"""The test of the slope against statsmodels' t_test and SciPy."""

import numpy as np
import pytest
import scipy.stats
import statsmodels.api as sm

import slrteach as slr

from support.cases import TOLUCA, printed, random_table

each_side = pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
MODELS = {
    "line": (lambda fit: fit, lambda x, y: sm.OLS(y, sm.add_constant(x)).fit()),
    "origin": (lambda fit: slr.fit(x=fit.x, y=fit.y, intercept=False), lambda x, y: sm.OLS(y, x).fit()),
    "sandwich": (slr.sandwich, lambda x, y: sm.OLS(y, sm.add_constant(x)).fit(cov_type="HC3", use_t=True)),
    "weighted": (
        lambda fit: slr.weighted(fit, weights=1 / fit.x),
        lambda x, y: sm.WLS(y, sm.add_constant(x), 1 / x).fit(),
    ),
}


def test_toluca_as_in_r():
    test = slr.slope_test(TOLUCA, null=3, alternative="greater")
    assert [test.statistic, test.pvalue] == printed("1.643365 0.056955")


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("seed", range(3))
def test_against_statsmodels(seed, name):
    fit, (ours, theirs) = slr.fit(random_table(seed), x="x", y="y"), MODELS[name]
    model = theirs(fit.x, fit.y)
    expected, test = model.t_test((np.eye(len(model.params))[-1:], [3])), slr.slope_test(ours(fit), null=3)
    assert [test.statistic, test.pvalue] == pytest.approx([expected.tvalue.item(), expected.pvalue.item()], rel=1e-8)
    assert test.df == model.df_resid


@each_side
@pytest.mark.parametrize("null", [2.5, 3.3, 4.5])
def test_each_side_against_scipy(null, alternative):
    test = slr.slope_test(TOLUCA, null=null, alternative=alternative, alpha=0.1)
    expected = scipy.stats.linregress(TOLUCA.x, TOLUCA.y - null * TOLUCA.x, alternative=alternative)
    level = {"two-sided": 0.95, "greater": 0.9, "less": 0.1}[alternative]
    assert [test.pvalue, test.critical] == pytest.approx([expected.pvalue, scipy.stats.t.ppf(level, 23)])
    assert test.reject == (expected.pvalue <= 0.1)
