"""An advice's `remedy` does what its `code` says. The expected result is Python's own evaluation of that code."""

import pickle

import numpy as np
import pandas as pd
import pytest

import slrteach as slr

X = np.linspace(0, 10, 60)[np.random.RandomState(0).permutation(60)]
Z = np.random.RandomState(2).normal(size=60)
DAY = np.arange(60)
WALK = 4 * pd.Series(Z).ewm(alpha=0.25, adjust=False).mean().to_numpy()
# What the code must hold, and data that call for it.
CASES = {
    'fit.transform(y="log")': (np.exp(0.3 * X + 0.3 * Z), True),
    'fit.transform(x="log(x + ': (5 * np.log(X + 0.2) + 0.3 * Z, True),
    "slr.quadratic(fit)": ((X - 5) ** 2 + Z, True),
    "slr.weighted(fit)": (2 * X - 9 + (1 + X) * Z, True),
    "slr.weighted(fit, weights=": (2 * X + 0.05 * X**3 * Z, True),
    "slr.cochrane_orcutt(fit, order=": (2 * X + WALK, True),
    "slr.add_predictor(fit, ": (2 * X + Z + DAY / 6, True),
    "slr.robust(fit)": (2 * X + np.arcsinh(4 * Z), True),
    "fit.without(8)": (2 * X + Z + 12 * (DAY == 7), True),
    "fit.without([8, 10])": (2 * X + Z + 12 * np.isin(DAY, [7, 9]), True),
    "fit.with_values(intercept=True)": (20 + 2 * X + Z, False),
    "slr.add_predictor(fit.with_values(intercept=True), ": (2 * X + Z + (DAY - 30) / 6, False),
}


def diagnosed(y, intercept=True):
    fit = slr.fit(pd.DataFrame({"x": X, "y": y, 'the "fit"': DAY}), x="x", y="y", intercept=intercept)
    return fit, slr.diagnose(fit, order='the "fit"').advice


@pytest.mark.parametrize("wanted", CASES)
def test_the_remedy_gives_what_the_code_gives(wanted):
    fit, advice = diagnosed(*CASES[wanted])
    assert any(wanted in each.code for each in advice), advice
    for each in advice:
        if wanted in each.code:
            typed, pressed = eval(each.code, {"slr": slr, "fit": fit}), pickle.loads(pickle.dumps(each)).remedy(fit)
            assert repr(pressed) == repr(typed)
            assert np.array_equal(pressed.e, typed.e)


@pytest.mark.parametrize("y", [2 * X + Z, 2 * X + np.exp(Z), 2 * X + 4 * np.sin(2 * X) + Z])
def test_advice_that_only_draws_or_has_no_code_has_no_remedy(y):
    first = diagnosed(y)[1][0]
    assert first.code == "" or first.code.startswith("slr.plot.")
    assert first.remedy is None
