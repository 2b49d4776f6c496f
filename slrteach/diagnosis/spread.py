"""The funnel that fits a line's residuals best."""

import numpy as np

from slrteach.diagnosis.sampling import sample_of
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arrays import Floats, centred, sum_of_products, sum_of_squares

# The standard deviation of ln σ over the points, for a spread that grows and for one that shrinks.
STEEPNESS = np.outer([1, -1], [0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1, 1.3, 1.7]).ravel()


def best_spread(line: Fit) -> Floats:
    """σ at each point. It grows or shrinks exponentially in X, or as a power of X or of the distance from one end."""
    low, high, sample = line.x.min(), line.x.max(), sample_of(line)
    origins = [None, low - (high - low) / 10, high + (high - low) / 10, *([0] if low > 0 else [])]
    sums = np.array([sum_of_squares(evened(sample, _spreads(sample.x, origin, STEEPNESS))) for origin in origins])
    place, step = np.unravel_index(sums.argmin(), sums.shape)
    return _spreads(line.x, origins[place], STEEPNESS[[step]])[0]


def _spreads(x: Floats, origin: float | None, steepness: Floats) -> Floats:
    """A row for each steepness. Each has a geometric mean of 1, which keeps SSE on Y's own scale."""
    along = centred(x if origin is None else np.log(np.abs(x - origin)))
    return np.exp(centred(np.clip(np.outer(steepness, along / (along.std() or 1)), -5, 5)))


def evened(line: Fit, spread: Floats) -> Floats:
    return weighted_residuals(line, 1 / (spread * spread)) / spread


def weighted_residuals(line: Fit, weights: Floats) -> Floats:
    """For one row of weights, or for each of several."""
    shares = weights / weights.sum(axis=-1, keepdims=True)
    dx, de = line.x - (shares @ line.x)[..., None], line.e - (shares @ line.e)[..., None]
    shares *= dx
    return de - dx * (sum_of_products(shares, de) / sum_of_products(shares, dx))[..., None]
