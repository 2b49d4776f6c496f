"""Explorers for the departures from the model: turn one up and down, or name the one that is shown."""

from dataclasses import dataclass
from functools import lru_cache
from random import Random

import numpy as np
import scipy
from matplotlib.axes import Axes

from slrteach.display.text import number
from slrteach.explore.engine import controls
from slrteach.explore.engine.explorer import Explorer
from slrteach.explore.engine.panels import SCALED_RANGE, draw_normal_plot, hold_normal_plot
from slrteach.explore.engine.scene import Quiz, Scene, Verdict
from slrteach.plot import marks
from slrteach.plot.one_column import draw_sequence
from slrteach.plot.residual_plots import SCALED, draw_groups
from slrteach.plot.style import labelled, limits
from slrteach.simulate.departures import DEPARTURES, departure
from slrteach.stats.breusch_pagan import breusch_pagan
from slrteach.stats.durbin_watson import durbin_watson_d
from slrteach.stats.extra_predictors import categories
from slrteach.stats.fit import Fit
from slrteach.stats.normality import shapiro_wilk
from slrteach.stats.plumbing.chance import stream
from slrteach.stats.polynomial_regression import curvature_test

# An omitted predictor cannot be seen without knowing which column to ask about.
DRILLED = tuple(kind for kind in DEPARTURES if kind != "omitted predictor")
# Where an unseeded drill starts. The website seeds it, so that each build asks the same questions.
shuffler = Random()


def draw_three_views(axes: list[Axes], fit: Fit, *, by_group: bool = False) -> None:
    """Simulated residuals against x, against time and against their normal scores."""
    scaled = fit.semistudentized.to_numpy()
    labelled(axes[0], "Against x", "x (simulated)", SCALED)
    if by_group:
        draw_groups(axes[0], fit.x, scaled, categories(fit, "group", "by")[0])
    else:
        marks.points(axes[0], fit.x, scaled)
    draw_sequence(
        labelled(axes[1], "In time order", "share of the study done", SCALED), np.linspace(0, 1, fit.n), scaled
    )
    draw_normal_plot(axes[2], fit)


def stage_three_views(axes: list[Axes]) -> None:
    for ax, ends in ((axes[0], (-0.4, 10.4)), (axes[1], (-0.04, 1.04))):
        marks.level(ax, 0)
        limits(ax, x=ends, y=SCALED_RANGE)
    hold_normal_plot(axes[2], 200)


@dataclass(frozen=True)
class Sample:
    """The simulated sample that `slr.explore.departures` shows now.

    Attributes
    ----------
    kind : str
        The departure.
    strength : float
        From 0 (no departure) to 1 (a glaring one).
    fit : Fit
        The line fitted to the sample, to give to any plot or test.
    """

    kind: str
    strength: float
    fit: Fit


def departures() -> Explorer:
    """Turn a departure up and down in simulated data, to learn how it looks in three residual plots.

    Its controls:

    - `kind`: the departure, as in `slr.simulate.departure`.
    - `strength`: from 0 (no departure) to 1 (a glaring one).
    - `n`: the number of points.
    - `sample`: which random sample is shown.

    Taught in section 1.9 (Train your eye).

    Returns
    -------
    Explorer
        Its `.result` has the `kind`, the `strength` and the `fit` to the simulated data.

    Examples
    --------
    >>> import slrteach as slr
    >>> explorer = slr.explore.departures()
    >>> explorer.set(kind="curvature", n=100)
    >>> slr.curvature_test(explorer.result.fit).reject
    True
    """

    def compute(kind: str, strength: float, n: int, sample: int) -> Sample:
        return Sample(kind, strength, departure(kind, strength=strength, n=n, seed=sample))

    def draw(axes: list[Axes], sample: Sample) -> None:
        draw_three_views(axes, sample.fit, by_group=sample.kind == "omitted predictor")

    def describe(sample: Sample) -> Verdict:
        figures = f"n = {sample.fit.n}, largest |e*| = {number(sample.fit.semistudentized.abs().max(), 2)}"
        if sample.kind == "none" or sample.strength == 0:
            return Verdict(figures, "This sample was drawn from the model itself, so any pattern you see is chance.")
        known = DEPARTURES[sample.kind]
        return Verdict(figures, f"What to look for: {known.sign} {known.remedy}", True)

    chosen = {
        "kind": controls.menu("departure", list(DEPARTURES), "unequal variance"),
        "strength": controls.slider("strength", 0.8, 0, 1, 0.05),
        "n": controls.count("n", 60, 10, 200, 5),
        "sample": controls.sample(),
    }
    return Explorer(Scene("Departures", 3, compute, draw, stage_three_views, describe, kind="departures"), chosen)


