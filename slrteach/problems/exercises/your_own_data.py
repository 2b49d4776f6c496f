"""Chapter 8's exercises."""

import numpy as np

from slrteach.homework.questions import Keyed, Number, Slip
from slrteach.homework.standard.common import asked, yes_or_no
from slrteach.homework.standard.remedies import leverage
from slrteach.problems.exercises.common import choice
from slrteach.problems.problem import Exercises
from slrteach.stats.least_squares import least_squares


def _toluca() -> list[Keyed]:
    slips = [
        Slip("no evidence taken for proof", "The four assumptions hold.", "A test can miss a fault in 25 lots."),
        Slip("a near miss taken for a finding", "The errors are dependent in time.", "Read that check's verdict."),
        Slip("the time order left out", "Independence cannot be checked.", 'Add order="run" to the diagnosis.'),
    ]
    return [choice("Which could you write?", "No check shows a clear fault.", slips, "8.2", topic="the write-up")]


def _third_set() -> list[Keyed]:
    symptom = Slip("a symptom taken for the cause", "yes", "Look at the plot. How many points are at fault?")
    return [yes_or_no("a transformation", False, prompt="Should you transform Y?", slips=[symptom], section="8.3")]


def _a_far_point() -> list[Keyed]:
    x, mistake = np.array([1.0, 2, 3, 4, 10]), 10
    line = least_squares(x, np.array([0.0, 0, 0, 0, mistake]))
    h = leverage("the point", float(x[-1]), len(x), float(x.mean()), float(line.sxx))
    return [
        asked(h, "The leverage", topic="the leverage", section="8.4"),
        Number(
            "the growth of the residual",
            float(line.residuals[-1]),
            prompt="How much the residual grows",
            slips=[
                Slip("the line held still", mistake, "The line moves towards the point too."),
                Slip("the fitted value for the residual", h.key * mistake, "That is how far the line rises there."),
            ],
            section="8.4",
        ),
    ]


def _many_rows() -> list[Keyed]:
    slips = [
        Slip("a real fault taken for chance", "The tiny p-value is a false alarm.", "See how y was simulated."),
        Slip("a sound test distrusted", "The test fails with so many rows.", "More rows give a test more power."),
        Slip("a bend taken for a few points", "Only a few wild points cause it.", "These errors are normal."),
    ]
    return [choice("Why carry on?", "The bend is real, but very small.", slips, "8.2", topic="a slight fault")]


EXERCISES: Exercises = {1: _toluca, 2: _third_set, 3: _a_far_point, 4: _many_rows}
