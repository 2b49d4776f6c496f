"""Fit a line to two columns of a file, check its assumptions and say what to do.

The file may be CSV, text, a workbook (.xlsx, .xls, .ods) or a data file of R,
SPSS or Stata. Give a column by its name, or by its position counted from 1:

  slrteach report films.csv --x budget --y gross --html films.html

The advice names the flags that follow it. Add them, and run the command again.
"""

import argparse
import json
import re
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from slrteach.errors import DataError, warn
from slrteach.reader import READING_OPTIONS

if TYPE_CHECKING:
    from slrteach.reporting.overview import Diagnosis
    from slrteach.reporting.treatment import Treatment
    from slrteach.stats.fit import Fit

HOW_TO_FORCE = "add --force"
_NO = ("no", "false")
# Spelt out, since the list itself needs pandas, and --help must not wait for that.
_REMEDIES = (
    "weighted, weights-1/x, weights-1/x2, sandwich, quadratic, exponential, robust, add-time, cochrane-orcutt, "
    "first-differences, lagged, or advised for whatever is advised first"
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE")
    add("--x", required=True, metavar="COL", help="the predictor; a date counts as days since the first")
    add("--y", required=True, metavar="COL", help="the response")
    add("--order", metavar="COL", help="the time order, which the test of independence needs")
    add("--alpha", type=float, default=0.05, metavar="A", help="the level of each test (default: 0.05)")
    add("--transform-x", type=_rung, metavar="HOW", help="log, log10, sqrt, square, reciprocal, exp, negexp or a power")
    add("--transform-y", type=_rung, metavar="HOW", help="the same for the response")
    add("--without", action="append", default=[], metavar="ROWS", help="rows to leave out, such as 3,14")
    add(
        "--remedy", action="append", default=[], metavar="NAME", help=f"diagnose a remedy: {_REMEDIES}; may be repeated"
    )
    add("--weights", metavar="COL", help="a column of weights, proportional to 1/variance")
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
    add(
        "--missing",
        type=_code,
        action="append",
        metavar="[COL=]CODE|no",
        help="a number that stands for a missing value, in every column or in one; may be repeated",
    )
    add("--dates", action="append", metavar="COL|no", help="a column of dates such as 20240331; may be repeated")


def split_arguments(words: list[str]) -> tuple[list[str], list[str]]:
    """argparse would take a code such as -9.99e+33 for a flag, unless it is joined to its own."""
    joined: list[str] = []
    for word in words:
        if joined[-1:] == ["--missing"] and re.match(r"-[\d.]", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined, []


def _yes_or_no(word: str) -> bool:
    if word.casefold() not in ("yes", "true", *_NO):
        raise argparse.ArgumentTypeError(f"give yes or no, not '{word}'")
    return word.casefold() in ("yes", "true")


def _header(word: str) -> bool | int:
    return int(word) if word.isdecimal() else _yes_or_no(word)


def _code(word: str) -> float | dict[str, float]:
    column, equals, value = word.rpartition("=")
    try:
        code = False if value.casefold() in _NO else float(value)
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"give a number such as -99.9, or a column and a number such as age=99, or no, not '{word}'"
        ) from None
    return {column: code} if equals else code


def _reading_options(arguments: argparse.Namespace) -> dict[str, Any]:
    options = {name: getattr(arguments, name) for name in READING_OPTIONS}
    for name in ("missing", "dates"):
        given = options[name] or []
        if any(item is False or str(item).casefold() in _NO for item in given):
            if len(given) > 1:
                raise DataError(f"'no' cannot go with another {name}=. Give one or the other.")
            options[name] = False
    return options


def _rung(word: str) -> str | float:
    try:
        return float(word)
    except ValueError:
        return word


def run(arguments: argparse.Namespace) -> int:
    from slrteach.reporting.record import as_record
    from slrteach.reporting.saving import check_target, save_report

    data_file = Path(arguments.file)
    if arguments.html is not None:  # refuse before the work, not after it
        check_target(arguments.html, force=arguments.force, how_to_force=HOW_TO_FORCE, data_file=data_file)
    diagnosis, treatment, warnings = _diagnose(arguments)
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
    if arguments.json:
        print(json.dumps(as_record(diagnosis, warnings), indent=2))
    else:
        print(_as_text(diagnosis, treatment, arguments.remedy))
    if arguments.html is not None:
        print(f"\nSaved the report as {saved}", file=sys.stderr if arguments.json else sys.stdout)
    return 0


def _diagnose(arguments: argparse.Namespace) -> "tuple[Diagnosis, Treatment, list[str]]":
    """The diagnosis, what was done to the line first, and the warnings that were given on the way."""
    from slrteach.errors import gathered_warnings
    from slrteach.reader.read_table import read_table
    from slrteach.reporting.flags import with_flags
    from slrteach.reporting.overview import diagnose
    from slrteach.reporting.reading import reword_notes
    from slrteach.stats.fit import fit

    try:
        with gathered_warnings() as messages:
            table = read_table(arguments.file, **_reading_options(arguments))
            reword_notes(table, with_flags)
            line = fit(table, x=arguments.x, y=arguments.y)
            treatment = _treatment(arguments, line)
            treated = treatment.apply(line)
            treatment.warn_of_rows()
            diagnosis = diagnose(treated, order=treatment.order, alpha=arguments.alpha)
    except DataError as problem:
        raise DataError(with_flags(str(problem))) from None
    finally:
        warnings = [with_flags(message) for message in messages]
        for message in warnings:
            warn(message)
    return diagnosis, treatment, warnings


def _treatment(arguments: argparse.Namespace, line: "Fit") -> "Treatment":
    from slrteach.reporting.overview import diagnose
    from slrteach.reporting.remedy_list import ADVISED, USUAL, weights_from
    from slrteach.reporting.treatment import Treatment, row_numbers

    scales = {axis: how for axis in "xy" if (how := getattr(arguments, f"transform_{axis}")) not in (None, 1)}
    names = arguments.remedy
    given = () if arguments.weights is None else (weights_from(arguments.weights),)
    if given:
        names = [name for name in names if name != "weighted"]  # the column says which weights are meant
        if rival := next((name for name in names if name.startswith("weights-")), None):
            raise DataError(f"--weights and --remedy {rival} both give the weights. Choose one or the other.")
    treatment = Treatment(row_numbers(" ".join(arguments.without)), scales, given, arguments.order)
    for name in names:
        if name == ADVISED:
            diagnosis = diagnose(treatment.apply(line), order=treatment.order, alpha=arguments.alpha)
            if (advised := treatment.after(diagnosis.advice[0], diagnosis)) is None:
                raise DataError(f"--remedy {ADVISED} has nothing to apply. The advice is: {diagnosis.conclusion}")
            treatment = advised
        elif name not in USUAL:
            raise DataError(f"There is no remedy '{name}'. Choose from {_REMEDIES}.")
        elif USUAL[name].is_in_time and treatment.order is None:
            raise DataError(f"--remedy {name} needs the time order. Add --order and the column that gives it.")
        else:
            treatment = replace(treatment, remedies=(*treatment.remedies, USUAL[name]))
    return treatment


def _as_text(diagnosis: "Diagnosis", treatment: "Treatment", remedies: list[str]) -> str:
    from slrteach.reporting import views
    from slrteach.reporting.flags import ways_to_follow

    advice = "\n  ".join([views.advice_text(diagnosis), *ways_to_follow(diagnosis, treatment, remedies)])
    parts = [views.estimates_text(diagnosis), views.file_text(diagnosis), advice]
    return "\n\n".join([*parts, f"The checks, at α = {diagnosis.alpha:g}", views.checks_text(diagnosis)])
