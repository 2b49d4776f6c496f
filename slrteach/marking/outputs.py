"""Check every file that marking will write before any is written."""

from collections.abc import Collection, Iterable
from pathlib import Path

from slrteach.errors import DataError


def require_csv(file: Path | None, flag: str) -> None:
    if file is not None and file.suffix.casefold() != ".csv":
        raise DataError(f"{flag} writes a CSV file, so its name must end in .csv, unlike '{file}'.")


def require_free(outputs: Iterable[tuple[Path, str]], inputs: Collection[Path], force: bool) -> None:
    """Each output comes with the flag that names it. Even --force replaces nothing that is being read."""
    taken: set[Path] = set()
    for file, flag in outputs:
        advice = f"Choose another name with {flag}"
        if file.resolve() in taken or (file.exists() and any(file.samefile(one) for one in inputs if one.exists())):
            raise DataError(f"'{file}' is named twice in the command. {advice}.")
        if file.is_dir():
            raise DataError(f"'{file}' is a folder. {advice}.")
        if blocked := [parent for parent in file.parents if parent.is_file()]:
            raise DataError(f"'{blocked[0]}' is a file, not a folder. {advice}.")
        if file.exists() and not force:
            raise DataError(f"'{file}' exists already. {advice}, or add --force to replace it.")
        taken.add(file.resolve())
