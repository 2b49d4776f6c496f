"""What an explorer computes, draws and says, apart from any widget."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes

from slrteach.display.text import number, p_equals
from slrteach.explore.engine.canvas import Painter
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest


@dataclass(frozen=True)
class Verdict:
    figures: str
    sentence: str
    alarming: bool = False


def verdict_of(test: HypothesisTest, before: str = "") -> Verdict:
    critical = "" if test.critical is None else f", critical value {number(test.critical, 3)}"
    decision = "reject H₀" if test.reject else "do not reject H₀"
    figures = f"{before}{test.symbol} = {number(test.statistic, 3)}{critical}, {p_equals(test.pvalue)}: {decision}"
    return Verdict(figures, test.conclusion, test.reject)


@dataclass(frozen=True)
class Scene:
    """An explorer's definition, apart from its controls."""

    title: str
    panels: int
    compute: Callable[..., Any]  # the controls' values, by name → the result
    draw: Callable[[list[Axes], Any], object]  # the marks that move
    stage: Painter  # the limits, and the marks that stay
    describe: Callable[[Any], Verdict]
    rows: int = 1
    height: float = 1.0
    wide: bool = False  # give a single panel the width of two
    remembers: bool = False  # `compute` keeps a record, so it must not be called for a position that was not chosen
