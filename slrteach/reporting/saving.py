"""Write the HTML report without ever costing the user a file."""

import os
from collections.abc import Sequence
from pathlib import Path

from slrteach.diagnosis.findings import Findings
from slrteach.errors import DataError
from slrteach.files import write_whole

_PAGE_SUFFIXES = (".html", ".htm")
_PAGE_START = b"<!DOCTYPE html>"


def save_report(
    diagnosis: Findings,
    path: str | os.PathLike[str],
    *,
    force: bool,
    how_to_force: str = "give force=True",
    data_file: Path | None = None,
    source: str = "",
    warnings: Sequence[str] = (),
) -> Path:
    from slrteach.reporting.page import as_page

    target = check_target(path, force=force, how_to_force=how_to_force, data_file=data_file)
    content = as_page(diagnosis, source, warnings).encode("utf-8", "replace")
    try:
        if force and target.exists():
            write_whole(target.resolve(), content)
        else:
            _create(target, content)
    except OSError as error:
        raise _cannot_save(target, error) from None
    return target


def check_target(path: str | os.PathLike[str], *, force: bool, how_to_force: str, data_file: Path | None) -> Path:
    """The path to write to, if writing there would lose nothing that the user has not agreed to lose."""
    if not isinstance(path, str | os.PathLike) or not str(path).strip() or "\0" in str(path):
        raise DataError('The report needs a file name, such as "report.html".')
    target = Path(os.path.expanduser(path))  # noqa: PTH111 (Path.expanduser raises on a name such as "~draft")
    try:
        if target.is_dir():
            raise DataError(f"'{target}' is a folder. Give the report a file name, such as 'report.html'.")
        if not target.parent.is_dir():
            raise DataError(f"There is no folder '{target.parent}' to save the report in. Make it, or choose another.")
        if not target.exists():
            return target
        if data_file is not None and data_file.exists() and target.samefile(data_file):
            raise DataError(f"'{target}' is your data file, which is never replaced. Give the report another name.")
        if not _is_page(target):
            raise DataError(f"'{target}' exists and is not a report, so it is never replaced. Choose another name.")
    except OSError as error:
        raise _cannot_save(target, error) from None
    if not force:
        raise DataError(f"'{target}' already exists. Choose another name, or {how_to_force} to replace it.")
    return target


def _is_page(file: Path) -> bool:
    if not file.is_file():
        return False
    with file.open("rb") as stream:
        return file.suffix.lower() in _PAGE_SUFFIXES or stream.read(len(_PAGE_START)) == _PAGE_START


def _create(file: Path, content: bytes) -> None:
    stream = file.open("xb")  # fails if the file has appeared since it was checked
    try:
        with stream:
            stream.write(content)
    except BaseException:
        file.unlink()
        raise


def _cannot_save(target: Path, error: OSError) -> DataError:
    return DataError(f"The report cannot be saved as '{target}' ({error.strerror}). Try another name or folder.")
