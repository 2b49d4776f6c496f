"""Does a single point lie far from the model, or decide where it goes?"""

import numpy as np

from slrteach.diagnosis.check import Check, Inquiry
from slrteach.diagnosis.subject import Subject
from slrteach.display.text import listed, number
from slrteach.errors import if_possible
from slrteach.stats.fit import Fit
from slrteach.stats.influence import FULL_LEVERAGE, cooks_distances, largest, leverages
from slrteach.stats.outlier_test import outlier_test
from slrteach.stats.outliers import expected_beyond, outliers
from slrteach.stats.plumbing.arrays import Positions
from slrteach.stats.plumbing.guards import is_flat
from slrteach.stats.plumbing.model import Model
from slrteach.stats.regression import LeastSquares, Regression

# The usual rules of thumb. Leverage must also be three times its average, which spares tiny samples.
LARGE_COOKS_DISTANCE = 1.0
HIGH_LEVERAGE = 0.5
FEWEST_FOR_COOK = 6
MOST_NAMED = 5


def check_outliers(subject: Subject, alpha: float) -> Check:
    inquiry, fit = Inquiry("Outliers", ("1.6", "5.5")), subject.checked
    if excuse := subject.excuses.get("outliers"):
        return inquiry.not_checked(excuse)
    label = "Furthest point, allowing for n"
    if (test := inquiry.run("outlier", label, lambda: outlier_test(subject.least_squares, alpha=alpha))) is None:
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


def check_influence(subject: Subject) -> Check:
    inquiry, fit, noun = Inquiry("Influential points", ("1.1", "5.8")), subject.own, subject.noun
    if not isinstance(fit, LeastSquares):
        return inquiry.not_checked(subject.excuses["influence"])
    if fit.is_exact:
        return inquiry.not_checked(f"Every point lies on the {noun}, so none can pull it away from the others.")
    h, position = leverages(fit), influential_point(fit)
    inquiry.evidence.append(f"Largest leverage: {number(h.max(), 2)}")
    if h.max() < FULL_LEVERAGE:
        inquiry.evidence.append(f"Largest Cook's distance: {number(cooks_distances(fit).max(), 2)}")
    if position is None and fit.n < FEWEST_FOR_COOK:
        return inquiry.not_checked(f"With only {fit.n} points, every one of them has a large say in the {noun}.")
    if position is None:
        meaning = f"There is no evidence that one point decides the {noun}, though a group could."
        return inquiry.nothing_found(meaning, "fit with and without the point.")
    positions = np.array([position])
    place = "has a high leverage" if is_remote(fit, position) else "pulls hard"
    if isinstance(fit, Fit) and is_remote(fit, position):
        place = f"lies far from the other values of {fit.x_variable.name}"
    meaning = f"The {noun} leans on one point: {fit.rows.name(position)} {place}. "
    meaning += effect_of(subject, positions, others := without(subject, positions))
    then = "collect more data like it" if others is None else f"report the {noun} with and without it"
    return inquiry.conclude("concern", meaning, f"Check that point, and {then}.")


def is_remote(fit: LeastSquares, position: int) -> bool:
    h = leverages(fit)[position]
    return bool(h >= FULL_LEVERAGE or h > max(HIGH_LEVERAGE, 3 * fit.parameters / fit.n))


def high_leverage(subject: Subject, position: int) -> str:
    """Why this point's leverage is high, or "" if it is not."""
    if not isinstance(fit := subject.own, LeastSquares) or not is_remote(fit, position):
        return ""
    if fit.weights is not None and fit.weights[position] > fit.weights.mean():
        return "it has a large weight"
    return f"its {'predictors are' if subject.noun == 'model' else f'{fit.x_variable.name} is'} far from the rest"


def influential_point(fit: LeastSquares) -> int | None:
    if is_remote(fit, position := largest(leverages(fit))):
        return position
    distances = cooks_distances(fit)
    return largest(distances) if distances.max() > LARGE_COOKS_DISTANCE and fit.n >= FEWEST_FOR_COOK else None


def row_numbers(fit: Regression, positions: Positions) -> list[int]:
    return (fit.rows.kept[positions] + 1).tolist()


def named(fit: Regression, positions: Positions) -> str:
    """'Holiday and row 3', or 'rows 3, 5 and 8'. The last is always named, since '1 more' is no shorter."""
    shown = positions if len(positions) <= MOST_NAMED + 1 else positions[:MOST_NAMED]
    names, numbers = [fit.rows.name(position) for position in shown], row_numbers(fit, shown)
    if len(names) > 2 and names == [f"row {row}" for row in numbers]:
        return f"rows {listed([*map(str, numbers)], len(positions))}"
    return listed(names, len(positions))


def without(subject: Subject, positions: Positions) -> Fit | Model | None:
    """The same model for the other points, if they allow one."""
    return if_possible(subject.given.without, row_numbers(subject.own, positions))


def effect_of(subject: Subject, positions: Positions, others: Fit | Model | None) -> str:
    fit, opening = subject.given, "Without it" if len(positions) == 1 else "Without them"
    if others is None:
        return f"{opening} no {'slope' if subject.noun == 'line' else subject.noun} could be estimated and checked."
    if subject.is_curved:  # no one coefficient says where a curve goes
        moves = fit.fitted.to_numpy()[np.isin(fit.rows.kept, others.rows.kept)] - others.fitted.to_numpy()
        return f"{opening} the other fitted values move by up to {number(np.abs(moves).max(), 3)}."
    # A slope that is only rounding noise must read as 0 on every machine.
    before, after = (number(0.0 if is_flat(f) else f.b1, 3) for f in (fit, others))
    return f"{opening} the slope {f'stays at {before}' if before == after else f'goes from {before} to {after}'}."
