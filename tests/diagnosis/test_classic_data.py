"""The advice on well-known data. What each needs is in the sources that classic_data.toml names."""

import re
import tomllib
from pathlib import Path

import pandas as pd
import pytest

import slrteach as slr

DATA = tomllib.loads(Path(__file__).with_name("classic_data.toml").read_text(encoding="utf-8"))


def line(name):
    return slr.fit(pd.DataFrame(DATA[name]), x="x", y="y")


def test_three_dinosaurs_are_found_although_they_hide_each_other():
    logs = line("Animals").transform(x="log", y="log")
    diagnosis = slr.diagnose(logs)
    assert not diagnosis.checks["outliers"].tests["outlier"].reject
    assert diagnosis.checks["outliers"].verdict == "concern"
    assert diagnosis.advice[0].rows == (6, 16, 26)  # Dipliodocus, Triceratops and Brachiosaurus
    assert "from 0.496 to 0.752" in diagnosis.advice[0].reason  # R's lm()


def test_the_hill_races_have_outliers_and_no_curve():
    advice = slr.diagnose(line("hills")).advice
    assert {7, 18} <= set(advice[0].rows)  # Bens of Jura and Knock Hill, as in Atkinson
    assert "curve" not in [each.kind for each in advice]


def test_vapour_pressure_needs_a_log_and_is_told_what_remains():
    advice = slr.diagnose(line("pressure")).advice[0]
    assert advice.transformation == {"y": "log"}
    assert re.search("evidence of curvature.* remains", advice.reason)


@pytest.mark.parametrize("order", [None, "x"])
def test_the_nile_drops_after_1898(order):
    advice = slr.diagnose(line("Nile"), order=order).advice
    assert advice[0].kind == "shift"
    assert "up to 1898" in advice[0].reason  # Cobb's change point
    assert "add time" not in repr(advice)


@pytest.mark.parametrize(("x", "y"), ["xy", "yx"])
def test_old_faithful_has_two_clusters(x, y):
    assert "two clusters" in slr.diagnose(slr.fit(pd.DataFrame(DATA["faithful"]), x=x, y=y)).conclusion


def test_forbes_has_one_odd_point_that_hides_a_curve():
    diagnosis = slr.diagnose(line("forbes"))
    first, second = diagnosis.advice
    assert (first.rows, second.code) == ((12,), 'fit.without(12).transform(y="log")')
    linearity = diagnosis.checks["linearity"]
    assert (linearity.verdict, linearity.tests["curvature"].reject) == ("concern", False)
    assert "Without row 12: Quadratic term: t* = 7.868" in " ".join(linearity.evidence)  # R's lm()


def test_lake_huron_runs_in_waves_although_no_order_was_given():
    fit = line("Huron")
    diagnosis = slr.diagnose(fit)
    assert diagnosis.advice[0].code == 'slr.cochrane_orcutt(fit, order="x")'
    test = diagnosis.checks["independence"].tests["durbin_watson"]
    assert test.statistic == pytest.approx(0.43949, abs=5e-6)  # lmtest's dwtest()


def test_a_year_is_never_transformed():
    advice = slr.diagnose(line("AirPassengers")).advice
    assert advice[0].transformation == {"y": "log"}
    assert not any("x" in each.transformation for each in advice)


def test_the_census_needs_a_quadratic():
    assert slr.diagnose(line("uspop")).advice[0].code == "slr.quadratic(fit)"


@pytest.mark.parametrize(("name", "power"), [("plasma", -0.5), ("solution", "log")])
def test_kutners_examples_get_his_transformations(name, power):
    assert slr.diagnose(line(name)).advice[0].transformation == {"y": power}


def test_spending_keeps_its_line():
    advice = slr.diagnose(slr.fit(slr.simulate.example("spending"), x=1, y=2)).advice[0]
    assert advice.kind == "weights"
    assert "slr.sandwich(fit)" in advice.reason


@pytest.mark.parametrize("name", DATA)
def test_a_power_lies_in_the_interval_that_is_quoted_for_it(name):
    # Only these need a power of Y. None straightens the vapour pressures, so their log is offered with no interval.
    wanted = {"Animals": [0], "AirPassengers": [0], "plasma": [-0.5], "solution": [0], "forbes": [0]}.get(name, [])
    quoting = [advice for advice in slr.diagnose(line(name)).advice if "λ" in advice.reason]
    powers = [0 if advice.transformation["y"] == "log" else advice.transformation["y"] for advice in quoting]
    assert powers == wanted
    for advice, power in zip(quoting, powers, strict=True):
        lower, upper = map(float, re.search(r"λ between (\S+) and (\S+) ", advice.reason).groups())
        assert lower <= power <= upper
