"""Rough measures by which a sample is kept or drawn again. No numerical answer comes from them.

They stand apart from `slrteach.stats` on purpose. There, a faster sum or a new NumPy may move a last digit, which
here could tip a sample over a limit and give a student other data. So this file never changes, and uses only
operations that are rounded exactly: +, −, ×, ÷, sqrt, fsum and decimal's exp and ln. (Not `**`, and not `sum`.)
"""

from collections.abc import Iterable, Sequence
from decimal import ROUND_HALF_EVEN, Context, Decimal
from math import fsum, sqrt

Values = Sequence[float]
_DIGITS = Context(prec=17, rounding=ROUND_HALF_EVEN, traps=[])


def exp(value: float) -> float:
    return float(_DIGITS.exp(Decimal(repr(value))))


def ln(value: float) -> float:
    return float(_DIGITS.ln(Decimal(repr(value))))


def mean(values: Values) -> float:
    return fsum(values) / len(values)


def squares(values: Iterable[float]) -> float:
    return fsum([value * value for value in values])


def rms(values: Values) -> float:
    return sqrt(squares(values) / len(values))


def centred(values: Values) -> list[float]:
    centre = mean(values)
    return [value - centre for value in values]


def products(first: Values, second: Values) -> float:
    return fsum([a * b for a, b in zip(first, second, strict=True)])


def correlation(first: Values, second: Values) -> float:
    first, second = centred(first), centred(second)
    return products(first, second) / sqrt(squares(first) * squares(second))


def is_between(value: float, *ranges: tuple[float, float]) -> bool:
    return any(low <= value <= high for low, high in ranges)


class RoughLine:
    def __init__(self, x: Values, y: Values) -> None:
        dx, dy = centred(x), centred(y)
        self.x, self.n, self.sxx = x, len(x), squares(dx)
        self.b1 = products(dx, dy) / self.sxx
        self.b0 = mean(y) - self.b1 * mean(x)
        self.e = [rise - self.b1 * run for run, rise in zip(dx, dy, strict=True)]
        self.sse = squares(self.e)
        self.s = sqrt(self.sse / (self.n - 2))

    @property
    def se_b0(self) -> float:
        return self.s * sqrt(squares(self.x) / (self.n * self.sxx))

    @property
    def se_b1(self) -> float:
        return self.s / sqrt(self.sxx)

    def bend(self) -> float:
        """From 0 to 1: how closely the residuals follow a parabola."""
        return abs(correlation(self.e, RoughLine(self.x, [x * x for x in self.x]).e))

    def spread_ratio(self, low: float, high: float) -> float:
        """The residuals' size above x = `high`, over their size up to x = `low`."""
        pairs = list(zip(self.x, self.e, strict=True))
        return rms([e for x, e in pairs if x > high]) / rms([e for x, e in pairs if x <= low])

    def roughness(self) -> float:
        """Near 2 for residuals in no order, and near 0 for ones that drift."""
        return squares([b - a for a, b in zip(self.e, self.e[1:], strict=False)]) / self.sse
