"""What an explorer computes, draws and says, apart from any widget."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes

from slrteach.display.text import number, p_equals
from slrteach.errors import DataError
from slrteach.explore.engine.canvas import Painter
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest


@dataclass(frozen=True)
class Verdict:
    figures: str
    sentence: str
    alarming: bool = False


def no_answer(problem: DataError) -> Verdict:
    return Verdict("No answer at this position", str(problem))


def verdict_of(test: HypothesisTest, before: str = "") -> Verdict:
    critical = "" if test.critical is None else f", critical value {number(test.critical, 3)}"
    decision = "reject H₀" if test.reject else "do not reject H₀"
    figures = f"{before}{test.symbol} = {number(test.statistic, 3)}{critical}, {p_equals(test.pvalue)}: {decision}"
    return Verdict(figures, test.conclusion, test.reject)


@dataclass(frozen=True)
class Quiz:
    """Two controls, by name. A new question clears the answer, whose first option is None."""

    question: str
    answer: str
    scored: bool = False  # count the first answers whose verdict is not alarming, and offer a "Next plot" button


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
    quiz: Quiz | None = None
    # A control that the website lets one drag on the picture: its name, the panel, and "x" or "y".
    drags: tuple[tuple[str, int, str], ...] = ()
    kind: str = ""  # by which the website knows the scenes that it treats specially; a title may be reworded
