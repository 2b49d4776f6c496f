"""One student at work on one assignment."""

import itertools
import math
import re
import time
from typing import Any

import pandas as pd

from slrteach.display.tables import table_text
from slrteach.display.text import cell, escape, listed
from slrteach.errors import DataError
from slrteach.homework.assignment import Assignment, Paper, set_paper
from slrteach.homework.catalogue import BUILT_IN
from slrteach.homework.cell_output import Recorded, after_an_error, show_by_end_of_cell
from slrteach.homework.feedback import BLUE, ORANGE, Feedback, Progress, boxed, missing_details, tally
from slrteach.homework.identity import NO_STUDENT, course_name, student_id
from slrteach.homework.questions import Choice, Verdict
from slrteach.homework.record import Answer, write_record
from slrteach.stats.plumbing.arguments import check_choice

ROWS_ACROSS = 12


def start(assignment: str | Assignment, *, student: str, course: str) -> "Homework":
    """Start a homework assignment, on data of your own.

    The same ID and course name give the same data on every computer. Case and spaces in
    them do not matter, but any other change gives you new data. The manual's page
    docs/homework.md says what counts as a right answer.

    Parameters
    ----------
    assignment : str or Assignment
        A name from `slr.homework.assignments()`, or an assignment that your lecturer wrote.
    student : str
        Your student ID, in quotes.
    course : str
        The course name that your lecturer gave you, in quotes.

    Returns
    -------
    Homework
        `data` is your table. `check("q1", answer)` marks an answer and records it in the
        notebook, and `progress()` shows where each question stands.

    Examples
    --------
    >>> import slrteach as slr
    >>> hw = slr.homework.start("lack_of_fit", student="s1234567", course="stat302")
    >>> list(hw.data.columns), hw.questions[:2]
    (['dose', 'crop'], ['q1', 'q2'])
    >>> hw.check("q5", -1).correct
    False
    """
    if not isinstance(assignment, Assignment):
        assignment = BUILT_IN[check_choice(assignment, "The assignment", BUILT_IN)]
    homework = Homework(set_paper(assignment, course_name(course), student_id(student)))
    show_by_end_of_cell(homework, (assignment.name, "start"))
    after_an_error(homework._explain_error)
    return homework


