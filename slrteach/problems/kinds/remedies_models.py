"""Problems on sections 5.1, 5.2 and 5.4: working with a quadratic, weights and an indicator."""

import numpy as np

from slrteach.display.text import number
from slrteach.homework.draws import Draws
from slrteach.homework.questions import Choice, Number, Slip
from slrteach.homework.standard.common import against, asked, term
from slrteach.homework.standard.quantiles import PRINTED
from slrteach.homework.standard.remedies import squared_weights, wrong_weights
from slrteach.homework.standard.slips import t_slips, wrong_sign
from slrteach.problems.kind import kind, one_of, require, require_clear, shown
from slrteach.problems.kinds.common import STUDY_OF
from slrteach.problems.kinds.remedies_series import normal_errors
from slrteach.problems.printed_tables import rows_around, t_table
from slrteach.problems.problem import Problem, Table
from slrteach.problems.studies import STUDIES, Study
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arrays import Floats

# Here too much X may do harm. b1 is the slope at the lowest X, where Y is b0.
_DOSES = (
    Study("A grower", "plot", "plots", "dose of fertiliser", "g per m²", "crop", "kg", 10, 50, 40, 1.4, 2),
    Study("A chemist", "run", "runs", "temperature", "°C", "yield", "g", 20, 60, 45, 1.2, 1.8),
    Study("A paper mill", "batch", "batches", "share of hardwood", "%", "strength", "kPa", 2, 16, 120, 12, 6),
    Study("A baker", "loaf", "loaves", "proving time", "minutes", "height", "mm", 30, 90, 80, 1.1, 2.5),
)


def _least_squares_table(y: Floats, *predictors: Floats) -> tuple[list[float], list[float]]:
    """The estimates and their standard errors, as they are printed."""
    columns = np.column_stack([np.ones(len(y)), *predictors])
    k = np.linalg.pinv(columns)
    mse = np.sum((y - columns @ k @ y) ** 2) / (len(y) - len(k))
    return [*map(shown, k @ y)], [*map(shown, np.sqrt(mse * np.sum(k**2, axis=1)))]


def peak_of(b1: float, b2: float) -> Number:
    peak = -b1 / (2 * b2)
    return Number(
        "a parabola's peak",
        peak,
        slips=[
            Slip("the 2 left out", 2 * peak, "The slope of the curve is b1 + 2 b2 X. Find where that is 0."),
            wrong_sign(-peak, "b2 is negative, and the formula has a minus sign of its own"),
            Slip("halved, then multiplied by b2", -b1 / 2 * b2, "Put brackets round the whole denominator."),
        ],
        hint="At the peak the curve is level. Where that happens depends on b1 and b2, but not on b0.",
        section="5.1",
        working=f"The peak is at X = −b1/(2 b2) = −{term(b1)}/(2 × {term(b2)}) = {number(peak)}.",
    )


_REPORTS = {
    "inside": "There is evidence of a bend, and the data show roughly where Y peaks.",
    "beyond": "There is evidence of a bend, but the data do not show where Y peaks.",
    "straight": "There is not enough evidence of a bend, so no peak should be claimed.",
}


