"""The sandwich standard error (HC3): keep the line, and let each point's residual speak for its own variance.

The slope is ΣkY, so its variance is Σk²σ². Where the usual formula puts MSE for every σ², this puts (e/(1 − h))².
"""

import numpy as np

from slrteach.display.steps import Step
from slrteach.display.text import number, tex
from slrteach.errors import DataError
from slrteach.stats.fit import Fit
from slrteach.stats.influence import FULL_LEVERAGE, deleted_residuals, leverages
from slrteach.stats.least_squares import slope_weights
from slrteach.stats.plumbing.arrays import FloatOrArray, Floats, sum_of_products
from slrteach.stats.plumbing.guards import require_residuals
from slrteach.stats.plumbing.model import Model, Solution


def sandwich_covariance(k: Floats, other_k: Floats, e: Floats, h: Floats) -> FloatOrArray:
    """Of two weighted sums of the Y values. With the same weights twice, it is a variance."""
    return sum_of_products(k * other_k, deleted_residuals(e, h) ** 2)


def sandwich(fit: Fit) -> Model:
    """Keep the line, and give it standard errors that allow for unequal variance.

    These are the HC3 standard errors, with t on the fit's degrees of freedom. They need a
    large sample and independent errors. It is an error if a point has leverage 1, or if all
    the scatter lies at one X.

    Taught in section 5.7 (Keep the line, mend its standard error).

    Parameters
    ----------
    fit : Fit
        The line, from `slr.fit`.

    Returns
    -------
    Model
        Its `coefficients()` has the line's own estimates, with new standard errors, tests
        and intervals. `slr.slope_test` and `slr.mean_intervals` accept it.

        Like every remedy, it has `coefficients()`, `terms`, `sse`, `df`, `mse`, `x`,
        `fitted`, `residuals` and `conclusion`, and `steps()` shows the working.

    See Also
    --------
    robust : A new line that resists outliers.
    weighted : A new line that allows for unequal variance.

    Examples
    --------
    >>> import slrteach as slr
    >>> films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    >>> slr.sandwich(films).coefficients()["se"].round(4).tolist()
    [7.4199, 0.2567]
    """
    e, h, line = require_residuals(fit, "The sandwich standard error"), leverages(fit), fit.line
    if h.max() >= FULL_LEVERAGE:
        raise DataError(
            f"The line passes through {fit.rows.describe(h >= FULL_LEVERAGE)} whatever its y, so its residual says "
            "nothing about its variance, and no sandwich standard error exists. More points are needed near that x."
        )
    # The weights of the line's height at its centre, and of its slope.
    sums = [np.full(fit.n, 1 / fit.n if fit.intercept else 0.0), slope_weights(fit.x, fit.intercept)]
    covariance = np.array([[sandwich_covariance(one, other, e, h) for one in sums] for other in sums])
    _require_spread_scatter(fit, covariance)
    about_centre = Solution(np.array([line.y_centre, fit.b1]), covariance / fit.mse, e, fit.sse, fit.df, h)
    coefficients = np.array([[1, -line.x_centre], [0, 1]])[-line.parameters :]
    se = number(np.sqrt(covariance[1, 1]))
    return Model(
        fit=fit,
        name=f"Sandwich (HC3) standard errors for {fit.equation}",
        terms=["intercept", fit.x_variable.name][-line.parameters :],
        solution=about_centre.in_terms_of(coefficients),
        conclusion=f"The slope stays at {number(fit.b1)}; its standard error goes from {number(fit.se_b1)} to {se}.",
        working=_working(fit, sums[1], h, covariance[1, 1]),
        curve=line.height,
        leverage=lambda x: about_centre.unit_variance(np.ones_like(x), x - line.x_centre),
        variance=fit.mse,
        note="These are large-sample figures. They allow for unequal variance, but not for dependence.",
    )


def _require_spread_scatter(fit: Fit, covariance: Floats) -> None:
    """Refuse where some height of the line would get next to none of its usual variance."""
    usual = fit.s / np.sqrt([fit.n, fit.line.sxx])
    shares = (covariance / np.outer(usual, usual))[-fit.parameters :, -fit.parameters :]
    if np.linalg.eigvalsh(shares).min() < 1e-12:
        raise DataError(
            f"All the scatter, or next to all, lies at one value of '{fit.x_variable.name}', so the sandwich would "
            "claim that part of the line is known exactly. Look at the residual plot."
        )


def _working(fit: Fit, k: Floats, h: Floats, variance: float) -> list[Step]:
    weight = r"\frac{X_i - \bar{X}}{S_{xx}}" if fit.intercept else r"\frac{X_i}{\sum X_j^2}"
    columns = {"X": fit.x, "k": k, "e": fit.e, "h": h, "term": (k * deleted_residuals(fit.e, h)) ** 2}
    return [
        Step("The slope as a weighted sum", "", rf"b_1 = \sum k_i Y_i \qquad k_i = {weight}"),
        Step(
            "A term for each point",
            "Its residual e, enlarged for its leverage h, stands in for its own σ. These terms are the largest.",
            r"\text{term} = k_i^2 \left(\frac{e_i}{1 - h_i}\right)^2",
            table=fit.rows.largest(columns, columns["term"]),
        ),
        Step("Add up all the terms", "", rf"s\{{b_1\}} = \sqrt{{{tex(variance)}}} = {tex(np.sqrt(variance))}"),
    ]
