"""Least squares as it is worked on the board."""

import numpy as np

from slrteach.display.steps import Step, Steps
from slrteach.display.text import product, term, tex
from slrteach.stats.least_squares import Line


def least_squares_steps(line: Line, x_name: str, y_name: str, equation: str) -> Steps:
    names = f"X is {x_name}, Y is {y_name} and n = {line.n}."
    sxx, sxy, mse = tex(line.sxx), tex(line.sxy), tex(line.mse)
    error = Step(
        "Error variance",
        "Each estimated coefficient uses up one degree of freedom.",
        rf"SSE = \sum (Y_i - \hat{{Y}}_i)^2 = {tex(line.sse)}",
        rf"MSE = \frac{{SSE}}{{n - {line.parameters}}} = \frac{{{tex(line.sse)}}}{{{line.df}}} = {mse}",
    )
    conclusion = Step("Fitted line", equation)
    slope_error = rf"\sqrt{{\frac{{{mse}}}{{{sxx}}}}} = {tex(line.se_b1)}"
    if not line.intercept:
        slope = rf"b_1 = \frac{{\sum X_i Y_i}}{{\sum X_i^2}} = \frac{{{sxy}}}{{{sxx}}} = {tex(line.b1)}"
        spread = rf"s\{{b_1\}} = \sqrt{{\frac{{MSE}}{{\sum X_i^2}}}} = {slope_error}"
        steps = [Step("Slope", names, slope), error, Step("Standard error", "", spread), conclusion]
        return Steps("Least squares through the origin, by hand", steps)
    # Far from X = 0 the intercept is a small difference of large numbers, which need more digits.
    gap = max(abs(line.b0), line.se_mean(0.0) / 100)
    x_gap, y_gap = np.sqrt(line.sxx / line.n), np.sqrt((line.b1 * line.sxy + line.sse) / line.n)
    sums = Step(
        "Means and sums",
        names,
        rf"\bar{{X}} = {tex(line.x_centre, detail=x_gap)} \qquad \bar{{Y}} = {tex(line.y_centre, detail=y_gap)}",
        rf"S_{{xx}} = \sum (X_i - \bar{{X}})^2 = {sxx}",
        rf"S_{{xy}} = \sum (X_i - \bar{{X}})(Y_i - \bar{{Y}}) = {sxy}",
    )
    coefficients = Step(
        "Slope and intercept",
        "",
        rf"b_1 = \frac{{S_{{xy}}}}{{S_{{xx}}}} = \frac{{{sxy}}}{{{sxx}}} = {tex(line.b1)}",
        rf"b_0 = \bar{{Y}} - b_1 \bar{{X}} = {tex(line.y_centre, detail=gap)} "
        rf"- {product(line.b1, line.x_centre, detail=gap)} = {tex(line.b0)}",
    )
    errors = Step(
        "Standard errors",
        "",
        rf"s\{{b_1\}} = \sqrt{{\frac{{MSE}}{{S_{{xx}}}}}} = {slope_error}",
        rf"s\{{b_0\}} = \sqrt{{MSE \left(\frac{{1}}{{n}} + \frac{{\bar{{X}}^2}}{{S_{{xx}}}}\right)}} = "
        rf"\sqrt{{{mse} \left(\frac{{1}}{{{line.n}}} + \frac{{{term(line.x_centre)}^2}}{{{sxx}}}\right)}} = "
        rf"{tex(line.se_mean(0.0))}",
    )
    return Steps("Least squares, by hand", [sums, coefficients, error, errors, conclusion])