@kind("5.1", "A quadratic and its peak", cases=list(_REPORTS))
def quadratic_peak(draws: Draws, case: str) -> Problem:
    study, n = draws.choice(_DOSES), draws.integer(12, 24)
    x, width = np.linspace(study.low, study.high, n), study.high - study.low
    top = draws.uniform(*{"inside": (0.45, 0.75), "beyond": (1.25, 1.5), "straight": (0.6, 1.6)}[case]) * width
    noise = study.sigma * {"inside": 1.3, "beyond": 0.7, "straight": 3.5}[case]
    y = study.b0 + study.b1 * (x - study.low) * (1 - (x - study.low) / (2 * top)) + noise * normal_errors(draws, n)
    b, se = _least_squares_table(y, x, x**2)
    require(b[2] < -0.001 and b[1] > 0, "the curve has no peak")

    t, critical, peak = b[2] / se[2], PRINTED.t(0.975, n - 3), peak_of(b[1], b[2])
    place = study.share(peak.key)
    require(0.3 < place < 0.8 or 1.2 < place < 2.5, "the peak is near an end of the data")
    require_clear(abs(t), critical, 0.2)
    require(case == ("straight" if abs(t) < critical else "inside" if place < 1 else "beyond"), "another case")
    statistic = Number(
        "t* for the X² term",
        t,
        prompt="Work out t* for the test of H₀: β2 = 0.",
        slips=[
            Slip("the row for X", b[1] / se[1], "The bend comes from the X² term, so use its row."),
            *t_slips(t, "the curve bends"),
        ],
        hint="Test b2 as you would test a slope: how far is it from 0, in standard errors?",
        section="5.1",
        working=f"t* = b2/s{{b2}} = {number(b[2])}/{number(se[2])} = {number(t)}",
    )
    rows = [
        [name, number(estimate), number(error)] for name, estimate, error in zip(("b0", "b1", "b2"), b, se, strict=True)
    ]
    return Problem(
        f"{study.who} wants the {study.x} (X, in {study.x_unit}) that gives the greatest {study.y} (Y, in "
        f"{study.y_unit}). The curve Ŷ = b0 + b1 X + b2 X² is fitted to {n} {study.items}, with X from {study.low} to "
        f"{study.high}.",
        [
            statistic,
            asked(peak, f"At what X is the fitted curve highest, in {study.x_unit}?"),
            _report_on_the_peak(draws, case, study, f"t(0.975; {n - 3}). Here |t*| = {against(abs(t), critical)}."),
        ],
        tables=[
            Table("The fitted curve", [["", "estimate", "standard error"], *rows]),
            t_table(rows_around(draws, n - 3)),
        ],
    )


def _report_on_the_peak(draws: Draws, case: str, study: Study, test: str) -> Choice:
    untested = "a bend taken on trust", "A fitted b2 is hardly ever exactly 0. Compare |t*| with the critical value."
    wrong = {
        "inside": ("a parabola followed beyond the data", "See which values of X were tried, and where the peak is."),
        "beyond": ("the range of X misread", "Compare the peak with the lowest and the highest X that were tried."),
        "straight": ("a bend missed", "b2 may look small and still matter. Judge it by |t*|, without the sign."),
    }
    if case == "straight":
        wrong |= {"inside": untested, "beyond": untested}
    tried = f"the range that was tried, {study.low} to {study.high} {study.x_unit}"
    meaning = {
        "inside": f"The bend is needed, and the peak lies well within {tried}. It is a fair estimate of the best X.",
        "beyond": f"The bend is needed, but the peak lies beyond {tried}. Nothing says that the parabola holds there.",
        "straight": "A straight line could well have given these data, so the fitted peak may be only noise.",
    }
    return one_of(
        draws,
        "what to report of a peak",
        _REPORTS[case],
        [Slip(name, _REPORTS[other], advice) for other, (name, advice) in wrong.items()],
        prompt="At α = 0.05, what should be reported?",
        hint="First decide whether the X² term is needed. Then set the peak beside the range of X.",
        section="5.1",
        working=f"Three coefficients leave n − 3 degrees of freedom, so the critical value is {test}\n{meaning[case]}",
    )


_AVERAGED = (
    Study("A chemist", "run", "runs", "temperature", "°C", "yield", "g", 20, 80, 18, 0.8, 5),
    Study("An engineer", "test", "tests", "load", "kg", "beam sag", "mm", 20, 100, 4, 0.3, 1.5),
    Study("A laboratory", "solution", "solutions", "concentration", "mg/l", "signal", "mV", 5, 60, 12, 2.4, 6),
)


