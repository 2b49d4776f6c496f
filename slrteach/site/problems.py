"""Practice problems for static/practice.js, which looks answers up and computes nothing.

A kind's recording is a list of versions. A version is its form's `html`, and a part for each question:

    says       each distinct verdict, as [outcome, HTML]
    blank, unreadable, otherwise    places in `says`
    ranges     for a number, [low, high, place in `says`]; the first that holds the answer counts
    options    for a choice, a place in `says` for each option
    key, hint, working, section
"""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from slrteach.homework.questions import Choice, Keyed, Number, Verdict
from slrteach.problems import views
from slrteach.problems.boxes import IN_THOUSANDS, PLAIN_NUMBER
from slrteach.problems.catalogue import Topic
from slrteach.problems.kind import Kind
from slrteach.problems.problem import Problem
from slrteach.problems.ranges import ranges
from slrteach.sections import SECTIONS, cell_id, section_text
from slrteach.site.markup import with_scrolling_tables
from slrteach.site.recording import as_script

VERSIONS, QUICK_VERSIONS = 24, 3


def recording_of(kind: Kind, *, quick: bool) -> tuple[str, bytes]:
    """Its path in the site, and its content."""
    versions = [_version(kind.version(k)) for k in range(1, 1 + (QUICK_VERSIONS if quick else VERSIONS))]
    recording = {"title": views.title_of(kind), "section": section_of(kind.section), "versions": versions}
    return f"problems/{kind.name}.js", as_script(kind.name, recording)


def exercise_element(title: str, problem: Problem) -> dict[str, Any]:
    """An element of a page holds its first problem whole, so that only Another has anything to load."""
    patterns = {"plain": PLAIN_NUMBER, "thousands": IN_THOUSANDS}
    return _version(problem) | {"title": title, "patterns": patterns, "kinds": []}


def practice_element(topic: Topic, seed: int) -> dict[str, Any]:
    kind, version = topic.deal(seed)
    now = {"kind": kind.name, "version": version, "section": section_of(kind.section)}
    among = {"kinds": [one.name for one in topic.kinds], "mixed": topic.is_mixed}
    return exercise_element(topic.title(kind), kind.version(version)) | now | among


def section_of(number: str) -> dict[str, str]:
    page = SECTIONS[number][0].removesuffix(".ipynb") + ".html"
    return {"page": page, "id": cell_id(number), "words": section_text(number)}


def _version(problem: Problem) -> dict[str, Any]:
    boxes = "".join(_box(problem, place) for place in range(len(problem.questions)))
    digits = f'<p class="digits">{views.DIGITS}</p>' if problem.story and views.has_numbers(problem) else ""
    html = with_scrolling_tables(views.statement_html(problem)) + boxes + digits
    return {"html": html, "parts": [*map(_part, problem.questions)]}


def _box(problem: Problem, place: int) -> str:
    question, prompt = problem.questions[place], views.prompt_html(problem, place)
    if isinstance(question, Choice):
        box = options_html(f"q{place}", prompt, [*map(views.typeset, question.options)])
    else:
        # With inputmode="decimal", some phones would have no minus sign.
        plain = 'autocomplete="off" autocapitalize="off" spellcheck="false" placeholder="a number"'
        box = f'<label class="number"><span>{prompt}</span><input type="text" name="q{place}" {plain}></label>'
    return f'<div class="part">{box}<div role="status"></div></div>'


def options_html(name: str, legend: str, options: Sequence[str]) -> str:
    each = (
        f'<label><input type="radio" name="{name}" value="{place}" autocomplete="off"><span>{option}</span></label>'
        for place, option in enumerate(options)
    )
    return f"<fieldset><legend>{legend}</legend>{''.join(each)}</fieldset>"


def _part(question: Keyed) -> dict[str, Any]:
    says = defaultdict[tuple[str, str], int](itertools.count().__next__)

    def place(verdict: Verdict) -> int:
        return says[verdict.outcome, views.verdict_html(question, verdict)]

    part: dict[str, Any] = {"blank": place(question.judge(""))}
    if isinstance(question, Choice):
        part["options"] = [place(question.judge(option)) for option in question.options]
    elif isinstance(question, Number):
        listed, otherwise = ranges(question)
        part["ranges"] = [[one.low, one.high, place(one.verdict)] for one in listed]
        part |= {"key": float(question.key), "otherwise": place(otherwise), "unreadable": place(question.judge("?"))}
    helps = {"hint": views.hint_html(question), "working": views.working_html(question)}
    return part | helps | {"says": [*says], "section": question.section and section_of(question.section)}
