"""Explorers that are given a remedy show that remedy's figures."""

import numpy as np
import pytest
import scipy.stats
import statsmodels.api as sm
from pytest import approx

import slrteach as slr

from support.cases import TOLUCA

X, Y = TOLUCA.x, TOLUCA.y
WEIGHTED, WLS = slr.weighted(TOLUCA, weights=1 / X), sm.WLS(Y, sm.add_constant(X), 1 / X).fit()


def test_a_reading_gets_the_weight_of_its_own_x():
    explorer = slr.explore.inverse_prediction(WEIGHTED)
    explorer.set(y=400)
    x = (400 - WLS.params[0]) / WLS.params[1]
    # statsmodels' standard error of prediction, turned into the units of X.
    assert explorer.result.se == approx(WLS.get_prediction([1, x], weights=1 / x).se_obs[0] / WLS.params[1])


def test_a_quadratics_family_is_that_of_statsmodels():
    now = slr.explore.simultaneous(slr.quadratic(WEIGHTED)).result
    expected = sm.WLS(Y, np.vander(X, 3), 1 / X).fit().get_prediction(np.vander(now.means.at, 3))
    assert now.means.se == approx(expected.se_mean)
    assert now.working_hotelling == approx(np.sqrt(3 * scipy.stats.f.ppf(0.95, 3, 22)))


def test_box_cox_keeps_the_added_column():
    explorer = slr.explore.box_cox(slr.quadratic(TOLUCA))
    explorer.set(lam=0)
    assert explorer.result.sse == approx(sm.OLS(scipy.stats.gmean(Y) * np.log(Y), np.vander(X, 3)).fit().ssr)


def test_box_cox_gives_no_end_that_the_search_did_not_reach():
    bank = slr.fit(slr.load("bank"), x="min_deposit", y="new_accounts")
    assert "to above 2)" in slr.explore.box_cox(bank).text
    with pytest.warns(slr.DataWarning, match="edge"):
        text = slr.explore.box_cox(slr.fit(x=X, y=(10 * X + np.cos(np.arange(25))) ** (1 / 3))).text
    assert "the search stopped at 2" in text and "95%" not in text
