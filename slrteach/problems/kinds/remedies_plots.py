"""Problems on sections 5.5 and 5.7 in which residual plots decide what to do, or what to trust."""

from dataclasses import dataclass
from math import log, sqrt

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import number
from slrteach.homework.builtin.screening import RoughLine, correlation
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Plot, Slip
from slrteach.homework.standard.remedies import sandwich_for_prediction
from slrteach.homework.standard.slips import funnel_missed
from slrteach.plot import marks
from slrteach.plot.one_column import draw_sequence
from slrteach.plot.residual_plots import draw_groups
from slrteach.plot.style import labelled, legend
from slrteach.problems.kind import kind, one_of, require, shown
from slrteach.problems.kinds.common import STUDY_OF
from slrteach.problems.kinds.remedies_series import SERIES, normal_errors
from slrteach.problems.problem import Problem
from slrteach.problems.studies import Study
from slrteach.stats.least_squares import least_squares, slope_weights
from slrteach.stats.linear_model import deleted_residuals, sandwich_covariance
from slrteach.stats.plumbing.arrays import Floats


def _residual_plots(study: Study, x: Floats, e: Floats, groups: dict[str, Floats] | None = None) -> list[Plot]:
    """Against X and against time. The rows are in time order."""

    def panel(ax: Axes, name: str, across: str) -> None:
        marks.level(labelled(ax, f"Residuals against {name}", across, f"residual ({study.y_unit})"), 0)

    def against_x(ax: Axes) -> None:
        panel(ax, "X", f"{study.x} ({study.x_unit})")
        if groups:
            draw_groups(ax, x, e, groups)
            legend(ax, "above")
        else:
            marks.points(ax, x, e, size=4.5)

    def against_time(ax: Axes) -> None:
        panel(ax, "time", study.item)
        draw_sequence(ax, np.arange(1.0, len(e) + 1), e)

    return [against_x, against_time]


def _tame_errors(draws: Draws, n: int, rho: float) -> Floats:
    """With no drift and no stray point, either of which would look like a second fault."""
    e = least_squares(np.arange(float(n)), normal_errors(draws, n, rho)).residuals
    return 2.8 * np.tanh(e / e.std() / 2.5)


def _require_only(fault: str, x: Floats, e: Floats, group: Floats | None = None) -> None:
    """This fault is unmistakable in the residuals, and there is no hint of any other."""
    line = RoughLine(x.tolist(), e.tolist())
    third = (x.max() - x.min()) / 3
    # For each: its measure, the most that looks like nothing, and the least that cannot be missed.
    measures = {
        "curve": (line.bend(), 0.2, 0.85),
        "funnel": (abs(log(line.spread_ratio(x.min() + third, x.max() - third))), 0.25, 1.15),
        "waves": (abs(2 - line.roughness()), 0.4, 1.45),
        "groups": (0 if group is None else abs(correlation(line.e, group.tolist())), 0.2, 0.85),
    }
    for name, (measure, quiet, plain) in measures.items():
        require(measure > plain if name == fault else measure < quiet, "the plots are not clear")
    largest, second = sorted(map(abs, line.e), reverse=True)[:2]
    require(largest < 1.25 * second, "a point stands out")


@dataclass(frozen=True)
class _Log:
    """What else was noted: a factor with two kinds, and one incident, which moves Y up (1) or down (−1)."""

    items: str
    factor: str
    incident: str
    direction: int


_LOGS = (
    _Log("trips", "driver", "a road was closed", 1),
    _Log("batches", "team", "a baker was called away", 1),
    _Log("runs", "reactor", "some of the product was spilt", -1),
    _Log("parcels", "packer", "the label printer jammed", 1),
)
# For each fault: its remedy, the slip of choosing that when it is not needed, and the advice.
_REMEDIES = {
    "curve": (
        "Add X² to the model.",
        "a curve where nothing bends",
        "X² helps when the middle of the band bends in the plot against X. Follow it from left to right.",
    ),
    "funnel": (
        "Use weighted least squares.",
        "weights for an even spread",
        "Weights help when the whole band widens or narrows with X. Compare its height at the two ends.",
    ),
    "waves": (
        "Model the correlation of the errors.",
        "dependence seen in a jagged plot",
        "Errors that linger make long runs above and below 0 in the plot against time.",
    ),
    "groups": (
        "Add the {factor} as a predictor.",
        "a predictor with nothing to explain",
        "It would help if one kind of mark lay mostly above 0 and the other below. See whether they mix.",
    ),
    "known cause": (
        "Give the furthest point an indicator.",
        "an indicator with no known cause",
        "That is deleting it by another name. It needs a point far from the rest, and a cause for that very point.",
    ),
    "no cause": (
        "Use a robust fit, such as Huber's.",
        "a robust fit for a fault in the whole sample",
        "A robust fit resists a few wild points. It does not mend a pattern that most of the points share.",
    ),
}


