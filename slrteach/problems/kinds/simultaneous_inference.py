"""Problems on chapter 6: families of intervals."""

from math import sqrt

from slrteach.display.text import listed, number
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Number, Slip
from slrteach.homework.standard.common import asked
from slrteach.homework.standard.quantiles import PRINTED
from slrteach.homework.standard.simultaneous_inference import (
    Family,
    b_for_both_coefficients,
    band_limit,
    coefficient_limit,
    multiplied,
    one_for_family,
    prediction_limit,
    risk_for_confidence,
    working_hotelling_w,
)
from slrteach.homework.standard.slips import share_for_percentage
from slrteach.homework.standard.start import SIDES, Estimate, standard_error
from slrteach.problems.kind import kind, require, shown
from slrteach.problems.kinds.common import estimate_at
from slrteach.problems.kinds.simultaneous_inference_choices import (
    choose_the_multiplier,
    read_the_joint_region,
    sampled_line,
)
from slrteach.problems.printed_tables import f_table, rows_around, t_table
from slrteach.problems.problem import Problem, Table
from slrteach.problems.studies import STUDIES, Study

__all__ = ["choose_the_multiplier", "read_the_joint_region"]

_AREAS = (0.9, 0.95, 0.975, 0.9875, 0.99, 0.995, 0.9975, 0.999)


def family_bound(g: int, each: float) -> Number:
    """The levels are percentages."""
    risk = 100 - each
    bound = 100 - g * risk
    return Number(
        "the family confidence",
        bound,
        tolerance=0.006,
        slips=[
            multiplied(100 * (each / 100) ** g, subtle=True),
            one_for_family(each),
            risk_for_confidence(g * risk),
            Slip("one tail of each interval", 100 - g * risk / 2, "An interval can miss on either side."),
            share_for_percentage(bound / 100),
        ],
        hint="Start from the chance that one interval misses. How large can the chance of at least one miss be?",
        section="6.1",
        working=f"Each interval misses with a chance of {number(risk)}%. The chance of at least one miss is at most "
        f"{g} × {number(risk)}% = {number(g * risk)}%. So the family confidence is at least {number(bound)}%.",
    )


@kind("6.1", "What a family of intervals promises", cases=[90, 95])
def family_confidence(draws: Draws, wanted: int) -> Problem:
    study, g, each = draws.choice(STUDIES), draws.integer(2, 8), draws.choice([90, 95, 96, 97, 98, 99])
    bound, risk = family_bound(g, each), 100 - wanted
    require(55 < bound.key < wanted - 1, "the family is hopeless, or good enough already")
    level = 100 - risk / g
    needed = Number(
        "the statement confidence",
        level,
        prompt=f"The report should promise at least {wanted}% for all {g} together. If they share the risk equally, "
        "what confidence does each interval need, as a percentage?",
        tolerance=0.006,
        slips=[
            Slip(
                "the area for t given as the confidence",
                100 - risk / (2 * g),
                "Halving for the two tails comes later, when you look up t. The confidence counts both tails.",
            ),
            Slip("the family's own level", wanted, "Each interval must be surer than the family is."),
            risk_for_confidence(risk / g, advice="That is each interval's chance of a miss."),
            Slip("the confidence shared out", wanted / g, "It is the chance of a miss that is shared out."),
            multiplied(100 * (wanted / 100) ** (1 / g), subtle=True),
            share_for_percentage(level / 100),
        ],
        hint="How much risk may the whole family run? Start from that.",
        section="6.1",
        working=f"The family may run a risk of {risk}%, so each interval gets {risk}%/{g} = {number(risk / g)}%. Each "
        f"needs a confidence of {number(level)}%, so the report's intervals must be made wider.",
    )
    prompt = (
        f"How much confidence can you promise that all {g} are right, however they depend on each other? Give a "
        "percentage."
    )
    return Problem(
        f"{study.opening(draws.integer(12, 40))} The report gives {g} intervals for the mean {study.y}, at different "
        f"values of X. Each has {each}% confidence.",
        [asked(bound, prompt), needed],
    )