def _plain_to_see(fit: Fit) -> str | None:
    """The one answer that a careful reader would give, or None if the sample is open to argument."""
    e = fit.semistudentized.to_numpy()
    skew, (second, furthest) = scipy.stats.skew(e), np.sort(np.abs(e))[-2:]
    normal_p, d = shapiro_wilk(fit).pvalue, durbin_watson_d(e)
    bend_p, funnel_p = curvature_test(fit).pvalue, breusch_pagan(fit, studentize=True).pvalue
    patterns = {"curvature": bend_p < 1e-6, "unequal variance": funnel_p < 1e-4, "dependence": d < 0.6}
    if any(patterns.values()):
        return max(patterns, key=lambda kind: patterns[kind]) if sum(patterns.values()) == 1 else None
    if min(bend_p, funnel_p) < 0.15 or abs(d - 2) > 0.35:
        return None
    if furthest > 4.5 and second < 2.1:
        return "outlier"
    if normal_p < 0.001 and furthest < 4.3 and second > 2.5:
        if abs(skew) > 1.1:
            return "right skew" if skew > 0 and e.min() > -1.6 else "left skew" if skew < 0 and e.max() < 1.6 else None
        return "heavy tails" if abs(skew) < 0.4 and min(e.max(), -e.min()) > 2.8 else None
    return "none" if normal_p > 0.3 and furthest < 2.8 else None


def _question(seed: int) -> tuple[str, Fit]:
    random = stream(seed)
    kind = DRILLED[random.randint(len(DRILLED))]
    while True:
        fit = departure(kind, n=80, seed=int(random.randint(2**31 - 1)))
        if _plain_to_see(fit) == kind:
            return kind, fit


@dataclass(frozen=True)
class Question:
    """The question that `slr.explore.drill` shows now.

    Attributes
    ----------
    kind : str
        The right answer: the departure that was simulated.
    fit : Fit
        The line whose residuals are shown.
    answer : str or None
        Your answer, or None until you choose one.
    """

    kind: str
    fit: Fit
    answer: str | None


def drill(*, seed: int | None = None) -> Explorer:
    """Test yourself: name the departure in fresh residual plots, and have it explained.

    It keeps a score of your first answers. Its controls:

    - `answer`: the departure that you see, which may be "none".
    - `question`: which question is shown, from 1 to 100. The Next plot button moves it on.

    Taught in section 1.9 (Train your eye).

    Parameters
    ----------
    seed : int, optional
        The same seed gives the same questions. Without one, those after the first differ
        every time.

    Returns
    -------
    Explorer
        Its `.result` has the true `kind`, your `answer` and the `fit` behind the plots.

    Examples
    --------
    >>> import slrteach as slr
    >>> explorer = slr.explore.drill(seed=1)
    >>> explorer.set(answer=explorer.result.kind)
    >>> explorer.text.startswith("Right")
    True
    """
    offset = shuffler.randrange(2**31) if seed is None else int(stream(seed).randint(2**31 - 1))
    ask = lru_cache(maxsize=1)(lambda question: _question(3 if question == 1 and seed is None else offset + question))

    def compute(answer: str | None, question: int) -> Question:
        return Question(*ask(question), answer)

    def describe(asked: Question) -> Verdict:
        if asked.answer is None:
            return Verdict("Which departure is this, if any?", "Read all three plots, then choose your answer.")
        truth = DEPARTURES[asked.kind]
        if asked.answer == asked.kind:
            return Verdict(f"Right: {asked.kind}", f"{truth.sign} {truth.remedy}")
        instead = f"Had it been '{asked.answer}': {DEPARTURES[asked.answer].sign}"
        return Verdict(f"No, the answer is '{asked.kind}'", f"{truth.sign} {instead}", True)

    answer = controls.menu("answer", [("choose…", None), *((kind, kind) for kind in DRILLED)])

    def draw(axes: list[Axes], asked: Question) -> None:
        draw_three_views(axes, asked.fit)

    scene = Scene("Drill", 3, compute, draw, stage_three_views, describe, quiz=Quiz("question", "answer", scored=True))
    return Explorer(scene, {"answer": answer, "question": controls.count("question", 1, 1, 100)})
