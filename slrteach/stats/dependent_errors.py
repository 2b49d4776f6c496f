"""Remedies for errors that follow one another in time."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from slrteach.display.result import frozen
from slrteach.display.steps import Step
from slrteach.display.text import number, tex
from slrteach.errors import DataError
from slrteach.stats.durbin_watson import durbin_watson_d
from slrteach.stats.fit import Fit, fit_values
from slrteach.stats.linear_model import Column, checked, solve
from slrteach.stats.plumbing.arrays import Floats, Positions, sum_of_products, sum_of_squares
from slrteach.stats.plumbing.guards import START_AGAIN, check_fit, is_noise, require_intercept, residuals_to_test
from slrteach.stats.plumbing.model import ApproximateModel, LinearModel, Model
from slrteach.stats.transformations import Variable


def _in_time(fit: Fit, order: Any, what: str) -> Positions:
    require_intercept(check_fit(fit, START_AGAIN), what)
    residuals_to_test(fit, what)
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
    """Fit the changes in Y to the changes in X, for errors that carry over strongly in time.

    The line goes through the origin, and its slope still estimates β1. It suits an
    autocorrelation ρ near 1.

    Taught in section 5.3 (Dependent errors).

    Parameters
    ----------
    fit : Fit
        The line, from `slr.fit`. It must have an intercept.
    order : str or list of values, optional
        The column, or the values, that give the order in time. Without it the rows are
        taken as they stand.

    Returns
    -------
    Fit
        A line like that of `slr.fit`, through the n − 1 changes in time order. It has `b1`,
        `se_b1`, `coefficients()`, `residuals`, `steps()` and the rest.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> slr.first_differences(toluca, order="run").n
    24
    >>> round(slr.first_differences(toluca, order="run").b1, 4)
    3.5511
    """
    in_time = _in_time(fit, order, "Taking differences")
    return _subtract_previous(fit, in_time, 1, "change in {}", intercept=False)


def lagged(fit: Fit, *, order: Any = None) -> LinearModel:
    """Add the previous Y as a second predictor, for data in time order.

    The first row has no previous Y, and is lost. Judge the residuals by eye, since
    Durbin–Watson misleads with a lagged Y.

    Taught in section 5.3 (Dependent errors).

    Parameters
    ----------
    fit : Fit
        The line, from `slr.fit`. It must have an intercept.
    order : str or list of values, optional
        The column, or the values, that give the order in time. Without it the rows are
        taken as they stand.

    Returns
    -------
    LinearModel
        In its `coefficients()`, `b1` is now only the immediate effect of X, and `b2`
        belongs to the previous Y. The residuals are in time order.

        Like every remedy, it has `coefficients()`, `terms`, `sse`, `df`, `mse`, `x`,
        `fitted`, `residuals` and `conclusion`, and `steps()` shows the working.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> slr.lagged(toluca, order="run").df
    21
    >>> slr.lagged(toluca, order="run").coefficients()["estimate"].round(3).tolist()
    [31.285, 3.623, 0.081]
    """
    in_time = _in_time(fit, order, "A lagged response")
    now, before = in_time[1:], in_time[:-1]
    name = f"previous {fit.y_variable.name}"
    with np.errstate(invalid="ignore"):  # X may vary only in the row that is lost, and is then refused
        solution = checked(solve(fit.x[now], fit.y[now], [Column(fit.y[before], name, source=name)]))
    formula = r"Y_t = \beta_0 + \beta_1 X_t + \beta_2 Y_{t-1} + \varepsilon_t"
    return LinearModel(
        before=fit,
        remedy=partial(lagged, order=fit.rows.lasting(order, "order")),
        solution=solution,
        conclusion="b1 is now only the immediate effect. Judge the residuals by eye: D misleads with a lagged Y.",
        working=[Step("Model", "The first observation has no previous Y, so it is lost.", formula)],
        used=now,
    )


def cochrane_orcutt(fit: Fit, *, order: Any = None) -> Model:
    """Fit a line whose errors carry over in time: εₜ = ρ·εₜ₋₁ + uₜ.

    It makes one pass of Cochrane and Orcutt's method: estimate ρ by r from the residuals,
    and fit a line to Yₜ − r·Yₜ₋₁ against Xₜ − r·Xₜ₋₁. The first row is lost.

    Taught in section 5.3 (Dependent errors).

    Parameters
    ----------
    fit : Fit
        The line, from `slr.fit`. It must have an intercept.
    order : str or list of values, optional
        The column, or the values, that give the order in time. Without it the rows are
        taken as they stand.

    Returns
    -------
    Model
        Its `coefficients()` are for the original X and Y, and its `name` gives r.
        `transformed` is the line through the adjusted data, which the tests accept. The
        residuals are that line's, in time order. `curve(x)` gives the fitted mean at an X.

        Like every remedy, it has `coefficients()`, `terms`, `sse`, `df`, `mse`, `x`,
        `fitted`, `residuals` and `conclusion`, and `steps()` shows the working.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> slr.cochrane_orcutt(toluca, order="run").df
    22
    >>> round(slr.cochrane_orcutt(toluca, order="run").transformed.b1, 3)
    3.543
    """
    in_time = _in_time(fit, order, "The Cochrane–Orcutt method")
    e = fit.line.residuals[in_time]
    products, squares = sum_of_products(e[:-1], e[1:]), sum_of_squares(e[:-1])
    r = products / squares
    if abs(r) >= 1:
        raise DataError(f"The estimated ρ is {number(r)}, but it must lie between −1 and 1. Try slr.first_differences.")
    adjusted = _subtract_previous(fit, in_time, r, "adjusted {}", intercept=True)
    b0, b1 = adjusted.b0 / (1 - r), adjusted.b1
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
    return AutocorrelatedLine(
        before=fit,
        remedy=partial(cochrane_orcutt, order=fit.rows.lasting(order, "order")),
        name=f"Line with autocorrelated errors (Cochrane–Orcutt, one pass), r = {number(r)}",
        terms=fit.terms,
        estimates=np.array([b0, b1]),
        errors=np.array([adjusted.se_b0 / (1 - r), adjusted.se_b1]),
        e=adjusted.e,
        conclusion=_compare_d(fit, in_time, adjusted.e),
        working=working,
        used=in_time[1:],
        transformed=adjusted,
    )


@frozen
class AutocorrelatedLine(ApproximateModel):
    __doc__ = Model.__doc__

    obstacle = "this line was fitted to data that were adjusted with an estimate of ρ"
