"""Solar panels on nineteen houses and a barn. The barn pulls the line for everyone, but for one of three reasons."""

from math import sqrt

import pandas as pd

from slrteach.display.text import number
from slrteach.homework.assignment import Assignment
from slrteach.homework.builtin.screening import RoughLine, Values, centred, is_between, mean, products, rms, squares
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Number, Question, Slip, Written
from slrteach.homework.standard.common import asked, decided, table
from slrteach.homework.standard.remedies import (
    cooks_distance,
    left_out_miss,
    leverage,
    sandwich_decision,
    sandwich_se,
    sse_for_misses,
    wrong_weights,
)
from slrteach.plot.residual_plots import residuals
from slrteach.stats.comparison import compare
from slrteach.stats.fit import Fit, fit
from slrteach.stats.influence import cooks_distances, leverages
from slrteach.stats.least_squares import slope_weights
from slrteach.stats.linear_model import deleted_residuals
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.polynomial_regression import quadratic
from slrteach.stats.sandwich import sandwich
from slrteach.stats.slope_test import SlopeTest, slope_test
from slrteach.stats.weighted_least_squares import weighted

N = 20  # The barn is the last roof.
BROCHURE = 12
BARN = "the barn"
STORY = (
    f"An installer of solar panels noted the energy, in kWh, that each of {N} roofs made in the same week, and its "
    "number of panels. Nineteen are houses. The last is a barn, with far more panels than the rest. Her brochure says "
    f"that each extra panel adds {BROCHURE} kWh in such a week. Is the brochure right, and what should she do about "
    "the barn? Use α = 0.05."
)
# What the houses' residuals show without the barn, and the first thing to do about it.
PATTERNS = {"curved": "fit a curve", "funnel": "weighted least squares", "no pattern": "check the barn's record"}
# How each shows in the plot, and why its remedy suits it.
READINGS = {
    "curved": (
        "The houses' residuals are below 0 at both ends, and above it in the middle.",
        "The houses bend too, so the line is wrong for every roof. The barn, far out in X, just shows it most.",
    ),
    "funnel": (
        "The houses' residuals stay centred on 0, but their band widens with the number of panels.",
        "The spread grows with X, so a large miss is to be expected of the barn. Weights let it count for less.",
    ),
    "no pattern": (
        "The houses' residuals form an even band about 0.",
        "The houses give no sign of a fault in the model, so start with the barn. Its record may be wrong, or the line "
        "may not hold so far out.",
    ),
}


def sample(draws: Draws) -> pd.DataFrame:
    pattern, rejects = draws.choice(["curved", "funnel", "no pattern"]), draws.choice([False, True])
    while True:
        houses, arch = sorted(5 + k + draws.integer(0, 2) for k in range(N - 1)), draws.uniform(0.14, 0.19)
        noise = [draws.normal() for _ in houses]
        errors = [
            {"curved": 3 * z - arch * x * x, "funnel": z * x, "no pattern": 7 * z}[pattern]
            for x, z in zip(houses, noise, strict=True)
        ]
        if _what_shows(houses, errors) != pattern:
            continue
        for barn in draws.shuffled(range(31, 35)):
            side = draws.choice([-1, 1])
            barn_error = {
                "curved": draws.normal(0, 3) - arch * barn * barn,
                "funnel": side * barn * draws.uniform(1.3, 1.9),
                "no pattern": side * draws.uniform(45, 70),
            }[pattern]
            # The sandwich test's t* will be this far from 0: well beyond the critical 2.10, or well short of it.
            panels, distance = [*houses, barn], draws.uniform(2.5, 3) if rejects else draws.uniform(1.3, 1.75)
            energy = _tilted(panels, [*errors, barn_error], distance)
            if min(energy) >= 25 and _is_clear(panels, energy, pattern):  # every roof yields something
                return table({"panels": "", "energy": "kWh"}, roof=range(1, N + 1), panels=panels, energy=energy)


