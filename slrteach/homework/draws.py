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
    """The random numbers with which an assignment's `sample` function makes one student's data.

    They are the same for the same assignment, version, course and student, on every
    computer.

    Methods
    -------
    normal(mean=0, sd=1)
        A number from a normal distribution, very nearly.
    uniform(low, high)
        A number from `low` up to `high`.
    integer(low, high)
        A whole number from `low` to `high`, both included.
    choice(items)
        One of the items.
    shuffled(items)
        The items in random order.
    """

    def __init__(self, *names: str | int) -> None:
        self._seed = json.dumps(["slrteach homework", *names]).encode("ascii")
        self._count = itertools.count()

    def _digest(self) -> bytes:
        return hashlib.sha256(self._seed + next(self._count).to_bytes(8, "big")).digest()

    def uniform(self, low: float, high: float) -> float:
        """Draw a number from an even spread.

        Parameters
        ----------
        low, high : float
            The ends of the range.
        """
        return low + (high - low) * (int.from_bytes(self._digest()[:6], "big") / 2**48)

    def integer(self, low: int, high: int) -> int:
        """Draw a whole number, with each as likely as the next.

        Parameters
        ----------
        low, high : int
            The smallest and the largest that can be drawn.
        """
        return low + int.from_bytes(self._digest(), "big") % (high - low + 1)

    def normal(self, mean: float = 0, sd: float = 1) -> float:
        """Draw a number from a normal distribution, very nearly.

        It is a sum of twelve uniforms, which needs no logarithm, and which stays within six
        standard deviations.

        Parameters
        ----------
        mean : float, default 0
            The centre of the distribution.
        sd : float, default 1
            Its standard deviation.
        """
        total = sum(struct.unpack_from(">12H", self._digest()))
        return mean + sd * ((total + 6) / 2**16 - 6)

    def choice(self, items: Sequence[_Item]) -> _Item:
        """Pick one item at random.

        Parameters
        ----------
        items : list
            What to pick from. List an item twice to make it twice as likely.
        """
        return items[self.integer(0, len(items) - 1)]

    def shuffled(self, items: Iterable[_Item]) -> list[_Item]:
        """Make a new list of the items, in random order.

        Parameters
        ----------
        items : list or range
            What to shuffle.
        """
        return sorted(items, key=lambda _: self._digest())
