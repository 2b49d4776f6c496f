"""Families of intervals: for both coefficients, for several means, and for several new observations."""

from dataclasses import replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import listed, number, percent, product, term, tex
from slrteach.errors import DataError, warn
from slrteach.stats.fit import Fit
from slrteach.stats.least_squares import Line
from slrteach.stats.multipliers import NAMES, SYMBOLS, multiplier, multiplier_formula
from slrteach.stats.plumbing.arguments import check_alpha, check_choice, check_count, check_numbers
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.guards import check_fit, require_intercept
from slrteach.stats.plumbing.model import Model
from slrteach.stats.plumbing.rounding import rounding_gap

Kind = Literal["coefficients", "means", "new observations"]
METHODS = {
    "means": ("working-hotelling", "bonferroni", "individual", "best"),
    "new observations": ("scheffe", "bonferroni", "individual", "best"),
}
MOST_WORKED = 4


def joint_intervals(fit: Fit, *, alpha: float = 0.05) -> "Intervals":
    """Give intervals for β0 and β1 that hold together.

    They use Bonferroni's multiplier B = t(1 − α/4; n − 2), so the confidence that both are
    right is at least 1 − α.

    Taught in section 6.2 (Both coefficients).

    Parameters
    ----------
    fit : Fit
        The line, from `slr.fit`. It must have an intercept.
    alpha : float, default 0.05
        The error rate of the whole family: 0.05 gives 95% confidence.

    Returns
    -------
    Intervals
        Its `table` has the rows `b0` and `b1`, and the columns `estimate`, `se`, `lower`
        and `upper`.

        Like every family of intervals, it has `method`, `multiplier`, `g` (the number of
        intervals), `alpha` and `conclusion`, and `steps()` shows the working.

    See Also
    --------
    Fit.coefficients : The narrower single intervals, each of which holds only on its own.

    Examples
    --------
    >>> import slrteach as slr
    >>> cartons = slr.fit(slr.load("airfreight"), x="transfers", y="broken")
    >>> round(slr.joint_intervals(cartons).multiplier, 4)
    2.7515
    """
    require_intercept(fit, "A joint interval for β0 and β1")
    estimate, se = np.array([fit.b0, fit.b1]), np.array([fit.se_b0, fit.se_b1])
    return Intervals(
        fit=fit,
        kind="coefficients",
        method="bonferroni",
        alpha=check_alpha(alpha),
        at=None,
        estimate=estimate,
        se=se,
    )


def mean_intervals(fit: Fit | Model, *, at: Any, method: str = "working-hotelling", alpha: float = 0.05) -> "Intervals":
    """Give confidence intervals for the mean of Y at one X or several.

    By default they hold together, as a family. For the ordinary interval at one X, add
    `method="individual"`.

    Taught in sections 0.6 (Single intervals) and 6.3 (Several means).

    Parameters
    ----------
    fit : Fit or Model
        The line from `slr.fit`, or the result of `slr.quadratic`, `slr.weighted` or
        `slr.sandwich`.
    at : float or list of float
        The X values, on the model's scale: after `transform(x="log")`, give their logs. One
        outside the data gives a warning.
    method : str, default "working-hotelling"
        "working-hotelling" holds for every X at once, "bonferroni" for the X values in
        `at`, and "individual" for each on its own. "best" takes the narrower of the first
        two.
    alpha : float, default 0.05
        The error rate of the whole family: 0.05 gives 95% confidence. With "individual",
        that of each interval.

    Returns
    -------
    Intervals
        Its `table` has a row for each X, and the columns `estimate`, `se`, `lower` and
        `upper`. `se` is s{Ŷh}. After a transformation, `back_transformed()` gives the
        limits in the original units.

        Like every family of intervals, it has `method`, `multiplier`, `g` (the number of
        intervals), `alpha` and `conclusion`, and `steps()` shows the working.

    See Also
    --------
    prediction_intervals : The wider intervals for a new observation, and not for the mean.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> round(slr.mean_intervals(toluca, at=[30, 65, 100], alpha=0.10).multiplier, 4)
    2.258
    """
    return _family(fit, "means", at, method, alpha)


