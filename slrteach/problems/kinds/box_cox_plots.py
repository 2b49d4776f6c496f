"""Problems on chapter 4 that are answered from a plot: which rung of the ladder, and for which variable."""

import math
from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes

from slrteach.display.text import listed, number
from slrteach.homework.builtin.screening import RoughLine, is_between, rms
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Plot, Slip
from slrteach.homework.standard.common import table
from slrteach.homework.standard.slips import funnel_missed, usual
from slrteach.plot import marks
from slrteach.plot.least_squares import scatter
from slrteach.plot.style import BLUE, GREEN, GREY, labelled, limits
from slrteach.problems.kind import kind, one_of, require
from slrteach.problems.problem import Problem
from slrteach.problems.studies import STUDIES, Study
from slrteach.stats.box_cox import log_likelihood
from slrteach.stats.distributions import chi2_quantile
from slrteach.stats.fit import fit
from slrteach.stats.plumbing.arrays import Floats

# Any shape could be believed of these. X and Y each cover a wide range, or no power would make much difference.
TRIALS = (
    Study("A glue maker", "joint", "joints", "hardener", "mg", "strength", "N", 10, 90, 20, 3, 9),
    Study("A chemist", "run", "runs", "catalyst", "mg", "by-product", "g", 5, 45, 3, 0.9, 1.3),
    Study("An engineer", "test", "tests", "motor load", "kg", "vibration", "µm", 20, 180, 6, 0.4, 2.4),
    Study("A brewer", "brew", "brews", "added nutrient", "g", "foam height", "mm", 10, 90, 5, 0.7, 2),
    Study("A paint maker", "panel", "panels", "additive", "ml", "drying time", "minutes", 5, 45, 16, 4.4, 6.5),
)
SHAPES: dict[str, Callable[[Floats], Floats]] = {
    "lie along a straight line": lambda x: x,
    "rise and flatten": np.log,
    "fall towards a floor": lambda x: 1 / x,
    "rise ever faster": np.square,
    "rise and then fall": lambda x: -((x - x.mean()) ** 2),
}
STRAIGHT, FLATTENING, FLOOR, FASTER, HUMP = SHAPES


def _ends(draws: Draws, study: Study) -> tuple[float, float]:
    """The least and the greatest mean of Y."""
    low, high = ((study.b0 + study.b1 * x) * draws.uniform(0.9, 1.1) for x in (study.low, study.high))
    return low, high


def _means(draws: Draws, study: Study, x: Floats, shape: str) -> Floats:
    curve = SHAPES[shape](x)
    return np.interp(curve, (curve.min(), curve.max()), _ends(draws, study))


def _scatter(study: Study, x: Floats, y: Floats) -> Plot:
    def draw(ax: Axes) -> None:
        data = table({study.x: study.x_unit, study.y: study.y_unit}, **{study.x: x, study.y: y})
        scatter(fit(data, x=study.x, y=study.y), ax=ax)

    return draw


def _rough(values: Floats) -> str:
    return listed([f"{value:.0f}" for value in values])


DOWN, UP = "Go down the ladder, to √X, ln X or 1/X", "Go up the ladder, to X²"
STAY, NO_RUNG = "Keep X: there is no curve to straighten", "Look elsewhere: no rung will straighten it"
_squeezed = usual(
    "the large X values squeezed",
    "That suits a curve that is steep on the left, and levels off on the right without turning back.",
)
_stretched = usual(
    "the large X values stretched", "That suits a curve that starts gently on the left, and is steepest on the right."
)
_bend_missed = usual("a bend missed", "See whether the points lie on one side of the line in the middle of the plot.")


