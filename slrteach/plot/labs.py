"""The results of a simulation lab."""

from matplotlib.axes import Axes

from slrteach.plot import marks
from slrteach.plot.remedies import draw_slopes
from slrteach.plot.style import COLOURS, GREY, INK, MARKERS, expect, labelled, legend, limits
from slrteach.simulate.broken_assumptions import Stakes
from slrteach.simulate.experiment import Experiment
from slrteach.stats.plumbing.arguments import check_choice


def experiment(result: Experiment, *, errors: str | None = None, ax: Axes | None = None) -> Axes:
    """Draw what a simulation lab found at each setting, with ±2 Monte Carlo errors.

    The dotted level is α, or the true slope. A test should sit near α where H₀ is true, and
    rise above it where H₀ is false. The dashed curve is the theory, where there is one.

    Taught in section 2.6 (Do the tests keep their promises?).

    Parameters
    ----------
    result : Experiment
        From `variance_tests`, `normality_tests`, `split_choice`, `lack_of_fit_power` or
        `attenuation` in `slr.simulate`.
    errors : str, optional
        Draw only one of the lab's kinds of errors, such as "normal" or "heavy-tailed".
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
    >>> ax = slr.plot.experiment(slr.simulate.variance_tests(replications=100), errors="normal")
    """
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
    """Draw the slopes of many simulated studies, under the curve that the usual standard error claims.

    Each slope is shown as its distance from the truth, in usual standard errors. A
    histogram that is wider than the curve means that the usual standard error is too small.

    Taught in section 2.7 (What a broken assumption costs).

    Parameters
    ----------
    result : Stakes
        The result of `slr.simulate.stakes(kind)`.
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
    >>> ax = slr.plot.stakes(slr.simulate.stakes("dependence", replications=500))
    """
    expect(result, Stakes, 'slr.simulate.stakes("dependence")')
    ax = labelled(ax, "The slope's errors", "(b₁ − β₁) ÷ usual se", "")
    limits(ax, x=(-8, 8), y=(0, 0.75))
    draw_slopes(ax, (result.slopes - result.true_slope) / result.claimed_se, 0, 1, "what happens")
    legend(ax, "upper left")
    return ax
