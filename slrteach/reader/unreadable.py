"""What is raised when a cell, or a whole file, cannot be read."""

from collections.abc import Iterator
from contextlib import contextmanager

from slrteach.errors import DataError, DataWarning

SAVE_AS_TABLE = "Open it in the program that made it, and save the table as CSV or .xlsx."


class Unreadable(Exception):
    """The cell at `position` spoils its column. `reason` continues "it has 'abc' on line 2, ...".

    A reason that quotes the column's own cells needs a `kind`, by which columns with the same fault are told as one.
    """

    def __init__(self, position: int, reason: str, *, kind: str = "") -> None:
        self.position, self.reason, self.kind = position, reason, kind or reason


@contextmanager
def plain_errors(name: str, kind: str) -> Iterator[None]:
    """Put into plain words whatever a library raises on a file of this kind."""
    try:
        yield
    except (DataError, DataWarning, MemoryError):
        raise
    except ImportError as error:
        raise DataError(
            f"{name} is {kind}, which needs the package {error.name}. Install that, or save it as .xlsx or CSV."
        ) from None
    except Exception as error:  # The libraries have no one error for a broken file.
        raise DataError(
            f"{name} cannot be read as {kind}: it is damaged, has a password, or holds something unusual. "
            + SAVE_AS_TABLE
        ) from error
