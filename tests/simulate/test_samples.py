"""Simulated samples show what they claim to show, as scipy and statsmodels judge it."""

import numpy as np
import pytest
import scipy.stats
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose
from statsmodels.stats.diagnostic import het_breuschpagan

import slrteach as slr
from slrteach import simulate
from slrteach.simulate.departures import DEPARTURES
from slrteach.simulate.draws import autocorrelated, draw_errors
from slrteach.stats.plumbing.chance import batch_sizes, stream


def residuals(table):
    return smf.ols("y ~ x", table).fit().resid.to_numpy()


def with_term(table, term):
    return smf.ols(f"y ~ x + {term}", table).fit().pvalues.iloc[1:].drop("x").item()


def funnel(table):
    line = smf.ols("y ~ x", table).fit()
    return het_breuschpagan(line.resid, line.model.exog)[1]


def runs(table):
    e = residuals(table)
    return scipy.stats.pearsonr(e[1:], e[:-1], alternative="greater").pvalue


# For each departure, the p-value of a test that looks for it.
DETECTORS = {
    "curvature": lambda table: with_term(table, "I(x**2)"),
    "unequal variance": funnel,
    "dependence": runs,
    "outlier": lambda table: len(table) * 2 * scipy.stats.norm.sf(np.abs(scipy.stats.zscore(residuals(table))).max()),
    "right skew": lambda table: scipy.stats.skewtest(residuals(table), alternative="greater").pvalue,
    "left skew": lambda table: scipy.stats.skewtest(residuals(table), alternative="less").pvalue,
    "heavy tails": lambda table: scipy.stats.kurtosistest(residuals(table), alternative="greater").pvalue,
    "omitted predictor": lambda table: with_term(table, "group"),
}


@pytest.mark.parametrize("kind", [kind for kind in DEPARTURES if kind != "none"])
class TestDepartures:
    def test_full_strength_is_glaring(self, kind):
        assert DETECTORS[kind](simulate.departure(kind, n=200).rows.table) < 0.001
        assert DETECTORS[kind](simulate.departure("none", n=200).rows.table) > 0.001

    def test_it_grows_smoothly_out_of_the_sound_sample(self, kind):
        sound = simulate.departure("none").y
        assert_allclose(simulate.departure(kind, strength=0).y, sound)
        assert 0 < np.abs(simulate.departure(kind, strength=0.001).y - sound).max() < 0.02


def test_a_larger_sample_keeps_the_earlier_points():
    small, large = (simulate.departure("curvature", n=n) for n in (20, 50))
    assert_allclose([large.x[:20], large.y[:20]], [small.x, small.y])


def test_samples_come_from_the_stream_that_numpy_promises_never_to_change():
    assert_allclose(stream(7).standard_normal(5), np.random.RandomState(7).standard_normal(5))


EXAMPLES = {
    "plants": ("water", "growth", DETECTORS["curvature"]),
    "spending": ("salary", "spending", funnel),
    "learning": ("items", "minutes", lambda table: with_term(table, "day")),
    "machines": ("age", "output", lambda table: with_term(table, "machine")),
    "wages": ("schooling", "wage", lambda table: with_term(table, "years_in_job")),
    "bacteria": ("hours", "density", DETECTORS["curvature"]),
    "sales": ("adverts", "sales", runs),
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_shows_its_departure_and_says_that_it_is_simulated(name):
    (x, y, detector), table = EXAMPLES[name], simulate.example(name)
    assert detector(table.rename(columns={x: "x", y: "y"})) < 0.01
    assert "simulated" in slr.fit(table, x=x, y=y).x_variable.label
    assert table.equals(simulate.example(name))
    assert not table.equals(simulate.example(name, seed=2))


@pytest.mark.parametrize(
    ("kind", "law"),
    [
        ("normal", scipy.stats.norm()),
        ("heavy-tailed", scipy.stats.t(3, scale=3**-0.5)),
        ("skewed", scipy.stats.expon(-1)),
    ],
)
def test_errors_have_mean_0_variance_1_and_their_named_shape(kind, law):
    assert_allclose(law.stats(), [0, 1])
    assert scipy.stats.kstest(draw_errors(stream(1), kind, 50_000), law.cdf).pvalue > 0.001


def test_autocorrelated_errors_have_correlation_rho_and_variance_1():
    errors = autocorrelated(stream(1).standard_normal(50_000), 0.6)
    # Four standard errors of an AR(1) series of this length.
    assert np.corrcoef(errors[1:], errors[:-1])[0, 1] == pytest.approx(0.6, abs=0.015)
    assert errors.var() == pytest.approx(1, abs=0.04)


@pytest.mark.parametrize(("replications", "n"), [(10, 5), (4001, 50), (17, 10**6)])
def test_batches_add_up_to_the_replications_asked_for(replications, n):
    assert sum(batch_sizes(replications, n)) == replications


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: simulate.departure("outliers"), "Did you mean 'outlier'"),
        (lambda: simulate.departure("none", strength=2), "strength runs from 0"),
        (lambda: simulate.departure("none", n=2), "n must be a whole number from 5"),
        (lambda: simulate.example("plant"), "Did you mean 'plants'"),
    ],
)
def test_mistakes(call, message):
    with pytest.raises(slr.DataError, match=message):
        call()
