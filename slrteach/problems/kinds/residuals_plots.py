"""Problems on chapter 1 that are answered by reading a plot."""

import numpy as np

from slrteach.homework.builtin.screening import correlation
from slrteach.homework.draws import Draws
from slrteach.homework.standard.common import asked
from slrteach.homework.standard.residuals import departure_shown
from slrteach.homework.standard.slips import misread
from slrteach.plot.residual_plots import absolute_residuals, normal_probability
from slrteach.problems.kind import kind, require
from slrteach.problems.kinds.residuals_readings import (
    BENDS,
    DEPARTURES,
    ORDERS,
    SHAPES,
    SIGNS,
    SPREADS,
    against_x,
    centres_by_thirds,
    crossings,
    in_time_order,
    reading,
    sizes_by_thirds,
    tenths,
    unnamed,
)
from slrteach.problems.kinds.residuals_samples import IN_TIME, sample_shaped, sample_showing
from slrteach.problems.problem import Problem
from slrteach.problems.studies import STUDIES
from slrteach.stats.normal_scores import z_scores_of_ranks


@kind("1.3", "Is the line the right shape?", cases=[-1, 0, 1], judgement=True)
def read_curvature(draws: Draws, ends: int) -> Problem:
    study, way = draws.choice(STUDIES), draws.choice(["high", "low"])
    line = sample_showing(draws, study, "bend" if ends else "none", ends)
    shape, seen = {
        -1: ("an arch", "Below 0, above it, then below again: the mean follows a curve."),
        0: ("a level band", "These are small beside the scatter, so there is no sign of a curve."),
        1: ("a bowl", "Above 0, below it, then above again: the mean follows a curve."),
    }[ends]
    at_ends, in_middle, nowhere = (
        "at both ends of the range of X",
        "in the middle of the range of X",
        "nowhere in particular",
    )
    side = -1 if way == "high" else 1
    where = {side: at_ends, -side: in_middle, 0: nowhere}[ends]
    name = "the sign of a residual read backwards" if ends else "chance taken for a pattern"
    advice = SIGNS if ends else "Look for a stretch of X in which nearly all the points are on one side of 0."
    found = f"That is so {where}, so the line is the wrong shape for these {study.items}."
    return Problem(
        f"{study.opening(line.n)} Here are its residuals.",
        [
            reading(
                draws,
                "the shape of the residuals",
                shape,
                BENDS,
                prompt="What shape do they make?",
                hint="Split the plot into left, middle and right. On which side of 0 is most of each part?",
                section="1.3",
                working=f"{centres_by_thirds(line, study)} {seen}",
            ),
            reading(
                draws,
                "where the line is wrong",
                where,
                {
                    at_ends: (name, advice),
                    in_middle: (name, advice),
                    nowhere: ("misses taken to cancel", "Residuals add up to 0 overall, but need not in each part."),
                },
                prompt=f"Where are the line's predictions of {study.y} consistently too {way}?",
                hint=f"A residual is Y − Ŷ. What sign does it have when Ŷ is too {way}?",
                section="1.3",
                working=f"A prediction that is too {way} leaves a {'negative' if side < 0 else 'positive'} residual. "
                + (found if ends else f"Both signs occur all the way along, so a line suits these {study.items}."),
            ),
        ],
        plots=[against_x(line)],
    )


