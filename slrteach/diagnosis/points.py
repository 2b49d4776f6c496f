"""Does a single point lie far from the line, or decide where it goes?"""

import numpy as np

from slrteach.diagnosis.check import Check, Inquiry
from slrteach.display.text import listed, number
from slrteach.errors import if_possible
from slrteach.stats.fit import Fit
from slrteach.stats.influence import FULL_LEVERAGE, cooks_distances, largest, leverages
from slrteach.stats.outlier_test import outlier_test
from slrteach.stats.outliers import expected_beyond, outliers
from slrteach.stats.plumbing.guards import is_noise

# The usual rules of thumb. Leverage must also be three times its average, which spares tiny samples.
LARGE_COOKS_DISTANCE = 1.0
HIGH_LEVERAGE = 0.5
FEWEST_FOR_COOK = 6
MOST_NAMED = 3


def check_outliers(fit: Fit, alpha: float) -> Check:
    inquiry = Inquiry("Outliers", ("1.6", "5.5"))
    test = inquiry.run("outlier", "Furthest point, allowing for n", lambda: outlier_test(fit, alpha=alpha))
    if test is None:
        return inquiry.not_checked()
    far = outliers(fit).positions
    names = listed([fit.rows.name(position) for position in far[:MOST_NAMED]], len(far)) if far.size else "none"
    inquiry.evidence.append(f"Beyond ±3 √MSE: {names}")
    if test.reject:
        name = fit.rows.name(test.position)
        meaning = f"There is evidence of an outlier: {name} lies further out than chance explains."
        remedy = "Look for a mistake or a special cause. Never drop a point only for being far out."
        return inquiry.conclude("concern", meaning, remedy)
    meaning = "There is no evidence of an outlier."
    if far.size:
        by_chance = number(expected_beyond(fit, 3), 2)
        meaning += f" Chance alone puts about {by_chance} of {fit.n:,} points beyond ±3, but a look costs little."
    return inquiry.nothing_found(meaning, "check the point against its source.")


def check_influence(fit: Fit) -> Check:
    inquiry = Inquiry("Influential points", ("1.1", "5.8"))
    if fit.is_exact:
        return inquiry.not_checked("Every point lies on the line, so none can pull it away from the others.")
    h, position = leverages(fit), influential_point(fit)
    inquiry.evidence.append(f"Largest leverage: {number(h.max(), 2)}")
    if h.max() < FULL_LEVERAGE:
        inquiry.evidence.append(f"Largest Cook's distance: {number(cooks_distances(fit).max(), 2)}")
    if position is None and fit.n < FEWEST_FOR_COOK:
        return inquiry.not_checked(f"With only {fit.n} points, every one of them has a large say in the line.")
    if position is None:
        meaning = "There is no evidence that one point decides the line, though a group could."
        return inquiry.nothing_found(meaning, "fit with and without the point.")
    place = f"lies far from the other values of {fit.x_variable.name}" if is_remote(fit, position) else "pulls hard"
    meaning = f"The line leans on one point: {fit.rows.name(position)} {place}. {slope_without(fit, position)}"
    return inquiry.conclude("concern", meaning, "Check that point, and report the line with and without it.")


def is_remote(fit: Fit, position: int) -> bool:
    h = fit.line.leverage(fit.x[position])
    return bool(h >= FULL_LEVERAGE or h > max(HIGH_LEVERAGE, 3 * fit.line.parameters / fit.n))


def influential_point(fit: Fit) -> int | None:
    if is_remote(fit, position := largest(leverages(fit))):
        return position
    distances = cooks_distances(fit)
    return largest(distances) if distances.max() > LARGE_COOKS_DISTANCE and fit.n >= FEWEST_FOR_COOK else None


def row_number(fit: Fit, position: int) -> int:
    return int(fit.rows.kept[position]) + 1


def without(fit: Fit, position: int) -> Fit | None:
    """The fit to the other points, if they allow one."""
    return if_possible(fit.without, row_number(fit, position))


def slope_without(fit: Fit, position: int) -> str:
    if (others := without(fit, position)) is None:
        return "Without it no slope could be estimated and checked."
    # A slope that is only rounding noise must read as 0 on every machine.
    before, after = (0.0 if is_noise(fit, f.b1 * np.ptp(f.x)) else f.b1 for f in (fit, others))
    if number(before, 3) == number(after, 3):
        return f"Without it the slope stays at {number(before, 3)}."
    return f"Without it the slope goes from {number(before, 3)} to {number(after, 3)}."
