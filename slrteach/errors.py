"""The error and the warning that speak to students."""

import linecache
import sys
import textwrap
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from types import FrameType
from typing import Any, ParamSpec, TypeVar

_Given = ParamSpec("_Given")
_Result = TypeVar("_Result")
_Error = TypeVar("_Error", bound=Exception)
MOST_LINES_SHOWN = 5
# catch_warnings swaps global state, so two threads must not be inside it at once.
_one_at_a_time = threading.RLock()


class DataError(ValueError):
    """These data cannot be analysed this way. The message says why, and what to do.

    It is also raised for an option whose value cannot be used, such as `alpha=5`. It is a kind of `ValueError`.
    """

    def _render_traceback_(self) -> list[str]:
        return _in_brief(self)


class DataWarning(UserWarning):
    """The analysis ran, but the data need a second look.

    Read the message before you use the result: a row may have been left out, or an X may lie beyond the data.
    """


def without_traceback(error: _Error) -> _Error:
    """One of Python's own errors, to be shown in a notebook as a DataError is."""
    error._render_traceback_ = partial(_in_brief, error)  # type: ignore[attr-defined]
    return error


def _in_brief(error: Exception) -> list[str]:
    """IPython shows this in place of a traceback, which would bury the advice: the student's line, then the message."""
    step, students = error.__traceback__, None
    while step is not None and not is_ours(step.tb_frame):
        step, students = step.tb_next, step
    message = f"{type(error).__name__}: {error}"
    if students is None:
        return [message]
    place = traceback.extract_tb(students, limit=1)[0]
    lines = linecache.getlines(place.filename)[students.tb_lineno - 1 : place.end_lineno or students.tb_lineno]
    code = textwrap.indent(textwrap.dedent("".join(lines[:MOST_LINES_SHOWN])).rstrip(), "    ")
    return [f"Line {students.tb_lineno}:", code, message] if lines else [message]


def is_ours(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__name__")).partition(".")[0] == "slrteach"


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
    while frame is not None and is_ours(frame):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DataWarning, stacklevel=level)


@contextmanager
def no_warnings() -> Iterator[None]:
    with _one_at_a_time, warnings.catch_warnings(action="ignore"):
        yield


def _as_given(warning: Warning | str) -> str:
    """str() would strip a message of the fields that it carries."""
    given = warning.args[0] if isinstance(warning, Warning) and len(warning.args) == 1 else warning
    return given if isinstance(given, str) else str(warning)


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
            elif (text := _as_given(message)) not in messages:
                messages.append(text)

        warnings.simplefilter("always", DataWarning)
        warnings.showwarning = show
        try:
            yield messages
        finally:
            listening_to.clear()  # another thread's catch_warnings may put `show` back later
