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


def centred(values: Floats, weights: Floats | None = None) -> Floats:
    return values - mean(values, weights)[..., None]


def sum_of_products(a: Floats, b: Floats) -> FloatOrArray:
    return (a * b).sum(axis=-1)


def sum_of_squares(values: Floats, weights: Floats | None = None) -> FloatOrArray:
    return sum_of_products(weighed(values, weights), values)


def weighed(values: FloatOrArray, weights: Floats | None) -> FloatOrArray:
    """No weights are equal weights, and cost no time."""
    return values if weights is None else weights * values


def mean(values: Floats, weights: Floats | None = None) -> FloatOrArray:
    return values.mean(axis=-1) if weights is None else sum_of_products(weights, values) / weights.sum(axis=-1)


def read_only(values: Floats) -> Floats:
    values.flags.writeable = False
    return values
