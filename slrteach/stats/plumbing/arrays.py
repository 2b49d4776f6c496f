"""Array types, and the sums that every formula is made of."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Positions: TypeAlias = NDArray[np.intp]
# One number for one sample, or an array with one number for each of many samples.
FloatOrArray: TypeAlias = Any

# Fourth powers of the data must not overflow.
LARGEST_VALUE = 1e70


def centred(values: Floats) -> Floats:
    return values - values.mean(axis=-1, keepdims=True)


def sum_of_products(a: Floats, b: Floats) -> FloatOrArray:
    return (a * b).sum(axis=-1)


def sum_of_squares(values: Floats) -> FloatOrArray:
    return sum_of_products(values, values)


def read_only(values: Floats) -> Floats:
    values.flags.writeable = False
    return values
