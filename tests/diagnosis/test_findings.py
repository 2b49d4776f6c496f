"""Awkward data, and the wording."""

import re

import numpy as np
import pandas as pd
import pytest

import slrteach as slr
from slrteach.reporting.panel import picture

D = pd.DataFrame({"x": range(1, 11), "y": [3, 5, 7, 9, 11, 13, 15, 17, 15, 28], "day": [1, 2, 3, 4, 5, 6, 7, 8, 9, 9]})


@pytest.fixture(scope="module")
def films():
    return slr.diagnose(slr.fit(slr.load("bollywood"), x="budget", y="gross"))


@pytest.mark.parametrize(
    ("x", "y", "said"),
    [
        ([1, 2, 3, 4, 5], [3, 5, 7, 9, 11], "passes through every point"),
        ([1, 2, 3, 4, 5], [7, 7, 7, 7, 7], "y is constant"),
        ([1, 2, 3], [1, 3, 2], "too few"),
    ],
)
def test_with_nothing_to_test_every_check_says_why(x, y, said):
    diagnosis = slr.diagnose(slr.fit(x=x, y=y), order=x)
    assert {check.verdict for check in diagnosis.checks.values()} == {"not checked"}
    assert all(len(check.meaning) > 30 for check in diagnosis.checks.values())
    assert said in diagnosis.advice[0].reason
    assert picture(diagnosis).png.startswith(b"\x89PNG")


def test_an_exact_parabola_is_curvature_although_no_t_exists():
    diagnosis = slr.diagnose(slr.fit(x=range(-5, 6), y=[x * x for x in range(-5, 6)]))
    assert diagnosis.checks["linearity"].verdict == "concern"
    assert diagnosis.conclusion.startswith("Fit a curve")


def test_one_point_off_an_exact_line_is_an_outlier():
    diagnosis = slr.diagnose(slr.fit(x=range(10), y=[0, 2, 4, 6, 30, 10, 12, 14, 16, 18]))
    assert diagnosis.conclusion == "Check row 5: it is an outlier."


def test_rows_keep_their_numbers_when_one_is_missing():
    with pytest.warns(slr.DataWarning, match="Left out 1 of 10 rows"):
        fit = slr.fit(x=range(10), y=[np.nan, 2.1, 3.9, 6, 30, 10.2, 12, 13.8, 16.1, 18])
    assert slr.diagnose(fit).advice[0].code == "fit.without(5)"


def test_an_unusable_time_order_stops_only_its_own_check():
    diagnosis = slr.diagnose(slr.fit(D.assign(day=list("abcdefghij")), x="x", y="y"), order="day")
    assert "sorted by the alphabet" in diagnosis.checks["independence"].meaning
    assert diagnosis.checks["variance"].tests["breusch_pagan"].pvalue == pytest.approx(0.002234, abs=5e-7)  # lmtest
    assert "Semistudentized" in picture(diagnosis).description


def test_slips_in_the_arguments_are_errors():
    fit = slr.fit(D, x="x", y="y")
    with pytest.raises(slr.DataError, match="Did you mean 'day'"):
        slr.diagnose(fit, order="dya")
    with pytest.raises(slr.DataError, match=r"alpha=0\.05"):
        slr.diagnose(fit, alpha=5)
    with pytest.raises(slr.DataError, match="needs a fitted line"):
        slr.diagnose(D)


def test_each_warning_comes_once():
    with pytest.warns(slr.DataWarning) as caught:
        picture(slr.diagnose(slr.fit(D, x="x", y="y"), order="day", alpha=0.95))
    assert [str(warning.message)[:14] for warning in caught] == ["alpha=0.95 is ", "The time order"]


def test_alpha_decides():
    toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")  # Durbin–Watson has p = 0.0808 in R
    assert slr.diagnose(toluca, order="run", alpha=0.1).concerns == ["independence"]


def test_units_and_row_order_do_not_change_the_advice(films):
    table = slr.load("bollywood").sample(frac=1, random_state=1)
    other = slr.diagnose(slr.fit(table.assign(gross=table.gross * 1e7, budget=table.budget / 80), x=2, y=3))
    assert [advice.action for advice in other.advice] == [advice.action for advice in films.advice]


@pytest.mark.parametrize("name", slr.datasets().index)
def test_nothing_is_said_to_hold(name):
    usual = slr.datasets().loc[name]
    text = repr(slr.diagnose(slr.fit(slr.load(name), x=usual.x, y=usual.y)))
    assert "evidence" in text
    assert re.search(r"assumptions? (holds?|is met|are met)|satisfied|\bOK\b|errors are normal|proves", text) is None


def test_steps_hold_the_line_and_every_test(films):
    steps = films.steps()
    assert len(steps) == 1 + sum(len(check.tests) for check in films.checks.values())
    assert "32.2279" in repr(steps)  # Breusch–Pagan, as printed in the course notes
    assert "32.2279" in steps._repr_markdown_()