@kind("1.4", "Is the spread even?", cases=[-1, 0, 1], judgement=True)
def read_spread(draws: Draws, growth: int) -> Problem:
    study, fault = draws.choice(STUDIES), draws.choice(["narrow", "narrow", "wide"])
    line, is_absolute = sample_showing(draws, study, "funnel" if growth else "none", growth), draws.integer(1, 3) == 1
    require(growth or abs(correlation(line.x.tolist(), np.abs(line.e).tolist())) < 0.07, "the line through |e| slopes")
    spread = {1: "It grows", -1: "It shrinks", 0: "It stays about the same"}[growth]
    at_low, at_high, nowhere = "at small values of X", "at large values of X", "at neither end"
    where = {-1: at_low, 1: at_high, 0: nowhere}[growth if fault == "narrow" else -growth]
    name = "narrow and wide swapped" if growth else "chance taken for a funnel"
    advice = "One MSE is an average over all the points. Ask whether the scatter at that end is far from the average."
    found = (
        f"It {'understates' if fault == 'narrow' else 'overstates'} the scatter {where}, so the intervals there will "
        f"catch {'fewer' if fault == 'narrow' else 'more'} than 95% of new {study.items}."
    )
    return Problem(
        f"{study.opening(line.n)} Here are {'the sizes of ' if is_absolute else ''}its residuals.",
        [
            reading(
                draws,
                "the spread of the residuals",
                spread,
                SPREADS,
                prompt=f"What happens to the scatter about the line as {study.x} rises?",
                hint="Compare how far the points reach from 0 on the left with how far they reach on the right.",
                section="1.4",
                working=f"{sizes_by_thirds(line, study)} "
                + (
                    "One end has far more scatter than the other." if growth else "Chance alone gives such differences."
                ),
            ),
            reading(
                draws,
                "where the intervals are wrong",
                where,
                {
                    at_low: (name, advice),
                    at_high: (name, advice),
                    nowhere: (
                        "one MSE trusted everywhere",
                        "The usual interval takes the scatter to be equal at each X.",
                    ),
                },
                prompt=f"Where does the plot suggest that the usual 95% prediction intervals will be too {fault}?",
                hint="The intervals use the same MSE at every X. Does that one figure suit both ends of the plot?",
                section="1.4",
                working=f"Each interval is built on the same √MSE = {tenths(line.s)} {study.y_unit}. "
                + (found if growth else "That suits both ends, so the spread gives no reason to doubt the intervals."),
            ),
        ],
        plots=[(lambda ax: absolute_residuals(line, ax=ax)) if is_absolute else against_x(line)],
    )


@kind(
    "1.5",
    "Residuals in time order",
    cases=[(pattern, sign) for pattern in (*IN_TIME, "none") for sign in (-1, 1)],
    judgement=True,
)
def read_time_order(draws: Draws, case: tuple[str, int]) -> Problem:
    study, (pattern, sign) = draws.choice(STUDIES), case
    line = sample_showing(draws, study, pattern, sign)
    seen, why, carried_on = {
        "drift": ("a steady trend", "The residuals start on one side and end on the other.", "The trend points to"),
        "waves": (
            "long waves",
            "Long stretches above and below 0 take turns.",
            "The wave is still far from 0, so expect",
        ),
        "zigzag": ("a strict zigzag", "Each residual is opposite to the one before.", "The zigzag points to"),
        "none": ("no pattern", "The residuals never stay long on one side, and have no trend.", ""),
    }[pattern]
    too_high, too_low, either = "probably too high", "probably too low", "as likely too high as too low"
    if pattern == "none":
        outlook, slip = either, ("chance taken for a pattern", "Ask whether each residual was any guide to the next.")
        ahead = f"But no residual has been a guide to the next, so it tells us nothing about the next {study.item}."
    else:
        outlook = too_low if sign > 0 else too_high
        slip = ("the wrong side of the line", f"Carry the plot on by one step. {SIGNS}")
        ahead = (
            f"{carried_on} a {'positive' if sign > 0 else 'negative'} one next. That is a Y "
            f"{'above' if sign > 0 else 'below'} the line, so the prediction is {outlook}."
        )
    return Problem(
        f"{study.opening(line.n)} Here are the residuals, in the order in which the {study.items} were recorded.",
        [
            reading(
                draws,
                "the residuals in time order",
                seen,
                ORDERS,
                prompt="What do they show?",
                hint="Follow the points from left to right. How long do they stay on one side of 0?",
                section="1.5",
                working=f"{crossings(line)} {why} "
                + ("There is no sign of dependence." if pattern == "none" else "That is a sign of dependence."),
            ),
            reading(
                draws,
                "the next prediction",
                outlook,
                {
                    too_high: slip,
                    too_low: slip,
                    either: ("independence taken for granted", "That needs each error to be no guide to the next."),
                },
                prompt=f"Going by the plot, how will the line's prediction for the very next {study.item} turn out?",
                hint="Can you tell on which side of 0 the next residual will fall? Remember that it is Y − Ŷ.",
                section="1.5",
                working=f"The last residual is {tenths(line.e[-1])} {study.y_unit}. {ahead}",
            ),
        ],
        plots=[in_time_order(line)],
    )


