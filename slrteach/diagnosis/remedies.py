"""One piece of advice for each kind of trouble."""

from dataclasses import dataclass, field, replace

import numpy as np

from slrteach.diagnosis.check import Check, rejects
from slrteach.diagnosis.linearity import cubic_test
from slrteach.diagnosis.points import is_remote, row_number, slope_without, without
from slrteach.diagnosis.residual_checks import concerns_of, faults
from slrteach.diagnosis.sampling import sample_of
from slrteach.diagnosis.scales import Rung, Trial, mending_y, straightening_x
from slrteach.display.text import listed, number, percent
from slrteach.errors import if_possible
from slrteach.sections import reading
from slrteach.stats.fit import Fit
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.model import Model
from slrteach.stats.polynomial_regression import quadratic

# From about here on, the estimates are close to normal even when the errors are not.
LARGE_SAMPLE = 50
# A quadratic is worth its extra term if it takes this share off MSE.
USEFUL_GAIN = 0.03
_NEVER_DROP = "Otherwise do not just delete: report the line both ways."


@dataclass(frozen=True, repr=False)
class Advice:
    """One thing to do, and why. `transformation` holds the arguments for `fit.transform`, if it is one."""

    action: str
    reason: str
    sections: tuple[str, ...] = ()
    code: str = ""
    transformation: dict[str, Rung] = field(default_factory=dict)

    def __repr__(self) -> str:
        code = self.code and f"In Python: {self.code}."
        return " ".join(filter(None, [self.action, self.reason, code, reading(self.sections)]))


def transform(fit: Fit, trial: Trial, checks: dict[str, Check]) -> Advice:
    how, refit = trial.transformation, trial.fit
    reasons = [f"There is evidence of {faults(checks)}."]
    if (search := trial.box_cox) is not None:
        lower, upper = (number(limit, 2) for limit in search.interval)
        reasons.append(
            f"Against {refit.x_variable.name}, Box–Cox puts λ between {lower} and {upper} "
            f"({percent(1 - search.alpha)} interval)."
        )
    tried = "" if refit.n == fit.n else f", tried on a random {refit.n:,} of the rows,"
    if trial.concerns:
        reasons.append(f"The new scale{tried} does better, though evidence of {faults(trial.checks)} remains.")
    elif trial.has_remote_point:
        reasons.append(f"The new scale{tried} does better, though one point has high leverage there.")
    else:
        reasons.append(f"On the new scale{tried} the same tests find nothing of concern; look at its plots too.")
    arguments = ", ".join(f"{axis}={rung!r}".replace("'", '"') for axis, rung in how.items())
    return Advice(
        f"{'Transform' if 'y' in how else 'Straighten the curve'}: "
        f"try {refit.y_variable.name} against {refit.x_variable.name}.",
        " ".join(reasons),
        ("4.2", "4.4") if "y" in how else ("4.1",),
        f"fit.transform({arguments})",
        how,
    )


def alternative(fit: Fit, trial: Trial, checks: dict[str, Check], opening: str = "Or try") -> Advice:
    pair = f"{trial.fit.y_variable.name} against {trial.fit.x_variable.name}"
    advice = transform(fit, trial, checks)
    return replace(advice, action=f"{opening} {pair}.", reason=advice.reason.partition(". ")[2])


def for_curvature(fit: Fit, alpha: float, checks: dict[str, Check]) -> list[Advice]:
    """A new Y comes first only if more than the shape is wrong, since it would spoil an even spread."""
    concerns, new_y = concerns_of(checks), mending_y(fit, alpha)
    if new_y is not None and "variance" in concerns and not new_y.concerns:
        return [transform(fit, new_y, checks)]
    parabola = parabola_of(sample_of(fit))
    turns = parabola is not None and _turns(parabola)
    new_x = None if turns else straightening_x(fit, alpha)
    if new_x is not None and not new_x.concerns and not new_x.has_remote_point:
        return [transform(fit, new_x, checks)]
    if new_y is not None and not turns and {"variance", "normality"} & set(concerns):
        return [transform(fit, new_y, checks)]
    if new_x is not None:
        return [transform(fit, new_x, checks)]
    advice = [_curve(fit, alpha, parabola, turns)]
    if new_y is not None and not new_y.concerns:
        advice.append(alternative(fit, new_y, checks, "Or keep to a straight line, and try"))
    return advice


def parabola_of(fit: Fit) -> Model | None:
    return if_possible(quadratic, fit if fit.intercept else fit.with_values(intercept=True))


def _turns(parabola: Model) -> bool:
    """Do the data go both up and down, by more than the noise? A parabola often turns where the data only level off."""
    fit, (_, b1, b2) = parabola.fit, parabola.solution.estimates
    before = fit.x < -b1 / (2 * b2) if b2 else np.ones(fit.n, dtype=bool)
    for side, direction in ((before, -np.sign(b2)), (~before, np.sign(b2))):
        if side.sum() < 3 or np.ptp(fit.x[side]) == 0:
            return False
        change = least_squares(fit.x[side], fit.y[side]).b1 * np.ptp(fit.x[side])
        if direction * change <= np.sqrt(parabola.mse):
            return False
    return True


