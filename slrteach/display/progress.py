"""A progress bar for long computations, which leaves nothing behind in a saved notebook."""

import sys
import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

from slrteach.shell import running_shell

_Item = TypeVar("_Item")
_BLANK = {"text/plain": "", "text/html": "<div></div>"}
QUIET_SECONDS = 0.3


def with_progress(items: Sequence[_Item], label: str) -> Iterator[_Item]:
    """Yield the items. In a notebook or a terminal, show how far along they are once it takes a while."""
    shell = running_shell()
    # The place is reserved whether or not it gets used, so that a cell's outputs never depend on timing.
    place = (
        sys.modules["IPython.display"].display(_BLANK, raw=True, display_id=True) if hasattr(shell, "kernel") else None
    )
    last_shown, text = time.monotonic(), ""
    try:
        for done, item in enumerate(items):
            if time.monotonic() - last_shown > QUIET_SECONDS:
                last_shown, text = time.monotonic(), f"{label} {done / len(items):.0%}"
                if place is not None:
                    bar = f'<progress value="{done}" max="{len(items)}"></progress> {text}'
                    place.update({"text/plain": text, "text/html": bar}, raw=True)
                elif sys.stderr is not None and sys.stderr.isatty():
                    print(f"\r{text}", end="", file=sys.stderr, flush=True)
            yield item
    finally:
        if text and place is not None:
            place.update(_BLANK, raw=True)
        elif text and sys.stderr is not None and sys.stderr.isatty():
            print("\r" + " " * len(text) + "\r", end="", file=sys.stderr, flush=True)
