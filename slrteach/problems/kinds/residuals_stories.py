"""Problems on chapter 1 in which the story matters as much as the residuals: outliers and omitted predictors."""

from dataclasses import dataclass
from math import sqrt

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import number
from slrteach.homework.builtin.screening import RoughLine, centred, correlation, rms
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Slip
from slrteach.homework.standard.common import asked, yes_or_no
from slrteach.homework.standard.residuals import OUTLIER_LIMIT, outlier_by_the_rule
from slrteach.homework.standard.slips import Misreadings
from slrteach.plot.residual_plots import residuals
from slrteach.plot.style import retitle
from slrteach.problems.kind import kind, require, shown
from slrteach.problems.kinds.common import STUDY_OF
from slrteach.problems.kinds.residuals_readings import SIGNS, centres_by_thirds, reading, tenths
from slrteach.problems.kinds.residuals_samples import N, is_even_band
from slrteach.problems.problem import Problem
from slrteach.problems.studies import Study
from slrteach.stats.fit import fit

# The side of the line, a reason to belong to another population, and an ordinary reason to be far out.
ODD_ONES = {
    "trips": (1, "The line is for taxi rides, and this was a coach tour filed with them", "it met heavy traffic"),
    "batches": (
        -1,
        "The line is for shaping by hand, and this batch was done by machine",
        "the dough was easy to work",
    ),
    "saplings": (-1, "The line is for birches, and this sapling is a dwarf willow", "it has grown slowly"),
    "flats": (1, "The line is for homes, and this flat is used as a catering kitchen", "its tenants like it warm"),
    "cows": (-1, "The line is for the farm's Holsteins, and this is a neighbour's Jersey", "she is a poor milker"),
    "jobs": (1, "The line is for plain walls, and this job was a mural", "the walls needed extra care"),
}
CORRECT, DROP, CHECK, KEEP = (
    "Change its Y, and fit the line again",
    "Leave it out, and say why",
    "Go back to its record before deciding",
    "Keep it in the data as it stands",
)
STEPS: Misreadings = {
    CORRECT: (
        "a value changed without proof",
        "Change a value only when you know it is wrong, and know the right one.",
    ),
    DROP: (
        "a point dropped too readily",
        "A better R² is no reason. Drop a point known to be from another population, or wrong beyond repair.",
    ),
    CHECK: ("a check that has been made", "Read the story again. What is already known about this point?"),
    KEEP: ("a point kept too readily", "Keep a doubtful point once you know that it is right, and that it belongs."),
}
# What is known, and not the rule, settles the step. So three of the steps come with either verdict.
_OUTLIER_CASES = [
    *((step, is_beyond) for step in (CORRECT, DROP) for is_beyond in (True, False, False)),
    *((KEEP, is_beyond) for is_beyond in (True, True, False)),
    *[(CHECK, True)] * 3,
]


