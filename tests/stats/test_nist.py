"""Certified values of NIST's Statistical Reference Datasets, to 12 digits."""

import numpy as np
import pytest

import slrteach as slr

from support.cases import REFERENCE


def certified(values):
    return pytest.approx(values, rel=1e-12, abs=0)


def test_norris():
    y, x = np.loadtxt(REFERENCE / "Norris.dat", skiprows=60, unpack=True)
    fit = slr.fit(x=x, y=y)
    assert (fit.n, fit.df) == (36, 34)
    assert [fit.b0, fit.se_b0] == certified([-0.262323073774029, 0.232818234301152])
    assert [fit.b1, fit.se_b1] == certified([1.00211681802045, 0.429796848199937e-03])
    assert [fit.s, fit.r_squared] == certified([0.884796396144373, 0.999993745883712])
    assert [fit.ssr, fit.sse, fit.mse] == certified([4255954.13232369, 26.6173985294224, 0.782864662630069])
    assert fit.anova().loc["Regression", "F"] == certified(5436385.54079785)


def test_noint1():
    x = np.arange(60, 71)
    fit = slr.fit(x=x, y=x + 70, intercept=False)
    assert [fit.b1, fit.se_b1, fit.s] == certified([2.07438016528926, 0.0165289256198347, 3.56753034006338])