@kind("5.2", "Choosing and using weights", cases=["standard deviation", "variance", "averages"])
def choosing_weights(draws: Draws, case: str) -> Problem:
    # A spread in proportion to X needs a true zero, which a temperature in °C lacks.
    study = draws.choice(_AVERAGED if case == "averages" else [one for one in STUDIES if one.x_unit != "°C"])
    x = np.array(study.spread_x(draws, 4), dtype=float)
    require(len(set(x)) == 4, "two rows share an X")
    columns = {f"X ({study.x_unit})": x}
    if case == "averages":
        w = columns["m"] = np.array(draws.shuffled(range(2, 13))[:4], dtype=float)
        story = (
            f"{study.who} fits a line of {study.y} (Y) on {study.x} (X) to four rows. Each Y is the average over m "
            f"separate {study.items}, all equally precise."
        )
        reason = "An average of m values has the variance σ²/m, so the weights are proportional to m."
        quotient = f"{number(w[0])}/{number(w[-1])}"
    else:
        w, quotient = 1 / x, f"{number(x[-1])}/{number(x[0])}"
        story = f"{study.opening(4)} Long experience shows that the {case} of the errors is proportional to X."
        reason = "σ² is proportional to X, so the weights are proportional to 1/X."
        if case == "standard deviation":
            w, quotient = w**2, f"({quotient})²"
            reason = "σ is proportional to X, so σ² is proportional to X², and the weights to 1/X²."
    w = w / w[-1]
    errors = study.sigma * np.sqrt(w.min() / w) * normal_errors(draws, 4)
    y = columns[f"Y ({study.y_unit})"] = np.round(study.b0 + study.b1 * x + errors, 1)

    def ratio(weights: Floats) -> float:
        return float(weights[0] / weights[-1])

    def centre(weights: Floats) -> float:
        return float(weights @ y / weights.sum())

    def squared(answer: float) -> list[Slip]:
        return [] if case == "standard deviation" else [squared_weights(answer)]

    rows = [[str(k + 1), *(number(column[k]) for column in columns.values())] for k in range(4)]
    return Problem(
        f"{story} The fit should trust each row as much as its precision deserves.",
        [
            Number(
                "the ratio of two weights",
                ratio(w),
                prompt="If row 4 is given the weight 1, what weight should row 1 have?",
                slips=[*wrong_weights(ratio, w), *squared(ratio(w**2))],
                hint="Start with the variance of each Y: what is it proportional to?",
                section="5.2",
                working=f"{reason}\nSo if row 4 has the weight 1, row 1 has {quotient} = {number(ratio(w))}.",
            ),
            Number(
                "a weighted mean",
                centre(w),
                prompt="The line will pass through the weighted means of X and Y. What is the weighted mean of Y?",
                slips=[
                    *wrong_weights(centre, w),
                    *squared(centre(w**2)),
                    Slip("n for Σw", float(w @ y / 4), "Divide by the sum of the weights, not by the number of rows."),
                ],
                hint="Give each of the four rows its weight, and multiply its Y by that.",
                section="5.2",
                working=f"With 1 for row 4, the weights are {', '.join(map(number, w))}. Any multiple would do.\n"
                f"Ȳ = ΣwY/Σw = {number(w @ y)}/{number(w.sum())} = {number(centre(w))}",
            ),
        ],
        tables=[Table("The data", [["row", *columns], *rows])],
    )


# Each study, and two groups of its items. The first has the larger Y at the same X.
_GROUPS = (
    (STUDY_OF["trips"], "daytime trips", "night trips"),
    (STUDY_OF["batches"], "rye batches", "wheat batches"),
    (STUDY_OF["saplings"], "birch saplings", "oak saplings"),
    (STUDY_OF["flats"], "older flats", "newer flats"),
    (STUDY_OF["parcels"], "fragile parcels", "ordinary parcels"),
    (STUDY_OF["cows"], "Holstein cows", "Jersey cows"),
)


