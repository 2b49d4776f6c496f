"""A diagnosis as plain text and as HTML. The HTML takes its colours from the page, so it suits a dark theme too."""

import re
import textwrap
from typing import TYPE_CHECKING

from slrteach.diagnosis.check import Check
from slrteach.diagnosis.remedies import Advice
from slrteach.diagnosis.sections import reading
from slrteach.display.text import escape, number

if TYPE_CHECKING:
    from slrteach.diagnosis.overview import Diagnosis

WIDTH = 100
# Nothing is green: finding no evidence is not a pass.
EDGES = {"concern": "solid #D55E00", "slight": "dotted #D55E00", "no evidence": "solid #8C8C8C"}
_CELL = "text-align:left;vertical-align:top;padding:0.4em 0.6em;max-width:none;overflow-wrap:anywhere"


def title(diagnosis: "Diagnosis") -> str:
    return f"Diagnosis of {diagnosis.fit.equation} (n = {diagnosis.fit.n:,}, α = {number(diagnosis.alpha)})"


def _wrapped(text: str, first: str, rest: str) -> str:
    return textwrap.fill(text, WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False)


def advice_text(diagnosis: "Diagnosis") -> str:
    items = (_wrapped(repr(advice), f"  {count}. ", "     ") for count, advice in enumerate(diagnosis.advice, start=1))
    return "\n".join(["What to do", *items])


def opening_text(diagnosis: "Diagnosis") -> str:
    return f"{title(diagnosis)}\n\n{advice_text(diagnosis)}"


def checks_text(diagnosis: "Diagnosis") -> str:
    blocks = []
    for check in diagnosis.checks.values():
        lines = [_wrapped(line, "  - ", "    ") for line in check.evidence]
        words = " ".join(filter(None, [check.meaning, check.remedy, reading(check.sections)]))
        blocks.append("\n".join([f"{check.title}: {check.verdict}", *lines, _wrapped(words, "  ", "  ")]))
    return "\n\n".join([*blocks, *(_wrapped(note, "", "") for note in diagnosis.notes)])


def as_text(diagnosis: "Diagnosis") -> str:
    return f"{opening_text(diagnosis)}\n\n{checks_text(diagnosis)}"


def _advice_item(advice: Advice) -> str:
    code = advice.code and f' In Python: <code style="white-space:nowrap">{escape(advice.code)}</code>.'
    return f"<li><b>{escape(advice.action)}</b> {escape(advice.reason)}{code} {escape(reading(advice.sections))}</li>"


def advice_html(diagnosis: "Diagnosis") -> str:
    items = "".join(map(_advice_item, diagnosis.advice))
    return f'<ol style="margin:0.4em 0;padding-left:1.6em;max-width:62em">{items}</ol>'


def opening_html(diagnosis: "Diagnosis") -> str:
    return f"<div><b>{escape(title(diagnosis))}</b>{advice_html(diagnosis)}</div>"


def _row(check: Check) -> str:
    edge = f"border-left:5px {EDGES.get(check.verdict, 'solid transparent')}"
    verdict = f"<i>{'▲ ' if check.verdict == 'concern' else ''}{check.verdict}</i>"
    name = f'<th scope="row" style="{_CELL};{edge};font-weight:normal"><b>{check.title}</b><br>{verdict}</th>'
    further = f'<span style="opacity:0.8">{escape(f"{check.remedy} {reading(check.sections)}".strip())}</span>'
    meaning = f"{escape(check.meaning)} {further}"
    if not check.evidence:
        return f'<tr>{name}<td colspan="2" style="{_CELL}">{meaning}</td></tr>'
    evidence = "<br>".join(re.sub(" (=|&#60;) ", r"&nbsp;\1&nbsp;", escape(line)) for line in check.evidence)
    return f'<tr>{name}<td style="{_CELL}">{evidence}</td><td style="{_CELL}">{meaning}</td></tr>'


def checks_html(diagnosis: "Diagnosis") -> str:
    headings = {"Check": 19, "Evidence": 36, "What it means, and what to try": 45}
    head = "".join(f'<th scope="col" style="{_CELL};width:{share}%">{name}</th>' for name, share in headings.items())
    style = "margin:0.4em 0;font-size:inherit;table-layout:fixed;border-collapse:collapse;width:100%;max-width:64em"
    rows = "".join(map(_row, diagnosis.checks.values()))
    notes = "".join(f'<div style="max-width:64em">{escape(note)}</div>' for note in diagnosis.notes)
    table = f'<table style="{style}"><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>'
    return f"<div>{table}{notes}</div>"
