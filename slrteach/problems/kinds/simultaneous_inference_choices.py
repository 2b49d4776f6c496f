"""Problems on chapter 6 that ask for judgement: which multiplier, and what the joint region says of a rule."""

from dataclasses import dataclass, replace
from math import sqrt

from slrteach.display.text import number
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Number, Slip
from slrteach.homework.standard.common import asked
from slrteach.homework.standard.quantiles import EXACT
from slrteach.homework.standard.simultaneous_inference import Family, draw_rule
from slrteach.homework.standard.slips import mean_for_new, new_for_mean
from slrteach.problems.kind import kind, one_of, require, shown
from slrteach.problems.problem import Problem, Table
from slrteach.problems.studies import STUDIES, Study
from slrteach.stats.fit import fit
from slrteach.stats.least_squares import Line, least_squares

MULTIPLIERS = {"t": "the unadjusted t", "B": "Bonferroni's B", "W": "Working–Hotelling's W", "S": "Scheffé's S"}
READINGS = {
    "agrees": "Each of its numbers is plausible alone, and so is the pair.",
    "corner": "Each of its numbers is plausible alone, but the pair is not.",
    "intercept": "Its slope is plausible alone, but its intercept is not.",
    "slope": "Its intercept is plausible alone, but its slope is not.",
}


@dataclass(frozen=True)
class Need:
    """The multipliers that keep a promise, and why the others do not."""

    allowed: str
    reason: str
    slip: str
    advice: str


NEEDS = {
    "each alone": Need(
        "tBS",
        "Each interval has only its own promise to keep, so there is no risk to share out.",
        "a family where none is needed",
        "Look at what is promised. Must the intervals all be right together?",
    ),
    "means": Need(
        "BW",
        "These are means at levels chosen in advance, so both B and W keep the promise.",
        "the multiplier for new observations",
        "These intervals are for means. See which two multipliers belong to those.",
    ),
    "every X": Need(
        "W",
        "No g can count every X. It is W that covers the whole line at once.",
        "a multiplier that counts the intervals",
        "It protects g intervals that are listed in advance. Could you list these?",
    ),
    "picked later": Need(
        "W",
        "The data chose this X, and a multiplier for an X fixed in advance makes no promise about it. W covers every "
        "X at once, so it covers this one.",
        "an X from the data treated as fixed in advance",
        "That multiplier needs X to be chosen before the Y values are seen.",
    ),
    "new": Need(
        "BS",
        "These are new observations, so the choice is between B and S.",
        "a band for the line used for new observations",
        "That multiplier covers means. Each new observation brings an error of its own.",
    ),
}
# Each need comes with the sizes of family that suit it. S beats B clearly only on one degree of freedom.
_CASES = [
    *[("each alone", (3, 4, 5, 6))] * 3,
    ("means", (2,)),
    *[("new", (3, 4, 5, 6, 8))] * 2,
    ("means", (6, 8, 10)),
    ("every X", (1,)),
    ("picked later", (1,)),
    ("pilot", (3, 4)),
]


def sampled_line(draws: Draws, study: Study, n: int) -> Line:
    x = study.spread_x(draws, n)
    return least_squares(*study.sample(draws, x).to_numpy(float).T)


def candidates(family: Family, g: int) -> dict[str, float]:
    return {"t": round(family.t, 3), "B": round(family.b(g), 3), "W": round(family.w, 3), "S": round(family.s(g), 3)}


def best_multiplier(need_name: str, values: dict[str, float]) -> Choice:
    need = NEEDS[need_name]
    best = min(need.allowed, key=values.__getitem__)

    def slip(symbol: str) -> Slip:
        if symbol == "t" and need_name != "picked later":
            advice = "That keeps each interval's own promise, but not the promise that all are right together."
            return Slip("no allowance for the family", MULTIPLIERS[symbol], advice)
        if symbol in need.allowed and best != "t":
            advice = "That keeps the promise, but so does a smaller one. Compare them at your g."
            return Slip("wider than it need be", MULTIPLIERS[symbol], advice)
        return Slip(need.slip, MULTIPLIERS[symbol], need.advice)

    rivals = "".join(f", which beats {one} = {values[one]:.3f}" for one in need.allowed if best not in (one, "t"))
    return Choice(
        "the choice of multiplier",
        MULTIPLIERS[best],
        options=[MULTIPLIERS[symbol] for symbol in values],
        slips=[slip(symbol) for symbol in values if symbol != best],
        hint="First cross out the multipliers that cannot keep this promise. Only then compare sizes.",
        section="6.5",
        working=f"{need.reason} Use {best} = {values[best]:.3f}{rivals}.",
    )


