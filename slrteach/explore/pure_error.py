"""Explorers for the lack-of-fit test."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from slrteach import plot
from slrteach.display.text import number
from slrteach.explore.engine import controls
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.engine.scene import Scene, Verdict, verdict_of
from slrteach.plot import marks
from slrteach.plot.style import BLUE, GREY, INK, labelled, legend, limits
from slrteach.stats import lack_of_fit as pure_error
from slrteach.stats.design import arch
from slrteach.stats.fit import fit
from slrteach.stats.plumbing.chance import stream
from slrteach.stats.regression import Regression


def lack_of_fit(fit: Regression) -> Explorer:
    """See the two parts of SSE, and judge the lack-of-fit test's F* at another α.

    Its control:

    - `alpha`: the level of the test, which moves the critical value.

    Taught in section 3.4 (The F test).

    Parameters
    ----------
    fit : Fit or Model
        A line from `slr.fit`, or a remedy that `slr.lack_of_fit` takes, whose data have
        replicates.

    Returns
    -------
    Explorer
        Its `.result` is the LackOfFit test at this α, with `statistic`, `critical`,
        `reject` and `anova()`.

    Examples
    --------
    >>> import slrteach as slr
    >>> bank = slr.fit(slr.load("bank"), x="min_deposit", y="new_accounts")
    >>> explorer = slr.explore.lack_of_fit(bank)
    >>> explorer.set(alpha=0.01)
    >>> explorer.result.reject
    True
    """
    test = pure_error.lack_of_fit(fit)

    def describe(judged: pure_error.LackOfFit) -> Verdict:
        return verdict_of(judged, f"MSLF = {number(test.mslf, 2)}, MSPE = {number(test.mspe, 2)}; ")

    scene = Scene(
        "Lack of fit",
        2,
        test.at_alpha,
        lambda axes, judged: plot.distribution(judged, ax=axes[1]),
        lambda axes: plot.lack_of_fit(test, ax=axes[0]),
        describe,
    )
    return Explorer(scene, {"alpha": controls.alpha()})


@dataclass(frozen=True)
class PowerStudy:
    """The simulated study that `slr.explore.lack_of_fit_power` shows now.

    Attributes
    ----------
    curvature : float
        How far the true mean in the middle lies above the straight line between its ends.
    noise : float
        σ, the standard deviation of the errors.
    test : LackOfFit
        The lack-of-fit test on this one study.
    power : float
        The chance that a study like it rejects at α = 0.05, from the noncentral F.
    """

    curvature: float
    noise: float
    test: pure_error.LackOfFit
    power: float


def lack_of_fit_power() -> Explorer:
    """Bend the true means, and see how often the lack-of-fit test would notice.

    It shows one simulated study with five levels of X, and the test's power at α = 0.05.
    Its controls:

    - `curvature`: how far the true mean in the middle lies above the straight line between
      its ends.
    - `noise`: σ, the standard deviation of the errors.
    - `replicates`: the number of points at each level.
    - `sample`: which random study is shown.

    Taught in section 3.6 (Power).

    Returns
    -------
    Explorer
        Its `.result` has this study's `test`, and the `power` of studies like it.

    Examples
    --------
    >>> import slrteach as slr
    >>> explorer = slr.explore.lack_of_fit_power()
    >>> explorer.set(curvature=0)
    >>> round(explorer.result.power, 2)
    0.05
    """
    levels, most, bends = np.linspace(0, 10, 5), 10, np.linspace(0, 8, 17)

    def truth(x: np.ndarray, curvature: float) -> np.ndarray:
        return 5 + x + curvature * arch(x, 0, 10)

    def compute(curvature: float, noise: float, replicates: int, sample: int) -> PowerStudy:
        x, errors = np.tile(levels, replicates), stream(sample).standard_normal(most * len(levels))
        test = pure_error.lack_of_fit(fit(x=x, y=truth(x, curvature) + noise * errors[: len(x)]))
        return PowerStudy(curvature, noise, test, pure_error.power_of_test(x, truth(x, curvature), noise, 0.05))

    def draw(axes: list[Axes], study: PowerStudy) -> None:
        x, smooth = study.test.fit.x, np.linspace(0, 10, 40)
        plot.lack_of_fit(study.test, ax=axes[0])
        marks.line(axes[0], smooth, truth(smooth, study.curvature), GREY, ":", label="true mean")
        legend(axes[0], "lower right", columns=2)
        powers = [pure_error.power_of_test(x, truth(x, bend), study.noise, 0.05) for bend in bends]
        marks.line(labelled(axes[1], "Power at α = 0.05", "curvature", "chance of rejecting"), bends, powers, BLUE)
        marks.points(axes[1], study.curvature, study.power, INK, "D", 8)

    def stage(axes: list[Axes]) -> None:
        labelled(axes[0], "One study", "x (simulated)", "y")
        limits(axes[0], y=(-5, 24))
        limits(axes[1], y=(0, 1.05))
        marks.level(axes[1], 0.05, GREY, ":")

    def describe(study: PowerStudy) -> Verdict:
        this = verdict_of(study.test, "This study: ")
        if study.curvature == 0:
            return Verdict(this.figures, "The truth is straight, and 5% of studies would still reject.", this.alarming)
        sentence = (
            f"The truth is curved, and {study.power:.0%} of studies like this would detect it: that is the power."
        )
        return Verdict(this.figures, sentence, this.alarming)

    chosen = {
        "curvature": controls.slider("curvature", 3, 0, 8, 0.25),
        "noise": controls.slider("noise σ", 1.5, 0.25, 4, 0.25),
        "replicates": controls.count("replicates", 2, 2, most),
        "sample": controls.sample(),
    }
    scene = Scene("Power of the lack-of-fit test", 2, compute, draw, stage, describe, kind="lack_of_fit_power")
    return Explorer(scene, chosen)
