"""The error and the warning that speak to students."""

import sys
import warnings
from types import FrameType


class DataError(ValueError):
    """These data cannot be analysed this way. The message says why, and what to do."""

    def _render_traceback_(self) -> list[str]:
        # IPython shows this in place of a traceback, which would bury the advice.
        return [f"DataError: {self}"]


class DataWarning(UserWarning):
    """The analysis ran, but the data need a second look."""


def warn(message: str) -> None:
    """Give a DataWarning that points at the user's own line of code."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__name__", "").split(".")[0] == "slrteach":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DataWarning, stacklevel=level)
