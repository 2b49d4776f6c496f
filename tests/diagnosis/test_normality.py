"""The shape that is named is the shape that the errors were given."""

import numpy as np
import pytest
import scipy.stats

import slrteach as slr
from slrteach.diagnosis.normality import check_normality
from slrteach.diagnosis.subject import Subject

from support.cases import FILMS


def shape_named(errors, x=None):
    """With the distribution's own quantiles as errors, in a fixed random order."""
    errors = np.random.RandomState(1).permutation(errors) if x is None else errors
    x = np.arange(len(errors)) if x is None else x
    return check_normality(Subject(slr.fit(x=x, y=2 * x + errors)), 0.05).meaning


def quantiles(distribution, n):
    return distribution.ppf((np.arange(n) + 0.5) / n)


@pytest.mark.parametrize(
    ("errors", "words"),
    [
        (quantiles(scipy.stats.expon, 80), "long upper tail"),
        (-quantiles(scipy.stats.expon, 80), "long lower tail"),
        (quantiles(scipy.stats.t(2), 80), "heavy tails"),
        (quantiles(scipy.stats.uniform, 200), "short tails"),
        (np.append(quantiles(scipy.stats.norm, 40), 9), "normal enough but for row"),
    ],
)
def test_known_shapes(errors, words):
    assert words in shape_named(errors)


def test_one_film_does_not_turn_right_skew_into_heavy_tails():
    assert scipy.stats.skew(FILMS.without("Kochadaiiyaan").residuals) > 1
    assert "long upper tail" in check_normality(Subject(FILMS), 0.05).meaning


def test_an_outlier_that_tilts_the_line_does_not_lend_the_others_a_shape():
    errors = np.append(np.random.RandomState(1).permutation(quantiles(scipy.stats.norm, 59)), 1000)
    assert "normal enough but for row 60" in shape_named(errors, np.arange(60))