def prediction_intervals(
    fit: Fit | Model, *, at: Any, method: str = "scheffe", alpha: float = 0.05, mean_of: int = 1, weights: Any = None
) -> "Intervals":
    """Give prediction intervals for a new observation at one X or several.

    By default they hold together, as a family. They lean on normal errors, however large
    the sample.

    Taught in sections 0.6 (Single intervals) and 6.4 (Several new observations).

    Parameters
    ----------
    fit : Fit or Model
        The line from `slr.fit`, or the result of `slr.quadratic` or `slr.weighted`.
    at : float or list of float
        The X values, on the model's scale: after `transform(x="log")`, give their logs. One
        outside the data gives a warning.
    method : str, default "scheffe"
        "scheffe" and "bonferroni" hold for all the new observations together, and
        "individual" for each on its own. "best" takes the narrower of the first two.
    alpha : float, default 0.05
        The error rate of the whole family: 0.05 gives 95% confidence. With "individual",
        that of each interval.
    mean_of : int, default 1
        Predict the mean of this many new observations at each X.
    weights : float or list of float, optional
        For a weighted line whose weights you chose: the weights at `at`, by the same rule.
        Estimated weights carry over without it.

    Returns
    -------
    Intervals
        Its `table` has a row for each X, and the columns `estimate`, `se`, `lower` and
        `upper`. `se` is s{pred}. After a transformation, `back_transformed()` gives the
        limits in the original units.

        Like every family of intervals, it has `method`, `multiplier`, `g` (the number of
        intervals), `alpha` and `conclusion`, and `steps()` shows the working.

    See Also
    --------
    mean_intervals : The narrower intervals for the mean of Y, and not for an observation.

    Examples
    --------
    >>> import slrteach as slr
    >>> cartons = slr.fit(slr.load("airfreight"), x="transfers", y="broken")
    >>> slr.prediction_intervals(cartons, at=[2, 3], method="best").method
    'bonferroni'
    """
    means = _family(fit, "new observations", at, method, alpha)
    assert means.at is not None
    m, w = check_count(mean_of, "mean_of", 1), _new_weights(fit, means.at, weights)
    # The doubt about the line, and the new observations' own errors too.
    return replace(means, se=np.sqrt(means.se**2 + fit.mse / (m * w)), mean_of=m, weights=w)


def mean_and_error(fit: Fit | Model, at: Floats) -> tuple[Floats, Floats]:
    """Ŷh and s{Ŷh}."""
    if not isinstance(fit, Model):
        return check_fit(fit).line.height(at), fit.line.se_mean(at)
    if fit.curve is None or fit.leverage is None:
        reason = "its mean depends on more than X" if fit.curve is None else "no exact formula gives them"
        raise DataError(
            f"There are no intervals here for '{fit.name}', as {reason}. They are worked out for a line, "
            "slr.quadratic, slr.weighted and, for means, slr.sandwich."
        )
    return fit.curve(at), np.sqrt(fit.mse * fit.leverage(at))


def _family(fit: Fit | Model, kind: Kind, given: Any, method: str, alpha: float) -> "Intervals":
    at, alpha = check_numbers(given, "at"), check_alpha(alpha)
    estimate, se = mean_and_error(fit, at)
    method = check_choice(method, f"For {kind}, method", METHODS[kind])
    if method == "best":
        method = min(METHODS[kind][:2], key=lambda name: multiplier(name, alpha, len(at), fit.df, fit.parameters))
    warn_of_extrapolation(fit, at)
    return Intervals(fit=fit, kind=kind, method=method, alpha=alpha, at=at, estimate=estimate, se=se)


def _new_weights(fit: Fit | Model, at: Floats, given: Any) -> Floats:
    """A new observation has the variance σ²/w."""
    if isinstance(fit, Model) and fit.variance is not None:
        raise DataError(
            "The sandwich mends the standard errors of the line, but does not say how large σ is at any one X, which "
            "a prediction interval needs. Use slr.weighted, or transform Y."
        )
    if not (isinstance(fit, Model) and fit.is_weighted):
        if given is not None:
            raise DataError("weights= is for a weighted fit, as in slr.prediction_intervals(slr.weighted(fit), …).")
        return np.ones(len(at))
    if given is None and fit.weight_at is None:
        raise DataError(
            "A new observation's variance depends on its weight. Give the weights at these X values, by the same rule "
            "as the fit's: for weights of 1/x², write at=[20, 50], weights=[1 / 20**2, 1 / 50**2]."
        )
    w = fit.weight_at(at) if given is None and fit.weight_at else check_numbers(given, "weights")
    if np.isnan(w).any():
        raise DataError(
            f"The estimated spread falls below 0 at X = {number(at[np.isnan(w)][0])}, so it gives no weight there."
        )
    if len(w) not in (1, len(at)) or w.min() <= 0:
        raise DataError(f"weights must be above 0, with one for each value of at: there are {len(at)}.")
    return np.broadcast_to(w, at.shape)