@kind("5.4", "Reading an indicator's coefficient", cases=[1, -1])
def indicator_coefficient(draws: Draws, lean: int) -> Problem:
    """`lean` is 1 if the group with Z = 1 has the larger X on average."""
    (study, higher, lower), n = draws.choice(_GROUPS), draws.integer(24, 48)
    marked, unmarked = draws.shuffled([higher, lower])
    x = np.array(study.spread_x(draws, n), dtype=float)
    z = np.array([float(draws.uniform(0, 1) < 0.5 + 0.6 * lean * (study.share(at) - 0.5)) for at in x])
    require(0.3 < z.mean() < 0.7, "one group is small")
    gap = draws.uniform(2, 3.5) * study.sigma * (1 if marked == higher else -1)
    y = study.b0 + study.b1 * x + gap * (z - 0.5) + study.sigma * normal_errors(draws, n)
    (b0, b1, b2), _ = _least_squares_table(y, x, z)
    alone, means = shown(float(least_squares(x, y).b1)), [shown(y[z == code].mean()) for code in (1, 0)]
    require(lean * np.sign(b2) * (alone - b1) > 0.08 * b1, "the slope hardly changes")

    first, second = draws.shuffled([marked, unmarked])
    sign, at, code = 1 if first == marked else -1, draws.integer(int(x[2]), int(x[-3])), draws.integer(0, 1)
    fitted, group = b0 + b1 * at + b2 * code, marked if code else unmarked
    further, nearer = (marked, unmarked) if lean == 1 else (unmarked, marked)
    return Problem(
        f"{study.opening(n)} The slope is {number(alone)}. The mean of Y is {number(means[0])} for the {marked} and "
        f"{number(means[1])} for the {unmarked}. Then Z is added, which is 1 for {marked} and 0 for {unmarked}. The "
        "new fit is Ŷ = b0 + b1 X + b2 Z.",
        [
            Number(
                "the gap between two groups",
                sign * b2,
                prompt=f"At the same {study.x}, estimate the mean {study.y} of {first} minus that of {second}.",
                slips=[
                    Slip("the groups swapped", -sign * b2, "See which group has Z = 1, and which is named first."),
                    Slip(
                        "the gap between the plain means",
                        sign * (means[0] - means[1]),
                        "The groups differ in X too, and that gap mixes the two effects.",
                    ),
                    Slip("a group's intercept for the gap", b0 + b2, "Both groups' lines have b0, so it cancels."),
                ],
                hint="Write the fitted line once with Z = 1 and once with Z = 0. What differs?",
                section="5.4",
                working=f"The lines are parallel, and the one for {marked} (Z = 1) has b2 added. So at any X, "
                f"the difference asked for is {'b2' if sign == 1 else '−b2'} = {number(sign * b2)} {study.y_unit}.",
            ),
            Number(
                "a fitted value with an indicator",
                fitted,
                prompt=f"Estimate the mean {study.y} of {group} with X = {at} {study.x_unit}.",
                slips=[
                    Slip("the other group's Z", b0 + b1 * at + b2 * (1 - code), "See again which group has Z = 1."),
                    Slip("the first line's slope", fitted + (alone - b1) * at, "Take every figure from the new fit."),
                ],
                hint="First decide what Z is for this group.",
                section="5.4",
                working=f"For {group} Z = {code}, so Ŷ = {number(b0)} + {number(b1)} × {at} + {term(b2)} × {code} = "
                f"{number(fitted)} {study.y_unit}.",
            ),
            one_of(
                draws,
                "why the slope changed",
                f"the {further}",
                [
                    Slip(
                        "the credit given the wrong way",
                        f"the {nearer}",
                        "If the group with the higher line lies further right, one line through both is too steep.",
                    )
                ],
                prompt=f"Adding Z changed the slope. Which group must have the greater {study.x} on average?",
                hint="Sketch the two parallel lines. Where must each group lie, to tilt a single line as it did?",
                section="5.4",
                working=f"The {higher} have the higher line. Without Z the slope was {number(alone)}, which is "
                f"{'steeper' if alone > b1 else 'flatter'} than {number(b1)}. So the {higher} lie mostly to the "
                f"{'right' if alone > b1 else 'left'}, where X is {'larger' if alone > b1 else 'smaller'}. The first "
                "line mixed the gap between the groups into its slope.",
            ),
        ],
        given={"b0": b0, "b1": b1, "b2": b2},
    )