class Homework(Recorded):
    """Your own copy of an assignment, from `slr.homework.start`.

    Your answers are kept in the cells' outputs, so save the notebook with its outputs
    before you hand it in.

    Attributes
    ----------
    data : DataFrame
        Your table, with rows numbered from 1. Changing it does not change the right
        answers.
    questions : list of str
        The questions' names: "q1", "q2" and so on.

    Methods
    -------
    check(question, answer)
        Mark an answer, and record it.
    progress()
        Show where each question stands.
    """

    def __init__(self, paper: Paper) -> None:
        self._paper = paper
        self.data = paper.data.copy()
        self.questions = list(paper.questions)
        self._verdicts: dict[str, Verdict] = {}
        self._answers: dict[str, Answer] = {}
        self._ticks = itertools.count()
        self._started = self._now()

    def check(self, question: str, answer: Any = None, *more: Any) -> Feedback:
        """Mark an answer, and record it in the cell's output.

        You may try as often as you like: the last answer to each question counts. One that is
        blank or not understood is not recorded.

        Parameters
        ----------
        question : str
            The question's name, in quotes, such as "q1".
        answer : number or str, optional
            A number, best with four significant digits or more; one of the question's choices,
            in quotes; or your sentences. Without it, you are told how to answer.
        *more : not used
            Leave this out. It catches a comma typed for a decimal point, as in 3,14, so that
            you can be told.

        Returns
        -------
        Feedback
            It says whether you are right, and names your likely slip if it knows it. `correct`
            is True or False, or None for a written answer.
        """
        name = self._name(question)
        # check("q1", 3,14) is a decimal comma, which deserves advice and not a TypeError.
        verdict = self._paper.questions[name].judge((answer, *more) if more else answer)
        now, answers = self._now(), []
        if verdict.answer is not None:
            self._verdicts[name], self._answers[name] = verdict, Answer(name, verdict.answer, now)
            answers.append(self._answers[name])
        elif name not in self._answers:
            self._verdicts[name] = verdict
        record = write_record(self._paper, now, answers)
        feedback = Feedback(self._paper, name, verdict, tally(self._paper, self._verdicts), record)
        show_by_end_of_cell(feedback, (self, name, bool(answers)))
        return feedback

    def progress(self) -> Progress:
        """Show where each question stands, and what is still to do.

        The answers that it lists are recorded again here, in case a cell was deleted. A restart
        clears the list, so choose Run → Run All Cells if some are missing.

        Returns
        -------
        Progress
            A table with a row for each question.
        """
        progress = Progress(self._paper, self._verdicts, write_record(self._paper, self._now(), self._answers.values()))
        show_by_end_of_cell(progress, (self, "progress"))
        return progress

    def _explain_error(self, source: str, error: BaseException) -> dict[str, str]:
        """A traceback does not say what the error costs: this answer, and all below it if Run All has stopped."""
        in_cell = re.findall(r"""^[^#\n]*\.check\(\s*["'](\w+)""", source, re.MULTILINE)
        lost = [name for name in self.questions if name in in_cell and name not in self._answers]
        self._verdicts |= dict.fromkeys(lost, Verdict("broken"))
        headline = f"! {listed(lost)}: not recorded, owing to this error." if lost else "! This cell has an error."
        is_choice = any(isinstance(self._paper.questions[name], Choice) for name in lost)
        lines = [
            "A choice needs quotes round it, as the question shows."
            if is_choice and isinstance(error, NameError | SyntaxError)
            else "The last line of the message above says what went wrong.",
            "If Run All stopped here, no answer below has been recorded. Mend this cell, run all cells again, "
            "and check the table at the end before you hand in.",
        ]
        html = boxed("<br>".join([f"<b>{escape(headline)}</b>", *map(escape, lines)]), ORANGE)
        return {"text/plain": "\n".join([headline, *lines]), "text/html": html}

    def _name(self, question: Any) -> str:
        name = question.strip().casefold() if isinstance(question, str) else None
        if name not in self._paper.questions:
            raise DataError(
                'Name the question first, in quotes, and then give your answer, as in hw.check("q1", 3.14). '
                f"The questions are {listed(list(self._paper.questions))}."
            )
        return name

    def _now(self) -> int:
        # Without an ID there is nothing to hand in, and with no clock the worked solutions stay the same when rerun.
        return next(self._ticks) if self._paper.student == NO_STUDENT else time.time_ns() // 1_000_000

    def _greeting(self) -> tuple[str, str]:
        paper = self._paper
        if warning := missing_details(paper):
            return paper.assignment.title, warning
        owner = f"{paper.assignment.title}: data for {paper.student}, course {paper.course}"
        return owner, "Check both before you begin: changing either gives you new data."

    def __repr__(self) -> str:
        return "\n".join([*self._greeting(), table_text(self._paper.data.rename_axis("row"))])

    def _html(self) -> str:
        title, advice = self._greeting()
        colour = ORANGE if missing_details(self._paper) else BLUE
        return f"<div>{boxed(f'<b>{escape(title)}</b><br>{escape(advice)}', colour)}{_across(self._paper.data)}</div>"

    def _record(self) -> dict[str, Any]:
        return write_record(self._paper, self._started)


def _across(data: pd.DataFrame) -> str:
    """Data across the page, as a textbook prints them, so that the first question stays in sight."""
    columns = [(name, column.tolist()) for name, column in data.items()]
    if not columns or columns[0][1] != data.index.tolist():
        columns.insert(0, ("row", data.index.tolist()))
    blocks = max(1, round(len(data) / ROWS_ACROSS))
    width = max(1, math.ceil(len(data) / blocks))
    rows = [
        _table_row(name, values[first : first + width], is_heading=position == 0)
        for first in range(0, len(data), width)
        for position, (name, values) in enumerate(columns)
    ]
    return f'<table style="margin:0.6em 0;font-size:inherit;table-layout:auto">{"".join(rows)}</table>'


def _table_row(name: object, values: list[Any], *, is_heading: bool) -> str:
    tag, style = ("th", ' style="border-top:1px solid"') if is_heading else ("td", "")
    cells = "".join(f"<{tag}>{escape(cell(value))}</{tag}>" for value in values)
    return f"<tr{style}><th>{escape(name)}</th>{cells}</tr>"