def _curve(fit: Fit, alpha: float, parabola: Model | None, turns: bool) -> Advice:
    if parabola is None or parabola.mse >= (1 - USEFUL_GAIN) * parabola.fit.mse:
        reason = (
            "The data stray from the line, but a quadratic does little better. A lowess curve will show whether "
            "there is a shape to follow. If there is none, ask whether rows with the same X share something else."
        )
        return Advice("Look at the shape of the curvature.", reason, ("5.6", "5.1"), "slr.plot.lowess(slr.lowess(fit))")
    share = 1 - parabola.sse / parabola.fit.sse
    removed = "nearly all" if share > 0.99 else f"about {share:.0%}"
    reason = f"The residuals show curvature, and a quadratic removes {removed} of SSE."
    if turns:
        reason += " The data go both up and down, which no rung of the ladder can straighten for positive values."
    if rejects(cubic_test(parabola.fit, alpha)):
        reason += " Some pattern remains even then, so a curve of another shape may do better."
    code = "slr.quadratic(fit)" if fit.intercept else ""
    return Advice(f"Fit a curve: add the square of {fit.x_variable.name}.", reason, ("5.1",), code)


def for_variance(fit: Fit, alpha: float, checks: dict[str, Check]) -> list[Advice]:
    reason = "An uneven spread leaves the slope unbiased, but its standard error and the intervals are wrong."
    code = "slr.weighted(fit)" if fit.intercept else ""
    if (new_y := mending_y(fit, alpha)) is None:
        return [Advice("Use weighted least squares.", f"{reason} {_why_not_transform(fit)}", ("5.2",), code)]
    if not new_y.concerns and "normality" in concerns_of(checks):
        return [transform(fit, new_y, checks)]
    weighting = Advice("Or keep the scale, and use weighted least squares.", reason, ("5.2",), code)
    return [transform(fit, new_y, checks), weighting]


def for_normality(fit: Fit, alpha: float, checks: dict[str, Check]) -> Advice:
    new_y = mending_y(fit, alpha)
    if new_y is not None and not new_y.concerns:
        return transform(fit, new_y, checks)
    if fit.n >= LARGE_SAMPLE:
        harm = f"With {fit.n:,} points that does little harm to the slope's test and interval, but a new observation's "
        harm += "interval depends on normality at any n."
    else:
        harm = f"With only {fit.n} points, the other tests and intervals are approximate too."
    reason = f"The errors do not look normal. {harm} {_why_not_transform(fit)} See whether a robust fit agrees."
    code = "slr.robust(fit)" if fit.intercept else ""
    return Advice("Be wary of prediction intervals.", reason, ("1.7", "5.5"), code)


def _why_not_transform(fit: Fit) -> str:
    y = fit.y_variable
    if y.transformations:
        return f"Another power of {y.column} may also be worth a try."
    if fit.y.min() <= 0:
        return f"Box–Cox would need {y.name} to be shifted above 0 first."
    return f"The power of {y.name} that Box–Cox prefers does not mend it." if fit.intercept else ""


def for_dependence(*, others_too: bool) -> Advice:
    reason = "Neighbouring errors are related, so the standard errors cannot be trusted."
    if others_too:
        reason += " That misleads the other tests here too."
    reason += " If the residuals drift steadily, add time as a predictor. Otherwise fit correlated errors."
    return Advice("Allow for the dependence in time.", reason, ("5.3",))


def for_point(fit: Fit, position: int, *, is_outlier: bool, explains: str = "") -> Advice:
    name, others = fit.rows.name(position), without(fit, position)
    reasons = [slope_without(fit, position), explains and f"The evidence of {explains} also goes when it is left out."]
    if is_remote(fit, position):
        action = f"Check {name}: the line leans on this one point."
        reasons.insert(0, f"It has high leverage, since its {fit.x_variable.name} is far from the rest.")
        reasons.append("If it is right, collect more data between it and the rest before you trust the line there.")
    else:
        action = f"Check {name}: it {'is an outlier' if is_outlier else 'has a large say in the line'}."
        reasons.append(f"Correct it if it is a mistake. {_NEVER_DROP}")
    code = "" if others is None else f"fit.without({row_number(fit, position)})"
    return Advice(action, " ".join(filter(None, reasons)), ("1.6", "5.5"), code)


def for_several_points(fit: Fit, positions: list[int], explains: str) -> Advice:
    names = listed([fit.rows.name(position) for position in positions])
    reason = f"The evidence of {explains} goes when they are left out. Correct any mistake. {_NEVER_DROP}"
    code = f"fit.without({[row_number(fit, position) for position in positions]})"
    return Advice(f"Check {names}: they are outliers.", reason, ("1.6", "5.5"), code)


def for_point_afterwards(fit: Fit, position: int) -> Advice:
    reason = "A point can look odd only because the model is wrong. If it stays odd, check it against its source."
    return Advice(f"Then see whether {fit.rows.name(position)} still stands out.", reason, ("1.6",))
