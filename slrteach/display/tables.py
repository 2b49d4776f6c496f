"""Small tables as plain text and HTML, the same under every version of pandas."""

import re

import pandas as pd

from slrteach.display.text import cell, escape

MOST_ROWS = 24
_PLAIN_NUMBER = re.compile(r"-?\d+(?P<decimals>\.\d+)?")


def _cells(table: pd.DataFrame, most_rows: int) -> list[list[str]]:
    """The header and the rows. An index without a name only counts rows, so it is left out."""
    half = most_rows // 2
    shortened = len(table) > most_rows
    shown = pd.concat([table.iloc[:half], table.iloc[-half:]]) if shortened else table
    with_index = table.index.name is not None
    header = [str(name) for name in ([table.index.name] if with_index else []) + list(table.columns)]
    rows = [[cell(value) for value in row] for row in shown.itertuples(index=with_index, name=None)]
    if shortened:
        rows.insert(half, ["…"] * len(header))
    return [header, *rows]


def table_text(table: pd.DataFrame, most_rows: int = MOST_ROWS) -> str:
    rows = _cells(table, most_rows)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join(entry.rjust(width) for entry, width in zip(row, widths, strict=True)) for row in rows)
    return "\n".join(line.rstrip() for line in lines)


def _column_html(entries: tuple[str, ...]) -> list[str]:
    """Cells with their decimal points in line. The padding is not text, so the numbers still copy as numbers."""
    numbers = [_PLAIN_NUMBER.fullmatch(entry) for entry in entries]
    # In widths of a digit, of which the point takes half.
    tails = [len(found["decimals"]) - 0.5 if found and found["decimals"] else 0 for found in numbers]
    longest = max(tails)
    return [
        f'<td><span style="padding-right:{longest - tail:g}ch">{entry}</span></td>'
        if found and tail < longest
        else f"<td>{escape(entry)}</td>"
        for entry, found, tail in zip(entries, numbers, tails, strict=True)
    ]


def table_html(table: pd.DataFrame, most_rows: int = MOST_ROWS) -> str:
    header, *rows = _cells(table, most_rows)
    head = "".join(f"<th>{escape(name)}</th>" for name in header)
    columns = map(_column_html, zip(*rows, strict=True))
    body = "".join(f"<tr>{''.join(row)}</tr>" for row in zip(*columns, strict=True))
    style = "margin:0.4em 0;font-size:inherit;table-layout:auto;text-align:right;font-variant-numeric:tabular-nums"
    return f'<table style="{style}"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
