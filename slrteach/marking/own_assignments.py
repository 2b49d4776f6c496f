"""Load the assignments that a lecturer has written."""

import runpy
from collections.abc import Iterable
from pathlib import Path

from slrteach.errors import DataError
from slrteach.homework.assignment import Assignment
from slrteach.homework.catalogue import BUILT_IN


def with_own(files: Iterable[Path]) -> dict[str, Assignment]:
    """The built-in assignments, and those in the lecturer's own Python files, which this runs."""
    known = dict(BUILT_IN)
    for file in files:
        for assignment in _defined_in(file):
            if known.setdefault(assignment.name, assignment) is not assignment:
                raise DataError(
                    f"There is already an assignment named '{assignment.name}'. Rename the one in '{file}'."
                )
    return known


def _defined_in(file: Path) -> list[Assignment]:
    if not file.is_file() or file.suffix != ".py":
        raise DataError(f"'{file}' is not a Python file. --assignment takes the .py file that defines your assignment.")
    try:
        names = runpy.run_path(str(file))
    except Exception as error:
        raise DataError(f"'{file}' stopped with {type(error).__name__}: {error}") from None
    if not (found := [value for value in names.values() if isinstance(value, Assignment)]):
        raise DataError(f"'{file}' defines no assignment. It needs a line such as ASSIGNMENT = Assignment(…).")
    return found
