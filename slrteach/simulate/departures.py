"""Samples that break one assumption on purpose."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from slrteach.errors import DataError
from slrteach.simulate.draws import autocorrelated
from slrteach.stats.design import arch
from slrteach.stats.fit import Fit, fit
from slrteach.stats.plumbing.arguments import check_choice, check_count, check_number
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.chance import stream


@dataclass(frozen=True)
class Departure:
    seen_against: Literal["x", "time", "normal", "group"]
    sign: str
    remedy: str


_TRANSFORM_Y = "Try a transformation of Y (chapter 4)."
DEPARTURES = {
    "none": Departure("x", "A level band of even width, with no order in time and a fairly straight normal plot.", ""),
    "curvature": Departure(
        "x",
        "Against x, the residuals bend like an arch.",
        "Transform X (chapter 4) or fit a curve (chapter 5).",
    ),
    "unequal variance": Departure(
        "x",
        "Against x, the residuals open like a funnel.",
        "Transform Y (chapter 4) or use weights (chapter 5).",
    ),
    "dependence": Departure(
        "time", "In time order, the residuals wander in long runs.", "Model the dependence (chapter 5)."
    ),
    "outlier": Departure("x", "One point stands far from a well-behaved band.", "Find out why; then see chapter 5."),
    "right skew": Departure("normal", "The normal plot curves upward, like a bowl.", _TRANSFORM_Y),
    "left skew": Departure("normal", "The normal plot curves downward, like a dome.", _TRANSFORM_Y),
    "heavy tails": Departure(
        "normal",
        "The normal plot is too low at the left and too high at the right.",
        "Try a robust fit (chapter 5).",
    ),
    "omitted predictor": Departure(
        "group", "One group sits above the line and the other below it.", "Add the predictor (chapter 5)."
    ),
}


def spoilt(kind: str, strength: float, x: Floats, z: Floats, in_group: Floats) -> Floats:
    """Bend the same normal errors z further as the strength grows, so that a slider moves smoothly."""
    match kind:
        case "curvature":
            return z + 7 * strength * (arch(x, 0, 10) - 2 / 3)
        case "unequal variance":
            return z * (1 + strength * (x - 5) / 5.5)
        case "dependence":
            return autocorrelated(z, 0.95 * strength)
        case "outlier":
            return z + 8 * strength * (np.arange(len(x)) == np.abs(x - 6).argmin())
        case "right skew" | "left skew" if strength > 0:
            bend = 0.8 * strength * (1 if kind == "right skew" else -1)
            return np.expm1(bend * z) / bend
        case "heavy tails":
            return z * np.exp(0.3 * strength * np.minimum(z**2, 5.5))
        case "omitted predictor":
            return z + 4 * strength * (in_group - 0.5)
    return z


def check_strength(strength: float) -> float:
    if not 0 <= check_number(strength, "strength") <= 1:
        raise DataError(f"strength runs from 0 (no departure) to 1 (a glaring one), but it is {strength}.")
    return float(strength)


def departure(kind: str, *, strength: float = 1.0, n: int = 60, seed: int = 1) -> Fit:
    """Fit a line to simulated data that break one assumption on purpose.

    The data are Y = 5 + 2X plus standard normal errors, with X at random between 0 and 10.
    The departure is then worked into the errors.

    Taught in sections 1.2 (Errors and residuals) and 1.9 (Train your eye).

    Parameters
    ----------
    kind : str
        "none", "curvature", "unequal variance", "dependence", "outlier", "right skew",
        "left skew", "heavy tails" or "omitted predictor".
    strength : float, default 1.0
        From 0 (no departure) to 1 (a glaring one).
    n : int, default 60
        The number of points, from 5 to a million.
    seed : int, default 1
        The same seed gives the same draws. Change it for new ones.

    Returns
    -------
    Fit
        The line, to give to any plot or test. Its data also have the columns `time`, for
        `order="time"`, and `group`, which is the omitted predictor.

    Examples
    --------
    >>> import slrteach as slr
    >>> slr.breusch_pagan(slr.simulate.departure("unequal variance")).reject
    True
    """
    kind, n = check_choice(kind, "The departure", DEPARTURES), check_count(n, "n", 5, 1_000_000)
    strength = check_strength(strength)
    # x and z have a stream each, so a larger n adds points and keeps the old ones.
    random = stream(seed)
    z = stream(int(random.randint(2**31 - 1))).standard_normal(n)
    x = 10 * random.random_sample(n)
    in_group = (np.arange(n) % 2).astype(float)
    y = spoilt(kind, strength, x, z, in_group) + 2 * x + 5
    table = pd.DataFrame({"x": x, "y": y, "time": np.arange(1, n + 1), "group": np.where(in_group, "B", "A")})
    table.attrs["units"] = {"x": "simulated"}
    return fit(table, x="x", y="y")
