"""What counts as rounding error, so that it is never taken for a finding."""

import numpy as np

from slrteach.stats.plumbing.arrays import FloatOrArray, Floats

EPSILON = float(np.finfo(float).eps)


def rounding_error(values: Floats) -> float:
    """How far rounding can move the result of a short calculation on these values."""
    return float(16 * EPSILON * max(values.max(), -values.min()))


def denoised(values: FloatOrArray, noise: FloatOrArray) -> FloatOrArray:
    """0 for whatever is within rounding error of it, which would otherwise be shown as, say, 4e-16."""
    return np.where(np.abs(values) <= noise, 0.0, values)[()]


def is_constant(values: Floats) -> bool:
    """True when the values differ by no more than rounding, as 0.1 + 0.2 and 0.3 do."""
    low, high = values.min(), values.max()
    return bool(high - low <= 4 * EPSILON * max(abs(low), abs(high)))


def rounding_gap(size: Floats | float, spread: float) -> Floats:
    """Values of about this size that are closer than this differ only by rounding."""
    return np.minimum(64 * EPSILON * np.abs(size), 1e-6 * spread)


def typical_size(x: Floats) -> float:
    """Near 0 a value's own size says nothing of its rounding (0.1 + 0.2 − 0.3), so this stands in."""
    return float(np.median(np.abs(x[:: 1 + len(x) // 1000])))
