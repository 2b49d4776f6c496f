"""The results of a simulation lab."""

from matplotlib.axes import Axes

from slrteach.plot import marks
from slrteach.plot.remedies import draw_slopes
from slrteach.plot.style import COLOURS, GREY, INK, MARKERS, expect, labelled, legend, limits
from slrteach.simulate.broken_assumptions import Stakes
from slrteach.simulate.experiment import Experiment
from slrteach.stats.plumbing.arguments import check_choice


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


def stakes(result: Stakes, *, ax: Axes | None = None) -> Axes:
    """The slopes of all the studies, in the usual standard errors, under the curve that the formula claims."""
    expect(result, Stakes, 'slr.simulate.stakes("dependence")')
    ax = labelled(ax, "The slope's errors", "(b₁ − β₁) ÷ usual se", "")
    limits(ax, x=(-8, 8), y=(0, 0.75))
    draw_slopes(ax, (result.slopes - result.true_slope) / result.claimed_se, 0, 1, "what happens")
    legend(ax, "upper left")
    return ax
