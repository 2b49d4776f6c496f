"""A fertiliser trial with replicates, in which the crop may or may not follow a line."""

from math import sqrt

import pandas as pd

from slrteach.display.text import number
from slrteach.homework.assignment import Assignment
from slrteach.homework.builtin.screening import RoughLine, is_between, mean, squares
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Number, Question, Slip, Written
from slrteach.homework.standard.common import TABLE_F, against, decided, decision, halved_alpha, swapped_df, table
from slrteach.stats.distributions import f_quantile
from slrteach.stats.fit import fit
from slrteach.stats.lack_of_fit import LackOfFit, lack_of_fit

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
    plots = fit(data, x="dose", y="crop")
    test = lack_of_fit(plots)
    df_lack, df_pure = test.df
    gaps = test.table["mean"] - test.table["fitted"]
    squares_by_dose = " + ".join(map(number, test.table["pure_error"]))
    # Rounded means and fitted values move every gap a little, and SSE − SSPE carries the rounding of both.
    sslf_tolerance = 0.015 * sqrt(plots.n * test.sslf) + 0.001 * plots.sse
    guide = f"F* = {number(test.statistic, 2)} on {df_lack} and {df_pure} df. {test.conclusion}"
    return [
        Number(
            "reading the residual plot",
            gaps.abs().idxmax(),
            tolerance=0,
            hint="Picture the average of each column of points. Give the dose whose average is furthest from 0, "
            "above or below.",
            section="3.3",
            working="The mean crop less the fitted one, at each dose:\n"
            + "; ".join(f"{number(gap, 2)} at {number(dose)}" for dose, gap in gaps.items()),
        ),
        Number(
            "degrees of freedom for pure error",
            df_pure,
            tolerance=0,
            slips=[
                Slip("swapped degrees of freedom", df_lack, "Those belong to lack of fit."),
                Slip("n − 2 for n − c", plots.df, "Pure error is measured about the level means, not about the line."),
            ],
            hint="Each level's mean costs one degree of freedom.",
            section="3.3",
            working=f"There are n = {plots.n} beds at c = {test.c} doses, so n − c = {df_pure}.",
        ),
        Number(
            "SSPE",
            test.sspe,
            slips=[
                Slip("SSE for SSPE", plots.sse, "Measure from each level's own mean, not from the line."),
                Slip("one mean for all levels", plots.ssto, "Measure from each level's own mean, not the overall one."),
                Slip("a mean square for a sum of squares", test.mspe, "Do not divide by the degrees of freedom yet."),
                Slip(
                    "variances added up",
                    (test.table["pure_error"] / (test.table["n"] - 1)).sum(),
                    "Add each level's squared deviations as they are, without dividing them.",
                ),
            ],
            hint="Square each bed's distance from the mean of its own dose, and add them all.",
            section="3.3",
            working="At each dose, add the squared distances from that dose's mean. Then add up the doses:\n"
            f"SSPE = {squares_by_dose} = {number(test.sspe)}",
        ),
        Number(
            "SSLF",
            test.sslf,
            tolerance=sslf_tolerance,
            slips=[
                Slip(
                    "each level counted once", (gaps**2).sum(), "A level's squared gap counts once for each bed there."
                ),
                Slip("SSPE added to SSE", plots.sse + test.sspe, "SSE is the whole, and SSPE one of its two parts."),
                Slip("a mean square for a sum of squares", test.mslf, "Do not divide by the degrees of freedom yet."),
            ],
            hint="SSE has two parts, and you know one of them.",
            section="3.3",
            working=f"SSLF = SSE − SSPE = {number(plots.sse)} − {number(test.sspe)} = {number(test.sslf)}",
            follows=lambda q3: plots.sse - q3,
        ),
        *_f_test(test, sslf_tolerance / test.sslf + 0.002),
        Written("advice to the gardener", guide),
    ]


def _f_test(test: LackOfFit, relative_tolerance: float) -> list[Question]:
    f, (df_lack, df_pure) = test.statistic, test.df
    two_coefficients = "The line uses two coefficients where the full model uses c means."
    assert test.critical is not None

    def other_df(given: float) -> int:
        """Who gave lack of fit's degrees of freedom for pure error's has swapped the two."""
        return df_pure if given == df_lack else df_lack

    return [
        Number(
            "F*",
            f,
            tolerance=relative_tolerance * f,
            slips=[
                Slip(
                    "swapped degrees of freedom",
                    (test.sslf / df_pure) / (test.sspe / df_lack),
                    "Divide each sum of squares by its own degrees of freedom.",
                ),
                Slip(
                    "MSE for MSPE",
                    test.mslf / test.fit.mse,
                    "MSE holds any lack of fit too. The yardstick is pure error.",
                ),
                Slip(
                    "sums of squares for mean squares", test.sslf / test.sspe, "Divide each by its degrees of freedom."
                ),
                Slip("c − 1 for c − 2", f * df_lack / (df_lack + 1), two_coefficients),
                Slip(
                    "n − 2 for n − c", f * test.fit.df / df_pure, "Pure error loses a degree of freedom at each level."
                ),
                Slip("the ratio upside down", 1 / f, "Lack of fit goes on top, so that a poor line gives a large F*."),
            ],
            hint="F* is a ratio of two mean squares.",
            section="3.4",
            working=f"MSLF = SSLF/(c − 2) = {number(test.sslf)}/{df_lack} = {number(test.mslf)}\n"
            f"MSPE = SSPE/(n − c) = {number(test.sspe)}/{df_pure} = {number(test.mspe)}\n"
            f"F* = MSLF/MSPE = {number(f)}",
            follows=lambda q2, q3, q4: (q4 / other_df(q2)) / (q3 / q2),
        ),
        Number(
            "the critical value",
            test.critical,
            tolerance=TABLE_F,
            slips=[
                swapped_df(f_quantile(0.95, df_pure, df_lack)),
                halved_alpha(f_quantile(0.975, df_lack, df_pure)),
                Slip("c − 1 for c − 2", f_quantile(0.95, df_lack + 1, df_pure), two_coefficients),
                Slip("n − 2 for n − c", f_quantile(0.95, df_lack, test.fit.df), "The denominator is pure error."),
                Slip("the lower tail", f_quantile(0.05, df_lack, df_pure), "You need the value with 1 − α below it."),
            ],
            hint="Use the degrees of freedom of the two mean squares in F*.",
            section="3.4",
            working=f"F(1 − α; c − 2, n − c) = F(0.95; {df_lack}, {df_pure}) = {number(test.critical)}",
            follows=lambda q2: f_quantile(0.95, other_df(q2), q2),
        ),
        decision(
            "the decision",
            test.reject,
            hint="H₀ says that the line is right, and a large F* speaks against it.",
            section="3.4",
            working=f"A large F* rejects the straight line. Here F* = {against(f, test.critical)}.",
            follows=lambda q5, q6: decided(q5 > q6),
        ),
    ]


ASSIGNMENT = Assignment("lack_of_fit", title="Lack of fit", sample=sample, questions=questions)