def _tilted(panels: Values, errors: Values, distance: float) -> list[int]:
    """Energies whose slope lies `distance` sandwich standard errors below the brochure's."""
    level = RoughLine(panels, errors)
    slope = BROCHURE - distance * _rough_sandwich(level) - level.b1
    return [round(slope * x + error) for x, error in zip(panels, errors, strict=True)]


def _what_shows(panels: Values, energy: Values) -> str | None:
    """The one pattern that is unmistakable among these houses; None if the picture is mixed."""
    line = RoughLine(panels, energy)
    # The spread above 18 panels over that up to 11, the same for the two sides of 15, and the largest |e*|.
    ends, halves, furthest = line.spread_ratio(11, 18), line.spread_ratio(15, 15), max(map(abs, line.e)) / line.s
    # No outlier, and a spread that grows plainly however it is cut. A bend below 0.2 looks straight.
    if furthest < 2.3 and ends > 3.2 and halves > 2:
        return "funnel" if line.bend() < 0.2 else None
    # No outlier, and an even band. Then a bend above 0.85 cannot be missed, and a roughness above 1.5 shows no waves.
    if furthest < 2.1 and is_between(ends, (0.7, 1.4)) and is_between(halves, (0.7, 1.4)):
        bend = line.bend()
        return "curved" if bend > 0.85 else "no pattern" if bend < 0.2 and line.roughness() > 1.5 else None
    return None


def _is_clear(panels: Values, energy: Values, pattern: str) -> bool:
    """The barn pulls hard, no decision is close, and the usual slips change the answers."""
    line = RoughLine(panels, energy)
    h, misses, se = _rough_leverages(line), _rough_misses(line), _rough_sandwich(line)
    # What X² adds to the line gives the quadratic's residuals and leverages.
    bow = RoughLine(panels, [x * x for x in panels])
    b2 = products(line.e, bow.e) / bow.sse
    curve_misses = [(e - b2 * q) / (1 - hat - q * q / bow.sse) for e, q, hat in zip(line.e, bow.e, h, strict=True)]
    right, *wrong = (
        _rough_weighted_slope(line, energy, weights)
        for weights in ([1 / (x * x) for x in panels], [1 / x for x in panels], [1] * N, [x * x for x in panels])
    )
    # How far out a funnel like the houses' would put the barn.
    houses = RoughLine(panels[:-1], energy[:-1])
    funnel_sd = panels[-1] * rms([e / x for x, e in zip(houses.x, houses.e, strict=True)])
    return (
        _what_shows(panels[:-1], energy[:-1]) == pattern
        and (pattern != "funnel" or abs(misses[-1]) < 2.3 * funnel_sd)  # the funnel accounts for the barn's miss
        and h[-1] < 0.44  # clear of 0.5, where h for 1 − h would go unnoticed
        and misses[-1] * misses[-1] * h[-1] / (2 * line.s * line.s) > 1.2  # Cook's distance is clearly above 1
        and is_between(se, (0.5, 0.92), (1.08, 1.6))  # clear of 1, where a variance would pass for it
        and (BROCHURE - line.b1) / line.se_b1 > 2.4  # the usual standard error rejects, whatever the sandwich says
        and is_between((BROCHURE - line.b1) / se, (1, 1.85), (2.4, 4))  # the sandwich's |t*| is clear of 2.10
        # Left out one by one, the roofs are predicted far better by a curve, or clearly worse.
        and is_between(squares(curve_misses) / squares(misses), (0, 0.5) if pattern == "curved" else (1.2, 9))
        and all(abs(slope - right) > 0.15 for slope in wrong)  # wrong weights give another slope
    )


def _rough_leverages(line: RoughLine) -> list[float]:
    return [1 / line.n + run * run / line.sxx for run in centred(line.x)]


def _rough_misses(line: RoughLine) -> list[float]:
    return [e / (1 - h) for e, h in zip(line.e, _rough_leverages(line), strict=True)]


def _rough_sandwich(line: RoughLine) -> float:
    return sqrt(squares(run * miss for run, miss in zip(centred(line.x), _rough_misses(line), strict=True))) / line.sxx


