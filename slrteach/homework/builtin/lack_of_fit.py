"""A fertiliser trial with replicates, in which the crop may or may not follow a line."""

import pandas as pd

from slrteach.display.text import number
from slrteach.homework.assignment import Assignment
from slrteach.homework.builtin.screening import RoughLine, is_between, mean, squares
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Number, Question, Written
from slrteach.homework.standard.common import asked, decided, table
from slrteach.homework.standard.lack_of_fit import (
    Split,
    critical_f,
    f_statistic,
    lack_of_fit_squares,
    levels_of,
    line_decision,
    pure_error_df,
    pure_error_squares,
    split_of,
)
from slrteach.homework.standard.quantiles import EXACT
from slrteach.plot.residual_plots import residuals
from slrteach.stats.fit import fit
from slrteach.stats.lack_of_fit import lack_of_fit

ALPHA = 0.05
STORY = (
    "A market gardener tried each dose of a fertiliser, in grams per square metre, on several beds of tomatoes, and "
    "weighed each bed's crop in kilograms. The supplier says that every extra gram adds as much crop as the one "
    "before. Is a straight line good enough? Use α = 0.05."
)
# Beds at each dose. Their degrees of freedom are all in a printed F table.
_DESIGNS = [[2, 3, 3, 3, 3], [2, 3, 3, 3, 4], [2, 2, 3, 3, 3, 3], [2, 3, 3, 3, 3, 4]]


def sample(draws: Draws) -> pd.DataFrame:
    is_curved, counts = draws.choice([False, True]), draws.shuffled(draws.choice(_DESIGNS))
    doses = [10 * k for k in range(len(counts))]
    dose = [level for level, count in zip(doses, counts, strict=True) for _ in range(count)]
    while True:
        b0, b1 = draws.uniform(18, 28), draws.uniform(0.4, 0.7)
        arch = draws.uniform(30, 55) / (doses[-1] * doses[-1]) if is_curved else 0
        crop = [round(b0 + b1 * x + arch * x * (doses[-1] - x) + draws.normal(0, 3), 1) for x in dose]
        line = RoughLine(dose, crop)
        gaps = {level: mean([e for x, e in zip(dose, line.e, strict=True) if x == level]) for level in doses}
        sspe = squares([e - gaps[x] for x, e in zip(dose, line.e, strict=True)])
        f = ((line.sse - sspe) / (len(doses) - 2)) / (sspe / (len(dose) - len(doses)))
        *_, second, furthest = sorted(map(abs, gaps.values()))
        if (
            sspe > 50  # the replicates scatter enough to see
            and furthest > 1.4 * second  # one dose's mean is plainly the furthest from the line
            # F* is clear of the designs' critical values, 3.26 to 3.86, and a curve shows in the plot. F* is clear
            # of 1 too, where the ratio upside down would give the same answer.
            and (is_between(f, (5, 25)) and line.bend() > 0.7 if is_curved else is_between(f, (0.4, 0.85), (1.2, 2.4)))
        ):
            return table({"dose": "g/m²", "crop": "kg"}, dose=dose, crop=crop)


def questions(data: pd.DataFrame) -> list[Question]:
    beds = fit(data, x="dose", y="crop")
    levels = levels_of(beds)
    split = split_of(levels)
    sslf = lack_of_fit_squares(levels)
    return [
        Number(
            "reading the residual plot",
            max(levels, key=lambda level: abs(level.gap)).x,
            prompt="Read this from the residual plot. At which dose is the mean crop furthest from the line?",
            plot=lambda ax: residuals(beds, ax=ax),
            tolerance=0,
            hint="Picture the average of each column of points. Give the dose whose average is furthest from 0, "
            "above or below.",
            section="3.3",
            working="The mean crop less the fitted one, at each dose:\n"
            + "; ".join(f"{number(level.gap, 2)} at {number(level.x)}" for level in levels),
        ),
        asked(pure_error_df(split.n, split.c), "How many degrees of freedom does pure error have?"),
        asked(
            pure_error_squares(levels),
            "Work out the pure error sum of squares, SSPE.",
            facts="\n".join(f"Dose {number(one.x)}: {', '.join(f'{y:.1f}' for y in one.ys)}" for one in levels),
            hint="Square each bed's distance from the mean of its own dose, and add them all.",
        ),
        asked(
            sslf,
            "What is the lack-of-fit sum of squares, SSLF?",
            facts=f"n = {beds.n}, b0 = {beds.b0:.4f}, b1 = {beds.b1:.4f}, SSE = {beds.sse:.3f}",
            follows=lambda q3: beds.sse - q3,
        ),
        *_f_test(split, sslf.allowance / split.sslf + 0.002),
        Written(
            "advice to the gardener",
            f"F* = {number(split.f, 2)} on {split.df[0]} and {split.df[1]} df. {lack_of_fit(beds).conclusion}",
            prompt="In two or three sentences, tell the gardener what your test says about the supplier's claim, and "
            "why it was worth giving several beds the same dose.",
        ),
    ]


def _f_test(split: Split, relative_tolerance: float) -> list[Question]:
    (df_lack, df_pure), critical = split.df, critical_f(split, ALPHA, EXACT)

    def other_df(given: int) -> int:
        """Who gave lack of fit's degrees of freedom for pure error's has swapped the two."""
        return df_pure if given == df_lack else df_lack

    return [
        asked(
            f_statistic(split),
            "Work out F*.",
            tolerance=relative_tolerance * split.f,
            follows=lambda q2, q3, q4: (q4 / other_df(q2)) / (q3 / q2),
        ),
        asked(critical, "What is the critical value?", follows=lambda q2: EXACT.f(1 - ALPHA, other_df(q2), q2)),
        asked(
            line_decision(split.f, critical.key),
            "H₀ says that the mean crop is a straight line in the dose. Do you reject it?",
            follows=lambda q5, q6: decided(q5 > q6),
        ),
    ]


ASSIGNMENT = Assignment("lack_of_fit", title="Lack of fit", sample=sample, questions=questions, story=STORY)
