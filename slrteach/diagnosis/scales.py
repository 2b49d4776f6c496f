"""Try the transformations that a statistician would try, so that only one that helps is recommended."""

from dataclasses import dataclass

from slrteach.diagnosis.check import Check
from slrteach.diagnosis.linearity import flexible_sse
from slrteach.diagnosis.points import is_remote
from slrteach.diagnosis.residual_checks import concerns_of, residual_checks, weight_of_evidence
from slrteach.diagnosis.sampling import sample_of
from slrteach.errors import gathered_warnings, if_possible
from slrteach.stats.box_cox import GRID, BoxCox, box_cox
from slrteach.stats.fit import Fit
from slrteach.stats.influence import largest, leverages

Rung = str | float
# The powers worth recommending, with what `Fit.transform` calls them.
LADDER: dict[float, Rung] = {
    3: 3, 2: "square", 1: 1, 0.5: "sqrt", 0.25: 0.25, 0: "log", -0.5: -0.5, -1: "reciprocal", -2: -2,
}  # fmt: skip
X_RUNGS = ("log", "sqrt", "reciprocal", "square")
# How far a new scale must cut the weight of evidence: if it leaves fewer concerns, and if it leaves as many.
BETTER, MUCH_BETTER = 1 / 2, 1 / 3


@dataclass(frozen=True, eq=False)
class Trial:
    """A line on another scale, and the concerns that remain there."""

    transformation: dict[str, Rung]
    fit: Fit
    checks: dict[str, Check]
    box_cox: BoxCox | None

    @property
    def concerns(self) -> list[str]:
        return concerns_of(self.checks)

    @property
    def weight(self) -> float:
        return weight_of_evidence(self.checks)

    @property
    def has_remote_point(self) -> bool:
        """Tests pass easily when a far point carries the line, so such a scale is a last resort."""
        return _has_remote_point(self.fit)


def straightening_x(fit: Fit, alpha: float) -> Trial | None:
    """The transformation of X that fits best, if it straightens the relation."""
    if fit.x_variable.transformations or fit.x.min() < 0 or not fit.intercept:
        return None
    sample = sample_of(fit)
    trials = [trial for rung in X_RUNGS if (trial := _trial(fit, sample, {"x": rung}, alpha))]
    # In a small sample a scale can scrape past the tests while hardly helping, so it must do half of what a cubic does.
    enough = (sample.sse + flexible_sse(sample)) / 2
    straight = [trial for trial in trials if "linearity" not in trial.concerns and trial.fit.sse < enough]
    return min(straight, key=lambda trial: (trial.has_remote_point, len(trial.concerns), trial.fit.sse), default=None)


def mending_y(fit: Fit, alpha: float) -> Trial | None:
    """Box–Cox's power of Y, against X or its log, if that is clearly better than the present scale."""
    if fit.y_variable.transformations or fit.y.min() < 0 or not fit.intercept:
        return None
    sample = sample_of(fit)
    may_log_x = not fit.x_variable.transformations and fit.x.min() > 0
    trials: list[Trial] = []
    for x_part in [{}, {"x": "log"}] if may_log_x else [{}]:
        search = _box_cox(sample, x_part.get("x"), alpha) if fit.y.min() > 0 else None
        if search is not None and abs(search.lambda_hat) == GRID[-1]:
            continue  # no sensible power was found
        # Box–Cox cannot take zeros, which usually mean counts, and for counts the root is the custom.
        rung = "sqrt" if search is None else LADDER[min(LADDER, key=lambda power: abs(power - search.convenient))]
        if rung != 1 and (trial := _trial(fit, sample, {**x_part, "y": rung}, alpha, search)):
            trials.append(trial)
    before = residual_checks(sample, alpha)
    helpful = [trial for trial in trials if _helps(trial, before, sample)]
    return min(helpful, key=lambda trial: (trial.has_remote_point, trial.weight, _awkwardness(trial)), default=None)


def _helps(trial: Trial, before: dict[str, Check], fit: Fit) -> bool:
    concerns, weight = concerns_of(before), weight_of_evidence(before)
    if "linearity" in trial.concerns and "linearity" not in concerns:
        return False
    if _has_remote_point(fit) and not trial.has_remote_point:
        return trial.weight < weight
    return trial.weight < (BETTER if len(trial.concerns) < len(concerns) else MUCH_BETTER) * weight


def _has_remote_point(fit: Fit) -> bool:
    return is_remote(fit, largest(leverages(fit)))


def _awkwardness(trial: Trial) -> int:
    """Logs are the easiest to explain, and one transformation is easier than two."""
    return sum(1 if rung == "log" else 3 for rung in trial.transformation.values())


def _box_cox(fit: Fit, x_rung: Rung | None, alpha: float) -> BoxCox | None:
    # A λ at the edge of the range is passed over, so the user has no need of the warning.
    with gathered_warnings():
        return if_possible(lambda: box_cox(fit.transform(x=x_rung), alpha=alpha))


def _trial(fit: Fit, sample: Fit, how: dict[str, Rung], alpha: float, search: BoxCox | None = None) -> Trial | None:
    refit = if_possible(fit.transform, **how)  # it must be possible for the rows outside the sample too
    if refit is not None and sample is not fit:
        refit = if_possible(sample.transform, **how)
    return None if refit is None else Trial(how, refit, residual_checks(refit, alpha), search)