@kind("5.5", "Choosing a remedy", cases=list(_REMEDIES), judgement=True)
def choosing_a_remedy(draws: Draws, fault: str) -> Problem:
    noted, n = draws.choice(_LOGS), draws.integer(36, 46)
    study = STUDY_OF[noted.items]
    x = np.array(draws.shuffled(study.spread_x(draws, n)), dtype=float)
    share, group = (x - study.low) / (study.high - study.low), np.array(draws.shuffled(range(n))) % 2.0
    noise, side = _tame_errors(draws, n, 0.9 if fault == "waves" else 0), draws.choice([-1, 1])
    errors = {
        "curve": 0.5 * noise + 14 * side * (share - 0.5) ** 2,
        "funnel": np.tanh(noise) * (0.15 + 2.6 * share),  # A filled funnel, whose tips cannot pass for outliers.
        "groups": 0.55 * noise + 2.4 * side * group,
    }.get(fault, noise)
    _require_only(fault, x, errors, group)
    # Far out in X, an outlier would tilt the other residuals, and a robust fit might not resist it.
    far = draws.choice([row for row in range(1, n + 1) if 0.25 < share[row - 1] < 0.75])
    if fault.endswith("cause"):
        errors[far - 1] = draws.uniform(6, 7.5) * noted.direction
    e = least_squares(x, 0.8 * study.sigma * errors).residuals
    unremarkable = [row for row, size in enumerate(abs(e) / e.std(), 1) if size < 1 and abs(row - far) > 9]
    require(unremarkable, "the incident would seem to matter")
    logged = far if fault == "known cause" else draws.choice(unremarkable)

    ordinary = f"The {study.item} in the diary, number {logged}, is not far from the rest."
    reading = {
        "curve": "The residuals bend in the plot against X, so the line has the wrong shape. X² lets it bend.",
        "funnel": "The band stays centred on 0, but widens with X. Weights let the precise points count for more.",
        "waves": "The residuals run in long waves over time, so each error carries over to the next. Cochrane–Orcutt "
        "allows for that.",
        "groups": f"One {noted.factor}'s residuals lie above 0 and the other's below. An indicator for the "
        f"{noted.factor} gives each a line of its own.",
        "known cause": f"One point stands far from an even band. The plot against time shows that it is {study.item} "
        f"{far}, when {noted.incident}. The cause is known, so an indicator sets it aside and keeps it in the report.",
        "no cause": f"One point stands far from an even band. It is {study.item} {far}, and the diary says nothing "
        "about that one. With no known cause, keep it and let a robust fit give it less weight.",
    }[fault]
    # Where the cause is known a robust fit would do no harm, so it is not offered as a wrong answer.
    rivals = draws.shuffled(one for one in _REMEDIES if one != fault and (fault, one) != ("known cause", "no cause"))
    if fault == "no cause":
        rivals.sort(key=lambda one: one != "known cause")
    options = {one: remedy.format(factor=noted.factor) for one, (remedy, _, _) in _REMEDIES.items()}
    return Problem(
        f"{study.opening(n)} They are numbered in time order, and the {noted.factor} for each was A or B. The "
        f"work diary notes just one incident: for {study.item} {logged}, {noted.incident}.",
        [
            one_of(
                draws,
                "the remedy for the plots",
                options[fault],
                [Slip(_REMEDIES[one][1], options[one], _REMEDIES[one][2]) for one in rivals[:3]],
                prompt="Which remedy do the plots and the diary call for?",
                hint="Name the fault first. Look at the band's shape and width, the two kinds of mark, and the order "
                "in time. If one point stands apart, see whether the diary explains it.",
                section="5.5",
                working=reading if fault == "known cause" else f"{reading} {ordinary}",
            )
        ],
        plots=_residual_plots(study, x, e, {f"{noted.factor} A": group, f"{noted.factor} B": 1 - group}),
    )


