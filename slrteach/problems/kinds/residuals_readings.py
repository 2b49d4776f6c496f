"""What the problems on reading residuals share: their plots, their options and phrases for their working."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import listed
from slrteach.homework.builtin.screening import Values
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Plot
from slrteach.homework.standard.slips import Misreadings, misread
from slrteach.plot.residual_plots import residuals
from slrteach.plot.style import labelled
from slrteach.problems.kind import one_of
from slrteach.problems.kinds.residuals_samples import runs, thirds
from slrteach.problems.studies import Study
from slrteach.stats.fit import Fit

SIGNS = "A residual is Y − Ŷ. Where it is positive, Y lies above the line and the prediction is too low."


BENDS: Misreadings = {
    "an arch": ("an arch that is not there", "An arch is below 0 at both ends, and above 0 in the middle."),
    "a bowl": ("a bowl that is not there", "A bowl is above 0 at both ends, and below 0 in the middle."),
    "a level band": ("a pattern overlooked", "A level band has points on both sides of 0 all the way along."),
}
SPREADS: Misreadings = {
    "It grows": ("a widening that is not there", "The right of the plot would be far taller than the left."),
    "It shrinks": ("a narrowing that is not there", "The left of the plot would be far taller than the right."),
    "It stays about the same": ("a funnel overlooked", "Cover the middle of the plot, and compare its two ends."),
}
ORDERS: Misreadings = {
    "a steady trend": ("a trend that is not there", "A trend climbs or falls from one end of the plot to the other."),
    "long waves": ("waves that are not there", "Waves stay on one side of 0 for long runs, and cross several times."),
    "a strict zigzag": (
        "a zigzag that is not there",
        "Chance is jagged too. A zigzag changes side at almost every step.",
    ),
    "no pattern": ("a pattern overlooked", "By chance alone, about half of the steps would cross 0. Count them."),
}
SHAPES: Misreadings = {
    "about normal": ("a bend overlooked", "Normal errors stay near the grey line, out to both of its ends."),
    "skewed to the right": ("a bowl that is not there", "Right skew puts both ends above the grey line."),
    "skewed to the left": ("a dome that is not there", "Left skew puts both ends below the grey line."),
    "heavy in both tails": (
        "heavy tails that are not there",
        "Heavy tails are below the grey line on the left, and above it on the right. Check each end.",
    ),
}
DEPARTURES: Misreadings = {
    "curvature": (
        "a bend that is not there",
        "Against X, the middle would lie on one side of 0, the ends on the other.",
    ),
    "unequal variance": (
        "a funnel that is not there",
        "Against X, the whole band would widen, and not just one point.",
    ),
    "dependence": (
        "a pattern in time that is not there",
        "In time order you would see a trend, long waves or a zigzag.",
    ),
    "outlier": (
        "an outlier that is not there",
        "Some point has to be the furthest. An outlier is far from all the rest.",
    ),
    "none": ("a departure overlooked", "Both plots would be level bands of even width, with no point far outside."),
}


def reading(draws: Draws, topic: str, key: str, misreadings: Misreadings, **more: Any) -> Choice:
    return one_of(draws, topic, key, misread(key, misreadings), **more)


def tenths(*values: float) -> str:
    return listed([f"{value:z.1f}" for value in values])


def unnamed(ax: Axes) -> None:
    """The library names a point beyond ±3, which would answer the question or distract from it."""
    for name in list(ax.texts):
        name.remove()


def against_x(line: Fit) -> Plot:
    return lambda ax: unnamed(residuals(line, ax=ax))


def in_time_order(line: Fit) -> Plot:
    def draw(ax: Axes) -> None:
        unnamed(residuals(line, against="time", ax=ax))
        labelled(ax, "Residuals against time", "order of recording", ax.get_ylabel())
        # The usual text alternative gives ranges, in which a zigzag looks like chance.
        ax.set_label(
            f"{ax.get_label()} The runs on one side of 0 have lengths {listed([*map(str, runs(line.e.tolist()))])}."
        )

    return draw


def centres_by_thirds(line: Fit, study: Study, across: Values = ()) -> str:
    """The plot is against X, unless other values go `across` it."""
    centres = tenths(*(float(np.mean(part)) for part in thirds(across or line.x.tolist(), line.e.tolist())))
    return f"In the left, middle and right thirds of the points, the residuals average {centres} {study.y_unit}."


def sizes_by_thirds(line: Fit, study: Study) -> str:
    sizes = tenths(*(float(np.abs(part).mean()) for part in thirds(line.x.tolist(), line.e.tolist())))
    return f"In the left, middle and right thirds of the points, the line misses by {sizes} {study.y_unit} on average."


def crossings(line: Fit) -> str:
    lengths = runs(line.e.tolist())
    return f"Of the {line.n - 1} steps in time, {len(lengths) - 1} cross 0. Chance would give about half."