@kind("1.6", "An outlier, and what to do about it", cases=_OUTLIER_CASES, judgement=True)
def outlier_next_step(draws: Draws, case: tuple[str, bool]) -> Problem:
    study, n, (step, is_beyond) = STUDY_OF[draws.choice(list(ODD_ONES))], draws.integer(28, 45), case
    side, stranger, ordinary = ODD_ONES[study.items]
    x, errors, odd = study.spread_x(draws, n), [0.8 * draws.normal() for _ in range(n)], draws.integer(n // 3, n - 4)
    errors[odd] = side * (draws.uniform(3.6, 5) if is_beyond else draws.uniform(2, 2.4))
    y = study.sample(draws, x, errors)[study.y].tolist()
    line = RoughLine(x, y)
    e, mse = round(line.e[odd], 1), shown(line.s**2)
    e_star = e / sqrt(mse)
    require(abs(e_star) > 3.4 if is_beyond else 2.1 < abs(e_star) < 2.65, "the verdict is not clearly the one wanted")
    require(sorted(map(abs, line.e))[-2] < min(abs(e) - 0.1, 2.5 * line.s), "another point is far out too")

    r_squared, without = correlation(x, y) ** 2, correlation(x[:odd] + x[odd + 1 :], y[:odd] + y[odd + 1 :]) ** 2
    require(without > r_squared + 0.002, "dropping the point would not tempt anyone")
    true_y = y[odd] - e + draws.uniform(-0.6, 0.6) * study.sigma
    known, why = {
        CORRECT: (
            f"Its Y was typed in as {y[odd]:.1f}, but the notes made at the time say {true_y:.1f}.",
            f"The mistake is known, and so is the right value. Put {true_y:.1f} in place of {y[odd]:.1f}, whatever the "
            "rule says. Dropping the point would waste a good measurement.",
        ),
        DROP: (
            f"Its figures prove to be right. {stranger}.",
            f"This {study.item} is known to come from another population. That, and not its residual or R², is the "
            "reason to leave it out. The report should say so.",
        ),
        CHECK: (
            "A colleague feels sure that it is a typing mistake, but has not seen the notes made at the time.",
            "A colleague's guess is not knowledge. The rule says to check such a point, and the notes may show whether "
            "it is a mistake, from another population or just unusual.",
        ),
        KEEP: (
            f"Its figures prove to be right: {ordinary}, as happens now and then.",
            f"It has been checked, and such {study.items} are part of what the line must describe. Without it, the "
            "predictions would look more precise than they are."
            + (" You can report the fit without it as well." if is_beyond else ""),
        ),
    }[step]
    verdict = outlier_by_the_rule(e_star, study.item)
    if is_beyond:
        slip = Slip("e* misjudged", "no", "Divide e by the square root of MSE, and then ignore its sign.")
    else:
        slip = Slip("the wrong yardstick", "yes", f"The limit is ±{OUTLIER_LIMIT}, not ±2, and it is for e*, not e.")
    return Problem(
        f"{study.opening(n)} One {study.item} lies furthest from the line, with the residual e. Leaving it out would "
        f"raise R² from {r_squared:.3f} to {without:.3f}.\n\n{known}",
        [
            asked(
                verdict,
                "As the data stand, is it an outlier by the course's rule of thumb?",
                more_slips=[slip],
                working=f"e* = e/√MSE = {number(e)}/√{number(mse)} = {number(e_star)}\n{verdict.working}",
            ),
            reading(
                draws,
                "the next step for a far point",
                step,
                STEPS,
                prompt="What is the best next step?",
                hint=f"Set the residual aside. What is known about this {study.item}, and what is only suspected?",
                section="1.6",
                working=why,
            ),
        ],
        given={"e": e, "MSE": mse},
    )


@dataclass(frozen=True)
class Omitted:
    """A variable that could go either way with Y. It has two `levels`, or else takes values across its `span`."""

    items: str
    name: str
    more: str
    unit: str = ""
    span: tuple[float, float] = (0, 1)
    levels: tuple[str, ...] = ()

    @property
    def column(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name


APART_FROM_X = (
    Omitted("trips", "driver's age", "with older drivers", "years", (22, 64)),
    Omitted("batches", "room temperature", "in a warmer room", "°C", (17, 28)),
    Omitted("saplings", "soil pH", "at a higher pH", span=(5.5, 7.5)),
    Omitted("runs", "stirring time", "with longer stirring", "minutes", (5, 30)),
    Omitted("batches", "shift", "on the late shift", levels=("early", "late")),
    Omitted("saplings", "compost", "in coir compost", levels=("bark", "coir")),
    Omitted("parcels", "depot", "at the south depot", levels=("north", "south")),
    Omitted("trees", "hillside", "on the west hillside", levels=("east", "west")),
)
TIED_TO_X = (
    Omitted("trips", "number of junctions", "with more junctions", span=(8, 70)),
    Omitted("saplings", "pot size", "in larger pots", "litres", (2, 20)),
    Omitted("flats", "window area", "with larger windows", "m²", (5, 18)),
    Omitted("parcels", "volume", "for bulkier parcels", "litres", (10, 120)),
)


@kind("1.8", "A variable that was left out", cases=[(1, False), (-1, False), (0, False), (0, True)], judgement=True)
def read_omitted_variable(draws: Draws, case: tuple[int, bool]) -> Problem:
    effect, is_tied = case
    omitted = draws.choice(TIED_TO_X if is_tied else APART_FROM_X)
    study = STUDY_OF[omitted.items]
    x, shares, errors = _with_omitted(draws, study, omitted, effect, is_tied)
    low, high = omitted.span
    values = [omitted.levels[int(share)] if omitted.levels else low + (high - low) * share for share in shares]
    line = fit(study.sample(draws, x, errors).assign(**{omitted.column: values}), x=study.x, y=study.y)

    if omitted.levels:
        link = f"The {' and '.join(omitted.levels)} groups have much the same values of X."
        means = tenths(*(line.e[np.array(shares) == level].mean() for level in (0, 1)))
        seen = f"For {' and '.join(omitted.levels)}, the residuals average {means} {study.y_unit}."
    else:
        link = f"Its correlation with X is {correlation(x, shares):z.2f}."
        seen = centres_by_thirds(line, study, shares)
    if effect:
        slip = Slip(
            "a pattern overlooked", "no", f"Ask whether knowing the {omitted.name} tells you a residual's sign."
        )
    else:
        slip = Slip("chance taken for a pattern", "yes", "Look for a shift in the whole cloud, not in a few points.")
    higher, lower = (f"At the same X, Y tends to be {way} {omitted.more}" for way in ("higher", "lower"))
    small, hidden = "Any effect that it has on Y seems to be small", "It could have a large effect that this plot hides"
    conclusion = {1: higher, -1: lower, 0: hidden if is_tied else small}[effect]
    why = {
        higher: f"The residuals, Y − Ŷ, are higher {omitted.more}. Add the {omitted.name} to the model.",
        lower: f"The residuals, Y − Ŷ, are lower {omitted.more}. Add the {omitted.name} to the model.",
        small: f"The {omitted.name} has little to do with X, so a large effect would have been left in the residuals. "
        "None shows, so the plot gives no reason to add it.",
        hidden: f"The {omitted.name} moves closely with X, so the line would give X the credit for both and leave "
        "little in the residuals. A flat plot does not clear it. To be sure, add it and see.",
    }[conclusion]
    direction = ("the direction misread", SIGNS) if effect else ("chance taken for a pattern", slip.advice)

    def draw(ax: Axes) -> None:
        if omitted.levels:
            residuals(line, by=omitted.column, ax=ax)
        else:
            # With its unit, the usual title would be too long.
            retitle(residuals(line, against=omitted.column, ax=ax), f"Residuals against {omitted.name}")

    return Problem(
        f"{study.opening(N)} The {omitted.name} was recorded too, but not used. {link}",
        [
            yes_or_no(
                "a pattern in an omitted variable",
                bool(effect),
                slips=[slip],
                prompt=f"Do the residuals show a clear pattern with the {omitted.name}?",
                hint=f"Are the residuals higher {omitted.more}, or lower, or at about the same height?",
                section="1.8",
                working=f"{seen} That is a {'large' if effect else 'small'} shift beside the scatter, which is "
                f"√MSE = {tenths(line.s)}.",
            ),
            reading(
                draws,
                "what an omitted variable does",
                conclusion,
                {
                    higher: direction,
                    lower: direction,
                    small: (
                        "a variable cleared too soon",
                        "That needs a flat plot, and also a variable that does not move closely with X.",
                    ),
                    hidden: (
                        "a plot doubted without cause",
                        "The line can hide an effect when the variable moves closely with X. Does this one?",
                    ),
                },
                prompt=f"What can you conclude about the {omitted.name}?",
                hint="Use the story as well as the plot. Could the line have taken up this variable's effect?",
                section="1.8",
                working=why,
            ),
        ],
        plots=[draw],
    )


def _with_omitted(
    draws: Draws, study: Study, omitted: Omitted, effect: int, is_tied: bool
) -> tuple[list[int], list[float], list[float]]:
    """X, the omitted variable on a scale from 0 to 1, and the errors."""
    x = study.spread_x(draws, N)
    if is_tied:
        shares = [study.share(at) + draws.uniform(-0.08, 0.08) for at in x]
    elif omitted.levels:
        shares = [level for _ in range(N // 4) for level in draws.shuffled([0.0, 0.0, 1.0, 1.0])]
    else:
        shares = draws.shuffled((k + draws.uniform(0, 1)) / N for k in range(N))
        require(abs(correlation(x, shares)) < 0.15, "the variable moves with X")
    rise = effect * 0.9 / rms(centred(shares))
    errors = [0.6 * draws.normal() + rise * share for share in centred(shares)]
    e = RoughLine(x, errors).e
    if effect:
        require(effect * correlation(shares, e) > 0.8 and max(map(abs, e)) < 2.5 * rms(e), "the pattern is not plain")
    elif omitted.levels:
        first, second = (rms([one for one, at in zip(e, shares, strict=True) if at == level]) for level in (0, 1))
        is_alike = abs(correlation(shares, e)) < 0.1 and 0.75 < first / second < 1.33
        require(is_alike and is_even_band(x, e), "the groups differ")
    else:
        require(is_even_band(shares, e), "the plot is not flat")
    return x, shares, errors
