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
from slrteach.stats.plumbing.arguments import check_alpha, check_choice, check_numbers
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.guards import check_fit, require_intercept
from slrteach.stats.plumbing.rounding import rounding_gap

Kind = Literal["coefficients", "means", "new observations"]
METHODS = {
    "means": ("working-hotelling", "bonferroni", "individual", "best"),
    "new observations": ("scheffe", "bonferroni", "individual", "best"),
}
MOST_WORKED = 4


def joint_intervals(fit: Fit, *, alpha: float = 0.05) -> "Intervals":
    """Bonferroni intervals for β0 and β1 that hold together with confidence at least 1 − α.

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


def mean_intervals(fit: Fit, *, at: Any, method: str = "working-hotelling", alpha: float = 0.05) -> "Intervals":
    """Intervals for the mean of Y at each X in `at`, on the model's scale.

    `method` is "working-hotelling", "bonferroni", "individual", or "best" for the narrower of the first two.

    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> round(slr.mean_intervals(toluca, at=[30, 65, 100], alpha=0.10).multiplier, 4)
    2.258
    """
    return _family(fit, "means", at, method, alpha)


def prediction_intervals(fit: Fit, *, at: Any, method: str = "scheffe", alpha: float = 0.05) -> "Intervals":
    """Intervals for one new observation at each X in `at`, on the model's scale.

    `method` is "scheffe", "bonferroni", "individual", or "best" for the narrower of the first two.

    >>> import slrteach as slr
    >>> cartons = slr.fit(slr.load("airfreight"), x="transfers", y="broken")
    >>> slr.prediction_intervals(cartons, at=[2, 3], method="best").method
    'bonferroni'
    """
    return _family(fit, "new observations", at, method, alpha)


def _family(fit: Fit, kind: Kind, given: Any, method: str, alpha: float) -> "Intervals":
    line = check_fit(fit).line
    at, alpha = check_numbers(given, "at"), check_alpha(alpha)
    method = check_choice(method, f"For {kind}, method", METHODS[kind])
    if method == "best":
        method = min(METHODS[kind][:2], key=lambda name: multiplier(name, alpha, len(at), line.df, line.parameters))
    warn_of_extrapolation(fit, at)
    se = line.se_mean(at) if kind == "means" else line.se_prediction(at)
    return Intervals(fit=fit, kind=kind, method=method, alpha=alpha, at=at, estimate=line.height(at), se=se)


def warn_of_extrapolation(fit: Fit, at: Floats) -> None:
    low, high = fit.x.min(), fit.x.max()
    slack = rounding_gap(max(abs(low), abs(high)), high - low)
    outside = at[(at < low - slack) | (at > high + slack)]
    if outside.size:
        name = fit.x_variable.name
        scale = f" Values here are on the model's scale, {name}." if fit.x_variable.transformations else ""
        first, last, *beyond = (number(x, gap=high - low) for x in (low, high, *outside[:5]))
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
    distance = f"{tex(at, gap=gap)} - {term(line.x_centre, gap=gap)}"
    return (
        rf"\frac{{1}}{{n}} + \frac{{({symbol} - \bar{{X}})^2}}{{S_{{xx}}}}",
        rf"\frac{{1}}{{{line.n}}} + \frac{{({distance})^2}}{{{tex(line.sxx)}}}",
    )


@frozen
class Intervals(Result):
    fit: Fit
    kind: Kind
    method: str
    alpha: float
    at: Floats | None
    estimate: Floats
    se: Floats
    in_original_units: pd.DataFrame | None = None

    @property
    def g(self) -> int:
        return len(self.estimate)

    @property
    def multiplier(self) -> float:
        return float(multiplier(self.method, self.alpha, self.g, self.fit.df, self.fit.line.parameters))

    @property
    def table(self) -> pd.DataFrame:
        if self.in_original_units is not None:
            return self.in_original_units.copy()
        margin = self.multiplier * self.se
        limits = {"lower": self.estimate - margin, "upper": self.estimate + margin}
        index = pd.Index(["b0", "b1"]) if self.at is None else pd.Index(self.at, name="at")
        return pd.DataFrame({"estimate": self.estimate, "se": self.se} | limits, index=index)

    def back_transformed(self) -> "Intervals":
        """The same intervals in the data's own units. A standard error does not carry over, so it is left empty."""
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
        level = percent(1 - self.alpha)
        if self.g == 1:
            target = "the mean" if self.kind == "means" else "one new observation"
            at_least = "at least " if self.method == "working-hotelling" and self.fit.intercept else ""
            return f"With {at_least}{level} confidence, this interval covers {target}."
        if self.method == "individual":
            promise = percent(max(1 - self.g * self.alpha, 0))
            return f"Each interval has {level} confidence alone; for all {self.g} together only {promise} is promised."
        every = "both intervals" if self.g == 2 else f"all {self.g} intervals"
        return f"With at least {level} confidence, {every} cover their {self.kind} at once."

    def _summary(self) -> Summary:
        x, y = self.fit.x_variable, self.fit.y_variable
        back = self.in_original_units is not None
        table = self.table.rename_axis("" if self.at is None else x.column if back else x.name)
        note = ""
        if back and y.transformations:
            table = table.drop(columns="se")
            note = "A mean on the transformed scale comes back as a median on the original scale."
        subject = "β₀ and β₁" if self.at is None else f"{self.kind} of {y.column if back else y.name}"
        title = f"{NAMES[self.method]} intervals for {subject}, {SYMBOLS[self.method]} = {number(self.multiplier)}"
        return Summary(title, self.conclusion, table=table, note=note)

    def steps(self) -> Steps:
        line = self.fit.line
        formula = multiplier_formula(self.method, self.alpha, self.g, line.df, line.parameters)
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
        fit = self.fit
        error, one = (r"\{\hat{Y}_h\}", "") if self.kind == "means" else (r"\{\text{pred}\}", "1 + ")
        symbols, numbers = leverage_formulas(fit.line, at)
        gap = self.multiplier * self.se[k]
        b0_symbol, b0 = ("b_0 + ", f"{tex(fit.b0, gap=gap)} + ") if fit.intercept else ("", "")
        return Step(
            f"At {fit.x_variable.name} = {number(at, gap=np.ptp(fit.x))}",
            "",
            rf"\hat{{Y}}_h = {b0_symbol}b_1 X_h = {b0}{product(fit.b1, at, gap=gap)} = "
            + tex(self.estimate[k], gap=gap),
            rf"s^2{error} = MSE \left({one}{symbols}\right) = {tex(fit.mse)} \left({one}{numbers}\right) = "
            rf"{tex(self.se[k] ** 2)}",
            self._limits(k, r"\hat{Y}_h", f"s{error}"),
        )

    def _limits(self, k: int, estimate: str, error: str) -> str:
        centre, margin = self.estimate[k], self.multiplier * self.se[k]
        middle, lower, upper = (tex(centre + side * margin, gap=margin) for side in (0, -1, 1))
        return (
            rf"{estimate} \pm {SYMBOLS[self.method]} \, {error} = {middle} \pm {tex(self.multiplier)} \times "
            rf"{tex(self.se[k])} = {lower} \ \text{{to}} \ {upper}"
        )
