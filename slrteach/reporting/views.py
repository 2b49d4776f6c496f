"""A diagnosis as plain text and as HTML. The HTML takes its colours from the page, so it suits a dark theme too."""

import textwrap
from dataclasses import replace

import pandas as pd

from slrteach.diagnosis.check import Check
from slrteach.diagnosis.findings import Findings
from slrteach.diagnosis.remedies import Advice
from slrteach.display.result import Summary
from slrteach.display.text import escape, escape_figures, number
from slrteach.reporting.reading import notes_on_data, reading_text
from slrteach.sections import reading
from slrteach.stats.fit import Fit
from slrteach.stats.nonlinear_regression import Curve
from slrteach.stats.regression import Regression, with_terms

WIDTH = 100
# Nothing is green: finding no evidence is not a pass.
EDGES = {
    "concern": "solid #D55E00",
    "slight": "dotted #D55E00",
    "no evidence": "solid #8C8C8C",
    "not checked": "dotted #8C8C8C",
}
_BLOCK = "display:flex;flex-wrap:wrap;gap:0.2em 1em;margin:0.7em 0;padding-left:0.6em;break-inside:avoid"


def title(diagnosis: Findings) -> str:
    fit = diagnosis.fit
    subject = f" of {fit.equation}" if isinstance(fit, Fit) else f": {fit.name}"
    return f"Diagnosis{subject} (n = {fit.n:,}, α = {number(diagnosis.alpha)})"


def _coefficients(fit: Regression) -> pd.DataFrame:
    # In a nonlinear curve a coefficient of 0 rarely means "no effect".
    table = fit.coefficients().drop(columns=["t", "pvalue"] if isinstance(fit, Curve) else [])
    return with_terms(fit, table.rename(columns={"pvalue": "p-value", "lower": "95% from", "upper": "to"}))


def _heading(diagnosis: Findings) -> Summary:
    """A line's coefficients are in its title, and a remedy's come under it."""
    fit = diagnosis.fit
    return Summary(title(diagnosis), "", table=None if isinstance(fit, Fit) else _coefficients(fit), note=fit.note)


def _estimates(diagnosis: Findings) -> Summary:
    """The fit's own summary. A remedy's gains the intervals that a line's has."""
    fit = diagnosis.fit
    return fit._summary() if isinstance(fit, Fit) else replace(fit._summary(), table=_coefficients(fit))


def estimates_text(diagnosis: Findings) -> str:
    return _estimates(diagnosis).text()


def estimates_html(diagnosis: Findings) -> str:
    return _estimates(diagnosis).html()


def _wrapped(text: str, first: str, rest: str) -> str:
    return textwrap.fill(text, WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False)


def advice_text(diagnosis: Findings) -> str:
    items = (_wrapped(repr(advice), f"  {count}. ", "     ") for count, advice in enumerate(diagnosis.advice, start=1))
    return "\n".join(["What to do", *items])


def file_text(diagnosis: Findings) -> str:
    # A note is not wrapped, since its option must be copied in one piece.
    notes = [f"Note: {note}" for note in notes_on_data(diagnosis)]
    return "\n".join([_wrapped(reading_text(diagnosis.fit), "", ""), *notes])


def file_html(diagnosis: Findings) -> str:
    text = reading_text(diagnosis.fit)
    return text and f'<div style="opacity:0.8;max-width:62em">{escape(text)}</div>'


def opening_text(diagnosis: Findings) -> str:
    return "\n\n".join(filter(None, [_heading(diagnosis).text(), file_text(diagnosis), advice_text(diagnosis)]))


def checks_text(diagnosis: Findings) -> str:
    blocks = []
    for check in diagnosis.checks.values():
        lines = [_wrapped(line, "  - ", "    ") for line in check.evidence]
        words = " ".join(filter(None, [check.meaning, check.remedy, reading(check.sections)]))
        blocks.append("\n".join([f"{check.title}: {check.verdict}", *lines, _wrapped(words, "  ", "  ")]))
    return "\n\n".join([*blocks, *(_wrapped(note, "", "") for note in diagnosis.notes)])


def action_html(advice: Advice) -> str:
    code = advice.code and f" In Python: <code>{escape(advice.code)}</code>."
    return f"<div><b>{escape(advice.action)}</b> {escape(advice.reason)}{code} {escape(reading(advice.sections))}</div>"


def advice_html(diagnosis: Findings) -> str:
    items = "".join(f"<li>{action_html(advice)}</li>" for advice in diagnosis.advice)
    return f'<ol style="margin:0.4em 0;padding-left:1.6em;max-width:62em">{items}</ol>'


def opening_html(diagnosis: Findings) -> str:
    style = f"border-left:5px {EDGES['concern']};padding-left:0.6em;margin:0.4em 0;max-width:62em"
    notes = "".join(f'<div style="{style}"><b>Note:</b> {escape(note)}</div>' for note in notes_on_data(diagnosis))
    heading = f"<b>{escape(title(diagnosis))}</b>" if isinstance(diagnosis.fit, Fit) else _heading(diagnosis).html()
    return f"<div>{heading}{file_html(diagnosis)}{notes}{advice_html(diagnosis)}</div>"


def _block(check: Check) -> str:
    """Three columns that fold under each other in a narrow window, as a table's would not."""
    name = f"<b>{check.title}</b><br><i>{'▲ ' if check.verdict == 'concern' else ''}{check.verdict}</i>"
    evidence = "<br>".join(map(escape_figures, check.evidence))
    further = escape(f"{check.remedy} {reading(check.sections)}".strip())
    meaning = f'{escape(check.meaning)} <span style="opacity:0.8">{further}</span>'
    parts = {"0 0 11.5em": name, "1 1 19em": evidence, "1.5 1 22em": meaning}
    columns = "".join(f'<div style="flex:{flex};min-width:0">{part}</div>' for flex, part in parts.items() if part)
    return f'<div style="{_BLOCK};border-left:5px {EDGES[check.verdict]}">{columns}</div>'


def checks_html(diagnosis: Findings) -> str:
    blocks = "".join(map(_block, diagnosis.checks.values()))
    notes = "".join(f'<div style="margin-top:0.4em">{escape(note)}</div>' for note in diagnosis.notes)
    return f'<div style="max-width:66em;line-height:1.4;overflow-wrap:anywhere">{blocks}{notes}</div>'
