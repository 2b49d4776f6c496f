"""Fit a line to two columns of a file, check its assumptions and say what to do.

The file may be CSV, text, a workbook (.xlsx, .xls, .ods) or a data file of R,
SPSS or Stata. Give a column by its name, or by its position counted from 1:

  slrteach report films.csv --x budget --y gross --html films.html
"""

import argparse
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from slrteach.errors import DataError, warn
from slrteach.reader import READING_OPTIONS

if TYPE_CHECKING:
    from slrteach.report.overview import Diagnosis

HOW_TO_FORCE = "add --force"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE")
    add("--x", required=True, metavar="COL", help="the predictor; a date counts as days since the first")
    add("--y", required=True, metavar="COL", help="the response")
    add("--order", metavar="COL", help="the time order, which the test of independence needs")
    add("--alpha", type=float, default=0.05, metavar="A", help="the level of each test (default: 0.05)")
    add("--transform-x", type=_rung, metavar="HOW", help="log, log10, sqrt, square, reciprocal, exp, negexp or a power")
    add("--transform-y", type=_rung, metavar="HOW", help="the same for the response")
    add("--json", action="store_true", help="print one JSON object in place of the text")
    add("--html", metavar="OUT", help="also save one page with the plots and the worked steps")
    add("--force", action="store_true", help="replace OUT if it exists")
    add = parser.add_argument_group("reading the file", "Give one of these only when a message asks.").add_argument
    add("--sep", metavar="CHAR", help="the character between columns, or tab or space")
    add("--decimal", metavar="MARK", help="the decimal mark: . or ,")
    add("--encoding", metavar="NAME", help="such as utf-8 or cp1250")
    add("--header", type=_header, metavar="yes|no|LINE", help="whether there are column names, or their line")
    add("--sheet", metavar="NAME", help="a sheet, or a table in .RData, by name or by position from 1")
    add("--dayfirst", type=_yes_or_no, nargs="?", const=True, metavar="yes|no", help="yes if 03/04/2024 is in April")


def _yes_or_no(word: str) -> bool:
    if word.casefold() not in ("yes", "true", "no", "false"):
        raise argparse.ArgumentTypeError(f"give yes or no, not '{word}'")
    return word.casefold() in ("yes", "true")


def _header(word: str) -> bool | int:
    return int(word) if word.isdecimal() else _yes_or_no(word)


def _rung(word: str) -> str | float:
    try:
        return float(word)
    except ValueError:
        return word


def run(arguments: argparse.Namespace) -> int:
    from slrteach.report.record import as_record
    from slrteach.report.saving import check_target, save_report

    data_file = Path(arguments.file)
    if arguments.html is not None:  # refuse before the work, not after it
        check_target(arguments.html, force=arguments.force, how_to_force=HOW_TO_FORCE, data_file=data_file)
    diagnosis, warnings = _diagnose(arguments)
    if arguments.html is not None:
        saved = save_report(
            diagnosis,
            arguments.html,
            force=arguments.force,
            how_to_force=HOW_TO_FORCE,
            data_file=data_file,
            source=data_file.name,
            warnings=warnings,
        )
    print(json.dumps(as_record(diagnosis, warnings), indent=2) if arguments.json else _as_text(diagnosis))
    if arguments.html is not None:
        print(f"\nSaved the report as {saved}", file=sys.stderr if arguments.json else sys.stdout)
    return 0


def _diagnose(arguments: argparse.Namespace) -> "tuple[Diagnosis, list[str]]":
    """The diagnosis, and the warnings that were given on the way."""
    from slrteach.errors import gathered_warnings
    from slrteach.reader.read_table import read_table
    from slrteach.report.flags import with_flags
    from slrteach.report.overview import diagnose
    from slrteach.stats.fit import fit

    try:
        with gathered_warnings() as messages:
            table = read_table(arguments.file, **{name: getattr(arguments, name) for name in READING_OPTIONS})
            line = fit(table, x=arguments.x, y=arguments.y).transform(x=arguments.transform_x, y=arguments.transform_y)
            diagnosis = diagnose(line, order=arguments.order, alpha=arguments.alpha)
    except DataError as problem:
        raise DataError(with_flags(str(problem))) from None
    finally:
        warnings = [with_flags(message) for message in messages]
        for message in warnings:
            warn(message)
    return diagnosis, warnings


def _as_text(diagnosis: "Diagnosis") -> str:
    from slrteach.report import views
    from slrteach.report.flags import transformation_flags

    parts = [repr(diagnosis.fit), views.file_text(diagnosis), views.advice_text(diagnosis)]
    if suggested := next((advice.transformation for advice in diagnosis.advice if advice.transformation), None):
        parts[-1] += f"\n  To try the transformation here, add: {transformation_flags(suggested)}"
    return "\n\n".join([*parts, f"The checks, at α = {diagnosis.alpha:g}", views.checks_text(diagnosis)])
