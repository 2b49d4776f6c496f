"""Gather DataWarnings, so that each can be shown once and in the right place."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from slrteach.errors import DataWarning

# catch_warnings swaps global state, so two threads must not be inside it at once.
_one_at_a_time = threading.RLock()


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
