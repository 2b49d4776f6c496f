"""Array types, and what counts as rounding error."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Positions: TypeAlias = NDArray[np.intp]
# One number for one sample, or an array with one number for each of many samples.
PerSample: TypeAlias = Any

EPSILON = float(np.finfo(float).eps)
# Fourth powers of the data must not overflow.
LARGEST_VALUE = 1e70


def centred(values: Floats) -> Floats:
    return values - values.mean(axis=-1, keepdims=True)


def sum_of_products(a: Floats, b: Floats) -> PerSample:
    return (a * b).sum(axis=-1)


def sum_of_squares(values: Floats) -> PerSample:
    return sum_of_products(values, values)


def read_only(values: Floats) -> Floats:
    values.flags.writeable = False
    return values


def rounding_error(values: Floats) -> float:
    """How far rounding can move the result of a short calculation on these values."""
    return float(16 * EPSILON * max(values.max(), -values.min()))


def denoised(values: PerSample, noise: PerSample) -> PerSample:
    """0 for whatever is within rounding error of it, which would otherwise be shown as, say, 4e-16."""
    return np.where(np.abs(values) <= noise, 0.0, values)[()]


def is_constant(values: Floats) -> bool:
    """True when the values differ by no more than rounding, as 0.1 + 0.2 and 0.3 do."""
    low, high = values.min(), values.max()
    return bool(high - low <= 4 * EPSILON * max(abs(low), abs(high)))