@kind("6.2", "Joint limits for both coefficients", cases=[(which, side) for which in (0, 1) for side in SIDES])
def joint_coefficient_limits(draws: Draws, case: tuple[int, str]) -> Problem:
    (which, side), study, n = case, draws.choice(STUDIES), draws.integer(8, 18)
    line, family = sampled_line(draws, study, n), Family(draws.choice([0.1, 0.05, 0.02]), n - 2, PRINTED)
    estimates, variances = [shown(line.b0), shown(line.b1)], [shown(line.se_mean(0) ** 2), shown(line.se_b1**2)]
    require(variances[1] > 0.0002, "a variance has too many zeros to read")
    se, name = sqrt(variances[which]), ["intercept β0", "slope β1"][which]
    limit = coefficient_limit(family, which, estimates[which], se, side)
    require(abs(limit.key) > se / 2, "the limit is near 0")
    return Problem(
        f"{study.opening(n)} The report needs an interval for the intercept and another for the slope, with at least "
        f"{1 - family.alpha:.0%} confidence that both are right. The two share the risk equally.",
        [
            asked(b_for_both_coefficients(family), "How many standard errors does each interval reach on either side?"),
            asked(
                limit,
                f"What is the {side} limit for the {name}?",
                working=f"s{{b{which}}} = √{number(variances[which])} = {number(se)}\n{limit.working}",
            ),
        ],
        given=dict(zip(["b0", "b1", "s²{b0}", "s²{b1}"], estimates + variances, strict=True)),
        tables=[_t_lines(draws, family, 2)],
    )


@kind("6.3", "A band for the whole line", cases=list(SIDES))
def band_for_the_line(draws: Draws, side: str) -> Problem:
    study, n = draws.choice(STUDIES), draws.integer(8, 16)
    mean, family = _estimate(draws, study, n, is_new=False), Family(draws.choice([0.1, 0.05]), n - 2, PRINTED)
    multiplier, rows = working_hotelling_w(family), rows_around(draws, family.df)
    return Problem(
        f"{study.opening(n)} A chart will give limits for the mean {study.y}. They must hold for every X at once, "
        f"with {1 - family.alpha:.0%} confidence.",
        [
            asked(
                multiplier,
                "How many standard errors do the limits lie on either side of the line?",
                hint=f"Limits for every X at once are the Working–Hotelling band. {multiplier.hint}",
            ),
            asked(band_limit(family, mean, side), f"What is the chart's {side} limit at X = {mean.at}?"),
        ],
        given=_figures(mean),
        tables=[f_table(1 - tail, (1, 2, 3), rows) for tail in draws.shuffled([family.alpha, family.alpha / 2])],
    )


@kind("6.4", "Limits for several new observations", cases=list(SIDES))
def several_predictions(draws: Draws, side: str) -> Problem:
    study, n = draws.choice(STUDIES), draws.integer(8, 16)
    # For these, α/(2g) is an area that a table would have.
    alpha, g = draws.choice([(0.1, 2), (0.1, 4), (0.1, 5), (0.05, 2), (0.05, 5)])
    new, family = _estimate(draws, study, n, is_new=True), Family(alpha, n - 2, PRINTED)
    x, limit = new.at, prediction_limit(family, g, new, side)
    others = draws.shuffled(at for at in range(study.low + 1, study.high) if at != x)[: g - 1]
    require(limit.key > new.height / 5, "the limit is near 0")
    first_df1 = max(1, g - draws.integer(0, 2))
    return Problem(
        f"{study.opening(n)} There will be {g} new {study.items}, with X = "
        f"{listed([*map(str, sorted([x, *others]))])}. Each needs limits for its own {study.y}, with at least "
        f"{1 - alpha:.0%} confidence that the {g} intervals are right together.",
        [
            asked(
                standard_error(new),
                f"What standard error do the limits for the {study.item} with X = {x} need?",
                section="6.4",
            ),
            asked(
                limit,
                f"Use the smaller of the two multipliers that suit this family. What is that {study.item}'s {side} "
                "limit?",
                section="6.4",
            ),
        ],
        given=_figures(new),
        tables=[
            _t_lines(draws, family, g),
            f_table(1 - alpha, range(first_df1, first_df1 + 3), rows_around(draws, family.df)),
        ],
    )


def _estimate(draws: Draws, study: Study, n: int, *, is_new: bool) -> Estimate:
    line = sampled_line(draws, study, n)
    # Near X̄, a slip in the bracket would hardly show.
    share = 0.5 + draws.choice([-1, 1]) * draws.uniform(0.2, 0.42)
    return estimate_at(line, round(study.low + share * (study.high - study.low)), is_new=is_new)


def _figures(line: Estimate) -> dict[str, float]:
    return {"b0": line.b0, "b1": line.b1, "MSE": line.mse, "X̄": line.x_mean, "Sxx": line.sxx}


def _t_lines(draws: Draws, family: Family, g: int) -> Table:
    needed = {family.area(1), family.area(2), family.area(g)}
    spare = draws.shuffled(area for area in _AREAS if area not in needed)
    return t_table(rows_around(draws, family.df), sorted([*needed, *spare][:4]))
