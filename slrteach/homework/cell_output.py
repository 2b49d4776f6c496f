"""Get every checked answer into its cell's output, since only what is saved there can be marked.

Jupyter shows just the last line of a cell. An answer checked on an earlier line, in a loop or before a semicolon
would be lost, so it waits here and is shown when the cell ends. Of many tries at one question, the last is shown.
"""

from collections.abc import Callable, Hashable
from typing import Any

from slrteach.hints.helpful import Helpful
from slrteach.homework.record import MIME_TYPE
from slrteach.shell import running_shell

_waiting: dict[Hashable, "Recorded"] = {}
_explainers: list[Callable[[str, BaseException], dict[str, str]]] = []


class Recorded(Helpful):
    """Something to read, with the record for the marker beside it."""

    def _html(self) -> str:
        raise NotImplementedError

    def _record(self) -> dict[str, Any]:
        raise NotImplementedError

    def _ipython_display_(self) -> None:
        if self not in _waiting.values():
            _waiting[self] = self
        _show_waiting()


def show_by_end_of_cell(item: Recorded, slot: Hashable) -> None:
    """Outside a notebook this does nothing. A later item replaces an earlier one in the same `slot`."""
    if _listen("post_execute", _show_waiting):
        _waiting.pop(slot, None)
        _waiting[slot] = item


def after_an_error(explain: Callable[[str, BaseException], dict[str, str]]) -> None:
    """Show what `explain` says of each cell's source and error, in place of any earlier such function."""
    _explainers[:] = [explain]
    _listen("post_run_cell", _explain_error)


def _listen(event: str, callback: Callable[..., None]) -> bool:
    shell = running_shell()
    if getattr(shell, "kernel", None) is None:
        return False
    if callback not in shell.events.callbacks[event]:
        shell.events.register(event, callback)
    return True


def _explain_error(result: Any) -> None:
    from IPython.display import display

    if result is not None and (error := result.error_before_exec or result.error_in_exec):
        display(_explainers[0](result.info.raw_cell, error), raw=True)


def _show_waiting() -> None:
    from IPython.display import display

    while _waiting:
        item = _waiting.pop(next(iter(_waiting)))
        display({"text/plain": repr(item), "text/html": item._html(), MIME_TYPE: item._record()}, raw=True)
