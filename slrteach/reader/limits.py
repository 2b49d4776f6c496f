"""How large a file may be. Each limit is far above what a course brings."""

from slrteach.errors import DataError

MEGABYTE = 1_000_000
MOST_BYTES = 200 * MEGABYTE
MOST_UNPACKED_BYTES = 400 * MEGABYTE
MOST_ROWS = 5_000_000
MOST_COLUMNS = 16_384
MOST_CELLS = 50_000_000
LONGEST_LINE = 1_000_000


def check(amount: float, limit: float, unit: str) -> None:
    """Refuse a file that has more than `limit` of something."""
    if amount > limit:
        raise DataError(
            f"The file is too large: it has more than {limit:,.0f} {unit}. "
            "Save only the rows and columns that you need in a new file."
        )


def check_unpacked(size: int) -> None:
    check(size / MEGABYTE, MOST_UNPACKED_BYTES / MEGABYTE, "MB when unpacked")
