"""Does a single point lie far from the line, or decide where it goes?"""

import numpy as np

from slrteach.diagnosis.check import Check, Inquiry
from slrteach.display.text import listed, number
from slrteach.errors import if_possible
from slrteach.stats.fit import Fit
from slrteach.stats.influence import FULL_LEVERAGE, cooks_distances, largest, leverages
from slrteach.stats.outlier_test import outlier_test
from slrteach.stats.outliers import expected_beyond, outliers
from slrteach.stats.plumbing.arrays import Positions
from slrteach.stats.plumbing.guards import is_noise

# The usual rules of thumb. Leverage must also be three times its average, which spares tiny samples.
LARGE_COOKS_DISTANCE = 1.0
HIGH_LEVERAGE = 0.5
FEWEST_FOR_COOK = 6
MOST_NAMED = 5


def check_outliers(fit: Fit, alpha: float) -> Check:
    inquiry = Inquiry("Outliers", ("1.6", "5.5"))
    test = inquiry.run("outlier", "Furthest point, allowing for n", lambda: outlier_test(fit, alpha=alpha))
    if test is None:
        return inquiry.not_checked()
    far = outliers(fit).positions
    inquiry.evidence.append(f"Beyond ±3 √MSE: {named(fit, far) if far.size else 'none'}")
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
    meaning = f"The line leans on one point: {fit.rows.name(position)} {place}. "
    meaning += slope_without(fit, np.array([position]))
    return inquiry.conclude("concern", meaning, "Check that point, and report the line with and without it.")


def is_remote(fit: Fit, position: int) -> bool:
    h = fit.line.leverage(fit.x[position])
    return bool(h >= FULL_LEVERAGE or h > max(HIGH_LEVERAGE, 3 * fit.line.parameters / fit.n))


def influential_point(fit: Fit) -> int | None:
    if is_remote(fit, position := largest(leverages(fit))):
        return position
    distances = cooks_distances(fit)
    return largest(distances) if distances.max() > LARGE_COOKS_DISTANCE and fit.n >= FEWEST_FOR_COOK else None


def row_numbers(fit: Fit, positions: Positions) -> list[int]:
    return (fit.rows.kept[positions] + 1).tolist()


def named(fit: Fit, positions: Positions) -> str:
    """'Holiday and row 3', or 'rows 3, 5 and 8'. The last is always named, since '1 more' is no shorter."""
    shown = positions if len(positions) <= MOST_NAMED + 1 else positions[:MOST_NAMED]
    names, numbers = [fit.rows.name(position) for position in shown], row_numbers(fit, shown)
    if len(names) > 2 and names == [f"row {row}" for row in numbers]:
        return f"rows {listed([*map(str, numbers)], len(positions))}"
    return listed(names, len(positions))


def without(fit: Fit, positions: Positions) -> Fit | None:
    """The fit to the other points, if they allow one."""
    return if_possible(fit.without, row_numbers(fit, positions))


def slope_without(fit: Fit, positions: Positions) -> str:
    opening = "Without it" if len(positions) == 1 else "Without them"
    if (others := without(fit, positions)) is None:
        return f"{opening} no slope could be estimated and checked."
    # A slope that is only rounding noise must read as 0 on every machine.
    before, after = (number(0.0 if is_noise(fit, f.b1 * np.ptp(f.x)) else f.b1, 3) for f in (fit, others))
    return f"{opening} the slope {f'stays at {before}' if before == after else f'goes from {before} to {after}'}."
