"""Fetch the bytes of a user's file."""

import os
from contextlib import suppress
from pathlib import Path
from typing import IO

from slrteach.display.text import did_you_mean
from slrteach.errors import DataError
from slrteach.reader import limits

Source = str | os.PathLike[str] | IO[bytes]


def read_bytes(source: Source) -> tuple[bytes, str]:
    """Return the content, and what to call the file in a message."""
    if isinstance(source, str | os.PathLike):
        content, name = _read_path(os.fspath(source)), f"'{Path(source).name}'"
    elif hasattr(source, "read"):
        content = _read_stream(source)
        given = getattr(source, "name", None)
        name = f"'{Path(given).name}'" if isinstance(given, str) and given else "The file"
    else:
        raise DataError(f'read_table needs the name of a file, such as "my data.csv", not a {type(source).__name__}.')
    _check_size(len(content))
    if not content:
        raise DataError(f"{name} is empty. Save or download it again.")
    return content, name


def _check_size(size: int) -> None:
    limits.check(size / limits.MEGABYTE, limits.MOST_BYTES / limits.MEGABYTE, "MB")


def _read_stream(stream: IO[bytes]) -> bytes:
    try:
        # An upload is read again whenever the user changes an option.
        with suppress(AttributeError, OSError):
            stream.seek(0)
        content = stream.read(limits.MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise DataError(f"The open file cannot be read ({error}). Give its name instead.") from None
    return content.encode() if isinstance(content, str) else bytes(content)


def _read_path(given: str) -> bytes:
    if given.startswith(("http://", "https://", "ftp://")):
        raise DataError(f"'{given}' is a web address. Download the file first, then give its name.")
    if any(character < " " for character in given):
        raise DataError(f"{given[:80]!r} is not the name of a file. In a Windows path, write / in place of each \\.")
    path = Path(given)
    with suppress(RuntimeError):  # Excel's "~$name" is not a home folder.
        path = path.expanduser()
    try:
        if path.is_dir():
            raise DataError(f"'{given}' is a folder. Give the name of a file inside it.")
        _check_size(path.stat().st_size)
        with path.open("rb") as stream:
            return stream.read(limits.MOST_BYTES + 1)
    except (FileNotFoundError, NotADirectoryError):
        raise DataError(
            f"There is no file '{path.name}' in the folder '{path.absolute().parent}'. {_advice(path)}"
        ) from None
    except OSError as error:
        raise DataError(
            f"'{given}' cannot be opened ({error.strerror}). If another program has it open, close it there."
        ) from None


def _advice(path: Path) -> str:
    with suppress(OSError):
        names = {other.name.casefold(): other.name for other in path.parent.iterdir()}
        if hint := did_you_mean(path.name.casefold(), names, likeness=0.7):
            return hint.lstrip()
    return "Check the spelling, or give the whole path."
