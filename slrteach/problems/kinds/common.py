"""What the kinds of several chapters share: studies by their items, fitted lines, and the hunt for a wrong line."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from slrteach.homework.questions import Choice, Slip
from slrteach.homework.standard.start import Estimate
from slrteach.problems.kind import shown
from slrteach.problems.studies import STUDIES, Study
from slrteach.stats.least_squares import Line, least_squares

STUDY_OF = {study.items: study for study in STUDIES}


def line_through(study: Study, x: Sequence[int], errors: Sequence[float]) -> Line:
    """The errors are in units of σ."""
    at = np.array(x, dtype=float)
    return least_squares(at, study.b0 + study.b1 * at + study.sigma * np.array(errors))


def estimate_at(line: Line, at: int, *, is_new: bool) -> Estimate:
    """From the line's figures as they are shown."""
    b0, b1, x_mean, sxx, mse = (shown(float(one)) for one in (line.b0, line.b1, line.x_centre, line.sxx, line.mse))
    return Estimate(line.n, b0, b1, x_mean, sxx, mse, at, is_new)


def first_wrong_line(topic: str, key: str, checks: Mapping[str, str], no_slip: str, **more: Any) -> Choice:
    """`checks` has the advice for blaming each line of a classmate's test, and `no_slip` is the last option."""
    slips = [Slip("a sound step blamed", line, check) for line, check in checks.items()]
    slips.append(Slip("a slip overlooked", no_slip, "Work the test yourself, and compare the two line by line."))
    return Choice(topic, key, options=[*checks, no_slip], slips=slips, **more)