# Two shapes call for a step down, so the others come twice to keep the four answers level.
@kind("4.1", "Which way along the ladder?", cases=[FLATTENING, FLOOR, *2 * [FASTER, STRAIGHT, HUMP]], judgement=True)
def rung_for_x(draws: Draws, shape: str) -> Problem:
    study, n = draws.choice(TRIALS), draws.integer(25, 32)
    move, reason = {
        FLATTENING: (DOWN, "Go down: √X or ln X squeezes the large X values together."),
        FLOOR: (DOWN, "Go down: 1/X squeezes the large X values together, where Y hardly changes."),
        FASTER: (UP, "Go up: X² stretches the large X values apart."),
        STRAIGHT: (STAY, "Another power of X would only bend them."),
        HUMP: (NO_RUNG, "A rung keeps the X values in order or reverses them, so the peak would still be there."),
    }[shape]
    x, errors = np.array(study.spread_x(draws, n), dtype=float), [draws.normal(0, 0.7) for _ in range(n)]
    require(is_between(rms(errors[: n // 2]) / rms(errors[n // 2 :]), (0.7, 1.4)), "the spread looks uneven")
    require(max(map(abs, errors)) < 1.7, "a far point distracts")
    y = np.round(_means(draws, study, x, shape) + study.sigma * np.array(errors), 1)
    line = RoughLine(x.tolist(), y.tolist())
    require(line.bend() < 0.12 if shape == STRAIGHT else line.bend() > 0.85, "the shape is not plain")
    require(max(map(abs, line.e)) < 2.9 * line.s, "the plot would name a point as far from the line")
    slips = [
        _squeezed(DOWN),
        _stretched(UP),
        _bend_missed(STAY),
        Slip("giving up too soon", NO_RUNG, "Every rung fails on a curve that turns back. Does this one turn back?"),
    ]
    heights = _rough(np.array([strip.mean() for strip in np.array_split(y, 5)]))
    return Problem(
        f"{study.opening(n)} Would another power of X give a straighter plot?",
        [
            one_of(
                draws,
                "a rung for X",
                move,
                slips,
                prompt="What would you do with X?",
                hint="Follow the points from left to right. Does their slope change, and where is it steepest?",
                section="4.1",
                working=f"In five groups from left to right, Y averages about {heights}. The points {shape}, with an "
                f"even spread. {reason}",
            )
        ],
        plots=[_scatter(study, x, y)],
    )


LOG_X, SQUARE_X, LOG_Y, NEITHER = "Y on ln X", "Y on X²", "ln Y on X", "Y on X, as it is"


@kind("4.2", "Transform X, Y or neither?", cases=[LOG_X, SQUARE_X, LOG_Y, NEITHER], judgement=True)
def x_or_y(draws: Draws, remedy: str) -> Problem:
    study, replicates = draws.choice(TRIALS), draws.integer(6, 8)
    levels = np.linspace(study.low, study.high, 5)
    errors = np.array([_stack(draws, replicates) for _ in levels])
    shape, reason = {
        LOG_X: (FLATTENING, "Squeeze the large X values together with ln X, which leaves the even spread alone."),
        SQUARE_X: (FASTER, "Stretch the large X values apart with X². A log of Y would spoil the even spread."),
        LOG_Y: (FASTER, "No change to X can close a funnel. ln Y squeezes the large values, and eases the bend too."),
        NEITHER: (STRAIGHT, "There is nothing to mend, so keep both scales."),
    }[remedy]
    if remedy == LOG_Y:
        y = np.geomspace(*_ends(draws, study), 5)[:, None] * np.exp(0.17 * errors)
    else:
        y = _means(draws, study, levels, shape)[:, None] + 1.3 * study.sigma * errors
    y = np.round(y, 1)
    if remedy == LOG_Y:
        spread = "grows with the mean"
        why = "Moving points sideways, or not at all, leaves each stack as tall as it was"
        slips = [funnel_missed(wrong, why) for wrong in (LOG_X, SQUARE_X, NEITHER)]
    else:
        spread = "is even"
        slips = [
            _squeezed(LOG_X),
            _stretched(SQUARE_X),
            Slip("an even spread spoilt", LOG_Y, "ln Y would leave the low stacks much taller than the high ones."),
            _bend_missed(NEITHER),
        ]
    return Problem(
        f"{study.opening(y.size)} There are {replicates} {study.items} at each X. The aim is a straight line with an "
        "even spread about it.",
        [
            one_of(
                draws,
                "X, Y or neither",
                remedy,
                slips,
                prompt="Which regression is most likely to give that?",
                hint="Look at the spread before the shape. Are the stacks of points all about as tall as each other?",
                section="4.2",
                working=f"From left to right, the stacks are about {_rough(np.ptp(y, axis=1))} {study.y_unit} tall, so "
                f"the spread {spread}. Their means, about {_rough(y.mean(axis=1))}, {shape}.\n{reason}",
            )
        ],
        plots=[_scatter(study, np.repeat(levels, replicates), y.ravel())],
    )


def _stack(draws: Draws, size: int) -> Floats:
    """Errors with about their usual range and a mean near 0, so that chance fakes no funnel and no bend."""
    errors = np.array([draws.normal() for _ in range(size)])
    return (errors - errors.mean()) / np.ptp(errors) * draws.uniform(2.4, 3) + draws.uniform(-0.2, 0.2)


RUNGS = {1: "Y as it is", 0.5: "√Y", 0: "ln Y", -0.5: "1/√Y", -1: "1/Y"}
LAMBDAS = np.linspace(-1.5, 1.5, 151)


@kind("4.4", "Choosing a Box–Cox power", cases=list(RUNGS), judgement=True)
def convenient_power(draws: Draws, lam: float) -> Problem:
    study, n = draws.choice(STUDIES), draws.integer(24, 60)
    # Each end is well clear of a rung. Half of the intervals that hold 1 hold 0.5 too.
    rungs_below = draws.choice([0, 0.5]) if lam == 1 else 0
    lower, upper = round(lam - rungs_below - draws.uniform(0.1, 0.4), 2), round(lam + draws.uniform(0.1, 0.4), 2)
    interval = f"The interval runs from {number(lower)} to {number(upper)}."
    if lam == 1:
        reason = f"It holds 1, so no power is clearly better than the {study.y} itself. Leave Y alone."
    else:
        reason = (
            f"It leaves out 1, so Y needs a new scale. The convenient power inside it is λ = {number(lam)}, which "
            f"stands for {RUNGS[lam]}. Refit with that, and check the residuals again."
        )
    slips = [_wrong_rung(other, is_inside=lower < other < upper) for other in RUNGS]
    return Problem(
        f"{study.opening(n)} The plot shows how well each power λ of Y would fit. Y is to be transformed only if the "
        "data clearly call for it.",
        [
            one_of(
                draws,
                "a convenient power",
                RUNGS[lam],
                slips,
                prompt="Which response would you use?",
                hint="See which of the powers 1, 0.5, 0, −0.5 and −1 lie in the shaded interval. Begin with 1.",
                section="4.4",
                working=f"{interval} {reason}",
            )
        ],
        plots=[lambda ax: _likelihood(ax, n, (n - 2) * study.sigma**2, lower, upper)],
    )


def _wrong_rung(lam: float, *, is_inside: bool) -> Slip:
    if is_inside:
        advice = "That power fits, but so does every other in the interval. Is there one that is easier to explain?"
        return Slip("a change that the data do not call for", RUNGS[lam], advice)
    advice = f"That is λ = {number(lam)}. Find it on the axis, and see whether it is shaded."
    return Slip("a power outside the interval", RUNGS[lam], advice)


def _likelihood(ax: Axes, n: int, smallest_sse: float, lower: float, upper: float) -> None:
    """SSE is close to a parabola in λ. This one meets the interval's cut-off at `lower` and `upper`."""
    best, growth = (lower + upper) / 2, math.expm1(chi2_quantile(0.95, 1) / n)
    sse = smallest_sse * (1 + growth * ((LAMBDAS - best) / (upper - best)) ** 2)
    labelled(ax, "How well each power fits", "λ (shaded: 95% interval)", "log-likelihood")
    ax.set_label(f"The log-likelihood against λ. The 95% interval is shaded, from {number(lower)} to {number(upper)}.")
    marks.line(ax, LAMBDAS, log_likelihood(sse, n), BLUE)
    marks.stripe(ax, lower, upper, GREEN)
    for lam in RUNGS:
        marks.divider(ax, lam, GREY, ":", 0.8)
    limits(ax, x=(LAMBDAS[0], LAMBDAS[-1]))
