"""Advice becomes the choices that a menu or a flag could have made, and their code gives what the advice's does."""

from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import slrteach as slr
from slrteach.diagnosis.calls import PLAIN_LINE, function, method
from slrteach.diagnosis.remedies import Advice
from slrteach.diagnosis.remedy_shapes import kink_at
from slrteach.reporting.remedy_list import USUAL
from slrteach.reporting.treatment import Treatment

LINE = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
LOG_X, ROW_21 = method("transform", x="log"), method("without", 21)


def having(*names, **others):
    return Treatment(remedies=tuple(USUAL[name] for name in names), order="run", **others)


def repeated(treatment):
    names = {"slr": slr, "fit": LINE}
    exec("\n".join(treatment.code()), names)
    return names["fit"]


@pytest.mark.parametrize("name", USUAL)
def test_a_usual_remedy_does_what_its_code_and_the_manual_say(name):
    treatment = having(name, left_out=[2], transformation={"y": "sqrt"})
    assert repr(treatment.apply(LINE)) == repr(repeated(treatment))
    manual = (Path(__file__).parents[2] / "docs" / "report.md").read_text(encoding="utf-8")
    assert f"| `{name}` | {USUAL[name].label} | `{USUAL[name].call('day').code}` |" in manual


@pytest.mark.parametrize(
    ("before", "call", "left_out", "scales", "remedies"),
    [
        (having(left_out=[3]), ROW_21, [3, 21], "", []),
        (having("cochrane-orcutt"), ROW_21, [21], "", ["cochrane-orcutt"]),
        (having(), ROW_21.then(function(slr.quadratic)), [21], "", ["quadratic"]),
        (having("weighted"), function(slr.add_predictor, "run"), [], "", ["weighted", "add-time"]),
        (having("sandwich", transformation={"y": "log"}), LOG_X, [], "xy", ["sandwich"]),
        (having("quadratic"), PLAIN_LINE.then(LOG_X), [], "x", []),
        (having("robust"), PLAIN_LINE.then(kink_at(60)), [], "", ["advised"]),
        # The menus would make these weights 1/ln(X), and would leave out a row in place of a difference.
        (having("weights-1/x"), LOG_X, [], "", ["weights-1/x", "advised"]),
        (having("first-differences"), ROW_21, [], "", ["first-differences", "advised"]),
    ],
)
def test_advice_moves_the_menus_where_it_can(before, call, left_out, scales, remedies):
    advice = Advice("Do it.", "", transformation={"x": "log"}, rows=(21,), remedy=call)
    after = before.after(advice, SimpleNamespace(advice=[advice], order="run"))
    found = after.left_out, "".join(after.transformation), [remedy.name for remedy in after.remedies]
    assert found == (left_out, scales, remedies)
    wanted = call(before.apply(LINE)).coefficients().to_numpy()
    assert after.apply(LINE).coefficients().to_numpy() == pytest.approx(wanted)
    assert repr(repeated(after)) == repr(after.apply(LINE))


def test_a_shifted_log_keeps_the_table_and_its_time_order():
    advice = Advice("Shift X.", "", remedy=method("transform", x="log(x + 1)"))
    fit = having().after(advice, SimpleNamespace(advice=[advice], order="run")).apply(LINE)
    assert fit.b1 == pytest.approx(np.polyfit(np.log(LINE.x + 1), LINE.y, 1)[0])
    assert fit.x_variable.name == f"ln({LINE.x_variable.name} + 1)"
    assert fit.x_variable.original(fit.x) == pytest.approx(LINE.x)
    assert slr.diagnose(fit, order="run").checks["independence"].tests


def test_a_difference_that_is_left_out_is_warned_of():
    advice = Advice("Check row 21.", "", rows=(21,), remedy=ROW_21)
    after = having("first-differences").after(advice, SimpleNamespace(advice=[advice], order="run"))
    with pytest.warns(slr.DataWarning, match="You left out row 3 and row 21"):
        replace(after, left_out=[3]).warn_of_rows()