def _rough_weighted_slope(line: RoughLine, y: Values, weights: Values) -> float:
    centre = products(weights, line.x) / (line.n * mean(weights))
    pulls = [w * (x - centre) for w, x in zip(weights, line.x, strict=True)]
    return products(pulls, y) / products(pulls, line.x)


def questions(data: pd.DataFrame) -> list[Question]:
    roofs = fit(data, x="panels", y="energy")
    # What the plot shows is a judgement with no formula in the course, so it is the one that chose this sample.
    pattern = _what_shows(roofs.x[:-1].tolist(), roofs.y[:-1].tolist())
    assert pattern is not None
    test = slope_test(sandwich(roofs), null=BROCHURE)
    curve = quadratic(roofs)
    line_rmse, curve_rmse = compare(roofs, curve).table["rmse"]
    guide = (
        f"The houses: {pattern}. First step: {PATTERNS[pattern]}. The barn's D = "
        f"{number(cooks_distances(roofs)[-1], 2)}. Leave-one-out RMSE: line {number(line_rmse, 1)}, quadratic "
        f"{number(curve_rmse, 1)}.\n{_against_brochure('Usual test', slope_test(roofs, null=BROCHURE))}\n"
        f"{_against_brochure('Sandwich', test)}\n{_after_the_remedy(roofs, pattern)}"
    )
    return [
        *_pull_of_the_barn(roofs),
        *_brochure(roofs, test),
        Choice(
            "reading the houses' residuals",
            pattern,
            prompt='Without the barn, is the residual plot "curved", is it a "funnel", or does it show "no pattern"?',
            plot=lambda ax: residuals(roofs.without(N), ax=ax),
            options=list(PATTERNS),
            slips=[Slip("a pattern missed", "no pattern", "Follow the middle of the band, and then its height.")],
            hint="Does the middle of the band bend? Does its height grow? Chance alone makes it a little ragged.",
            section="1.9",
            working=READINGS[pattern][0],
        ),
        _weighted_slope(roofs),
        Choice(
            "which predicts better",
            "line" if line_rmse < curve_rmse else "quadratic",
            prompt='Which predicts better, judged by its leave-one-out RMSE: the "line" or the "quadratic"?',
            facts=f"For all {N} roofs, SSE is {roofs.sse:.1f} for the line and {curve.sse:.1f} for the quadratic. The "
            f"squares of their leave-one-out errors add up to {N * line_rmse**2:.1f} and {N * curve_rmse**2:.1f}.",
            options=["line", "quadratic"],
            slips=[sse_for_misses("quadratic")],
            hint="Give both models to slr.compare, and read the column of RMSEs. The smaller is better.",
            section="5.9",
            working=f"The leave-one-out RMSE is {number(line_rmse, 2)} for the line and {number(curve_rmse, 2)} for "
            "the quadratic. The smaller is better.",
        ),
        Choice(
            "the remedy that fits",
            PATTERNS[pattern],
            prompt="Given what the houses showed, what should the installer do first?",
            options=sorted(PATTERNS.values()),
            slips=[
                Slip(
                    "the barn blamed for a shared fault",
                    PATTERNS["no pattern"],
                    "A large D says that the barn matters, not that it is wrong. What did the houses show without it?",
                )
            ],
            hint="Go back to the houses' residuals. A curve mends a bend, and weights allow for a funnel.",
            section="5.8",
            working=READINGS[pattern][1],
            follows=lambda q6: PATTERNS[q6],
        ),
        Written(
            "advice to the installer",
            guide,
            prompt="In three or four sentences, advise the installer. Why might the barn be off the line, and should "
            "she drop it? What can she say about the brochure, and does that change if she follows your advice?",
        ),
    ]


def _against_brochure(name: str, test: SlopeTest) -> str:
    verdict = decided(test.reject)
    return f"{name}: b1 = {number(test.b1, 2)}, t* = {number(test.statistic, 2)} against {BROCHURE}, {verdict}."


