"""A problem as a student has it: the printed words and figures, the data, and the points on its plots."""

import re
from functools import cache

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from slrteach.plot.style import moving_marks


def _plain(markdown):
    return re.sub(r"\\(.)", r"\1", markdown).strip()


def _value(text):
    try:
        return float(text)
    except ValueError:
        return text


@cache
def _blank_axes():
    """Listed in `moving_marks`, it only collects what is drawn, which is a hundred times quicker."""
    ax = Figure().add_subplot()
    ax.set_ylim(-1e30, 1e30)
    return ax


class Sheet:
    """It holds no key, slip or working, so a solver cannot lean on them.

    `given["SSE"]` is a listed figure. `tables[0].loc[18, 0.975]` is an entry; headings that are numbers are floats.
    `prompts[k]` and `options[k]` belong to question k.
    """

    def __init__(self, problem):
        self.text, self.data, self._plots = _plain(problem.text), problem.data, problem.plots
        self.given = {name: float(value) for name, value in re.findall(r"^- (.+) = (\S+)$", self.text, re.M)}
        self._printed = re.findall(r"(?:^\|.*\n?)+", problem.text, re.M)
        self.prompts = [question.prompt for question in problem.questions]
        self.options = [list(getattr(question, "options", [])) for question in problem.questions]

    @property
    def tables(self):
        found = []
        for lines in self._printed:
            head, _, *body = (
                [_value(_plain(c)) for c in re.split(r"(?<!\\)\|", row)[1:-1]] for row in lines.splitlines()
            )
            found.append(pd.DataFrame([row[1:] for row in body], [row[0] for row in body], head[1:]))
        return found

    def number(self, pattern):
        """The number at the # in `pattern`, a regular expression, in the text or a prompt."""
        everything = "\n".join([self.text, *self.prompts])
        return float(re.search(pattern.replace("#", r"(-?\d+(?:\.\d+)?)"), everything)[1])

    def option(self, question, pattern):
        """The one option that matches."""
        (found,) = [option for option in self.options[question] if re.search(pattern, option)]
        return found

    def marks(self, plot=0):
        """The matplotlib artists of a plot."""
        ax = _blank_axes()
        moving_marks[ax] = []
        self._plots[plot](ax)
        return moving_marks[ax]

    def points(self, plot=0):
        """x and y of all the marked points."""
        clouds = [mark for mark in self.marks(plot) if getattr(mark, "get_marker", lambda: "")() not in ("", "None")]
        return np.concatenate([cloud.get_xydata() for cloud in clouds]).T


def above(value, limit, margin=0.1):
    """A decision, which must not be a close call: the margin is a share of the limit."""
    assert abs(value - limit) > margin * abs(limit), f"{value} is too close to {limit}"
    return bool(value > limit)
