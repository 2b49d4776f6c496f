"""The polynomials behind the check of a straight line."""

import numpy as np
import pytest
import statsmodels.api as sm

import slrteach as slr
from slrteach.diagnosis.linearity import cubic_test


def test_polynomials_against_statsmodels():
    random = np.random.RandomState(3)
    x = random.lognormal(size=35)
    y = 2 * x + random.standard_t(2, len(x))
    fit = slr.fit(x=x, y=y)
    assert cubic_test(fit, 0.05).pvalue == pytest.approx(sm.OLS(y, np.vander(x, 4)).fit().pvalues[0])
