"""The explorer for the choice of X levels."""

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import number
from slrteach.explore.engine import controls
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.engine.scene import Scene, Verdict
from slrteach.plot import marks
from slrteach.plot.style import BLUE, ORANGE, bare_y, labelled, legend, limits
from slrteach.stats import design as plans


def design() -> Explorer:
    """Choose the X levels of a study, and see what the plan costs and how precise it would be.

    X can run from 0 to 100, and σ is 1. The controls:

    - `levels`: the number of different X values.
    - `replicates`: the number of runs at each.
    - `width`: labelled "range"; the distance from the lowest level to the highest, centred
      on 50.
    - `ends`: 0 spaces the levels evenly, and larger values push them towards the two ends.

    Taught in section 7.4 (Choosing the X levels).

    Returns
    -------
    Explorer
        Its `.result` is the Design that `slr.design` would give, with `sd_b1`,
        `sd_mean(at)` and `power(bend)`.

    Examples
    --------
    >>> import slrteach as slr
    >>> explorer = slr.explore.design()
    >>> explorer.set(levels=2, replicates=2, width=100)
    >>> round(explorer.result.sd_b1, 3)
    0.01
    """
    x, set_up_cost = np.linspace(0, 100, 60), 3

    def compute(levels: int, replicates: int, width: int, ends: float) -> plans.Design:
        even = np.linspace(-1, 1, levels)
        return plans.design(50 + width / 2 * np.sign(even) * np.abs(even) ** (1 - ends), replicates=replicates)

    def draw(axes: list[Axes], plan: plans.Design) -> None:
        marks.points(axes[0], plan.x, np.arange(plan.n) % (plan.n // plan.c) + 1, size=7)
        marks.line(axes[1], x, plan.sd_prediction(x), ORANGE, "--", label="a new observation")
        marks.line(axes[1], x, plan.sd_mean(x), BLUE, label="the mean")
        legend(axes[1], "upper center")

    def stage(axes: list[Axes]) -> None:
        labelled(axes[0], "The plan: one dot for each run", "x", "")
        labelled(axes[1], "Precision", "x", "standard deviation ÷ σ")
        limits(axes[0], x=(-4, 104), y=(0.3, 12.7))
        limits(axes[1], y=(0, 2.2))
        bare_y(axes[0])

    def describe(plan: plans.Design) -> Verdict:
        cost = f"cost {plan.n + set_up_cost * plan.c} (1 for each run, {set_up_cost} for each level)"
        return Verdict(f"n = {plan.n}, σ{{b1}} = {number(plan.sd_b1, 3)}, {cost}", plan.conclusion)

    chosen = {
        "levels": controls.count("levels", 4, 2, 12),
        "replicates": controls.count("replicates", 3, 1, 12),
        "width": controls.count("range", 60, 10, 100, 5),
        "ends": controls.slider("push to ends", 0, 0, 0.9, 0.1),
    }
    return Explorer(Scene("Choosing X levels", 2, compute, draw, stage, describe, kind="design"), chosen)
