"""While the hand pauses, draw the positions on either side, so that the next arrow key finds its picture ready."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Generic, TypeVar

# Longer than the gaps in a drag, and shorter than those between two presses of a key.
PAUSE_SECONDS = 0.08

Frame = TypeVar("Frame")
Position = dict[str, Any]


class DrawnAhead(Generic[Frame]):
    def __init__(self) -> None:
        self._ready: list[tuple[Position, Frame]] = []
        self._waiting: asyncio.TimerHandle | None = None

    def take(self, position: Position) -> Frame | None:
        """The frame for this position if it is ready. Everything else, drawn or planned, is dropped."""
        if self._waiting is not None:
            self._waiting.cancel()
        ready, self._ready, self._waiting = self._ready, [], None
        return next((frame for drawn, frame in ready if drawn == position), None)

    def plan(self, positions: list[Position], draw: Callable[[Position], Frame], pause: float = PAUSE_SECONDS) -> None:
        """Draw these on the kernel's own event loop, one at a time, so that a new move can cut in."""

        def draw_first() -> None:
            with suppress(Exception):  # it will be shown if the slider ever gets there
                self._ready.append((positions[0], draw(positions[0])))
            self.plan(positions[1:], draw, 0.002)

        with suppress(RuntimeError):  # outside a kernel there is no loop, and no hand
            self._waiting = asyncio.get_running_loop().call_later(pause, draw_first) if positions else None
