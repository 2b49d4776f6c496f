"""The prototype of each departure from the model."""

from matplotlib.axes import Axes

from slrteach.plot.residual_plots import normal_probability, residuals
from slrteach.plot.style import labelled, retitle
from slrteach.simulate import departures
from slrteach.stats.plumbing.arguments import check_choice


def departure(kind: str, *, n: int = 80, seed: int = 56, ax: Axes | None = None) -> Axes:
    """The prototype of a departure: simulated residuals, in the plot that shows it best."""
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