def _after_the_remedy(roofs: Fit, pattern: str) -> str:
    """The remedy can overturn the sandwich's verdict, so the marker needs both."""
    if pattern == "curved":
        return "A curve has no single slope, so neither test settles the brochure's claim."
    if pattern == "funnel":
        test = slope_test(weighted(roofs, weights=1 / roofs.x**2), null=BROCHURE)
        return f"{_against_brochure('Weighted', test)} The barn's miss fits the funnel, and is no reason to drop it."
    test = slope_test(roofs.without(N), null=BROCHURE)
    return f"{_against_brochure('Houses alone', test)} Until the barn's record is checked, report both lines."


def _pull_of_the_barn(roofs: Fit) -> list[Question]:
    x, e, h, line = roofs.x[-1], roofs.e[-1], leverages(roofs)[-1], roofs.line
    distance = cooks_distance(BARN, e, h, roofs.mse)
    return [
        asked(
            leverage(BARN, x, N, float(line.x_centre), float(line.sxx)),
            "What is the barn's leverage h?",
            facts=f"The line through all the roofs has n = {N}, b1 = {roofs.b1:.4f}, MSE = {roofs.mse:.3f}, "
            f"X̄ = {line.x_centre:.2f} and Sxx = {line.sxx:.2f}.\n"
            f"The barn has X = {number(x)} panels, and its residual is e = {e:.3f}.",
        ),
        asked(
            left_out_miss(BARN, e, h),
            "Suppose that she had predicted the barn from the houses' line. By how much would she have missed? Give "
            "the barn's deleted residual, in kWh and with its sign.",
            follows=lambda q1: e / (1 - q1),
        ),
        asked(
            distance,
            "Work out the barn's Cook's distance D.",
            follows=lambda q1: distance.key * (q1 / h) * ((1 - h) / (1 - q1)) ** 2,
        ),
    ]


def _brochure(roofs: Fit, test: SlopeTest) -> list[Question]:
    k, e, h = slope_weights(roofs.x)[-1], roofs.e[-1], leverages(roofs)[-1]
    houses, critical = test.se_b1**2 - (k * deleted_residuals(e, h)) ** 2, test.critical
    assert critical is not None
    return [
        asked(
            sandwich_se(BARN, k, e, h, houses, roofs.se_b1),
            "Add the barn's term to the houses' terms. What is the sandwich standard error s{b1}?",
            facts=f"The sandwich has one term for each roof in s²{{b1}}. The houses' {N - 1} terms add up to "
            f"{houses:.6f}. The usual standard error of b1 is {roofs.se_b1:.4f}.",
            follows=lambda q2: sqrt(houses + (k * q2) ** 2),
        ),
        asked(
            sandwich_decision(test.b1, BROCHURE, test.se_b1, roofs.df, critical),
            f"With that standard error, test the brochure's claim, H₀: β1 = {BROCHURE}, against a slope on either side "
            'of it. Do you "reject" it, or "do not reject" it?',
            topic="testing the brochure",
            follows=lambda q4: decided(abs((test.b1 - BROCHURE) / q4) > critical),
        ),
    ]


def _weighted_slope(roofs: Fit) -> Question:
    def slope(weights: Floats) -> float:
        return weighted(roofs, weights=weights).estimates_and_errors[1][0]

    w = 1 / roofs.x**2
    b1, x_bar, y_bar = slope(w), w @ roofs.x / w.sum(), w @ roofs.y / w.sum()
    sxx = w @ (roofs.x - x_bar) ** 2
    return Number(
        "a weighted slope",
        b1,
        prompt="The installer's engineer thinks that the errors' standard deviation is proportional to the number of "
        f"panels. Follow him here, whatever your plot showed. What is the weighted least squares slope for all {N} "
        "roofs?",
        slips=wrong_weights(slope, w),
        hint="Find the weights first. They go into both means, as well as both sums.",
        section="5.2",
        working=f"σ is proportional to X, so the weights are w = 1/X². The weighted means are X̄ = {number(x_bar)} and "
        f"Ȳ = {number(y_bar)}.\n"
        f"b1 = Σw(X − X̄)(Y − Ȳ)/Σw(X − X̄)² = {number(b1 * sxx)}/{number(sxx)} = {number(b1)}",
    )


ASSIGNMENT = Assignment("remedies", title="Remedies", sample=sample, questions=questions, story=STORY)
