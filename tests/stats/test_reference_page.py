"""docs/reference.md stays in step with the code, and its matching calls give the same figures."""

import ast
import inspect
import re
import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import slrteach as slr
from slrteach.site.markup import Markup
from slrteach.stats.breusch_pagan import BreuschPagan
from slrteach.stats.brown_forsythe import BrownForsythe
from slrteach.stats.general_linear_test import GeneralLinearTest
from slrteach.stats.intervals import Intervals
from slrteach.stats.lack_of_fit import LackOfFit
from slrteach.stats.normality import ShapiroWilk
from slrteach.stats.outlier_test import OutlierTest
from slrteach.stats.plumbing.model import Model
from slrteach.stats.polynomial_regression import CurvatureTest

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
refreshed = runpy.run_path(str(ROOT / "scripts" / "refresh_reference.py"))["refreshed"]
COMPUTATIONS = {
    f"{prefix}.{name}": function
    for prefix, module in (("slr", slr), ("slr.simulate", slr.simulate))
    for name in module.__all__
    if inspect.isfunction(function := getattr(module, name)) and name != "large_type"  # That belongs with the plots.
}
# From the tables that set a call beside its match in R and in Python: our call, the Python one, and the note after it.
MATCHES = [
    re.fullmatch(r"\| `(.+?)` \| .+? \| (?:–|`(.+)`(?: \((.+)\))?) \|", row).groups()
    for table in re.findall(r"^\| slrteach \| R \|.*\n.*\n((?:\|.*\n)+)", PAGE, flags=re.MULTILINE)
    for row in table.splitlines()
]
# The relative error that a note allows, in the estimates and in their standard errors.
ROUGH_AGREEMENT = {
    "about four digits agree": np.array([[1e-4], [1e-4]]),
    "about four digits agree, or three in the standard errors": np.array([[1e-4], [1e-3]]),
}


def parameters(function):
    return [(p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()]


def test_the_page_is_current():
    assert refreshed(PAGE) == PAGE, "Run python scripts/refresh_reference.py"


def test_a_region_is_rewritten_and_the_text_around_it_is_kept():
    start, end = "Before\n\n<!-- docstrings: slr.brown_forsythe -->\n", "<!-- end -->\n\nAfter\n"
    page = refreshed(f"{start}Stale\n{end}")
    assert page.startswith(start)
    assert page.endswith(end)
    assert "- `split`: The low group is x ≤ `split`" in page
    assert [word for word in ("Stale", "- `alpha`", "- `fit`", "at_alpha") if word in page] == []


@pytest.mark.parametrize("name", COMPUTATIONS)
def test_every_computation_is_there_with_its_arguments_and_defaults(name):
    (arguments,) = re.findall(rf"^\*\*`{re.escape(name)}\((.*)\)`\*\*", PAGE, flags=re.MULTILINE)
    written = eval(compile(ast.parse(f"lambda {arguments}: None", mode="eval"), "reference.md", "eval"), {})
    assert parameters(written) == parameters(COMPUTATIONS[name])


def test_the_website_shows_no_marker_and_keeps_the_stars_of_statistics():
    html = Markup("docs/reference.md", {}, ROOT).html(PAGE)
    shown = re.sub(r"<!--.*?-->", "", html)
    assert [mark for mark in ("&lt;!--", "docstrings:", "\\*", "**<code>", "</code>**") if mark in shown] == []
    assert re.findall("<em>(.*?)</em>", shown) == ["Applied Linear Statistical Models"]


def estimates_and_errors(model):
    return model.coefficients()[["estimate", "se"]].to_numpy().T


def side_by_side(ours, theirs, note):
    """The figures that both results hold, in the same order. The page's note says where they differ."""
    match ours, note:
        case BrownForsythe(), "the square of t\\*":
            return [ours.statistic**2, ours.pvalue], theirs
        case OutlierTest(), "its most extreme row":
            row = theirs.iloc[theirs["student_resid"].abs().argmax()]
            return [ours.position, ours.statistic, ours.pvalue], [row.name, row["student_resid"], row["bonf(p)"]]
        case _, "D only":
            return ours.statistic, theirs
        case Intervals(), "the margins":
            return (ours.table["upper"] - ours.table["lower"]) / 2, theirs
        case slr.Fit(), "its intercept is b0, not b0′":
            # One intercept is a multiple of the other, so they share a t.
            figures = [ours.b0 / ours.se_b0, ours.b1, ours.se_b1, ours.sse]
            return figures, [theirs.tvalues.iloc[0], theirs.params.iloc[1], theirs.bse.iloc[1], theirs.ssr]
        case Model(), "about four digits agree":  # from curve_fit
            estimates, covariance = theirs
            return estimates_and_errors(ours), [estimates, np.sqrt(np.diag(covariance))]
        case Model(), "about four digits agree, or three in the standard errors":
            return estimates_and_errors(ours), [theirs.params, theirs.bse]
        case slr.Fit() | Model(), None:
            figures = [*estimates_and_errors(ours).flat, ours.sse, ours.df]
            return figures, [*theirs.params, *theirs.bse, theirs.ssr, theirs.df_resid]
        case BreuschPagan() | ShapiroWilk(), None:
            return [ours.statistic, ours.pvalue], theirs[:2]
        case LackOfFit() | GeneralLinearTest(), None:
            return [ours.statistic, ours.pvalue, ours.df[0]], theirs
        case CurvatureTest(), None:
            figures = (theirs.effect, theirs.sd, theirs.tvalue, theirs.pvalue)
            return [ours.b2, ours.se_b2, ours.statistic, ours.pvalue], [figure.item() for figure in figures]
        case Intervals(), None:
            return ours.table[["lower", "upper"]], theirs
        case pd.DataFrame(), None if "SS" in ours:
            return ours.drop(index="Total"), theirs[["sum_sq", "df", "mean_sq", "F", "PR(>F)"]]
        case _, None:
            return ours, theirs
    raise AssertionError(f"This test does not know what the note '{note}' means for a {type(ours).__name__}.")


@pytest.fixture(scope="module")
def names():
    """What the page's opening lines define."""
    defined = {}
    exec(re.search(r"```python\n(.*?)```", PAGE, flags=re.DOTALL)[1], defined)
    return defined


def test_every_row_of_the_tables_is_found():
    assert len(MATCHES) == len(re.findall(r"^\| `(?:slr|fit)\.", PAGE, flags=re.MULTILINE)) > 45


@pytest.mark.parametrize(("call", "match", "note"), [pytest.param(*row, id=row[0]) for row in MATCHES if row[1]])
def test_the_python_calls_give_the_same_figures(names, call, match, note):
    sides = side_by_side(eval(call, names), eval(match, names), note)
    ours, theirs = (np.atleast_1d(np.asarray(side, dtype=float)) for side in sides)
    assert ours.shape == theirs.shape
    assert np.isfinite(ours).any()
    # fminbound stops within 1e-5 of the best λ.
    tolerance = ROUGH_AGREEMENT.get(note, 2e-5 if "fminbound" in match else 1e-8)
    assert np.allclose(ours, theirs, rtol=tolerance, atol=0, equal_nan=True), (ours, theirs)


@pytest.mark.parametrize("call", [call for call, match, _ in MATCHES if not match])
def test_a_call_with_no_match_runs(names, call):
    assert re.search(r"\d", repr(eval(call, names)))
