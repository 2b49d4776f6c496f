"""Explanations in which the line is right and the errors are not: unequal, dependent, skewed or heavy-tailed."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from slrteach.diagnosis import remedies
from slrteach.diagnosis.explanation import Explanation, best_of
from slrteach.errors import if_possible
from slrteach.stats.distributions import z_quantile
from slrteach.stats.fit import Fit
from slrteach.stats.plumbing.arrays import Floats, Positions, centred, sum_of_squares
from slrteach.stats.plumbing.model import regress

# The standard deviation of ln σ over the points, for a spread that grows and for one that shrinks.
STEEPNESS = [sign * size for sign in (1, -1) for size in (0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1, 1.3, 1.7)]
# Under normal errors, −2 × the log-likelihood is n × (ln(SSE/n) + this).
NORMAL_CONSTANT = math.log(2 * math.pi) + 1


def funnel(fit: Fit) -> Explanation:
    """σ grows or shrinks exponentially in X, or as a power of X or of the distance from one end."""
    low, high = fit.x.min(), fit.x.max()
    origins = [None, low - (high - low) / 10, high + (high - low) / 10, *([0] if low > 0 else [])]

    def standardized(line: Fit, option: tuple[float | None, float]) -> Floats:
        origin, steepness = option
        along = centred(line.x if origin is None else np.log(np.abs(line.x - origin)))
        # The spreads have a geometric mean of 1, which keeps SSE on Y's own scale.
        spread = np.exp(centred(np.clip(steepness * along / (along.std() or 1), -5, 5)))
        return _weighted_residuals(line, spread**-2) / spread

    best, sse = best_of(product(origins, STEEPNESS), lambda *given: sum_of_squares(standardized(*given)), fit)
    return Explanation(
        cause="the uneven spread",
        sse=sse,
        advise=partial(remedies.for_funnel, fit, grows=(best[1] > 0) != (best[0] == origins[2])),
        answers=("variance",),
        after=lambda: fit.with_values(y=standardized(fit, best)),
        remedied="With the spread evened out",
    )


def _weighted_residuals(fit: Fit, weights: Floats) -> Floats:
    dx, de = fit.x - weights @ fit.x / weights.sum(), fit.e - weights @ fit.e / weights.sum()
    return de - dx * ((weights * dx) @ de / ((weights * dx) @ dx))


def autocorrelation(fit: Fit, in_time: Positions, order: Any) -> Explanation:
    """Each error carries over a share ρ of the one before, by Prais and Winsten's exact likelihood."""
    columns = np.array([np.ones(fit.n), centred(fit.x) / fit.x.std(), fit.e])[:, in_time]
    errors = columns[2]
    for _ in range(4):
        rho = np.clip(errors[1:] @ errors[:-1] / (sum_of_squares(errors[1:-1]) + 1e-12 * fit.sse), -0.99, 0.99)
        fresh = np.hstack([columns[:, :1] * math.sqrt(1 - rho**2), columns[:, 1:] - rho * columns[:, :-1]])
        estimates = np.linalg.lstsq(fresh[:2].T, fresh[2])[0]
        errors = columns[2] - estimates @ columns[:2]
    shocks = fresh[2] - estimates @ fresh[:2]
    return Explanation(
        cause="dependence",
        sse=sum_of_squares(shocks) / (1 - rho**2) ** (1 / fit.n),
        advise=partial(remedies.for_autocorrelation, fit, order, rho),
        answers=("independence",),
        after=lambda: fit.with_values(y=shocks[in_time.argsort()]),
        remedied="With the carry-over taken out",
    )


def drift(fit: Fit, time: Positions, order: Any) -> Iterator[Explanation]:
    if trend := if_possible(regress, [fit.x, time.astype(float)], fit.e):
        yield Explanation(
            cause="dependence",
            sse=trend.sse,
            advise=partial(remedies.for_drift, fit, order, trend.sse),
            answers=("independence",),
            ways=3,
            after=partial(fit.with_values, y=trend.residuals),
            remedied="With the drift taken out",
        )


def skewness(fit: Fit) -> Explanation:
    """The errors are lognormal, above a floor or below a ceiling, which may tilt a little from the fitted line."""

    def sse(line: Fit, option: tuple[int, float, float]) -> float:
        side, tilt, gap = option
        errors = side * (line.e - tilt * line.se_b1 * centred(line.x))
        logs = np.log(errors - errors.min() + gap * fit.s)
        return sum_of_squares(centred(logs)) * math.exp(2 * logs.mean())

    options = product((1, -1), (-1.5, -1, -0.5, 0, 0.5, 1, 1.5), (0.03, 0.1, 0.3, 0.8, 2))
    (side, _, _), least = best_of(options, sse, fit)
    advise = partial(remedies.for_skewness, fit, "upper" if side > 0 else "lower")
    return _not_normal(fit, "the skewness", least, advise, awkwardness=-1)


def heavy_tails(fit: Fit) -> Explanation:
    """The errors follow a t distribution, fitted by reweighting."""

    def sse(line: Fit, df: int) -> float:
        squares, least = line.e**2, 1e-12 * fit.mse
        variance = max(np.median(squares), least)
        for _ in range(8):
            weights = (df + 1) / (df + squares / variance)
            squares = _weighted_residuals(line, weights) ** 2
            variance = max(weights @ squares / weights.sum(), least)
        density = math.lgamma((df + 1) / 2) - math.lgamma(df / 2) - math.log(df * math.pi * variance) / 2
        density -= (df + 1) / 2 * np.log1p(squares / variance / df).mean()
        return line.n * math.exp(-2 * density - NORMAL_CONSTANT)

    advise = partial(remedies.for_tails, fit, "have heavy tails")
    return _not_normal(fit, "the heavy tails", best_of((3, 6), sse, fit)[1], advise, awkwardness=8)


def _not_normal(
    fit: Fit, cause: str, sse: float, advise: Callable[[], remedies.Advice], awkwardness: int
) -> Explanation:
    return Explanation(
        cause=cause,
        sse=sse,
        advise=advise,
        answers=("normality",),
        ways=3,
        awkwardness=awkwardness,
        after=lambda: fit.with_values(y=z_quantile((pd.Series(fit.e).rank().to_numpy() - 0.5) / fit.n)),
        remedied=f"Allowing for {cause}",
    )
