"""Families of intervals: for both coefficients, for several means, and for several new observations."""

import json
from dataclasses import replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import cell, listed, number, percent, product, tex
from slrteach.errors import DataError
from slrteach.stats.multipliers import NAMES, SYMBOLS, multiplier, multiplier_formula
from slrteach.stats.new_weights import new_weights
from slrteach.stats.plumbing.arguments import check_alpha, check_choice, check_count, check_numbers
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.guards import check_least_squares, check_regression, coefficients_call, refusal
from slrteach.stats.plumbing.model import ApproximateModel
from slrteach.stats.plumbing.model_steps import ADDED_COLUMNS, leverage_formulas, own_error_formulas
from slrteach.stats.plumbing.new_rows import NewRows, as_code, at_code, new_rows, warn_of_extrapolation
from slrteach.stats.regression import LeastSquares, with_terms

Kind = Literal["coefficients", "means", "new observations"]
METHODS = {
    "means": ("working-hotelling", "bonferroni", "individual", "best"),
    "new observations": ("scheffe", "bonferroni", "individual", "best"),
}
MOST_WORKED = 4


def joint_intervals(fit: LeastSquares, *, alpha: float = 0.05) -> "Intervals":
    """Give intervals for β0 and β1 that hold together.

    They use Bonferroni's multiplier B = t(1 − α/4; n − 2), so the confidence that both are
    right is at least 1 − α. A remedy with p coefficients gets an interval for each, with
    B = t(1 − α/(2p); n − p).

    Taught in section 6.2 (Both coefficients).

    Parameters
    ----------
    fit : Fit or LinearModel
        The line from `slr.fit`, or a least-squares remedy such as `slr.weighted(fit)` or
        `slr.sandwich(fit)`. It must have an intercept.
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
    alpha = check_alpha(alpha)
    each = coefficients_call(fit, f"alpha={alpha / check_regression(fit).parameters:.3g}")
    check_least_squares(
        fit, "An exact joint interval", f"For a large-sample family by Bonferroni's method, use {each}."
    )
    if not fit.intercept:
        why = "A joint interval for β0 and β1 needs a line with an intercept, and through the origin there is only β1."
        raise refusal(fit, why, "{it}.coefficients() gives its interval.")
    estimate, se = np.array(fit.estimates_and_errors).T
    return Intervals(
        fit=fit,
        kind="coefficients",
        method="bonferroni",
        alpha=alpha,
        at=None,
        estimate=estimate,
        se=se,
    )


def mean_intervals(
    fit: LeastSquares, *, at: Any, method: str = "working-hotelling", alpha: float = 0.05
) -> "Intervals":
    """Give confidence intervals for the mean of Y at one X or several.

    By default they hold together, as a family. For the ordinary interval at one X, add
    `method="individual"`.

    Taught in sections 0.6 (Single intervals) and 6.3 (Several means).

    Parameters
    ----------
    fit : Fit or LinearModel
        The line from `slr.fit`, or a least-squares remedy such as `slr.quadratic(fit)`,
        `slr.weighted(fit)` or `slr.sandwich(fit)`.
    at : float, list of float or dict
        The X values, on the model's scale: after `transform(x="log")`, give their logs. One
        outside the data gives a warning. After `slr.add_predictor`, name each predictor, as
        in `at={"lot_size": 65, "run": 20}`; one that is not named follows X if X decides
        it, and is otherwise held at its mean or its first category.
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
    fit: LeastSquares, *, at: Any, method: str = "scheffe", alpha: float = 0.05, mean_of: int = 1, weights: Any = None
) -> "Intervals":
    """Give prediction intervals for a new observation at one X or several.

    By default they hold together, as a family. They lean on normal errors, however large
    the sample.

    Taught in sections 0.6 (Single intervals) and 6.4 (Several new observations).

    Parameters
    ----------
    fit : Fit or LinearModel
        The line from `slr.fit`, or a least-squares remedy other than the sandwich, such as
        `slr.quadratic(fit)` or `slr.weighted(fit)`.
    at : float, list of float or dict
        The X values, on the model's scale: after `transform(x="log")`, give their logs. One
        outside the data gives a warning. After `slr.add_predictor`, name each predictor, as
        in `at={"lot_size": 65, "run": 20}`; one that is not named follows X if X decides
        it, and is otherwise held at its mean or its first category.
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
        Ones that cannot follow it give a warning. Estimated weights carry over without it.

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
    assert means.new is not None
    m = check_count(mean_of, "mean_of", 1)
    given = {name: values for name, values in means.new.free.items() if name not in means.new.held}
    options = "".join(
        f", {name}={json.dumps(value)}"
        for name, value, usual in (("method", means.method, "scheffe"), ("alpha", means.alpha, 0.05), ("mean_of", m, 1))
        if value != usual
    )
    call = f"slr.prediction_intervals({{it}}, {at_code(fit, means.new.x, given)}{options}, {{weights}})"
    w = new_weights(fit, means.new.x, means.estimate, weights, call)
    # The doubt about the line, and the new observations' own errors too.
    return replace(means, se=np.sqrt(means.se**2 + fit.mse / (m * w)), mean_of=m, weights=w)


def mean_and_error(fit: LeastSquares, at: Any) -> tuple[Floats, Floats]:
    """Ŷh and s{Ŷh}, at X values that need no checking."""
    solution = _with_intervals(fit, at).solution
    parts = new_rows(fit, at).parts if solution.has("predictor") else solution.parts_at(at)
    return _mean_and_error(fit, parts)


def _mean_and_error(fit: LeastSquares, parts: Floats) -> tuple[Floats, Floats]:
    return fit.solution.height(parts), np.sqrt(fit.mse * fit.solution.unit_variance(parts))


def _with_intervals(fit: LeastSquares, at: Any) -> LeastSquares:
    x = as_code(check_numbers(at, "at")[:MOST_WORKED]) if isinstance(fit, ApproximateModel) else ""
    instead = f"{{it}}.curve({x}) gives the estimate, and {coefficients_call(fit)} intervals for the coefficients."
    return check_least_squares(fit, "An exact interval at an X", instead)


def _family(fit: LeastSquares, kind: Kind, given: Any, method: str, alpha: float) -> "Intervals":
    new, alpha = new_rows(_with_intervals(fit, given), given), check_alpha(alpha)
    estimate, se = _mean_and_error(fit, new.parts)
    method = check_choice(method, f"For {kind}, method", METHODS[kind])
    if method == "best":
        method = min(
            METHODS[kind][:2], key=lambda name: multiplier(name, alpha, len(new.x), fit.df, free_coefficients(fit))
        )
    warn_of_extrapolation(fit, new.x, new.free)
    return Intervals(fit=fit, kind=kind, method=method, alpha=alpha, at=new.x, estimate=estimate, se=se, new=new)


def free_coefficients(fit: LeastSquares) -> int:
    """How many coefficients a new row's mean rests on, which Working–Hotelling counts. An indicator's is not one."""
    return fit.parameters - sum(column.kind == "indicator" for column in fit.solution.added)


def confidence_ellipse(fit: LeastSquares, alpha: float) -> tuple[Floats, Floats]:
    """The outline of the joint region for (β0, β1), for a model that is a straight line."""
    line, angle = fit.solution.straight_line, np.linspace(0, 2 * np.pi, 181)
    assert line is not None
    radius = multiplier("working-hotelling", alpha, 2, fit.df)
    # The slope and the height at X̄ are independent, so for those two the region is a circle.
    slope = line.b1 + radius * line.se_b1 * np.sin(angle)
    height = line.y_centre + radius * line.se_mean(line.x_centre) * np.cos(angle)
    return height - slope * line.x_centre, slope


def _beta(k: int) -> str:
    return "β" + str(k).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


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
    fit : Fit or LinearModel
        The line or remedy that was given.
    in_original_units, new
        Internal: the table that `back_transformed()` made, and the rows that `at` gave.

    Methods
    -------
    back_transformed()
        The same intervals, with a `table` in the data's original units.
    steps()
        Show the calculation by hand, with this data's numbers.
    """

    fit: LeastSquares
    kind: Kind
    method: str
    alpha: float
    at: Floats | None
    estimate: Floats
    se: Floats
    in_original_units: pd.DataFrame | None = None
    mean_of: int = 1
    weights: Floats | None = None
    new: NewRows | None = None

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
        return float(multiplier(self.method, self.alpha, self.g, self.fit.df, free_coefficients(self.fit)))

    @property
    def table(self) -> pd.DataFrame:
        """A row for each interval, with the columns `estimate`, `se`, `lower` and `upper`."""
        if self.in_original_units is not None:
            return self.in_original_units.copy()
        margin = self.multiplier * self.se
        limits = {"lower": self.estimate - margin, "upper": self.estimate + margin}
        index = pd.Index([f"b{k}" for k in range(self.g)]) if self.at is None else pd.Index(self.at, name="at")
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

    @property
    def _assumed(self) -> str:
        if self.new is None:
            return ""
        new, text = self.new, ""
        if held := [f"{name} = {cell(new.others[name][0])}" for name in new.held]:
            first = {name: values[:1] for name, values in new.free.items()}
            example = at_code(self.fit, new.x[:1], first, digits=4)
            text = f" These are for {listed(held)}. For other values, name them, as in {example}."
        if new.following:
            text += f" X decides {listed(new.following)} in the data, so the same is taken to hold here."
        return text

    def _summary(self) -> Summary:
        x, y = self.fit.x_variable, self.fit.y_variable
        back = self.in_original_units is not None
        table = self.table.rename_axis("" if self.at is None else x.column if back else x.name)
        note = self.fit.note
        if self.new is None:
            table = table if self.g == 2 else with_terms(self.fit, table)
        else:
            table = table.assign(**{f" {name}": values for name, values in self.new.others.items()})
            table = table[[*table.columns[4:], *table.columns[:4]]].rename(columns=str.lstrip)
            note += self._assumed
        if self._is_turned_back:
            table = table.drop(columns="se")
            note += f" A mean of {y.name} comes back as a median of {y.column}, if the errors are symmetric."
            if self.mean_of > 1:
                note += f" These limits are for an average of {y.name}, turned back: not for the average {y.column}."
        if self.at is not None:
            note += f" {x.how_read('at', self.at)}".rstrip() + f" {self._family_of_one}"
        subject = (
            listed([*map(_beta, range(self.g))])
            if self.at is None
            else f"{self.targets} of {y.column if back else y.name}"
        )
        title = f"{NAMES[self.method]} intervals for {subject}, {SYMBOLS[self.method]} = {number(self.multiplier)}"
        return Summary(title, self.conclusion, table=table, note=note.strip())

    def steps(self) -> Steps:
        """Show the calculation by hand, with this data's numbers."""
        fit = self.fit
        formula = multiplier_formula(self.method, self.alpha, self.g, fit.df, fit.parameters, free_coefficients(fit))
        steps = [Step("Multiplier", f"The family has g = {self.g}, and α = {number(self.alpha)}.", formula)]
        if self.at is None:
            names = [f"b_{k}" for k in range(min(self.g, MOST_WORKED))]
            steps += [
                Step(f"Interval for {_beta(k)}", "", self._limits(k, b, rf"s\{{{b}\}}")) for k, b in enumerate(names)
            ]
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
        assert self.new is not None
        solution, parts = fit.solution, self.new.parts[:, k]
        symbols, numbers = leverage_formulas(solution, at, parts)
        text, height = ADDED_COLUMNS * bool(solution.added), ""
        if solution.is_sandwich:
            text = "h is the sandwich's variance of the fitted mean here, as a multiple of MSE. It comes from software."
            symbols, numbers = "h", tex(solution.unit_variance(parts))
        if solution.straight_line:
            b0_symbol, b0 = ("b_0 + ", f"{tex(fit.b0, detail=gap)} + ") if fit.intercept else ("", "")
            height = f"{b0_symbol}b_1 X_h = {b0}{product(fit.b1, at, detail=gap)} = "
        if self.weights is not None:
            own, own_number = own_error_formulas(self.mean_of, self.weights[k] if fit.is_weighted else None)
            symbols, numbers = f"{own} + {symbols}", f"{own_number} + {numbers}"
        return Step(
            f"At {fit.x_variable.name} = {number(at, detail=np.ptp(fit.x))}"
            + "".join(f", {name} = {cell(values[k])}" for name, values in self.new.others.items()),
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
