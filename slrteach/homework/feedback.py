"""What a student reads after checking an answer, and the table of their progress."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from slrteach.display.result import Summary
from slrteach.display.text import escape, listed
from slrteach.homework.assignment import Paper
from slrteach.homework.cell_output import Recorded
from slrteach.homework.identity import NO_COURSE, NO_STUDENT
from slrteach.homework.questions import Verdict, Written
from slrteach.sections import section_html, section_text

GREEN, ORANGE, BLUE, GREY = "#009E73", "#D55E00", "#0072B2", "#888888"
# Each outcome has its words as well as its colour.
_LOOKS = {
    "right": ("✓", "right", GREEN),
    "wrong": ("✗", "not right yet", ORANGE),
    "written": ("✓", "noted for your lecturer", BLUE),
    "blank": ("○", "not answered yet", GREY),
    "unreadable": ("?", "not understood", ORANGE),
    "broken": ("!", "not recorded: its cell has an error", ORANGE),
}


def boxed(html: str, colour: str) -> str:
    return f'<div style="border-left:4px solid {colour};padding:0.3em 0.8em;max-width:55em">{html}</div>'


def missing_details(paper: Paper) -> str:
    """A warning for as long as the ID or the course is the one that was handed out."""
    missing = ["your ID"] * (paper.student == NO_STUDENT) + ["the course name"] * (paper.course == NO_COURSE)
    return f"Practice data. For marks, first type {listed(missing)} at the top and run all cells." if missing else ""


def tally(paper: Paper, verdicts: Mapping[str, Verdict]) -> str:
    right = sum(verdict.outcome == "right" for verdict in verdicts.values())
    return f"{right} of {sum(not isinstance(question, Written) for question in paper.questions.values())} right"


class Feedback(Recorded):
    """What you are told about one answer, from `hw.check`.

    A wrong answer gets its likely slip or a hint, and a section to reread, where the
    question has them.

    Attributes
    ----------
    correct : bool or None
        True if the answer is right, and False if it is wrong, blank or not understood. None
        for a written answer, which your lecturer marks.
    """

    def __init__(self, paper: Paper, name: str, verdict: Verdict, so_far: str, record: dict[str, Any]) -> None:
        self.correct = None if verdict.outcome == "written" else verdict.outcome == "right"
        self._verdict, self._saved = verdict, record
        sign, words, self._colour = _LOOKS[verdict.outcome]
        subject = f"{verdict.shown} is " if verdict.outcome in ("right", "wrong") else ""
        self._headline = f"{sign} {name}: {subject}{words}."
        self._section = getattr(paper.questions[name], "section", "") if verdict.outcome == "wrong" else ""
        footer = [] if verdict.answer is None else [f"{so_far} so far.", missing_details(paper)]
        self._footer = " ".join(filter(None, footer))

    def __bool__(self) -> bool:
        return bool(self.correct)

    def __repr__(self) -> str:
        reread = f"Reread {section_text(self._section)}." if self._section else ""
        return "\n".join(filter(None, [self._headline, *self._verdict.explanation, reread, self._footer]))

    def _html(self) -> str:
        lines = [f"<b>{escape(self._headline)}</b>", *map(escape, self._verdict.explanation)]
        if self._section:
            lines.append(f"Reread {section_html(self._section)}.")
        if self._footer:
            lines.append(f'<span style="opacity:0.8;font-size:0.9em">{escape(self._footer)}</span>')
        return boxed("<br>".join(lines), self._colour)

    def _record(self) -> dict[str, Any]:
        return self._saved


class Progress(Recorded):
    """Where each question stands, from `hw.progress`: a table to read before you hand in."""

    def __init__(self, paper: Paper, verdicts: Mapping[str, Verdict], record: dict[str, Any]) -> None:
        self._saved = record
        outcomes = {name: verdicts[name].outcome if name in verdicts else "blank" for name in paper.questions}
        rows = [
            (name, paper.questions[name].topic, " ".join(_LOOKS[outcome][:2])) for name, outcome in outcomes.items()
        ]
        to_do = [name for name, outcome in outcomes.items() if outcome not in ("right", "written")]
        next_step = f"Still to do: {listed(to_do)}." if to_do else "All done. Remember to save the notebook."
        notes = []
        if any(isinstance(question, Written) for question in paper.questions.values()):
            notes.append("The count leaves out written answers, which your lecturer reads.")
        if "blank" in outcomes.values():
            notes.append("Are answers missing here? A restart clears this list: choose Run → Run All Cells.")
        self._summary = Summary(
            f"{paper.assignment.title}: {tally(paper, verdicts)}",
            f"{next_step} {missing_details(paper)}".strip(),
            table=pd.DataFrame(rows, columns=["question", "topic", "your answer"]),
            note=" ".join(notes),
        )

    def __repr__(self) -> str:
        return self._summary.text()

    def _html(self) -> str:
        return self._summary.html()

    def _record(self) -> dict[str, Any]:
        return self._saved
