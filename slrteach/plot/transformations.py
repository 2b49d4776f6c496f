"""The likelihood of each power of Y."""

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import number, percent
from slrteach.plot import marks
from slrteach.plot.style import BLUE, GREEN, expect, labelled, limits
from slrteach.stats.box_cox import BoxCox, log_likelihood
from slrteach.stats.plumbing.arguments import check_choice


def box_cox(result: BoxCox, *, show: str = "likelihood", ax: Axes | None = None) -> Axes:
    """The "likelihood" or the "sse" against λ, with the best λ and its interval."""
    expect(result, BoxCox, "slr.box_cox(fit)")
    as_sse = check_choice(show, "show", ("likelihood", "sse")) == "sse"
    title, x_label = f"Best λ = {number(result.lambda_hat, 2)}", f"λ (shaded: {percent(1 - result.alpha)} interval)"
    ax = labelled(ax, title, x_label, "SSE" if as_sse else "log-likelihood")
    grid = np.linspace(-2, 2, 81 if result.fit.n <= 10_000 else 17)
    lams = np.unique([*grid, result.lambda_hat, *np.linspace(*result.interval, 6)])
    sses, best = np.array([result.sse(lam) for lam in lams]), result.sse(result.lambda_hat)
    scale = np.asarray if as_sse else lambda sse: log_likelihood(sse, result.fit.n)
    marks.stripe(ax, *result.interval, GREEN)
    marks.line(ax, lams, scale(sses), BLUE)
    marks.level(ax, float(scale(result.cutoff)), GREEN, ":")
    marks.points(ax, result.lambda_hat, scale(best), GREEN, "D", 6)
    if as_sse and sses.max() > 8 * result.cutoff:
        limits(ax, y=(0, 8 * result.cutoff))
    return ax
