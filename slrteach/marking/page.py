"""One page for the lecturer: what needs attention, the class's slips, the written answers, and each total."""

import base64
import hashlib
import itertools
import statistics
from collections import Counter
from importlib.resources import files
from typing import Any

from slrteach.marking.grading import Grades
from slrteach.marking.messages import tally
from slrteach.marking.own_marks import TOTAL, marks_name
from slrteach.marking.results import Result
from slrteach.marking.templates import render
from slrteach.marking.work import Work

MOST_SLIPS = 10


def marking_page(grades: Grades, about_ids: str) -> bytes:
    script = files("slrteach.marking").joinpath("pages", "marking.js").read_text(encoding="utf-8")
    by_assignment = itertools.groupby(grades.results, key=lambda result: result.assignment.name)
    return render(
        "marking.html",
        grades=grades,
        tally=tally(grades),
        about_ids=about_ids,
        noted=[result for result in grades.results if result.flags],
        assignments=[_assignment(list(results)) for _, results in by_assignment],
        saved=grades.own.saved(grades.course),
        marks_name=marks_name(grades.course),
        TOTAL=TOTAL,
        script=script,
        # The browser runs no script but the one with this checksum.
        script_hash=base64.b64encode(hashlib.sha256(script.encode("utf-8")).digest()).decode("ascii"),
    )


def _assignment(results: list[Result]) -> dict[str, Any]:
    works = [result.work for result in results if result.work and result.is_accepted]
    model = works[0] if works else results[0].model
    slips = Counter(
        (name, verdict.slips[0].name) for work in works for name, verdict in work.verdicts.items() if verdict.slips
    )
    return {
        "name": model.paper.assignment.name,
        "title": model.paper.assignment.title,
        "results": results,
        "count": len(works),
        "out_of": model.out_of,
        "mean": f"{statistics.fmean(work.score for work in works):.1f}" if works else "",
        "questions": [_question(name, works) for name in model.verdicts if works and name not in model.written],
        "slips": [
            {"slip": slip, "count": n} | _question(name, works) for (name, slip), n in slips.most_common(MOST_SLIPS)
        ],
        "written": {name: work.paper.questions[name].topic for work in [model, *works] for name in work.written},
    }


def _question(name: str, works: list[Work]) -> dict[str, Any]:
    # In a lecturer's own assignment, the number of questions may differ from student to student.
    asked = [work for work in works if name in work.verdicts]
    question, outcomes = asked[0].paper.questions[name], Counter(work.verdicts[name].outcome for work in asked)
    return {
        "name": name,
        "topic": question.topic,
        "section": getattr(question, "section", ""),
        "right": outcomes["right"],
        "wrong": outcomes["wrong"],
        "blank": len(asked) - outcomes["right"] - outcomes["wrong"],
    }