def warn_of_extrapolation(fit: Fit | Model, at: Floats) -> None:
    low, high = fit.x.min(), fit.x.max()
    slack = rounding_gap(max(abs(low), abs(high)), high - low)
    outside = at[(at < low - slack) | (at > high + slack)]
    if outside.size:
        name = fit.x_variable.name
        scale = f" Values here are on the model's scale, {name}." if fit.x_variable.transformations else ""
        first, last, *beyond = (number(x, detail=high - low) for x in (low, high, *outside[:5]))
        warn(
            f"This is extrapolation: {name} runs from {first} to {last} in the data, which does not "
            f"cover {listed(beyond, outside.size)}. The line may not hold there.{scale}"
        )


def confidence_ellipse(fit: Fit, alpha: float) -> tuple[Floats, Floats]:
    """The outline of the exact joint region for (β0, β1)."""
    line, angle = fit.line, np.linspace(0, 2 * np.pi, 181)
    radius = multiplier("working-hotelling", alpha, 2, fit.df)
    # The slope and the height at X̄ are independent, so for those two the region is a circle.
    slope = fit.b1 + radius * fit.se_b1 * np.sin(angle)
    height = line.y_centre + radius * line.se_mean(line.x_centre) * np.cos(angle)
    return height - slope * line.x_centre, slope


def leverage_formulas(line: Line, at: float, symbol: str = "X_h") -> tuple[str, str]:
    """1/n + (Xh − X̄)²/Sxx in symbols, and with this line's numbers."""
    if not line.intercept:
        return rf"\frac{{{symbol}^2}}{{\sum X_i^2}}", rf"\frac{{{term(at)}^2}}{{{tex(line.sxx)}}}"
    gap = np.sqrt(line.sxx / line.n)
    distance = f"{tex(at, detail=gap)} - {term(line.x_centre, detail=gap)}"
    return (
        rf"\frac{{1}}{{n}} + \frac{{({symbol} - \bar{{X}})^2}}{{S_{{xx}}}}",
        rf"\frac{{1}}{{{line.n}}} + \frac{{({distance})^2}}{{{tex(line.sxx)}}}",
    )