@kind("6.5", "Choosing a multiplier", cases=_CASES, judgement=True)
def choose_the_multiplier(draws: Draws, case: tuple[str, tuple[int, ...]]) -> Problem:
    is_pilot, study, g = case[0] == "pilot", draws.choice(STUDIES), draws.choice(case[1])
    need, n = ("new", 3) if is_pilot else (case[0], draws.integer(10, 26))
    # A first trial of three is worth making only where the scatter is small.
    line = sampled_line(draws, replace(study, sigma=study.sigma / 6) if is_pilot else study, n)
    require(line.mse > (study.sigma / 20) ** 2, "the line fits too well to believe")
    family, x = Family(draws.choice([0.05, 0.1]), n - 2, EXACT), draws.integer(study.low + 2, study.high - 2)
    is_new = need == "new" or (need == "each alone" and draws.choice([True, False]))
    values, se_mean, se_new = candidates(family, g), shown(line.se_mean(x)), shown(line.se_prediction(x))
    choice = best_multiplier(need, values)
    multiplier = next(values[symbol] for symbol, name in MULTIPLIERS.items() if name == choice.key)
    se, symbol = (se_new, "s{pred}") if is_new else (se_mean, "s{Ŷh}")
    margin = Number(
        "an interval's margin",
        multiplier * se,
        prompt=f"With that multiplier, how far does the interval at X = {x} reach on each side of Ŷh?",
        slips=[
            mean_for_new(multiplier * se_mean) if is_new else new_for_mean(multiplier * se_new),
            Slip("the whole width", 2 * multiplier * se, "Give the distance from Ŷh to one limit."),
            *(
                Slip("another multiplier", value * se, "Look again at which one this promise needs.", subtle=True)
                for value in sorted({*values.values()} - {multiplier})
            ),
        ],
        hint="Is this interval for a mean, or for one new observation? That settles the standard error.",
        section="6.5",
        working=f"The interval is for {'a new observation' if is_new else 'a mean'}, so it needs {symbol}. It reaches "
        f"{multiplier:.3f} × {number(se)} = {number(multiplier * se)} {study.y_unit} on each side."
        + " It is only with very few degrees of freedom that S beats B."
        * is_pilot,
    )
    # B is t at g = 1, and S is W at g = 2. Such a row would make a second option right.
    tied = {"each alone": 1, "every X": 2, "picked later": 2}.get(need)
    sizes = sorted([g, *draws.shuffled(size for size in (1, 2, 3, 4, 5, 6, 8, 10) if size not in (g, tied))[:3]])
    rows = [[str(size), *(f"{value:.3f}" for value in candidates(family, size).values())] for size in sizes]
    wish = _wish(study, need, g, f"{1 - family.alpha:.0%}", is_new, x, round(line.height(x)))
    return Problem(
        f"{study.opening(n)} {'It is only a first trial. ' * is_pilot}{wish}",
        [asked(choice, "Which multiplier gives the narrowest limits that keep this promise?"), margin],
        given={f"s{{Ŷh}} at {x} {study.x_unit}": se_mean, f"s{{pred}} at {x} {study.x_unit}": se_new},
        tables=[Table(f"Multipliers for g intervals, with α = {family.alpha:.2f}", [["g", *MULTIPLIERS], *rows])],
    )


def _wish(study: Study, need: str, g: int, level: str, is_new: bool, x: int, height: int) -> str:
    if need == "every X":
        return (
            f"A chart will give limits for the mean {study.y} at whatever X a reader looks up. There must be {level} "
            "confidence that the whole chart is right."
        )
    if need == "picked later":
        return (
            f"The fitted line turns out to reach a target of about {height} {study.y_unit} at X = {x}. For that "
            f"reason, limits are now wanted for the mean {study.y} there, with {level} confidence."
        )
    targets = (
        f"the {study.y} of each of {g} new {study.items}"
        if is_new
        else f"the mean {study.y} at {g} values of X, which were chosen in advance"
    )
    promise = (
        f"Each interval will be used by itself, and needs {level} confidence of its own."
        if need == "each alone"
        else f"There must be {level} confidence that the intervals are right together."
    )
    return f"Limits are wanted for {targets}. {promise}"


