"""Random numbers that are the same for the same names, on every machine and for ever.

They come from SHA-256 and from +, −, × and ÷, whose results are fixed by standards, not by a library's version.
"""

import hashlib
import itertools
import json
import struct
from collections.abc import Iterable, Sequence
from typing import TypeVar

_Item = TypeVar("_Item")


class Draws:
    """What an assignment's `sample` function is given to make one student's data with."""

    def __init__(self, *names: str | int) -> None:
        self._seed = json.dumps(["slrteach homework", *names]).encode("ascii")
        self._count = itertools.count()

    def _digest(self) -> bytes:
        return hashlib.sha256(self._seed + next(self._count).to_bytes(8, "big")).digest()

    def uniform(self, low: float, high: float) -> float:
        return low + (high - low) * (int.from_bytes(self._digest()[:6], "big") / 2**48)

    def integer(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        return low + int.from_bytes(self._digest(), "big") % (high - low + 1)

    def normal(self, mean: float = 0, sd: float = 1) -> float:
        """A sum of twelve uniforms, which no class could tell from normal, and which needs no logarithm."""
        total = sum(struct.unpack_from(">12H", self._digest()))
        return mean + sd * ((total + 6) / 2**16 - 6)

    def choice(self, items: Sequence[_Item]) -> _Item:
        return items[self.integer(0, len(items) - 1)]

    def shuffled(self, items: Iterable[_Item]) -> list[_Item]:
        return sorted(items, key=lambda _: self._digest())