@frozen
class Intervals(Result):
    """A family of intervals, from `slr.joint_intervals`, `slr.mean_intervals` or `slr.prediction_intervals`.

    Attributes
    ----------
    table : DataFrame
        A row for each interval, with the columns `estimate`, `se`, `lower` and `upper`.
    method : str
        "individual", "bonferroni", "working-hotelling" or "scheffe". After "best", it is
        the one that was taken.
    multiplier : float
        t, B, W or S: on the model's scale, each interval is estimate ± multiplier × se.
    g : int
        The number of intervals.
    alpha : float
        The error rate of the family, or with "individual" of each interval.
    at : array or None
        The X values, or None for the coefficients.
    estimate, se : array
        Each estimate and its standard error. These and `at` stay on the model's scale after
        `back_transformed()`.
    kind : str
        "coefficients", "means" or "new observations".
    targets : str
        What the intervals cover, in words. Means that were turned back are "medians".
    mean_of : int
        How many new observations are averaged at each X.
    weights : array or None
        The weights of the new observations, which are 1 unless the line is weighted. None
        for the other kinds.
    conclusion : str
        What is promised, in a sentence.
    fit : Fit or Model
        The line or remedy that was given.
    in_original_units : DataFrame or None
        Internal: the table that `back_transformed()` made.

    Methods
    -------
    back_transformed()
        The same intervals, with a `table` in the data's original units.
    steps()
        Show the calculation by hand, with this data's numbers.
    """

    fit: Fit | Model
    kind: Kind
    method: str
    alpha: float
    at: Floats | None
    estimate: Floats
    se: Floats
    in_original_units: pd.DataFrame | None = None
    mean_of: int = 1
    weights: Floats | None = None

    @property
    def g(self) -> int:
        """The number of intervals."""
        return len(self.estimate)

    @property
    def _is_turned_back(self) -> bool:
        return self.in_original_units is not None and bool(self.fit.y_variable.transformations)

    @property
    def targets(self) -> str:
        """What the intervals cover. Undoing a transformation keeps values in order, but does not keep their mean."""
        if self.kind == "means" and self._is_turned_back:
            return "medians"
        if self.mean_of > 1:
            return f"{'turned-back ' if self._is_turned_back else ''}means of {self.mean_of} new observations"
        return self.kind

    @property
    def multiplier(self) -> float:
        """t, B, W or S: on the model's scale, each interval is estimate ± multiplier × se."""
        return float(multiplier(self.method, self.alpha, self.g, self.fit.df, self.fit.parameters))

    @property
    def table(self) -> pd.DataFrame:
        """A row for each interval, with the columns `estimate`, `se`, `lower` and `upper`."""
        if self.in_original_units is not None:
            return self.in_original_units.copy()
        margin = self.multiplier * self.se
        limits = {"lower": self.estimate - margin, "upper": self.estimate + margin}
        index = pd.Index(["b0", "b1"]) if self.at is None else pd.Index(self.at, name="at")
        return pd.DataFrame({"estimate": self.estimate, "se": self.se} | limits, index=index)

    def back_transformed(self) -> "Intervals":
        """Give the same intervals in the data's original units.

        A mean on the model's scale comes back as a median, if the errors are symmetric. A limit
        that the transformation could never give becomes 0 or ∞, with a warning. Intervals for
        β0 and β1 cannot be turned back.

        Taught in section 4.5 (After the transformation).

        Returns
        -------
        Intervals
            Read its `table`, which has the smaller limit first, and no `se` if Y was
            transformed. Its fields `at`, `estimate` and `se` stay on the model's scale.
        """
        if self.at is None:
            raise DataError(
                "Coefficients belong to the model's scale and cannot be turned back. "
                "Back-transform intervals for means or new observations instead."
            )
        if self.in_original_units is not None:
            return self
        y = self.fit.y_variable
        estimate, *limits = y.original(self.table[["estimate", "lower", "upper"]].to_numpy().T)
        columns = {"estimate": estimate, "se": np.nan if y.transformations else self.se}
        # A decreasing transformation such as 1/Y swaps the limits.
        columns |= {"lower": np.minimum(*limits), "upper": np.maximum(*limits)}
        index = pd.Index(self.fit.x_variable.original(self.at), name="at")
        return replace(self, in_original_units=pd.DataFrame(columns, index=index))

    @property
    def conclusion(self) -> str:
        """What is promised, in a sentence."""
        level = percent(1 - self.alpha)
        if self.g == 1:
            target = "one new observation" if self.targets == "new observations" else f"the {self.targets}"
            target = target.replace("means", "mean").replace("medians", "median")
            at_least = "at least " if self.method == "working-hotelling" and self.fit.intercept else ""
            return f"With {at_least}{level} confidence, this interval covers {target}."
        if self.method == "individual":
            promise = percent(max(1 - self.g * self.alpha, 0))
            return f"Each interval has {level} confidence alone; for all {self.g} together only {promise} is promised."
        every = "both intervals" if self.g == 2 else f"all {self.g} intervals"
        return f"With at least {level} confidence, {every} cover their {self.targets} at once."

    @property
    def _family_of_one(self) -> str:
        if self.g > 1 or self.method == "individual":
            return ""
        t = multiplier("individual", self.alpha, 1, self.fit.df, self.fit.parameters)
        if np.isclose(self.multiplier, t):
            return "With only one X, this is the ordinary t interval."
        return (
            f"{NAMES[self.method]} holds for every X at once, so this is wider than one mean needs. If you chose this "
            f'X before seeing the data, add method="individual" for the ordinary interval, with t = {number(t)}.'
        )

    def _summary(self) -> Summary:
        x, y = self.fit.x_variable, self.fit.y_variable
        back = self.in_original_units is not None
        table = self.table.rename_axis("" if self.at is None else x.column if back else x.name)
        note = self.fit.note if isinstance(self.fit, Model) else ""
        if self._is_turned_back:
            table = table.drop(columns="se")
            note += f" A mean of {y.name} comes back as a median of {y.column}, if the errors are symmetric."
            if self.mean_of > 1:
                note += f" These limits are for an average of {y.name}, turned back: not for the average {y.column}."
        if self.at is not None:
            note += f" {x.how_read('at', self.at)}".rstrip() + f" {self._family_of_one}"
        subject = "β₀ and β₁" if self.at is None else f"{self.targets} of {y.column if back else y.name}"
        title = f"{NAMES[self.method]} intervals for {subject}, {SYMBOLS[self.method]} = {number(self.multiplier)}"
        return Summary(title, self.conclusion, table=table, note=note.strip())

    def steps(self) -> Steps:
        """Show the calculation by hand, with this data's numbers."""
        formula = multiplier_formula(self.method, self.alpha, self.g, self.fit.df, self.fit.parameters)
        steps = [Step("Multiplier", f"The family has g = {self.g}, and α = {number(self.alpha)}.", formula)]
        if self.at is None:
            steps += [Step(f"Interval for β{'₀₁'[k]}", "", self._limits(k, f"b_{k}", rf"s\{{b_{k}\}}")) for k in (0, 1)]
        else:
            steps += [self._worked(k, at) for k, at in enumerate(self.at[:MOST_WORKED])]
        if self.in_original_units is not None:
            text = "Undo the transformation on each limit, and put the smaller first."
            steps.append(Step("Back to the original units", text, table=self._summary().table))
        elif self.g > MOST_WORKED:
            steps.append(Step("The rest", "They are worked in the same way.", table=self._summary().table))
        return Steps(f"{NAMES[self.method]} intervals, by hand", [*steps, Step("Conclusion", self.conclusion)])

    def _worked(self, k: int, at: float) -> Step:
        fit, gap = self.fit, self.multiplier * self.se[k]
        error = r"\{\hat{Y}_h\}" if self.kind == "means" else r"\{\text{pred}\}"
        if isinstance(fit, Model):
            assert fit.leverage is not None
            text = "h is the variance of the fitted mean here, as a multiple of MSE. It comes from software."
            height, symbols, numbers = "", "h", tex(fit.leverage(np.array([at]))[0])
        else:
            b0_symbol, b0 = ("b_0 + ", f"{tex(fit.b0, detail=gap)} + ") if fit.intercept else ("", "")
            text, height = "", f"{b0_symbol}b_1 X_h = {b0}{product(fit.b1, at, detail=gap)} = "
            symbols, numbers = leverage_formulas(fit.line, at)
        if self.weights is not None:
            divisors = {"m": self.mean_of} if self.mean_of > 1 else {}
            divisors |= {"w_h": self.weights[k]} if isinstance(fit, Model) and fit.is_weighted else {}
            names, values = " ".join(divisors), r" \times ".join(map(tex, divisors.values()))
            symbols = rf"\frac{{1}}{{{names}}} + {symbols}" if divisors else f"1 + {symbols}"
            numbers = rf"\frac{{1}}{{{values}}} + {numbers}" if divisors else f"1 + {numbers}"
        return Step(
            f"At {fit.x_variable.name} = {number(at, detail=np.ptp(fit.x))}",
            text,
            rf"\hat{{Y}}_h = {height}{tex(self.estimate[k], detail=gap)}",
            rf"s^2{error} = MSE \left({symbols}\right) = {tex(fit.mse)} \left({numbers}\right) = "
            + tex(self.se[k] ** 2),
            self._limits(k, r"\hat{Y}_h", f"s{error}"),
        )

    def _limits(self, k: int, estimate: str, error: str) -> str:
        centre, margin = self.estimate[k], self.multiplier * self.se[k]
        middle, lower, upper = (tex(centre + side * margin, detail=margin) for side in (0, -1, 1))
        return (
            rf"{estimate} \pm {SYMBOLS[self.method]} \, {error} = {middle} \pm {tex(self.multiplier)} \times "
            rf"{tex(self.se[k])} = {lower} \ \text{{to}} \ {upper}"
        )
