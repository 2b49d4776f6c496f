"""The explorer for inverse prediction."""

import numpy as np
from matplotlib.axes import Axes

from slrteach import plot
from slrteach.display.text import number
from slrteach.explore.engine import controls
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.engine.panels import span_of
from slrteach.explore.engine.scene import Scene, Verdict
from slrteach.plot.style import limits
from slrteach.stats.inverse_prediction import TRUSTED_WEAKNESS, InversePrediction, estimate_x
from slrteach.stats.new_weights import rule_of, usual_weights
from slrteach.stats.plumbing.guards import check_regression, is_flat
from slrteach.stats.regression import LeastSquares


def inverse_prediction(fit: LeastSquares) -> Explorer:
    """Move a newly observed Y, and read off the X behind it with its limits.

    Its controls:

    - `y`: the new observation, on the model's scale.
    - `alpha`: the error rate of the limits.

    Taught in section 7.3 (Inverse prediction).

    Parameters
    ----------
    fit : Fit or LinearModel
        A line from `slr.fit`, `slr.weighted` or `slr.indicator`. If the weights were estimated
        or are a power, the exact set gives each X its own. Otherwise the reading gets one like
        those near the estimated X, or a middling one, and the verdict says which.

    Returns
    -------
    Explorer
        Its `.result` is the InversePrediction, with the `estimate`, its approximate limits
        `lower` and `upper`, and the `exact` set.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> explorer = slr.explore.inverse_prediction(toluca)
    >>> explorer.set(y=300)
    >>> round(explorer.result.estimate, 1)
    66.6
    """
    y_range = span_of(check_regression(fit).y, share=0.15)
    y = controls.slider_over("observed y", float(fit.y.mean()), *y_range)
    y.value = round(y.value / y.step) * y.step

    if not (isinstance(fit, LeastSquares) and fit.solution.straight_line) or fit.solution.is_sandwich:
        estimate_x(fit, y.value, 0.05)  # its refusal says why, and what to do
    needs_weight = fit.is_weighted and not is_flat(fit) and rule_of(fit) is None

    def compute(y: float, alpha: float) -> InversePrediction:
        weights = usual_weights(fit, np.array([(y - fit.b0) / fit.b1])) if needs_weight else None
        return estimate_x(fit, y, alpha, weights=weights)

    def stage(axes: list[Axes]) -> None:
        limits(axes[0], x=span_of(fit.x, share=0.6), y=span_of(fit.y, share=0.45))

    def describe(now: InversePrediction) -> Verdict:
        figures = (
            f"{fit.x_variable.name} ≈ {number(now.estimate, 3)}; approximately {number(now.lower, 3)} to "
            f"{number(now.upper, 3)}; exactly {now.exact}"
        )
        figures += f"; weight {number(now.weight, 3)}" * fit.is_weighted
        if now.exact.shape != "between":
            return Verdict(figures, "The slope is not significant at this α, so the exact set has no ends.", True)
        beyond = not fit.x.min() <= now.estimate <= fit.x.max()
        quality = "good" if now.weakness <= TRUSTED_WEAKNESS and not now.rule else "rough, so prefer the exact set"
        caution = " The estimate is outside the data: this is extrapolation." if beyond else ""
        return Verdict(figures, f"The approximation is {quality}.{caution} {fit.note}".strip(), beyond)

    scene = Scene(
        "Inverse prediction",
        1,
        compute,
        lambda axes, now: plot.inverse_prediction(now, ax=axes[0]),
        stage,
        describe,
        wide=True,
    )
    return Explorer(scene, {"y": y, "alpha": controls.alpha()})
