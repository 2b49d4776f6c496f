"""An assignment is a recipe for data, and the questions that those data raise."""

import hashlib
import json
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import pandas as pd

from slrteach.errors import DataError
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Question


@dataclass(frozen=True)
class Assignment:
    """An assignment of your own: how to draw each student's data, and what to ask about them.

    Give it to `slr.homework.start`. Once students have started you may mend keys, slips and
    advice, but leave `sample` and the order of the questions alone. This is for lecturers;
    the manual's page docs/homework.md has a whole example.

    Parameters
    ----------
    name : str
        A short name, which is recorded with the answers. The data depend on it.
    title : str
        The heading that students see.
    sample : function
        `sample(draws)` returns one student's DataFrame. Take every random number from
        `draws`, which has `normal`, `uniform`, `integer`, `choice` and `shuffled`, and
        round the data.
    questions : function
        `questions(data)` returns a list of `Number`, `Choice` and `Written` for that table.
        They are named q1, q2, … in turn.
    version : int, default 1
        Raise it for a new edition, which gives everyone new data. Work done on another
        version is not marked.
    story : str, default ""
        What the data are, in plain text. The feedback page opens with it.

    Examples
    --------
    >>> import pandas as pd
    >>> from slrteach.homework import Assignment, Number, start
    >>> dice = Assignment(
    ...     "dice",
    ...     title="Five dice",
    ...     sample=lambda draws: pd.DataFrame({"score": [draws.integer(1, 6) for _ in range(5)]}),
    ...     questions=lambda data: [Number("the mean score", data["score"].mean())],
    ... )
    >>> hw = start(dice, student="s1234567", course="stat302")
    >>> hw.check("q1", hw.data["score"].sum() / 5).correct
    True
    """

    name: str
    _: KW_ONLY
    title: str
    sample: Callable[[Draws], pd.DataFrame]
    questions: Callable[[pd.DataFrame], Sequence[Question]]
    version: int = 1
    story: str = ""

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name or type(self.version) is not int:
            raise DataError("An assignment needs a name in quotes, and a whole number as its version.")


@dataclass(frozen=True, eq=False)
class Paper:
    """One student's edition of an assignment."""

    assignment: Assignment
    course: str
    student: str
    data: pd.DataFrame
    questions: dict[str, Question]

    @cached_property
    def fingerprint(self) -> str:
        """Lets the marker notice that a student saw other data than those now drawn for them."""
        columns = [[_spelt(value) for value in column.tolist()] for _, column in self.data.items()]
        return checksum(columns)


def checksum(content: object) -> str:
    """Submissions and lecturers' marks files store these, so the rule can never change."""
    return hashlib.sha256(json.dumps(content).encode("ascii")).hexdigest()[:12]


def _spelt(value: object) -> str:
    return f"{value:.9g}" if isinstance(value, int | float) else str(value)


def set_paper(assignment: Assignment, course: str, student: str) -> Paper:
    """`course` and `student` are in their plain spelling."""
    data = assignment.sample(Draws(assignment.name, assignment.version, course, student))
    if not isinstance(data, pd.DataFrame):
        raise DataError(f"The sample function of '{assignment.name}' must return a pandas DataFrame.")
    data = data.set_axis(pd.RangeIndex(1, len(data) + 1))
    questions = assignment.questions(data.copy())
    if not isinstance(questions, Sequence) or not all(isinstance(question, Question) for question in questions):
        raise DataError(f"The questions of '{assignment.name}' must be a list of Number, Choice and Written.")
    return Paper(assignment, course, student, data, {f"q{k}": question for k, question in enumerate(questions, 1)})
