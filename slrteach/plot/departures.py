"""The prototype of each departure from the model."""

from matplotlib.axes import Axes

from slrteach.plot.residual_plots import normal_probability, residuals
from slrteach.plot.style import labelled, retitle
from slrteach.simulate import departures
from slrteach.stats.plumbing.arguments import check_choice


def departure(kind: str, *, n: int = 80, seed: int = 56, ax: Axes | None = None) -> Axes:
    """Draw a glaring, simulated example of one departure, in the plot that shows it best.

    Learn its shape here, and expect it to be fainter in real data.

    Taught in sections 1.2 (Errors and residuals) and 1.7 (Non-normality).

    Parameters
    ----------
    kind : str
        "none", "curvature", "unequal variance", "dependence", "outlier", "right skew",
        "left skew", "heavy tails" or "omitted predictor".
    n : int, default 80
        The number of points, from 5 to a million.
    seed : int, default 56
        The same seed gives the same points. Change it for new ones.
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
    >>> slr.plot.departure("curvature").get_title()
    'Curvature'
    """
    kind = check_choice(kind, "The departure", departures.DEPARTURES)
    fit, view = departures.departure(kind, n=n, seed=seed), departures.DEPARTURES[kind].seen_against
    if view == "normal":
        ax = normal_probability(fit, ax=ax)
    else:
        ax = residuals(fit, against="time" if view == "time" else "x", by="group" if view == "group" else None, ax=ax)
    for name in list(ax.texts):
        name.remove()  # the row numbers of invented points say nothing
    if view == "time":
        labelled(ax, "", "time", "residual")
    retitle(ax, "No departure" if kind == "none" else kind.capitalize())
    return ax
