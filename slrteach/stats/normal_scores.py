"""What the residuals would be if they were normal."""

import numpy as np
import pandas as pd

from slrteach.display.frame import Table
from slrteach.stats.distributions import z_below, z_quantile
from slrteach.stats.plumbing.arguments import check_choice
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.guards import check_residuals, without_noise
from slrteach.stats.plumbing.residuals import HasResiduals

_OFFSETS = {"blom": 0.375, "midpoint": 0.5}


def percentiles(n: int, positions: str = "blom") -> Floats:
    """(k − 0.375)/(n + 0.25) for "blom", or (k − 0.5)/n for "midpoint"."""
    offset = _OFFSETS[check_choice(positions, "positions", _OFFSETS)]
    return (np.arange(1, n + 1) - offset) / (n + 1 - 2 * offset)


def z_scores_of_ranks(n: int, positions: str = "blom") -> Floats:
    return z_quantile(percentiles(n, positions))


def normal_scores(fit: HasResiduals, *, positions: str = "blom") -> pd.DataFrame:
    """Set each residual beside the value expected of it if the errors are normal.

    These are the numbers behind the normal probability plot. Tied residuals are ranked in
    row order.

    Taught in section 1.7 (Non-normality).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        The line from `slr.fit`, a remedy such as `slr.weighted(fit)`, or
        `slr.given_residuals(…)`.
    positions : str, default "blom"
        The percentile given to rank k: (k − 0.375)/(n + 0.25) for "blom", or (k − 0.5)/n
        for "midpoint".

    Returns
    -------
    DataFrame
        A row for each point, from the smallest residual up. The columns are `fitted`,
        `residual`, `rank`, `percentile`, `z` (the standard normal value at that percentile)
        and `expected` (√MSE·z). For a weighted line, `weighted residual` takes the place of
        `residual`.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> float(slr.normal_scores(films).loc["Ek Villain", "expected"].round(2))
    50.41
    """
    check_residuals(fit).require_scatter("Normal scores")
    # Rounding lets equal residuals keep their row order on every machine.
    order = np.argsort(np.round(fit.e / fit.s, 10), kind="stable")
    z = z_scores_of_ranks(fit.n, positions)
    columns = {
        "fitted": fit.fitted.to_numpy()[order],
        fit.residual_name: without_noise(fit, fit.e[order]),
        "rank": np.arange(1, fit.n + 1),
        "percentile": percentiles(fit.n, positions),
        "z": z,
        "expected": fit.s * z,
    }
    return Table(columns, index=[fit.rows.name(position) for position in order])


def normal_frequencies(fit: HasResiduals) -> pd.DataFrame:
    """Count the residuals within ±1, ±1.645 and ±2 √MSE, to compare with a normal distribution.

    Taught in section 1.7 (Non-normality).

    Parameters
    ----------
    fit : Fit, Model or GivenResiduals
        The line from `slr.fit`, a remedy such as `slr.weighted(fit)`, or
        `slr.given_residuals(…)`.

    Returns
    -------
    DataFrame
        A row for each limit, with the `count` of residuals within it, their `observed`
        share, and the `normal` share.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> slr.normal_frequencies(toluca)["count"].tolist()
    [17, 22, 24]
    """
    sizes = check_residuals(fit).semistudentized.abs()
    limits = np.array([1, 1.645, 2])
    counts = np.array([(sizes <= limit).sum() for limit in limits])
    return Table(
        {"count": counts, "observed": counts / fit.n, "normal": 2 * z_below(limits) - 1},
        index=[f"within ±{limit:g} √MSE" for limit in limits],
    )
