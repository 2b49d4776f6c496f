"""The studies and summaries that several of chapter 2's problems start from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from slrteach.display.text import number
from slrteach.homework.draws import Draws
from slrteach.problems.kind import require, shown
from slrteach.problems.kinds.common import line_through
from slrteach.problems.problem import Table
from slrteach.problems.studies import STUDIES, Study
from slrteach.stats.breusch_pagan import regress_squares
from slrteach.stats.brown_forsythe import Group, group_of
from slrteach.stats.least_squares import Line

ALPHAS = (0.05, 0.01)
# These are observed one after another, so they have an order in time.
TIMED_STUDIES = [study for study in STUDIES if study.item in ("trip", "batch", "parcel", "run", "job")]


def skewed_errors(draws: Draws, n: int, skew: float) -> list[float]:
    """Normal errors whose upper side is stretched by 1 + skew, and whose lower side is shrunk as much."""
    return [z * (1 + skew) if z > 0 else z / (1 + skew) for z in (draws.normal() for _ in range(n))]


def _funnel(draws: Draws, study: Study, x: Sequence[int], doublings: float) -> Line:
    """σ doubles this many times from one end of X to the other, in either direction."""
    rise = draws.choice([-1, 1]) * doublings
    return line_through(study, x, [draws.normal() * 2 ** (rise * (study.share(at) - 0.5) - doublings / 4) for at in x])


@dataclass(frozen=True)
class TwoGroups:
    """Residuals on either side of a split, summed up as they are shown."""

    split: int
    low: Group
    high: Group

    @property
    def n(self) -> int:
        return self.low.n + self.high.n

    def described(self, study: Study) -> str:
        return f"Group 1 is the {study.items} with X up to {self.split} {study.x_unit}, and group 2 is the rest."

    def table(self) -> Table:
        groups = (self.low, self.high)
        rows = [
            ["", "group 1", "group 2"],
            ["group size", *(number(group.n) for group in groups)],
            ["median", *(number(group.median) for group in groups)],
            ["mean of d", *(number(group.mean_deviation) for group in groups)],
            ["Σ(d − d̄)²", *(number(group.sum_of_squares) for group in groups)],
        ]
        return Table("Each d is a residual's distance from its group's median", rows)


def two_groups(draws: Draws, study: Study, doublings: float) -> TwoGroups:
    n_low = draws.integer(9, 16)
    x = study.spread_x(draws, n_low + draws.integer(9, 16))
    require(x[n_low - 1] < x[n_low], "the split falls on a tie")
    e = _funnel(draws, study, x, doublings).residuals
    return TwoGroups(x[n_low - 1], _as_shown(group_of(e[:n_low])), _as_shown(group_of(e[n_low:])))


def _as_shown(group: Group) -> Group:
    return replace(
        group,
        median=round(group.median, 2) + 0,
        mean_deviation=shown(group.mean_deviation, 3),
        sum_of_squares=shown(group.sum_of_squares),
    )


@dataclass(frozen=True)
class TwoRegressions:
    """The sums of squares of Y on X, and with a star of e² on X, as they are shown."""

    n: int
    ssr: float
    sse: float
    ssr_star: float
    sse_star: float

    def table(self) -> Table:
        rows = [
            ["regression", "SSR", "SSE"],
            ["Y on X", number(self.ssr), number(self.sse)],
            ["e² on X", number(self.ssr_star), number(self.sse_star)],
        ]
        return Table("The line, and a second line through its squared residuals", rows)


def two_regressions(draws: Draws, study: Study, doublings: float) -> TwoRegressions:
    x = study.spread_x(draws, draws.integer(36, 60))
    line = _funnel(draws, study, x, doublings)
    squares = regress_squares(np.array(x, dtype=float), line.residuals)
    sums = [shown(total) for one in (line, squares) for total in (one.b1 * one.sxy, one.sse)]
    require(max(sums) < 1e6, "a sum is too long to copy")
    return TwoRegressions(len(x), *sums)
