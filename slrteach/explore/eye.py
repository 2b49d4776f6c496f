"""Training the eye: the line-up and the drill."""

import secrets
from dataclasses import dataclass
from functools import lru_cache

import ipywidgets as widgets
import numpy as np
import scipy
from matplotlib.axes import Axes

from slrteach.explore import controls
from slrteach.explore.engine import Explorer, Scene, Verdict
from slrteach.explore.fitting import draw_three_views, stage_three_views
from slrteach.explore.panels import span_of
from slrteach.plot import marks
from slrteach.plot.style import BLUE, GREY, ORANGE, limits
from slrteach.simulate.departures import DEPARTURES, departure
from slrteach.simulate.draws import stream
from slrteach.stats.arrays import Floats
from slrteach.stats.breusch_pagan import breusch_pagan
from slrteach.stats.curves import curvature_test
from slrteach.stats.durbin_watson import durbin_watson_d
from slrteach.stats.fit import Fit, require_residuals
from slrteach.stats.least_squares import least_squares
from slrteach.stats.normality import shapiro_wilk

PANELS = 20
MOST_IN_A_PANEL = 300
# An omitted predictor cannot be seen without knowing which column to ask about.
DRILLED = tuple(kind for kind in DEPARTURES if kind != "omitted predictor")


@dataclass(frozen=True)
class Lineup:
    residuals: Floats  # one row for each panel
    real: int
    guess: int | None


def lineup(fit: Fit, *, seed: int = 1) -> Explorer:
    """Find the real residual plot among 19 simulated from the fitted model. Controls: "guess", "sample"."""
    e = require_residuals(fit, "A line-up")
    # A plain random sample: keeping the real data's extremes would give it away.
    rows = np.arange(fit.n) if fit.n <= MOST_IN_A_PANEL else stream(seed).choice(fit.n, MOST_IN_A_PANEL, replace=False)
    x, real = fit.x[rows], e[rows] / fit.s

    @lru_cache(maxsize=1)
    def shuffle(sample: int) -> tuple[Floats, int]:
        random = stream((seed * 1000 + sample) % 2**32)
        noise = random.standard_normal((PANELS, len(x)))
        if len(x) == fit.n:
            decoys = least_squares(x, noise, fit.intercept)
            noise = decoys.residuals / np.sqrt(decoys.mse)[:, None]
        place = int(random.randint(PANELS))
        noise[place] = real
        return noise, place + 1

    def draw(axes: list[Axes], shown: Lineup) -> None:
        for number, (ax, heights) in enumerate(zip(axes, shown.residuals, strict=True), start=1):
            revealed = shown.guess is not None and number == shown.real
            marks.points(ax, x, heights, ORANGE if revealed else BLUE, "s" if revealed else "o", 3.8, mew=0)
            if revealed:
                marks.corner(ax, "real", "upper right", ORANGE)

    def stage(axes: list[Axes]) -> None:
        reach = max(4, 1.1 * np.abs(real).max())
        for number, ax in enumerate(axes, start=1):
            ax.set(xticks=[], yticks=[], facecolor="white", label="Twenty residual plots." if number == 1 else "")
            ax.spines[:].set_color(GREY)
            limits(ax, x=span_of(x), y=(-reach, reach))
            marks.level(ax, 0, width=0.6)
            marks.corner(ax, str(number))
        if len(x) < fit.n:
            marks.corner(axes[-1], f"{len(x)} of {fit.n:,} shown", "lower right", size=0.7)

    def describe(shown: Lineup) -> Verdict:
        if shown.guess is None:
            return Verdict(
                "Which plot is the odd one out?", "One shows the real residuals. In the rest the model is true."
            )
        if shown.guess == shown.real:
            chance = "If the model were true, you would pick it only 1 time in 20: evidence against the model"
            return Verdict(f"Yes, plot {shown.real} is real", f"{chance}, provided you had not seen it before.", True)
        return Verdict(f"No, the real one is plot {shown.real}", "To your eye it passed for a sample from the model.")

    guess = controls.menu("real plot", [("choose…", None), *((str(k), k) for k in range(1, PANELS + 1))])
    sample = controls.count("shuffle", 1, 1, 50)
    scene = Scene("Line-up", 5, lambda guess, sample: Lineup(*shuffle(sample), guess), draw, stage, describe, 4, 1.3)
    # Observers run in order, so the old guess is gone before the new line-up is drawn.
    sample.observe(lambda _: setattr(guess, "value", None), "value")
    return Explorer(scene, {"guess": guess, "sample": sample})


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
    kind: str
    fit: Fit
    answer: str | None


def drill(*, seed: int | None = None) -> Explorer:
    """Name the departure in fresh residual plots, and have it explained. Controls: "answer", "question".

    After the first question the plots differ every time, unless a `seed` is given.
    """
    offset = secrets.randbelow(2**31) if seed is None else int(stream(seed).randint(2**31 - 1))
    first_answers: dict[int, bool] = {}
    ask = lru_cache(maxsize=1)(lambda question: _question(3 if question == 1 and seed is None else offset + question))

    def compute(answer: str | None, question: int) -> Question:
        kind, fit = ask(question)
        if answer is not None:
            first_answers.setdefault(question, answer == kind)
        elif question == 1:
            first_answers.clear()
        return Question(kind, fit, answer)

    def describe(asked: Question) -> Verdict:
        score = f" ({sum(first_answers.values())} of {len(first_answers)} right first time)" if first_answers else ""
        if asked.answer is None:
            return Verdict(f"Which departure is this, if any?{score}", "Read all three plots, then choose your answer.")
        truth = DEPARTURES[asked.kind]
        if asked.answer == asked.kind:
            return Verdict(f"Right: {asked.kind}{score}", f"{truth.sign} {truth.remedy}")
        instead = f"Had it been '{asked.answer}': {DEPARTURES[asked.answer].sign}"
        return Verdict(f"No, the answer is '{asked.kind}'{score}", f"{truth.sign} {instead}", True)

    answer = controls.menu("answer", [("choose…", None), *((kind, kind) for kind in DRILLED)])
    question = controls.count("question", 1, 1, 100)
    question.observe(lambda _: setattr(answer, "value", None), "value")
    onward = widgets.Button(description="Next plot", icon="arrow-right", layout={"width": "max-content"})
    onward.on_click(lambda _: setattr(question, "value", question.value % question.max + 1))

    def draw(axes: list[Axes], asked: Question) -> None:
        draw_three_views(axes, asked.fit)

    scene = Scene("Drill", 3, compute, draw, stage_three_views, describe, remembers=True)
    return Explorer(scene, {"answer": answer, "question": question}, onward)