@kind("6.2", "A rule and the joint region", cases=list(READINGS), judgement=True)
def read_the_joint_region(draws: Draws, place: str) -> Problem:
    # Where X stays far from 0, the ellipse is too thin to hold a star.
    study, n = draws.choice([one for one in STUDIES if one.low < 0.24 * one.high]), draws.integer(12, 24)
    data, family = study.sample(draws, study.spread_x(draws, n)), Family(draws.choice([0.05, 0.1]), n - 2, EXACT)
    line, side = least_squares(*data.to_numpy(float).T), draws.choice([-1, 1])
    # The rule's distances from b0 and b1, as shares of the way to the rectangle's edges.
    near, far = draws.uniform(-0.5, 0.5), side * draws.uniform(1.3, 1.6)
    across, up = {
        "agrees": (near, -near),
        "corner": (side * draws.uniform(0.4, 0.7), side * draws.uniform(0.4, 0.7)),
        "intercept": (far, near),
        "slope": (near, far),
    }[place]
    b0_reach, b1_reach = family.b(2) * line.se_mean(0), family.b(2) * line.se_b1
    b0, b1 = shown(line.b0 + across * b0_reach, 2), shown(line.b1 + up * b1_reach, 2)
    require(b0 > 0, "the rule starts below zero")
    moved = max(abs((b0 - line.b0) / b0_reach - across), abs((b1 - line.b1) / b1_reach - up))
    require(moved < 0.08, "rounding moves the star towards an edge")
    gap_at_centre = b0 + b1 * line.x_centre - line.y_centre
    radius = sqrt((n * gap_at_centre**2 + line.sxx * (b1 - line.b1) ** 2) / line.mse) / family.w
    require(radius < 0.55 if place == "agrees" else radius > 1.6, "the star is near the ellipse's edge")
    return Problem(
        f"{study.opening(n)} An old rule of thumb says that the mean of Y is {number(b0)} + {number(b1)}X. The plot "
        "marks that rule with a star. The rectangle is made of the joint intervals for β0 and β1, and the ellipse is "
        "the exact region for the pair.",
        [_reading(draws, place)],
        plots=[lambda ax: draw_rule(ax, fit(data, x=study.x, y=study.y), family.alpha, b0, b1)],
    )


def _reading(draws: Draws, place: str) -> Choice:
    def slip(other: str) -> Slip:
        if {place, other} == {"intercept", "slope"}:
            name, advice = "the axes swapped", "The intercept is read across the plot, and the slope up it."
        elif other in ("intercept", "slope"):
            name = "a number ruled out from inside its interval"
            advice = "To judge one number alone, compare it with the two edges of the rectangle on its own axis."
        elif place in ("intercept", "slope"):
            name = "one interval not checked"
            advice = "Compare the star with all four edges of the rectangle, and not just with two."
        elif place == "corner":
            name = "the rectangle taken for the exact region"
            advice = "b0 and b1 are correlated, so the pair has to be judged by the ellipse."
        else:
            name = "the pair ruled out too quickly"
            advice = "A rule need not match the estimates. Is the star inside the dashed outline, or outside it?"
        return Slip(name, READINGS[other], advice)

    outside = "So the data speak against the rule, which needs both of its numbers."
    working = {
        "agrees": "The star is inside the rectangle, and inside the ellipse too. The data agree with the rule, though "
        "that does not prove it: they agree with the other pairs in the ellipse as well.",
        "corner": "The star is inside the rectangle, so each number is in its interval. But it is well outside the "
        "ellipse: both numbers are off in the same direction, and their effects add up. So the data speak against "
        "the rule.",
        "intercept": f"The star is level with the rectangle, but off to one side of it. {outside}",
        "slope": f"The star is between the rectangle's two sides, but not between its top and bottom. {outside}",
    }[place]
    return one_of(
        draws,
        "reading the joint region",
        READINGS[place],
        [slip(other) for other in READINGS if other != place],
        prompt="What do the data say about the rule?",
        hint="Check the star against the rectangle, first across and then up. Then look at the ellipse.",
        section="6.2",
        working=working,
    )
