"""Explanations in which the line is right and the errors are not: unequal, dependent, skewed or heavy-tailed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from slrteach.diagnosis import remedies
from slrteach.diagnosis.explanation import Explanation, best_of
from slrteach.diagnosis.independence import check_independence
from slrteach.diagnosis.sampling import sample_of
from slrteach.errors import if_possible
from slrteach.stats.distributions import z_quantile
from slrteach.stats.fit import Fit
from slrteach.stats.influence import leverages
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arrays import Floats, Positions, centred, sum_of_products, sum_of_squares
from slrteach.stats.plumbing.model import regress

# The standard deviation of ln σ over the points, for a spread that grows and for one that shrinks.
STEEPNESS = np.outer([1, -1], [0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1, 1.3, 1.7]).ravel()
# Under normal errors, −2 × the log-likelihood is n × (ln(SSE/n) + this).
NORMAL_CONSTANT = math.log(2 * math.pi) + 1


def funnel(fit: Fit) -> Explanation:
    """σ grows or shrinks exponentially in X, or as a power of X or of the distance from one end."""
    low, high, sample = fit.x.min(), fit.x.max(), sample_of(fit)
    origins = [None, low - (high - low) / 10, high + (high - low) / 10, *([0] if low > 0 else [])]

    def spreads(line: Fit, origin: float | None, steepness: Floats) -> Floats:
        """A row for each steepness. Each has a geometric mean of 1, which keeps SSE on Y's own scale."""
        along = centred(line.x if origin is None else np.log(np.abs(line.x - origin)))
        return np.exp(centred(np.clip(np.outer(steepness, along / (along.std() or 1)), -5, 5)))

    def standardized(line: Fit, spread: Floats) -> Floats:
        return _weighted_residuals(line, 1 / (spread * spread)) / spread

    sums = np.array([sum_of_squares(standardized(sample, spreads(sample, origin, STEEPNESS))) for origin in origins])
    place, step = np.unravel_index(sums.argmin(), sums.shape)
    spread = spreads(fit, origins[place], STEEPNESS[[step]])[0]
    evened = standardized(fit, spread)
    return Explanation(
        cause="the uneven spread",
        sse=sum_of_squares(evened),
        advise=partial(remedies.for_funnel, fit, grows=bool((STEEPNESS[step] > 0) != (place == 2))),
        answers=("variance",),
        is_smooth=True,
        # A steep enough funnel can swallow the end of any curve, so it pays for the bend that it ignores.
        awkwardness=float(np.clip(_bend_despite_spread(sample) - 1, 0, 8)),
        spread=lambda x, y: spread[np.abs(fit.x - x).argmin()],
        after=partial(fit.with_values, y=evened),
        remedied="With the spread evened out",
    )


def _bend_despite_spread(fit: Fit) -> float:
    """t² for a quadratic term, with a sandwich standard error."""
    square = least_squares(fit.x, (centred(fit.x) / fit.x.std()) ** 2)
    if square.sse < 1e-9 * fit.n:
        return 0
    c = square.residuals
    b2, h = c @ fit.e / square.sse, leverages(fit) + c * c / square.sse
    variance = sum_of_squares(c * (fit.e - b2 * c) / np.sqrt(np.maximum(1 - h, 1e-9))) / square.sse**2
    return b2**2 / variance if variance else math.inf


def _weighted_residuals(fit: Fit, weights: Floats) -> Floats:
    """For one row of weights, or for each of several."""
    shares = weights / weights.sum(axis=-1, keepdims=True)
    dx, de = fit.x - (shares @ fit.x)[..., None], fit.e - (shares @ fit.e)[..., None]
    shares *= dx
    return de - dx * (sum_of_products(shares, de) / sum_of_products(shares, dx))[..., None]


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


def waves(fit: Fit, alpha: float) -> Iterator[Explanation]:
    """No time order was given, but X may be the time itself. Then errors that carry over run in waves along it."""
    along = fit.x.argsort()
    steps, e = np.diff(fit.x[along]), fit.e[along]
    if steps.min() == 0 or e[1:] @ e[:-1] < 2 / math.sqrt(fit.n) * fit.sse:
        return
    # Times come in order, or at even steps with a few gaps.
    is_like_time = (np.diff(along) > 0).all() or np.mean(np.abs(steps / np.median(steps) - 1) < 0.11) > 2 / 3
    name, table = fit.x_variable.column, fit.rows.table
    is_column = isinstance(name, str) and name in table.columns and not fit.x_variable.transformations
    order = name if is_column else pd.Series(fit.x, index=fit.rows.index, name=fit.x_variable.name)
    yield replace(
        autocorrelation(fit, along, order),
        advise=partial(remedies.for_waves, fit, order),
        finding="waves",
        is_mimic=True,
        check=partial(check_independence, fit, alpha, order),
        ways=3,
        awkwardness=8 if is_like_time else 20,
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
