"""The HTML in the workbench's panes."""

import html

import pandas as pd

from slrteach.display.tables import table_html
from slrteach.display.text import escape
from slrteach.plot.style import GREY, ORANGE
from slrteach.reader.notes import FULL_LIST
from slrteach.reporting.panel import Picture

PREVIEW_ROWS, PREVIEW_COLUMNS, LONGEST_ENTRY = 6, 12, 40
PICTURE_WIDTH = 720  # with the menus, this fits a slide
# JupyterLab styles a cell's own output, but not what is inside a widget.
STYLE = (
    "<style>.slrteach-workbench .widget-html-content{line-height:1.4;min-width:0}"
    ".slrteach-workbench table{border-collapse:collapse}"
    ".slrteach-workbench :is(th,td){padding:0.15em 0.6em;text-align:right;border-bottom:1px solid #8884}</style>"
)
UPLOAD_HINT = "If a large file will not upload, drag it into JupyterLab's file list, then press Look for files."


def status(headline: str, *details: str, alarming: bool = False) -> str:
    edge = f"border-left:5px solid {ORANGE if alarming else GREY};padding-left:0.6em;min-height:2.8em;margin:4px 0"
    return f'<div role="status" style="{edge}"><b>{escape(headline)}</b><br>{"<br>".join(map(escape, details))}</div>'


def notices(messages: list[str], others: list[str]) -> str:
    lines = "".join(f"<div><b>Note:</b> {escape(message.removesuffix(FULL_LIST))}</div>" for message in messages)
    if others:
        folded = "".join(f"<div>{escape(note)}</div>" for note in others)
        lines += f"<details><summary>The notes on other columns</summary>{folded}</details>"
    return f'<div style="max-height:7em;overflow-y:auto">{lines}</div>' if messages else ""


def picture(plots: Picture) -> str:
    # The stated size holds the picture's place while it loads, so the page does not jump.
    size = f'width="{plots.width}" height="{plots.height}" style="width:100%;max-width:{PICTURE_WIDTH}px;height:auto"'
    return f'<img src="data:image/png;base64,{plots.base64}" {size} alt="{html.escape(plots.description)}">'


def preview(table: pd.DataFrame) -> str:
    top = table.iloc[:PREVIEW_ROWS, :PREVIEW_COLUMNS].astype(object)
    top = top.map(lambda entry: entry[:LONGEST_ENTRY] if isinstance(entry, str) else entry).where(top.notna(), None)
    top.index = pd.RangeIndex(1, len(top) + 1, name="row")
    size = f"{len(table):,} rows and {table.shape[1]:,} columns were read. Does the start match your file?"
    return f'<div>{size}</div><div style="overflow-x:auto;white-space:nowrap">{table_html(top)}</div>'


def code(source: str) -> str:
    # MathJax leaves <pre> alone, and one click selects all of it.
    style = "user-select:all;margin:0.6em 0;overflow-x:auto;line-height:1.5;font-family:var(--jp-code-font-family)"
    advice = "These lines repeat what you chose. Click them, copy, and paste them into a new cell."
    return f'<div>{advice}</div><pre style="{style}">{html.escape(source)}</pre>'
