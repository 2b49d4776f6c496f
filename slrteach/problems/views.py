"""A problem and its feedback as HTML and as text, the same in the notebook and on the website."""

import re
from string import ascii_lowercase

from slrteach.display.tables import table_html, table_text
from slrteach.display.text import cell, escape
from slrteach.homework.pictures import picture_of
from slrteach.homework.questions import Choice, Keyed, Number, Verdict
from slrteach.problems.kind import Kind
from slrteach.problems.problem import Problem, Table, facts

DIGITS = "Keep four significant digits as you work."
NO_SLIP = "It matches none of the usual slips. Check your working, or take a hint."
HEADLINES = {"right": "✓ Right.", "wrong": "✗ Not right yet.", "blank": "", "unreadable": "That is not a number."}
_SUBSCRIPT = re.compile(r"\b(?:([bβγKn]|df)([012])|(S)(xx|xy)|([XYŶ])(h)|(d)([LU]))(?![^\W²])")
_CELL = "padding:0.15em 0.6em;text-align:right"


def typeset(text: str) -> str:
    """Plain text as HTML, with the course's subscripts and true minus signs."""
    lines = (escape(re.sub(r"(?<![\w)])-(?=\d)", "−", line)) for line in text.split("\n"))
    return _SUBSCRIPT.sub(lambda found: "{}<sub>{}</sub>".format(*filter(None, found.groups())), "<br>".join(lines))


def title_of(kind: Kind) -> str:
    return f"Practice: {kind.title}"


def has_numbers(problem: Problem) -> bool:
    """Other than counts, for which digits do not matter."""
    return any(isinstance(question, Number) and question.allowance for question in problem.questions)


def letter(problem: Problem, place: int) -> str:
    return f"({ascii_lowercase[place]}) " if len(problem.questions) > 1 else ""


def statement_html(problem: Problem) -> str:
    """All but the questions."""
    parts = [f"<p>{typeset(paragraph)}</p>" for paragraph in problem.story.split("\n\n") if paragraph]
    if problem.given:
        each = (
            f'<span style="display:inline-block;margin-right:1.5em">{typeset(one)}</span>' for one in facts(problem)
        )
        parts.append(f"<p>{' '.join(each)}</p>")
    exhibits = [picture_of(plot).html() for plot in problem.plots]
    exhibits += [] if problem.data is None else [table_html(problem.data)]
    exhibits += map(_table_html, problem.tables)
    look = "display:inline-block;vertical-align:top;max-width:100%;margin:0 1.2em 0.5em 0"
    return "".join([*parts, *(f'<div class="exhibit" style="{look}">{one}</div>' for one in exhibits)])


def _table_html(table: Table) -> str:
    def entry(text: str, scope: str) -> str:
        tag = f'th scope="{scope}"' if scope and text else "td"
        return f'<{tag} style="{_CELL}">{typeset(text)}</{tag[:2]}>'

    head, *body = table.rows
    rows = ["".join(entry(text, "col") for text in head)]
    rows += [entry(first, "row") + "".join(entry(text, "") for text in rest) for first, *rest in body]
    caption = f'<caption style="caption-side:top;text-align:left;min-width:13em">{typeset(table.caption)}</caption>'
    return f'<table style="font-size:inherit;margin:0">{caption}{"".join(f"<tr>{row}</tr>" for row in rows)}</table>'


def prompt_html(problem: Problem, place: int) -> str:
    return f"<b>{letter(problem, place)}</b>{typeset(problem.questions[place].prompt)}"


def _options(question: Keyed) -> list[str]:
    return [*question.options] if isinstance(question, Choice) else []


def questions_html(problem: Problem) -> str:
    """For where nothing can be typed."""
    parts = []
    for place, question in enumerate(problem.questions):
        options = "".join(f"<li>{typeset(option)}</li>" for option in _options(question))
        parts.append(f"<p>{prompt_html(problem, place)}</p>{options and f'<ul>{options}</ul>'}")
    return "".join(parts)


def problem_text(problem: Problem) -> str:
    parts = [problem.story, "; ".join(facts(problem)), "" if problem.data is None else table_text(problem.data)]
    for table in problem.tables:
        widths = [max(map(len, column)) for column in zip(*table.rows, strict=True)]
        parts.append("\n".join([table.caption, *("  ".join(map(str.rjust, row, widths)) for row in table.rows)]))
    for place, question in enumerate(problem.questions):
        parts.append("\n  - ".join([letter(problem, place) + question.prompt, *_options(question)]))
    return "\n\n".join(filter(None, parts))


def verdict_html(question: Keyed, verdict: Verdict) -> str:
    lines = verdict.explanation
    # The homework gives the hint unasked. Here it waits until the student wants it.
    if verdict.outcome == "wrong" and not verdict.slips and verdict.advice == question.hint:
        lines = [NO_SLIP]
    headline = HEADLINES[verdict.outcome] and f"<b>{HEADLINES[verdict.outcome]}</b> "
    return headline + "<br>".join(map(typeset, lines))


def hint_html(question: Keyed) -> str:
    return f"<b>Hint.</b> {typeset(question.hint)}"


def working_html(question: Keyed) -> str:
    return f"<b>Working.</b> {typeset(question.working)}<br><b>Answer: {typeset(cell(question.key))}</b>"
