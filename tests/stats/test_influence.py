"""Leverage, Cook's distance and the outlier test agree with statsmodels."""

import re

import numpy as np
import pytest
import scipy.stats
import statsmodels.api as sm

import slrteach as slr
from slrteach.stats.outlier_test import outlier_test

from support.board import claims, holds
from support.cases import FILMS, printed
from support.gallery import formulas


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
    expected = [
        influence.hat_matrix_diag,
        influence.resid_studentized_internal,
        influence.resid_studentized_external,
        influence.cooks_distance[0],
    ]
    assert slr.influence(fit).table.to_numpy() == pytest.approx(np.column_stack(expected))
    assert test.position == np.abs(influence.resid_studentized_external).argmax()
    t, _, bonferroni = model.outlier_test()[test.position]
    assert (test.statistic, test.pvalue) == pytest.approx((t, bonferroni))
    assert test.critical == pytest.approx(scipy.stats.t.isf(0.025 / len(x), model.df_resid - 1))


def test_the_films_as_in_r():
    table = slr.influence(FILMS).table
    figures = [table["leverage"].max(), table["cooks_distance"].max(), table["deleted_t"].min()]
    assert figures == printed("0.188803 1.008758 -4.470404")


def test_the_table_keeps_the_rows_labels_and_cannot_change_the_result():
    result = slr.influence(FILMS.without(2))
    table = result.table
    table.iloc[:, :] = 0.0
    assert table.index.tolist() == [0, *range(2, 55)]
    assert result.table["leverage"].sum() == pytest.approx(2)


@pytest.mark.parametrize("shift", [0, 1.7e9])
def test_a_point_with_full_leverage_gets_blanks_and_another_is_worked(shift):
    # R gives NaN for such a point too.
    result = slr.influence(slr.fit(x=np.array([0.4] + [0.1] * 6) + shift, y=[9, 1, 2, 4, 3, 7, 2]))
    assert result.table["leverage"].tolist() == pytest.approx([1] + [1 / 6] * 6)
    assert result.table.isna().sum(axis=1).tolist() == [3] + [0] * 6
    assert result.conclusion.startswith("The line passes through row 1")
    assert "Take row 6" in repr(result.steps())


def test_a_point_with_full_leverage_is_not_worked_even_if_it_comes_first_among_equals():
    result = slr.influence(slr.fit(x=[1, 0, 0, 0], y=[5, 1, 2, 4], intercept=False))
    assert "Take row 2" in repr(result.steps())


def test_a_gross_outlier_loses_no_digits():
    x, y = sample(1)
    y[4] = 1e9
    others = sm.OLS(np.delete(y, 4), sm.add_constant(np.delete(x, 4))).fit().get_prediction([1, x[4]])
    result = slr.influence(slr.fit(x=x, y=y))
    assert result.table["deleted_t"][4] == pytest.approx(((y[4] - others.predicted_mean) / others.se_obs).item())
    assert {holds(*claim) for formula in formulas(result) for claim in claims(formula)} == {True}


def test_one_point_off_an_exact_line_is_endlessly_far():
    result = slr.influence(slr.fit(x=np.arange(6) / 10, y=[0, 0.3, 5, 0.9, 1.2, 1.5]))
    assert np.isinf(result.table["deleted_t"]).tolist() == [False, False, True, False, False, False]
    assert not re.findall(r"\b(?:inf|nan)\b", f"{result} {result.steps()}")
