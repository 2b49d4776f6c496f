"""Invented experiments with replicates, and the questions that chapter 3's problems and exercises share."""

from collections.abc import Sequence
from dataclasses import replace

from slrteach.display.text import number
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Number, Slip
from slrteach.homework.standard.common import term
from slrteach.homework.standard.lack_of_fit import (
    Level,
    Split,
    by_level,
    c_minus_1,
    f_statistic,
    lack_of_fit_squares,
    split_of,
)
from slrteach.homework.standard.slips import swapped_df, usual
from slrteach.problems.kind import require, shown
from slrteach.problems.kinds.common import STUDY_OF
from slrteach.problems.studies import Study

# The experimenter sets X. Each range is a multiple of _STEPS, so that the levels are round numbers.
_STEPS = 12
TRIALS = (
    STUDY_OF["runs"],
    Study("A grower", "bed", "beds", "fertiliser", "g/m²", "crop", "kg", 10, 70, 20, 0.5, 2.8),
    Study("A baker", "loaf", "loaves", "proving time", "minutes", "height", "mm", 30, 90, 55, 0.6, 3.5),
    Study("An engineer", "spring", "springs", "load", "newtons", "length", "mm", 4, 28, 48, 0.9, 2.2),
    Study("A brewer", "batch", "batches", "boiling time", "minutes", "bitterness", "units", 30, 90, 14, 0.45, 2.5),
    Study("A botanist", "seedling", "seedlings", "daily light", "hours", "height", "mm", 4, 16, 25, 3.5, 4),
)
_sse_for_sslf = usual("SSE for SSLF", "Take the pure error out of SSE first.")
LONE_LEVEL = Slip("a lone level left out of c", None, "Every different X is a level, even one that occurs only once.")


def spaced(study: Study, c: int) -> list[int]:
    """c levels, about evenly spread from the lowest X to the highest."""
    step = (study.high - study.low) // _STEPS
    return [study.low + step * round(_STEPS * k / (c - 1)) for k in range(c)]


def runs(levels: Sequence[int], counts: Sequence[int]) -> list[int]:
    return [level for level, count in zip(levels, counts, strict=True) for _ in range(count)]


def arch(study: Study, x: float) -> float:
    """0 at both ends of the range, and 1 in the middle."""
    return 4 * study.share(x) * (1 - study.share(x))


def drawn_split(draws: Draws, study: Study, x: Sequence[int], bend: float) -> Split:
    """With SSE and SSPE as shown. `bend` is in units of σ. Neither sum depends on the true line, so it is left out."""
    drawn = split_of(by_level(x, [study.sigma * (bend * arch(study, at) + draws.normal()) for at in x]))
    split = replace(drawn, sspe=shown(drawn.sspe), sslf=shown(drawn.sse) - shown(drawn.sspe))
    require(0.4 < split.f < 30, "F* is near 0, or huge")
    return split


def lack_of_fit_df(n: int, c: int) -> Number:
    return Number(
        "degrees of freedom for lack of fit",
        c - 2,
        tolerance=0,
        slips=[
            c_minus_1(c - 1),
            swapped_df(n - c, advice="Those belong to pure error."),
            Slip("n − 2 for c − 2", n - 2, "Those belong to the whole of the line's SSE."),
        ],
        hint="How many more parameters has the full model than the line?",
        section="3.3",
        working=f"The full model has c = {c} means and the line has 2 coefficients, so c − 2 = {c - 2}.",
    )


def lack_of_fit_from_gaps(levels: Sequence[Level]) -> Number:
    """For short, exact figures, and no SSE to subtract from."""
    sslf = lack_of_fit_squares(levels)
    gaps = "; ".join(f"{number(one.mean)} − {number(one.fitted)} = {number(round(one.gap, 9))}" for one in levels)
    squares = " + ".join(f"{len(one.ys)} × {term(round(one.gap, 9))}²" for one in levels)
    whole = _sse_for_sslf(split_of(levels).sse, advice="Measure from the line to each level's mean, not to each point.")
    return replace(
        sslf,
        tolerance=None,
        slips=[*sslf.slips, whole],
        hint="Start with the gap between each level's mean and the line.",
        working=f"Each level's mean less its fitted value: {gaps}.\n"
        f"A squared gap counts once for each observation at its level:\nSSLF = {squares} = {number(sslf.key)}",
    )


def f_from_sse(split: Split) -> Number:
    """For when SSE and SSPE are given, so that SSLF has to be found first."""
    f = f_statistic(split)
    whole = _sse_for_sslf(split.f * split.sse / split.sslf)
    return replace(
        f,
        slips=[*f.slips, whole],
        hint="First find how much of the line's SSE is pure error, and how much is left over.",
        working=f"There are n = {split.n} observations at c = {split.c} levels.\n"
        f"SSLF = SSE − SSPE = {number(split.sse)} − {number(split.sspe)} = {number(split.sslf)}\n{f.working}",
    )
