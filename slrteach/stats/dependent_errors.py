"""Remedies for errors that follow one another in time."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from slrteach.display.steps import Step
from slrteach.display.text import number, tex
from slrteach.errors import DataError
from slrteach.stats.durbin_watson import durbin_watson_d
from slrteach.stats.fit import Fit, fit_values
from slrteach.stats.plumbing.arrays import Floats, Positions, sum_of_products, sum_of_squares
from slrteach.stats.plumbing.guards import is_noise, require_intercept, require_residuals
from slrteach.stats.plumbing.model import Model, regress
from slrteach.stats.transformations import Variable


def _in_time(fit: Fit, order: Any, what: str) -> Positions:
    require_intercept(fit, what)
    require_residuals(fit, what)
    return fit.rows.time_order(order)[0]


def _subtract_previous(fit: Fit, in_time: Positions, share: float, pattern: str, intercept: bool) -> Fit:
    """The line through Yₜ − share·Yₜ₋₁ against Xₜ − share·Xₜ₋₁, with its rows in time order."""
    x, y = fit.x[in_time], fit.y[in_time]
    names = (Variable(pattern.format(variable.name)) for variable in (fit.x_variable, fit.y_variable))
    rows = replace(fit.rows, kept=fit.rows.kept[in_time[1:]])
    return fit_values(x[1:] - share * x[:-1], y[1:] - share * y[:-1], next(names), next(names), rows, intercept)


def _compare_d(fit: Fit, in_time: Positions, residuals: Floats) -> str:
    if is_noise(fit, np.abs(residuals).max()):
        return "This model fits exactly."
    before, after = durbin_watson_d(fit.line.residuals[in_time]), durbin_watson_d(residuals)
    return f"Durbin and Watson's D goes from {number(before, 2)} to {number(after, 2)}; independence gives about 2."


def first_differences(fit: Fit, *, order: Any = None) -> Fit:
    """Regress each change in Y on the change in X, through the origin. The slope is still β1.

    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> slr.first_differences(toluca, order="run").n
    24
    """
    in_time = _in_time(fit, order, "Taking differences")
    return _subtract_previous(fit, in_time, 1, "change in {}", intercept=False)


def lagged(fit: Fit, *, order: Any = None) -> Model:
    """Add the previous Y as a second predictor.

    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> slr.lagged(toluca, order="run").df
    21
    """
    in_time = _in_time(fit, order, "A lagged response")
    now, before = in_time[1:], in_time[:-1]
    solution = regress([fit.x[now], fit.y[before]], fit.y[now])
    x, y = fit.x_variable.name, fit.y_variable.name
    formula = r"Y_t = \beta_0 + \beta_1 X_t + \beta_2 Y_{t-1} + \varepsilon_t"
    return Model(
        fit=fit,
        name=f"Regression of {y} on {x} and the previous {y}",
        terms=["intercept", x, f"previous {y}"],
        solution=solution,
        conclusion="b1 is now only the immediate effect. Judge the residuals by eye: D misleads with a lagged Y.",
        working=[Step("Model", "The first observation has no previous Y, so it is lost.", formula)],
        used=now,
    )


def cochrane_orcutt(fit: Fit, *, order: Any = None) -> Model:
    """Fit a line with errors εₜ = ρ·εₜ₋₁ + uₜ, by one pass of Cochrane and Orcutt's method.

    `.transformed` is the line through the adjusted data, which the usual tests accept.

    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> slr.cochrane_orcutt(toluca, order="run").df
    22
    """
    in_time = _in_time(fit, order, "The Cochrane–Orcutt method")
    e = fit.line.residuals[in_time]
    products, squares = sum_of_products(e[:-1], e[1:]), sum_of_squares(e[:-1])
    r = products / squares
    if abs(r) >= 1:
        raise DataError(f"The estimated ρ is {number(r)}, but it must lie between −1 and 1. Try slr.first_differences.")
    adjusted = _subtract_previous(fit, in_time, r, "adjusted {}", intercept=True)
    solution = regress([adjusted.x], adjusted.y).in_terms_of(np.diag([1 / (1 - r), 1]))
    b0, b1 = solution.estimates
    working = [
        Step(
            "Estimate ρ",
            "Regress each residual on the one before.",
            r"r = \frac{\sum e_{t-1} e_t}{\sum e_{t-1}^2} = "
            rf"\frac{{{tex(products)}}}{{{tex(squares)}}} = {tex(r)}",
        ),
        Step(
            "Take out what carries over",
            "The adjusted data have nearly independent errors, so fit an ordinary line to them.",
            r"Y_t' = Y_t - r Y_{t-1} \qquad X_t' = X_t - r X_{t-1}",
            table=pd.DataFrame({"b0′": [adjusted.b0], "b1′": [adjusted.b1]}),
        ),
        Step("Go back", "", rf"b_0 = \frac{{b_0'}}{{1 - r}} = {tex(b0)} \qquad b_1 = b_1' = {tex(b1)}"),
    ]
    return Model(
        fit=fit,
        name=f"Line with autocorrelated errors (Cochrane–Orcutt, one pass), r = {number(r)}",
        terms=["intercept", fit.x_variable.name],
        solution=solution,
        conclusion=_compare_d(fit, in_time, solution.residuals),
        working=working,
        curve=lambda x: b0 + b1 * x,
        used=in_time[1:],
        transformed=adjusted,
    )
