"""Explanations in which the mean is right and the errors are not: unequal, dependent, skewed or heavy-tailed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from slrteach.diagnosis import remedy_errors
from slrteach.diagnosis.explanation import Explanation, best_of
from slrteach.diagnosis.independence import check_independence
from slrteach.diagnosis.remedies import Advice
from slrteach.diagnosis.residual_checks import residual_checks
from slrteach.diagnosis.sampling import sample_of
from slrteach.diagnosis.spread import best_spread, evened, weighted_residuals
from slrteach.diagnosis.subject import Subject
from slrteach.errors import if_possible
from slrteach.stats.distributions import z_quantile
from slrteach.stats.fit import Fit
from slrteach.stats.influence import leverages
from slrteach.stats.least_squares import least_squares
from slrteach.stats.linear_model import regress
from slrteach.stats.plumbing.arrays import FloatOrArray, Positions, centred, sum_of_squares

# How far the floor tilts, in standard errors of the slope, and how far it lies below the lowest point, in σ.
TILTS, GAPS = np.linspace(-1.5, 1.5, 7), np.array([0.03, 0.1, 0.3, 0.8, 2])
# Under normal errors, −2 × the log-likelihood is n × (ln(SSE/n) + this).
NORMAL_CONSTANT = math.log(2 * math.pi) + 1


def funnel(subject: Subject) -> Explanation:
    fit = subject.line
    spread = best_spread(fit)
    left = evened(fit, spread)
    return Explanation(
        cause="the uneven spread",
        sse=sum_of_squares(left),
        advise=partial(remedy_errors.for_funnel, subject, grows=spread[fit.x.argmax()] > spread[fit.x.argmin()]),
        answers=("variance",),
        is_smooth=True,
        # A steep enough funnel can swallow the end of any curve, so it pays for the bend that it ignores.
        awkwardness=float(np.clip(_bend_despite_spread(sample_of(fit)) - 3, 0, 8)),
        spread=lambda x, y: spread[np.abs(fit.x - x).argmin()],
        after=partial(fit.with_values, y=left),
        remedied="With the spread evened out",
    )


def no_weights(subject: Subject, alpha: float) -> Iterator[Explanation]:
    """The weights were not needed. The plain line must have an even spread, or it would be told to take them back."""
    plain = subject.plain
    if subject.applied == {"weights"} and residual_checks(Subject(plain), alpha)["variance"].verdict != "concern":
        yield Explanation(
            cause="the weights",
            sse=subject.sse_of(plain),
            advise=remedy_errors.for_no_weights,
            answers=("variance",),
            awkwardness=-8,
            after=lambda: plain,
            remedied="Without them",
        )


def _bend_despite_spread(fit: Fit) -> float:
    """t² for a quadratic term, with a sandwich (HC3) standard error."""
    square = least_squares(fit.x, (centred(fit.x) / fit.x.std()) ** 2)
    if square.sse < 1e-9 * fit.n:
        return 0
    c = square.residuals
    b2, h = c @ fit.e / square.sse, leverages(fit) + c * c / square.sse
    variance = sum_of_squares(c * (fit.e - b2 * c) / np.maximum(1 - h, 1e-9)) / square.sse**2
    return b2**2 / variance if variance else math.inf


def autocorrelation(subject: Subject, in_time: Positions, order: Any) -> Explanation:
    """Each error carries over a share ρ of the one before, by Prais and Winsten's exact likelihood."""
    fit = subject.line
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
        advise=partial(remedy_errors.for_autocorrelation, subject, order, rho),
        answers=("independence",),
        after=lambda: fit.with_values(y=shocks[in_time.argsort()]),
        remedied="With the carry-over taken out",
    )


def waves(subject: Subject, alpha: float) -> Iterator[Explanation]:
    """No time order was given, but X may be the time itself. Then errors that carry over run in waves along it."""
    fit = subject.line
    along = subject.along_x
    steps, e = np.diff(fit.x[along]), fit.e[along]
    if steps.min() == 0 or e[1:] @ e[:-1] < 2 / math.sqrt(fit.n) * fit.sse:
        return
    # Times come in order, or at even steps with a few gaps.
    is_like_time = (np.diff(along) > 0).all() or np.mean(np.abs(steps / np.median(steps) - 1) < 0.11) > 2 / 3
    name, table = fit.x_variable.column, fit.rows.table
    is_column = isinstance(name, str) and name in table.columns and not fit.x_variable.transformations
    order = name if is_column else pd.Series(fit.x, index=fit.rows.index, name=fit.x_variable.name)
    yield replace(
        autocorrelation(subject, along, order),
        advise=partial(remedy_errors.for_waves, subject, order),
        finding="waves",
        is_mimic=True,
        check=partial(check_independence, subject, alpha, order),
        ways=3,
        awkwardness=8 if is_like_time else 20,
    )


def drift(subject: Subject, time: Positions, order: Any) -> Iterator[Explanation]:
    fit = subject.line
    if trend := if_possible(regress, [fit.x, time.astype(float)], fit.e):
        yield Explanation(
            cause="dependence",
            sse=float(trend.sse),
            advise=partial(remedy_errors.for_drift, subject, order, float(trend.sse)),
            answers=("independence",),
            ways=3,
            after=partial(fit.with_values, y=trend.residuals),
            remedied="With the drift taken out",
        )


def skewness(subject: Subject) -> Explanation:
    """The errors are lognormal, above a floor or below a ceiling, which may tilt a little from the fitted line."""
    fit, sample = subject.line, sample_of(subject.line)

    def sse(line: Fit, side: int, tilt: FloatOrArray, gap: FloatOrArray) -> FloatOrArray:
        errors = side * (line.e - tilt * line.se_b1 * centred(line.x))
        logs = np.log(errors - errors.min(axis=-1, keepdims=True) + gap * fit.s)
        return sum_of_squares(centred(logs)) * np.exp(2 * logs.mean(axis=-1))

    sums = np.array([sse(sample, side, TILTS[:, None, None], GAPS[:, None]) for side in (1, -1)])
    is_lower, tilt, gap = np.unravel_index(sums.argmin(), sums.shape)
    advise = partial(remedy_errors.for_skewness, subject, "lower" if is_lower else "upper")
    least = float(sse(fit, -1 if is_lower else 1, TILTS[tilt], GAPS[gap]))
    # After a remedy that has only done half the job, one that does all of it is worth more than a caution.
    return _not_normal(fit, "the skewness", least, advise, awkwardness=6 if subject.applied else -1)


def heavy_tails(subject: Subject) -> Explanation:
    """The errors follow a t distribution, fitted by reweighting."""
    fit = subject.line

    def sse(line: Fit, df: int) -> float:
        squares, least = line.e**2, 1e-12 * fit.mse
        variance = max(np.median(squares), least)
        for _ in range(8):
            weights = (df + 1) / (df + squares / variance)
            squares = weighted_residuals(line, weights) ** 2
            variance = max(weights @ squares / weights.sum(), least)
        density = math.lgamma((df + 1) / 2) - math.lgamma(df / 2) - math.log(df * math.pi * variance) / 2
        density -= (df + 1) / 2 * np.log1p(squares / variance / df).mean()
        return line.n * math.exp(-2 * density - NORMAL_CONSTANT)

    advise = partial(remedy_errors.for_tails, subject, "have heavy tails")
    return _not_normal(fit, "the heavy tails", best_of((3, 6), sse, fit)[1], advise, awkwardness=8)


def _not_normal(fit: Fit, cause: str, sse: float, advise: Callable[[], Advice], awkwardness: int) -> Explanation:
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
