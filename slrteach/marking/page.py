"""One page for the lecturer: what was not marked, the class's slips, and the written answers."""

import itertools
import statistics
from collections import Counter
from importlib.resources import files
from typing import Any

import jinja2

from slrteach.homework.questions import Written
from slrteach.marking.grading import Grades, Marked
from slrteach.sections import section_text

MOST_SLIPS = 10


def marking_page(grades: Grades) -> bytes:
    source = files("slrteach.marking").joinpath("page.html").read_text(encoding="utf-8")
    engine = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    by_assignment = itertools.groupby(grades.marked, key=lambda work: work.paper.assignment.name)
    page = engine.from_string(source).render(
        grades=grades,
        noted=[work for work in grades.marked if work.notes],
        assignments=[_assignment(list(works)) for _, works in by_assignment],
    )
    return page.encode("utf-8", "replace")


def _assignment(works: list[Marked]) -> dict[str, Any]:
    paper = works[0].paper
    written = [name for name, question in paper.questions.items() if isinstance(question, Written)]
    slips = Counter(
        (name, verdict.slips[0].name) for work in works for name, verdict in work.verdicts.items() if verdict.slips
    )
    return {
        "title": paper.assignment.title,
        "works": works,
        "out_of": works[0].out_of,
        "mean": f"{statistics.fmean(work.score for work in works):.1f}",
        "questions": [_question(name, works) for name in paper.questions if name not in written],
        "slips": [
            {"slip": slip, "count": n} | _question(name, works) for (name, slip), n in slips.most_common(MOST_SLIPS)
        ],
        "written": [(name, paper.questions[name].topic) for name in written],
    }


def _question(name: str, works: list[Marked]) -> dict[str, Any]:
    # In a lecturer's own assignment, the number of questions may differ from student to student.
    asked = [work for work in works if name in work.verdicts]
    question, outcomes = asked[0].paper.questions[name], Counter(work.verdicts[name].outcome for work in asked)
    return {
        "name": name,
        "topic": question.topic,
        "section": section_text(getattr(question, "section", "")),
        "right": outcomes["right"],
        "wrong": outcomes["wrong"],
        "blank": len(asked) - outcomes["right"] - outcomes["wrong"],
    }
