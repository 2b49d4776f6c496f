"""Run one of the commands in `slrteach.commands`, and turn what goes wrong into one plain line."""

import argparse
import codecs
import importlib
import io
import os
import pkgutil
import sys
import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from types import ModuleType
from typing import Any, NoReturn

from slrteach import commands
from slrteach.errors import DataError, DataWarning

FAILED = 1
MISUSED = 2
INTERRUPTED = 130

_ASCII_SIGNS = {
    "−": "-", "–": "-", "—": "-", "─": "-", "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "±": "+/-", "×": "x",
    "√": "sqrt", "∞": "inf", "→": "->", "²": "^2", "Ŷ": "Yhat", "ŷ": "yhat", "Ȳ": "Ybar", "\u0304": "bar",
}  # fmt: skip


class _UsageError(Exception):
    pass


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise _UsageError(f"{message}. For help, run: {self.prog} --help")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line `argv` (by default the process's own) and return its exit status."""
    _tolerate_narrow_encodings()
    try:
        with _plain_data_warnings():
            status = _run(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()  # A closed pipe must show here, not as a traceback at exit.
        return status
    except _UsageError as error:
        _say("error", error)
        return MISUSED
    except DataError as error:
        _say("error", error)
    except MemoryError:
        _say("error", "the computer ran out of memory. Close other programs, or use fewer rows.")
    except BrokenPipeError:
        # The reader (`| head`) has seen enough; Python flushes once more at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        _say("error", _explained(error))
    except KeyboardInterrupt:
        print("slrteach: stopped with Ctrl-C.", file=sys.stderr)
        return INTERRUPTED
    return FAILED


def _run(words: list[str]) -> int:
    modules = {
        found.name: importlib.import_module(f"{commands.__name__}.{found.name}")
        for found in pkgutil.iter_modules(commands.__path__)
        if not found.name.startswith("_")
    }
    if not words:
        raise _UsageError(f"choose a command: {', '.join(modules)}. For help, run: slrteach --help")
    passed_on: list[str] = []
    if split_arguments := getattr(modules.get(words[0]), "split_arguments", None):
        words[1:], passed_on = split_arguments(words[1:])
    arguments = _parser(modules).parse_args(words, argparse.Namespace(passed_on=passed_on))
    return int(modules[arguments.command].run(arguments))


def _parser(modules: dict[str, ModuleType]) -> argparse.ArgumentParser:
    parser = _Parser(prog="slrteach", description="A teaching kit for regression diagnostics.")
    parser.add_argument("--version", action="version", version=f"slrteach {version('slrteach')}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, module in modules.items():
        description = (module.__doc__ or "").strip()
        subparser = subparsers.add_parser(
            name,
            help=description.partition("\n")[0].replace("%", "%%"),
            description=description,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,  # An abbreviation would break when a later option shares its start.
        )
        module.add_arguments(subparser)
    return parser


def _tolerate_narrow_encodings() -> None:
    # On Windows, redirected output is in a code page such as cp1252, which has no λ.
    codecs.register_error("slrteach.spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="slrteach.spell_out")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(character: str) -> str:
    name = unicodedata.name(character, "")
    if name.startswith(("GREEK SMALL LETTER", "GREEK CAPITAL LETTER")):
        letter = name.split()[3].replace("LAMDA", "LAMBDA")  # Unicode's own spelling has no b.
        return letter.lower() if character.islower() else letter.title()
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _ASCII_SIGNS.get(character) or unaccented or character.encode("unicode_escape").decode()


@contextmanager
def _plain_data_warnings() -> Iterator[None]:
    show_as_usual = warnings.showwarning
    already_said: set[str] = set()

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if not issubclass(category, DataWarning):
            show_as_usual(message, category, *place, **more)
        elif str(message) not in already_said:
            already_said.add(str(message))
            _say("warning", message)

    with warnings.catch_warnings():
        warnings.simplefilter("always", DataWarning)
        warnings.showwarning = show
        yield


def _explained(error: OSError) -> str:
    if error.filename is None or not error.strerror:
        return error.strerror or str(error)
    advice = ""
    if isinstance(error, FileNotFoundError):
        advice = " Check its spelling, and which folder you are in."
    elif isinstance(error, PermissionError):
        advice = " If another program has it open, close that; otherwise choose a folder of your own."
    return f"cannot use '{error.filename2 or error.filename}': {error.strerror}.{advice}"


def _say(kind: str, message: object) -> None:
    print(f"slrteach: {kind}: {' '.join(str(message).splitlines())}", file=sys.stderr)