@kind("1.7", "Reading a normal probability plot", cases=list(SHAPES), judgement=True)
def read_normal_plot(draws: Draws, shape: str) -> Problem:
    above, below, both, neither = (
        "only where Y is above its prediction",
        "only where Y is below its prediction",
        "in both directions",
        "in neither direction",
    )
    tails, seen, side, meaning = {
        "about normal": ((0, 0), "The points stay near the grey line", neither, "Both tails are about as long as"),
        "skewed to the right": (
            (-1, 1),
            "Both ends are above the grey line: a bowl",
            above,
            "Only the upper tail is longer than",
        ),
        "skewed to the left": (
            (1, -1),
            "Both ends are below the grey line: a dome",
            below,
            "Only the lower tail is longer than",
        ),
        "heavy in both tails": (
            (1, 1),
            "The left end is too low, and the right end too high",
            both,
            "Both tails are longer than",
        ),
    }[shape]
    study = draws.choice(STUDIES)
    line = sample_shaped(draws, study, *tails)
    reach = line.s * z_scores_of_ranks(line.n)[-1]
    overlooked, imagined = "a long tail overlooked", "a long tail that is not there"
    advice = (
        "A long tail reaches further from 0 than expected: below the grey line on the left, or above it on the right."
    )
    return Problem(
        f"{study.opening(line.n)} Here are its residuals against the values expected of normal errors.",
        [
            reading(
                draws,
                "the shape of the errors",
                shape,
                SHAPES,
                prompt="How would you describe the residuals?",
                hint="Look at the last few points at each end. Are they above the grey line, below it, or close to it?",
                section="1.7",
                working=f"{seen}. So the residuals are {shape}.",
            ),
            reading(
                draws,
                "where the large misses fall",
                side,
                {
                    **dict.fromkeys([above, below, both], (overlooked if side == both else imagined, advice)),
                    neither: (overlooked, advice),
                },
                prompt="Where do the worst misses go clearly further than normal errors would?",
                hint="Are the lowest and the highest residuals further from 0 than their expected values?",
                section="1.7",
                working=f"Normal errors would reach to about ±{tenths(reach)} {study.y_unit}. These residuals run from "
                f"{tenths(line.e.min())} to {tenths(line.e.max())}. {meaning} a normal one. A residual is Y − Ŷ, so "
                f"the fitted line makes unusually large misses {side}.",
            ),
        ],
        plots=[lambda ax: unnamed(normal_probability(line, ax=ax))],
    )


@kind("1.9", "Name the departure", cases=list(DEPARTURES), judgement=True)
def name_the_departure(draws: Draws, departure: str) -> Problem:
    patterns = {"curvature": "bend", "unequal variance": "funnel", "dependence": draws.choice(IN_TIME)}
    study, pattern = draws.choice(STUDIES), patterns.get(departure, departure)
    line = sample_showing(draws, study, pattern, draws.choice([-1, 1]))
    next_furthest, furthest = np.sort(np.abs(line.e))[-2:]
    in_time = {"drift": "a steady trend", "waves": "long waves", "zigzag": "a strict zigzag"}.get(pattern)
    working = {
        "curvature": f"Against X the residuals bend. {centres_by_thirds(line, study)} The line is the wrong shape.",
        "unequal variance": f"There is a funnel. {sizes_by_thirds(line, study)} One MSE cannot suit both ends.",
        "dependence": "Against X there is an even band, but the plot in time order shows "
        f"{in_time}. {crossings(line)} Each residual is a guide to the next.",
        "outlier": f"One {study.item} is {tenths(furthest)} {study.y_unit} from the line, which is "
        f"{tenths(furthest / line.s)} times √MSE. The others form an even band within "
        f"±{tenths(next_furthest)}. Its record should be checked.",
        "none": f"There is no bend, no pattern in time and no far point. {sizes_by_thirds(line, study)} That "
        "is an even band, so these plots give no reason to doubt the line.",
    }[departure]
    return Problem(
        f"{study.opening(line.n)} Here are its residuals against X, and in time order.",
        [
            asked(
                departure_shown(departure, working),
                "Which departure from the model do the plots show, if any?",
                more_slips=misread(departure, DEPARTURES),
            )
        ],
        plots=[against_x(line), in_time_order(line)],
    )
