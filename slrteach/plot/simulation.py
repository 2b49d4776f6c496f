"""Pictures of simulated samples and of the labs' results."""

import numpy as np
from matplotlib.axes import Axes

from slrteach.errors import DataError
from slrteach.plot import marks
from slrteach.plot.fits import expect
from slrteach.plot.residual import normal_probability, residuals
from slrteach.plot.style import BLUE, COLOURS, GREY, INK, MARKERS, ORANGE, labelled, legend, limits, retitle
from slrteach.simulate import departures
from slrteach.simulate.coverage import FAMILIES, Coverage
from slrteach.simulate.experiment import Experiment
from slrteach.stats.arguments import check_choice
from slrteach.stats.multipliers import NAMES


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


def experiment(result: Experiment, *, errors: str | None = None, ax: Axes | None = None) -> Axes:
    """A lab's estimates with ±2 Monte Carlo errors, and the theory where there is one; `errors` picks one kind."""
    expect(result, Experiment, "a lab such as slr.simulate.variance_tests()")
    table, title = result.table, f"Simulated {result.outcome_name}"
    if errors is not None:
        errors = check_choice(errors, "errors", list(table["errors"].unique()))
        table, title = table[table["errors"] == errors], f"Simulated, {errors} errors"
    ax = labelled(ax, title, result.setting_name, result.outcome_name)
    marks.level(ax, result.promised, GREY, ":", 1.3, label="α" if result.is_rate else "truth")
    several, methods = table["errors"].nunique() > 1, table["method"].nunique()
    for k, ((method, kind), part) in enumerate(table.groupby(["method", "errors"], sort=False)):
        part, colour, marker = part.sort_values("setting"), COLOURS[k % len(COLOURS)], MARKERS[k % len(MARKERS)]
        x, estimate, margin = part["setting"], part["estimate"], 2 * part["mc_error"]
        has_theory = part["theory"].notna().all()
        marks.line(ax, x, estimate, colour, width=1)
        marks.uprights(ax, x, estimate - margin, estimate + margin, colour, 2)
        name = method if not several else f"{kind} errors" if methods == 1 else f"{method}, {kind}"
        marks.points(ax, x, estimate, colour, marker, 8 - 1.5 * (k % 3), label=name)
        if has_theory:
            label = None if "theory" in ax.get_legend_handles_labels()[1] else "theory"
            marks.line(ax, x, part["theory"], INK, "--", 1, label=label, zorder=2.5)
    if result.is_rate:
        limits(ax, y=(0, 1.03))
    legend(ax)
    return ax


def coverage(result: Coverage, *, method: str = "individual", target: str = "means", ax: Axes | None = None) -> Axes:
    """The first 40 simulated families, each interval less its target. Families with a miss stand out."""
    expect(result, Coverage, "slr.simulate.coverage(fit, at=…)")
    target = check_choice(target, "target", ("means", "new observations"))
    method = check_choice(method, f"For {target}, method", [name for aim, name in FAMILIES if aim == target])
    if len(result.at) > 25:
        raise DataError("This plot has room for families of up to 25 intervals.")
    gap, margin = result.first[target].gap[:40], result.multiplier(method) * result.first[target].se[:40]
    missed = np.abs(gap) > margin
    failed = missed.any(axis=1)
    title = f"{NAMES[method]}: {failed.sum()} of {len(gap)} families miss"
    ax = labelled(ax, title, "simulated sample", "interval − truth")
    x = np.arange(1, len(gap) + 1)[:, None] + np.linspace(-0.3, 0.3, len(result.at) + 2)[1:-1] * 1.5
    for chosen, colour in ((~missed, BLUE), (missed, ORANGE)):
        marks.uprights(
            ax, x[chosen], (gap - margin)[chosen], (gap + margin)[chosen], colour, 2 if chosen is missed else 1
        )
    for sample in np.flatnonzero(failed) + 1:
        marks.stripe(ax, sample - 0.5, sample + 0.5, ORANGE)
    marks.points(ax, x[missed], gap[missed], ORANGE, "X", 7)
    marks.level(ax, 0, INK, width=1.3, zorder=4)
    limits(ax, x=(0, len(gap) + 1))
    return ax
