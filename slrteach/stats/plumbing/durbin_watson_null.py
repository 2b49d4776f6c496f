"""The distribution of Durbin and Watson's D when the errors are independent and normal.

D is then Σ νⱼzⱼ² / Σ zⱼ² for independent standard normal z, with weights ν that depend on X. Whatever X is, the
weights lie between two known sets, and those give the bounds dL and dU of the printed tables.
"""

from functools import lru_cache

import numpy as np
import scipy

from slrteach.stats.plumbing.arrays import Floats, sum_of_squares

LARGEST_EXACT_N = 500


def probability_below(d: float, directions: Floats, has_constant: bool) -> float:
    """P(D ≤ d). The rows of `directions` are the other columns in time order, at right angles and of length 1."""
    count, n = directions.shape
    if n > LARGEST_EXACT_N:
        return float(scipy.special.betainc(*_beta_shape(*_weight_sums(directions, n - count - has_constant)), d / 4))
    residual_maker = np.eye(n) - directions.T @ directions - (1 / n if has_constant else 0)
    differences = np.diff(residual_maker, axis=0)
    weights = np.linalg.eigvalsh(differences.T @ differences)[count + has_constant :]
    return _imhof(weights, d)


@lru_cache(maxsize=256)
def bounds(n: int, alpha: float, has_constant: bool, df: int) -> tuple[float, float]:
    """dL and dU. With no constant column the lower one is Farebrother's."""
    extremes = 2 * (1 - np.cos(np.pi * np.arange(int(has_constant), n) / n))
    return _quantile(extremes[:df], alpha, n), _quantile(extremes[-df:], alpha, n)


def _quantile(weights: Floats, alpha: float, n: int) -> float:
    if n > LARGEST_EXACT_N:
        shape = _beta_shape(weights.sum(), sum_of_squares(weights), len(weights))
        return float(4 * scipy.special.betaincinv(*shape, alpha))
    return scipy.optimize.brentq(lambda d: _imhof(weights, d) - alpha, weights[0], weights[-1], xtol=1e-10)


def _imhof(weights: Floats, d: float) -> float:
    """P(Σ (νⱼ − d)zⱼ² ≤ 0) by Imhof's integral."""
    if not weights.min() < d < weights.max():
        return float(d >= weights.max())
    # Over ln u the integrand is smooth and dies away at both ends, so equal steps converge very fast.
    step = 0.25 / max(1, np.log10(len(weights)) ** 2)
    scaled = np.outer(np.exp(np.arange(-36, 36, step)), weights - d)
    angle = np.arctan(scaled).sum(axis=1) / 2
    damping = np.exp(-np.log1p(scaled**2).sum(axis=1) / 4)
    probability = 0.5 - step * (np.sin(angle) * damping).sum() / np.pi
    # Digits beyond the twelfth decimal are rounding noise.
    return float(np.clip(round(probability, 12), 0, 1))


def _weight_sums(directions: Floats, df: int) -> tuple[float, float, int]:
    """Σν and Σν² as traces, without forming an n × n matrix."""
    n, changes = directions.shape[1], np.diff(directions)
    along = np.einsum("in,jn->ij", changes, changes)
    twice = sum_of_squares(np.diff(changes, prepend=0, append=0)).sum()
    return 2 * (n - 1) - along.trace(), 2 * (3 * n - 4) - 2 * twice + (along**2).sum(), df


def _beta_shape(total: float, total_of_squares: float, df: int) -> tuple[float, float]:
    """The beta distribution that has the exact mean and variance of D/4."""
    mean = total / df
    variance = 2 * (total_of_squares - total * mean) / (df * (df + 2))
    size = mean * (4 - mean) / variance - 1
    return size * mean / 4, size * (1 - mean / 4)