@kind(
    "5.7",
    "Which interval can be trusted?",
    cases=[
        *(("slope", fault) for fault in ("none", "funnel", "waves")),
        ("either end", "none"),
        ("low end", "funnel"),
        ("high end", "funnel"),
    ],
    judgement=True,
)
def interval_to_trust(draws: Draws, case: tuple[str, str]) -> Problem:
    (aim, fault), study, n = case, draws.choice(SERIES), draws.integer(80, 104)
    # X moves slowly and is sparse at the top. Without that, waves or a funnel would do the usual s{b1} little harm.
    share = ((normal_errors(draws, n, 0.8).argsort().argsort() + 0.5) / n) ** 1.8
    x, errors = study.low + (study.high - study.low) * share, _tame_errors(draws, n, 0.85 if fault == "waves" else 0)
    errors *= 0.2 + 2.2 * share if fault == "funnel" else 1
    _require_only(fault, x, errors)
    line, k = least_squares(x, study.b1 * x + study.sigma * errors), slope_weights(x)
    misses = deleted_residuals(line.residuals, np.asarray(line.leverage(x)))
    usual, mended = shown(float(line.se_b1), 3), shown(sqrt(sandwich_covariance(k, k, misses)), 3)
    require(mended > 1.35 * usual if fault == "funnel" else 0.88 < mended / usual < 1.12, "the sandwich misleads")
    if aim == "slope":
        question = _trust_in_the_slope(draws, fault, usual, mended)
    else:
        is_high = draws.choice([False, True]) if aim == "either end" else aim == "high end"
        at = round(study.low + (study.high - study.low) * (0.88 if is_high else 0.06))
        question = _trust_in_a_prediction(draws, aim, f"one new {study.item} with X = {at}")
    return Problem(
        f"{study.opening(n)} X changes slowly from {study.item} to {study.item}. The software gives two standard "
        "errors for the slope.",
        [question],
        given={"b1": shown(float(line.b1)), "usual s{b1}": usual, "sandwich s{b1}": mended},
        plots=_residual_plots(study, x, line.residuals),
    )


def _trust_in_the_slope(draws: Draws, fault: str, usual: float, mended: float) -> Choice:
    options = {"none": "both of them", "funnel": "only the sandwich", "waves": "neither of them"}
    unseen = "Look for a band that changes its width with X, and for long runs in time. Is either there?"
    slips = {
        "none": [
            Slip("a funnel seen in an even band", options["funnel"], unseen),
            Slip("dependence seen in a jagged plot", options["waves"], unseen),
        ],
        "funnel": [
            funnel_missed(options["none"]),
            Slip(
                "bursts of spread taken for dependence",
                options["waves"],
                "Dependence keeps the residuals on one side of 0 for long runs. Do these keep crossing it?",
            ),
        ],
        "waves": [
            Slip(
                "agreement taken for proof",
                options["none"],
                "Two standard errors can agree because they share an assumption. Look at the plot against time.",
            ),
            Slip(
                "the sandwich taken for a cure-all",
                options["funnel"],
                "It lets the variance change from point to point. What does it still assume?",
            ),
        ],
    }
    figures = f"{number(usual)} and {number(mended)}"
    working = {
        "none": f"The band is even, with no runs in time. So the usual formula holds, and in a sample this large the "
        f"sandwich estimates the same thing: they are {figures}.",
        "funnel": f"The band widens with X, so the usual {number(usual)} is too small. There are no long runs in "
        f"time and the sample is large, so the sandwich's {number(mended)} can be used.",
        "waves": f"The residuals run in long waves. Both formulas assume independent errors, so {figures} are both "
        "likely to be too small, though they agree. The correlation must be modelled first.",
    }
    return one_of(
        draws,
        "which standard error to trust",
        options[fault],
        slips[fault],
        prompt="Which of the two would give a 95% interval for the slope that can be trusted?",
        hint="List what each standard error assumes about the errors. Then check those assumptions in the plots.",
        section="5.7",
        working=working[fault],
    )


def _trust_in_a_prediction(draws: Draws, aim: str, new: str) -> Choice:
    options = {"either end": "about right", "low end": "much too wide", "high end": "much too narrow"}
    compare = "Compare the height of the band at that X with its average height, on which MSE rests."
    if aim == "either end":
        slips = [Slip("the spread at that X misjudged", options[end], compare) for end in ("low end", "high end")]
        reading = "The band is about equally wide at every X, so MSE suits this X too, and the interval can be used."
    else:
        slips = [
            sandwich_for_prediction(options["either end"]),
            Slip("the wrong end of the funnel", options["high end" if aim == "low end" else "low end"], compare),
        ]
        reading = (
            f"At this X the band is much {'narrower' if aim == 'low end' else 'wider'} than its average, so the "
            f"interval is {options[aim]}. The sandwich does not mend that: it needs weights or a transformation."
        )
    return one_of(
        draws,
        "whether to trust a prediction interval",
        options[aim],
        slips,
        prompt=f"The report uses the sandwich for the slope. It also gives the usual 95% prediction interval for "
        f"{new}. What do you expect of that interval?",
        hint="Find that X in the first plot. How widely do the residuals scatter there?",
        section="5.7",
        working=f"The usual prediction interval uses one MSE for every X. {reading}",
    )
