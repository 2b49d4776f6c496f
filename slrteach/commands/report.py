"""Fit a line to two columns of a file, and check its assumptions.

The file may be CSV, text or an Excel workbook. Give a column by its name, or
by its position counted from 1.
"""

import argparse
import json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--x", required=True, metavar="COL", help="the predictor")
    parser.add_argument("--y", required=True, metavar="COL", help="the response")
    parser.add_argument("--json", action="store_true", help="print one JSON object in place of the text")
    reading = parser.add_argument_group("reading the file", "Give one of these only when a message asks for it.")
    reading.add_argument("--sep", help="the character between columns, or tab or space")
    reading.add_argument("--decimal", metavar="MARK", help="the decimal mark: . or ,")
    reading.add_argument("--encoding", metavar="NAME", help="such as utf-8 or cp1250")
    reading.add_argument("--header", type=_header, metavar="yes|no|LINE", help="are there column names, or where")
    reading.add_argument("--sheet", help="a workbook's sheet, by name or by position counted from 1")
    reading.add_argument(
        "--dayfirst", type=_yes_or_no, nargs="?", const=True, metavar="yes|no", help="is 03/04 in April"
    )


def _yes_or_no(word: str) -> bool:
    if word.casefold() not in ("yes", "true", "no", "false"):
        raise argparse.ArgumentTypeError(f"give yes or no, not '{word}'")
    return word.casefold() in ("yes", "true")


def _header(word: str) -> bool | int:
    return int(word) if word.isdecimal() else _yes_or_no(word)


def run(arguments: argparse.Namespace) -> int:
    from slrteach.data.reader import read_table
    from slrteach.stats.fit import fit

    options = {name: getattr(arguments, name) for name in ("sep", "decimal", "encoding", "header", "sheet", "dayfirst")}
    line = fit(read_table(arguments.file, **options), x=arguments.x, y=arguments.y)
    print(json.dumps({"n": line.n, "b0": line.b0, "b1": line.b1, "mse": line.mse}) if arguments.json else line)
    return 0
