"""The explorer for what a broken assumption costs."""

import numpy as np
from matplotlib.axes import Axes

from slrteach import plot
from slrteach.display.text import number
from slrteach.explore.engine import controls
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.engine.panels import SCALED_RANGE
from slrteach.explore.engine.scene import Scene, Verdict
from slrteach.plot import marks
from slrteach.plot.residual_plots import SCALED
from slrteach.plot.style import BLUE, GREY, INK, ORANGE, bare_y, labelled, limits
from slrteach.simulate.broken_assumptions import KINDS, Stakes, stakes as simulate
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arguments import check_flag

REPLICATIONS = 2000
# The longest bar that has room, in per cent.
REACH = 30


def draw_misses(ax: Axes, lab: Stakes) -> None:
    """A bar for each interval: to the left the studies whose truth lay below it, and to the right above."""
    labelled(ax, "Misses, in % of studies", "truth below  |  truth above", "")
    for row, (name, (coverage, _, below, above)) in enumerate(lab.table.iterrows()):
        for reach, colour in ((-100 * below, BLUE), (100 * above, ORANGE)):
            marks.band(ax, [0, np.clip(reach, -REACH, REACH)], -row - 0.17, -row + 0.17, colour, 0.85)
        marks.uprights(ax, [-50 * lab.alpha, 50 * lab.alpha], -row - 0.25, -row + 0.25, INK, 1.3)
        marks.tag(ax, -REACH - 1, -row + 0.48, f"{name} covers {coverage + 1e-12:.0%}")


def stakes(*, remedies: bool = False) -> Explorer:
    """Break an assumption, and see what becomes of 95% intervals in 2,000 simulated studies.

    X has many small values and a few large ones, and rises with time. The controls:

    - `kind`: the departure, as in `slr.simulate.stakes`.
    - `strength`: from 0 (no departure) to 1 (a glaring one).
    - `n`: the number of points in each study.

    Taught in sections 2.7 (What a broken assumption costs) and 5.7 (Keep the line, mend its
    standard error).

    Parameters
    ----------
    remedies : bool, default False
        True adds the slope's sandwich and bootstrap intervals.

    Returns
    -------
    Explorer
        Its `.result` is the Stakes that `slr.simulate.stakes` would give, with `table`,
        `true_sd` and `claimed_se`.

    Examples
    --------
    >>> import slrteach as slr
    >>> explorer = slr.explore.stakes()
    >>> explorer.set(kind="dependence")
    >>> explorer.result.true_sd > explorer.result.claimed_se
    True
    """
    remedies = check_flag(remedies, "remedies")

    def compute(kind: str, strength: float, n: int) -> Stakes:
        return simulate(kind, strength=strength, n=n, remedies=remedies, replications=REPLICATIONS)

    def draw(axes: list[Axes], lab: Stakes) -> None:
        line = least_squares(lab.x, lab.y)
        labelled(axes[0], "One of the studies", "x (simulated)", SCALED)
        marks.points(axes[0], lab.x, line.residuals / np.sqrt(line.mse), size=4.5)
        plot.stakes(lab, ax=axes[1])
        draw_misses(axes[2], lab)

    def stage(axes: list[Axes]) -> None:
        marks.level(axes[0], 0, GREY)
        limits(axes[0], x=(-0.4, 10.4), y=SCALED_RANGE)
        limits(axes[2], x=(-REACH, REACH), y=(-4.4 if remedies else -2.4, 0.8))
        axes[2].xaxis.set_major_formatter(lambda tick, _: f"{abs(tick):.0f}")
        bare_y(axes[2])

    def describe(lab: Stakes) -> Verdict:
        covers = "; ".join(f"{name} {share + 1e-12:.1%}" for name, share in lab.table["coverage"].items())
        ratio = f"The slope's true sd is {number(lab.true_sd / lab.claimed_se, 2)} times the usual standard error."
        return Verdict(f"Coverage: {covers}", f"{ratio} {lab.conclusion}", bool(lab.broken_promises))

    chosen = {
        "kind": controls.menu("departure", KINDS, "unequal variance"),
        "strength": controls.slider("strength", 0.8, 0, 1, 0.1),
        "n": controls.count("n", 20, 10, 500, 10),
    }
    title, kind = ("What remedies mend", "remedies") if remedies else ("What is at stake", "stakes")
    return Explorer(Scene(title, 3, compute, draw, stage, describe, height=1.05, kind=kind), chosen)
