"""A problem: a story, what is needed to work it, and its questions."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field

import pandas as pd

from slrteach.display.text import number
from slrteach.homework.questions import Keyed, Plot
from slrteach.problems.boxes import for_a_box

# The questions of a chapter's closing exercises, by number. They are worked out only when they are wanted.
Exercises = Mapping[int, Callable[[], Sequence[Keyed]]]


@dataclass(frozen=True)
class Table:
    """Entries as they are printed. The first row and the first column are headings."""

    caption: str
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """One version of a practice problem, from `slr.practice(...).problem`.

    Attributes
    ----------
    text : str
        The story, the figures that are given and any lines of a printed table, in Markdown.
    data : DataFrame or None
        The rows of data that the problem shows, if it has any.
    questions : list of Number and Choice
        Each has its `prompt`, its `key` and its `working`. `judge(answer)` marks an answer,
        and the result's `outcome` is "right", "wrong", "blank" or "unreadable".
    plots : list of function
        Each draws one of the problem's plots on the matplotlib Axes that it is given.
    story, given, tables : str, dict and list
        Internal: the parts of `text`, as plain text.
    """

    story: str
    questions: Sequence[Keyed]
    _: KW_ONLY
    given: Mapping[str, float] = field(default_factory=dict)
    data: pd.DataFrame | None = None
    plots: Sequence[Plot] = ()
    tables: Sequence[Table] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "questions", [for_a_box(question) for question in self.questions])

    def __repr__(self) -> str:
        """The usual one would print the keys."""
        return self.text

    @property
    def text(self) -> str:
        given = "\n".join(f"- {_literal(fact)}" for fact in facts(self))
        return "\n\n".join(filter(None, [_literal(self.story), given, *map(_markdown, self.tables)]))


def facts(problem: Problem) -> list[str]:
    return [f"{name} = {number(value)}" for name, value in problem.given.items()]


def _literal(text: str) -> str:
    return re.sub(r"[\\*_`|<$]", r"\\\g<0>", text)


def _markdown(table: Table) -> str:
    head, *body = (f"| {' | '.join(map(_literal, row))} |" for row in table.rows)
    return "\n".join([_literal(table.caption), "", head, "|" + "--:|" * len(table.rows[0]), *body])
