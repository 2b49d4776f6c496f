"""The likelihood of each power of Y."""

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import number, percent
from slrteach.plot import marks
from slrteach.plot.style import BLUE, GREEN, expect, labelled, limits
from slrteach.stats.box_cox import BoxCox, log_likelihood
from slrteach.stats.plumbing.arguments import check_choice


def box_cox(result: BoxCox, *, show: str = "likelihood", ax: Axes | None = None) -> Axes:
    """Draw how well each power λ of Y fits, with the best λ and its interval.

    Look for a simple power, such as 1, 0.5 or 0 (the log), in the shaded interval. An
    arrowhead marks an end that is only where the search stopped: the interval may go on.

    Taught in section 4.4 (The Box–Cox method).

    Parameters
    ----------
    result : BoxCox
        The result of `slr.box_cox(fit)`.
    show : str, default "likelihood"
        "likelihood" draws the log-likelihood, which is highest at the best λ. "sse" draws
        SSE, which is lowest there.
    ax : Axes, optional
        The panel to draw on, from `slr.plot.panels`. Without it, the plot gets a new
        figure.

    Returns
    -------
    Axes
        The matplotlib panel. End the line with ; to keep a notebook from printing it.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> ax = slr.plot.box_cox(slr.box_cox(films), show="sse")
    """
    expect(result, BoxCox, "slr.box_cox(fit)")
    as_sse = check_choice(show, "show", ("likelihood", "sse")) == "sse"
    first, last = result.grid[[0, -1]]
    beyond = {first: " or less", last: " or more"}.get(result.lambda_hat, "")
    shaded = f"{percent(1 - result.alpha)} interval" + ", cut short" * any(result.cut_short)
    x_label = "λ (the search stopped too soon)" if beyond else f"λ (shaded: {shaded})"
    title = f"Best λ = {number(result.lambda_hat, 2)}{beyond}"
    ax = labelled(ax, title, x_label, "SSE" if as_sse else "log-likelihood")
    grid = np.linspace(first, last, 81 if result.fit.n <= 10_000 else 17)
    lams = np.unique([*grid, result.lambda_hat, *np.linspace(*result.interval, 6)])
    sses, best = np.array([result.sse(lam) for lam in lams]), result.sse(result.lambda_hat)
    scale = np.asarray if as_sse else lambda sse: log_likelihood(sse, result.fit.n)
    marks.line(ax, lams, scale(sses), BLUE)
    if beyond:  # an interval is measured from the peak, which was not reached
        marks.points(ax, result.lambda_hat, scale(best), GREEN, "<" if result.lambda_hat == first else ">", 10)
    else:
        marks.stripe(ax, *result.interval, GREEN)
        marks.level(ax, float(scale(result.cutoff)), GREEN, ":")
        marks.points(ax, result.lambda_hat, scale(best), GREEN, "D", 6)
        for end, is_cut, arrow in zip(result.interval, result.cut_short, "<>", strict=True):
            if is_cut:
                marks.points(ax, end, scale(result.cutoff), GREEN, arrow, 10)
    if as_sse and sses.max() > 8 * result.cutoff:
        limits(ax, y=(0, 8 * result.cutoff))
    return ax
