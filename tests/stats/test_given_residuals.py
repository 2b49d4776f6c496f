"""Residuals that a problem supplies are plotted and tested as they stand."""

import numpy as np
import pytest
import scipy.stats
import statsmodels.api as sm
from numpy.testing import assert_allclose

import slrteach as slr

from support.cases import CALLS, TOLUCA

# These neither sum to 0 nor are uncorrelated with X, so a line through them would change them.
X = np.array([1.0, 2, 3, 4, 5, 6, 7, 8, 9, 10])
E = np.array([0.5, -0.7, 1.1, -0.2, 2.0, -1.6, 3.1, -2.2, 4.4, 1.9])
RESIDUAL_TESTS = ["breusch_pagan", "brown_forsythe", "correlation_test", "durbin_watson", "shapiro_wilk"]
either_axis = pytest.mark.parametrize("axis", ["x", "fitted"])


@either_axis
def test_the_residuals_are_unchanged(axis):
    given = slr.given_residuals(e=E, **{axis: X})
    assert given.residuals.tolist() == E.tolist()
    assert slr.normal_scores(given)["residual"].tolist() == sorted(E)
    assert_allclose(given.semistudentized, E / np.sqrt(E @ E / 8))


def test_the_tests_against_statsmodels_and_scipy():
    given = slr.given_residuals(x=X, e=E)
    for studentize in (False, True):
        expected = sm.stats.het_breuschpagan(E, sm.add_constant(X), robust=studentize)[0]
        assert slr.breusch_pagan(given, studentize=studentize).statistic == pytest.approx(expected)
    assert slr.brown_forsythe(given).pvalue == pytest.approx(scipy.stats.levene(E[:5], E[5:]).pvalue)
    assert slr.shapiro_wilk(given).pvalue == pytest.approx(scipy.stats.shapiro(E).pvalue)
    assert slr.durbin_watson(given).statistic == pytest.approx(sm.stats.durbin_watson(E))


@either_axis
@pytest.mark.parametrize("name", RESIDUAL_TESTS)
def test_a_lines_own_residuals_give_that_lines_results(name, axis):
    given = slr.given_residuals(e=TOLUCA.residuals, **{axis: getattr(TOLUCA, axis)})
    ours, expected = CALLS[name](given), CALLS[name](TOLUCA)
    assert [ours.statistic, ours.pvalue] == pytest.approx([expected.statistic, expected.pvalue])


def test_columns_of_a_table_with_a_gap():
    table = {"dose": X, "miss": np.where(X == 3, np.nan, E), "day": -X}
    with pytest.warns(slr.DataWarning, match="Left out 1 of 10 rows"):
        given = slr.given_residuals(table, x="dose", e="miss")
    assert given.residuals.to_dict() == {row: e for row, e in enumerate(E) if row != 2}
    assert slr.z_scores(given).tolist() == pytest.approx(scipy.stats.zscore(np.delete(X, 2), ddof=1))


@pytest.mark.parametrize(("e", "reason"), [(0, "every residual is 0"), (2, r"every residual is the same\.$")])
def test_equal_residuals_are_not_blamed_on_a_line(e, reason):
    with pytest.raises(slr.DataError, match=reason):
        slr.shapiro_wilk(slr.given_residuals(x=X, e=np.full(10, e)))
