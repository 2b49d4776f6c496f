"""The error and the warning that speak to students."""

import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any, ParamSpec, TypeVar

_Given = ParamSpec("_Given")
_Result = TypeVar("_Result")
# catch_warnings swaps global state, so two threads must not be inside it at once.
_one_at_a_time = threading.RLock()


class DataError(ValueError):
    """These data cannot be analysed this way. The message says why, and what to do."""

    def _render_traceback_(self) -> list[str]:
        # IPython shows this in place of a traceback, which would bury the advice.
        return [f"DataError: {self}"]


class DataWarning(UserWarning):
    """The analysis ran, but the data need a second look."""


def if_possible(compute: Callable[_Given, _Result], *given: _Given.args, **named: _Given.kwargs) -> _Result | None:
    """What `compute` returns, or None if the data do not allow it."""
    try:
        return compute(*given, **named)
    except DataError:
        return None


def warn(message: str) -> None:
    """Give a DataWarning that points at the user's own line of code."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__name__", "").split(".")[0] == "slrteach":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DataWarning, stacklevel=level)


@contextmanager
def gathered_warnings() -> Iterator[list[str]]:
    """Hold back this thread's DataWarnings, and list their distinct messages. Other warnings show as usual."""
    messages: list[str] = []
    listening_to = {threading.get_ident()}
    with _one_at_a_time, warnings.catch_warnings():
        show_as_usual = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
            if not issubclass(category, DataWarning) or threading.get_ident() not in listening_to:
                show_as_usual(message, category, *place, **more)
            elif str(message) not in messages:
                messages.append(str(message))

        warnings.simplefilter("always", DataWarning)
        warnings.showwarning = show
        try:
            yield messages
        finally:
            listening_to.clear()  # another thread's catch_warnings may put `show` back later
