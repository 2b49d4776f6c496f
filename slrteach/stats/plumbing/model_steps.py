"""Weighted least squares, leverage and the sandwich as they are worked on the board."""

import numpy as np

from slrteach.display.steps import Step
from slrteach.display.text import term, tex
from slrteach.stats.least_squares import Line
from slrteach.stats.linear_model import Solution
from slrteach.stats.plumbing.arrays import Floats, sum_of_squares
from slrteach.stats.plumbing.rounding import denoised
from slrteach.stats.plumbing.rows import Rows

ADDED_COLUMNS = "Each further column adds a term u²/Σu², where u is what the columns before it cannot explain of it."


def solution_steps(solution: Solution, rows: Rows) -> list[Step]:
    steps = []
    if solution.weights is not None:
        more = Step("Weighted least squares", "Minimise Σw·e² in place of Σe².")
        steps.append(more if solution.added else weighted_slope_step(solution.line))
    return steps + (_sandwich_steps(solution, rows) if solution.is_sandwich else [])


def weighted_slope_step(line: Line) -> Step:
    dx, dy = (r"(X_i - \bar{X}_w)", r"(Y_i - \bar{Y}_w)") if line.intercept else ("X_i", " Y_i")
    means = " and weighted means" if line.intercept else ""
    return Step(
        "Weighted least squares",
        f"Minimise Σw·e². The formulas are the usual ones, with weighted sums{means}.",
        rf"b_1 = \frac{{\sum w_i {dx}{dy}}}{{\sum w_i {dx}^2}} = "
        rf"\frac{{{tex(line.sxy)}}}{{{tex(line.sxx)}}} = {tex(line.b1)}",
    )


def line_leverage_formulas(line: Line, at: float, symbol: str = "X_h", is_weighted: bool = False) -> tuple[str, str]:
    """1/n + (Xh − X̄)²/Sxx in symbols, and with this line's numbers."""
    w, count, centre = ("w_i ", r"\sum w_i", r"\bar{X}_w") if is_weighted else ("", "n", r"\bar{X}")
    if not line.intercept:
        return rf"\frac{{{symbol}^2}}{{\sum {w}X_i^2}}", rf"\frac{{{term(at)}^2}}{{{tex(line.sxx)}}}"
    gap = np.sqrt(line.sxx / line.total_weight)
    distance = f"{tex(at, detail=gap)} - {term(line.x_centre, detail=gap)}"
    sxx = rf"\sum w_i (X_i - {centre})^2" if is_weighted else "S_{xx}"
    return (
        rf"\frac{{1}}{{{count}}} + \frac{{({symbol} - {centre})^2}}{{{sxx}}}",
        rf"\frac{{1}}{{{tex(line.total_weight)}}} + \frac{{({distance})^2}}{{{tex(line.sxx)}}}",
    )


def leverage_formulas(solution: Solution, at: float, parts: Floats, symbol: str = "X_h") -> tuple[str, str]:
    """The same for a row with these parts, and with a term for the further columns."""
    line, is_weighted = solution.line, solution.weights is not None
    symbols, numbers = line_leverage_formulas(line, at, symbol, is_weighted)
    if not solution.added:
        return symbols, numbers
    sizes = np.array([part.size for part in solution.added_parts])
    each = r"\frac{u^2}{\sum w_i u_i^2}" if is_weighted else r"\frac{u^2}{\sum u_i^2}"
    total = denoised((parts[line.parameters :] ** 2 / sizes).sum(), 1e-20 / line.total_weight)
    return rf"{symbols} + {each}" + r" + \ldots" * (len(sizes) > 1), f"{numbers} + {tex(total)}"


def own_error_formulas(mean_of: int, weight: float | None) -> tuple[str, str]:
    """1/(m·w), a new observation's own variance as a multiple of σ², in symbols and in numbers."""
    divisors = ({"m": mean_of} if mean_of > 1 else {}) | ({} if weight is None else {"w_h": weight})
    names, values = " ".join(divisors), r" \times ".join(map(tex, divisors.values()))
    return (rf"\frac{{1}}{{{names}}}", rf"\frac{{1}}{{{values}}}") if divisors else ("1", "1")


def _sandwich_steps(solution: Solution, rows: Rows) -> list[Step]:
    intercept = solution.line.intercept
    k = solution.coefficients_from(solution.multipliers)[int(intercept)]
    if solution.added:
        text, weight = "The k depend on the columns and the weights alone. They come from software.", ""
    elif solution.weights is None:
        text, weight = "", r"\frac{X_i - \bar{X}}{S_{xx}}" if intercept else r"\frac{X_i}{\sum X_j^2}"
    else:
        own, each = (rf"(X_{i} - \bar{{X}}_w)" if intercept else f"X_{i}" for i in "ij")
        text, weight = "", rf"\frac{{w_i {own}}}{{\sum w_j {each}^2}}"
    terms = (k * solution.misses) ** 2
    columns = {"X": solution.x, "k": k, "e": solution.residuals, "h": solution.leverages, "term": terms}
    variance = sum_of_squares(k * solution.misses)
    return [
        Step("The slope as a weighted sum", text, r"b_1 = \sum k_i Y_i" + (weight and rf" \qquad k_i = {weight}")),
        Step(
            "A term for each point",
            "Its residual e, enlarged for its leverage h, stands in for its own σ. These terms are the largest.",
            r"\text{term} = k_i^2 \left(\frac{e_i}{1 - h_i}\right)^2",
            table=rows.largest(columns, terms),
        ),
        Step("Add up all the terms", "", rf"s\{{b_1\}} = \sqrt{{{tex(variance)}}} = {tex(np.sqrt(variance))}"),
    ]
