"""Rank the rivals. One fault sets off several tests, so fit each explanation and see which fits best."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from slrteach.diagnosis import rival_errors, rival_points, rival_scales, rival_shapes
from slrteach.diagnosis.explanation import Explanation
from slrteach.diagnosis.independence import check_independence
from slrteach.diagnosis.points import without
from slrteach.diagnosis.remedies import Advice
from slrteach.diagnosis.residual_checks import FAULTS, Checks, concerns_of, is_strong, residual_checks
from slrteach.errors import if_possible
from slrteach.stats.fit import Fit
from slrteach.stats.outlier_test import OutlierTest, outlier_test
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest

# A point that holds less than this share of SSE can hide no other fault.
HIDING_SHARE = 0.05
# With this share, it may have chosen the best single explanation, however little that leaves.
RULING_SHARE = 0.4
# One fault is simpler than two.
AWKWARDNESS_OF_A_PAIR = 4


@dataclass(frozen=True, eq=False)
class Contest:
    """The fit that the rivals must beat, and what its checks found."""

    fit: Fit
    checks: Checks
    alpha: float
    order: Any

    def checked(self, fit: Fit) -> Checks:
        """The checks that are run again on what a remedy leaves."""
        return residual_checks(fit, self.alpha) | {"independence": check_independence(fit, self.alpha, self.order)}

    def enter(self, rivals: Iterable[Explanation]) -> list["Entry"]:
        """Those that answer a concern or have a finding of their own, the best first."""
        concerns = set(concerns_of(self.checks))
        entries = [Entry(self, rival, rival.score(self.fit, self.alpha)) for rival in rivals]
        return _by_merit(e for e in entries if concerns.intersection(e.rival.answers) or (e.rival.finding and e.wins))


@dataclass(frozen=True, eq=False)
class Entry:
    contest: Contest
    rival: Explanation
    score: float
    # The one odd point that goes with it, if the two fit better together than anything does alone.
    point: "Entry | None" = None

    @property
    def wins(self) -> bool:
        return self.score > 0

    @property
    def merit(self) -> float:
        return self.score - self.rival.awkwardness - (AWKWARDNESS_OF_A_PAIR if self.point else 0)

    @cached_property
    def advice(self) -> Advice:
        return self.rival.advise()

    @cached_property
    def leftover(self) -> Fit | None:
        line = if_possible(self.rival.after) if self.rival.after else None
        return None if line is None or line.is_exact else line

    @cached_property
    def left(self) -> Checks:
        return {} if self.leftover is None else self.contest.checked(self.leftover)

    @cached_property
    def outlier(self) -> OutlierTest | None:
        """The test of the point that lies furthest out after a smooth remedy."""
        line = self.leftover if self.rival.is_smooth else None
        return None if line is None else if_possible(outlier_test, line, alpha=self.contest.alpha)


def ranking(contest: Contest) -> list[Entry]:
    """The best first. It need not beat the fit."""
    singles = contest.enter([*_of_all_rows(contest), *_of_odd_rows(contest)])
    singles = _smooth_first(singles)
    best = next((entry for entry in singles if entry.wins), None)
    pairs = _by_merit(pair for position in _suspects(contest, singles, best) for pair in _with_point(contest, position))
    if pairs and (best is None or _is_better(pairs[0], best)):
        # The plainer fault comes first, so that diagnosing again after it finds the other.
        return [next((entry for entry in singles if _is_plainer(entry, pairs[0])), pairs[0])]
    return singles if best is None else [best, *(entry for entry in singles if entry is not best)]


def _is_better(pair: Entry, best: Entry) -> bool:
    """If the errors are still uneven or heavy-tailed without it, the point was only the furthest of many."""
    errors = [check for name, check in pair.left.items() if name in ("variance", "normality")]
    is_one_of_many = best.rival.is_smooth and any(is_strong(check, pair.contest.alpha) for check in errors)
    return pair.merit > best.merit and not is_one_of_many


def _is_plainer(entry: Entry, pair: Entry) -> bool:
    """Is it the pair's own remedy, and does that gain more alone than the point does?"""
    gains_more = pair.point is not None and entry.score > max(pair.point.score, 0)
    return (
        gains_more
        and entry.rival.cause == pair.rival.cause
        and entry.advice.transformation == pair.advice.transformation
    )


def _by_merit(entries: Iterable[Entry]) -> list[Entry]:
    return sorted(entries, key=lambda entry: entry.merit, reverse=True)


def _of_all_rows(contest: Contest) -> Iterator[Explanation]:
    """Explanations that change the model for every row."""
    fit, order, concerns, time = contest.fit, contest.order, concerns_of(contest.checks), None
    if contest.checks["independence"].tests:
        in_time = fit.rows.time_order(order)[0]
        if "independence" in concerns:
            yield rival_errors.autocorrelation(fit, in_time, order)
        steps = np.diff(fit.x[in_time])
        if steps.min() < 0 < steps.max():  # otherwise X is time already
            time = np.empty_like(in_time)
            time[in_time] = np.arange(fit.n)
            if "independence" in concerns:
                yield from rival_errors.drift(fit, time, order)
    elif order is None:
        yield from rival_errors.waves(fit, contest.alpha)
    if FAULTS.keys() & concerns:
        yield from rival_scales.scales(fit, contest.alpha)
    if "variance" in concerns:
        yield rival_errors.funnel(fit)
    yield from rival_shapes.curves(fit, is_doubted="linearity" in concerns)
    yield from rival_shapes.two_lines(fit, time)


def _of_odd_rows(contest: Contest) -> Iterator[Explanation]:
    """Explanations of why some rows lie far out. They do not combine with a point that is set aside."""
    fit, concerns = contest.fit, concerns_of(contest.checks)
    if "normality" in concerns:
        yield from (rival_errors.skewness(fit), rival_errors.heavy_tails(fit))
    if "outliers" in concerns and (test := if_possible(outlier_test, fit)):
        yield rival_points.one_point(fit, test)
    yield from rival_points.groups(fit)


def _smooth_first(entries: list[Entry]) -> list[Entry]:
    """The end of a curve can pass for outliers or a wide spread. Those give way if the rest is then still amiss."""
    if bends := [entry.rival for entry in entries if entry.wins and "linearity" in entry.rival.answers]:
        for place, entry in enumerate(entries):
            if entry.wins and not _gives_way(entry, bends):
                return entries[place:] if any(passed.wins for passed in entries[:place]) else entries
    return entries


def _gives_way(entry: Entry, bends: list[Explanation]) -> bool:
    rival, alpha = entry.rival, entry.contest.alpha
    if "linearity" in rival.answers or not (left := entry.left):
        return False
    for bend in bends if rival.is_mimic else []:
        answered = [left[name] for name in concerns_of(left) if name in bend.answers]
        if len(answered) > 1 or any(is_strong(check, alpha) for check in answered):
            return True
    is_sure = is_strong(left["linearity"], alpha) or rival.answers[0] in concerns_of(left)
    return is_sure and left["linearity"].verdict == entry.contest.checks["linearity"].verdict == "concern"


def _suspects(contest: Contest, singles: list[Entry], best: Entry | None) -> set[int]:
    """Points that may hide another fault, or be hidden by one: outliers from the fit, or on another shape or scale."""
    fit, is_settled = contest.fit, best is not None and best.left and not concerns_of(best.left)
    own = _hider(contest.checks["outliers"].tests.get("outlier"), RULING_SHARE if is_settled else HIDING_SHARE)
    if best is not None and is_settled and len(best.advice.rows) == 1:
        return set()
    tests = [entry.outlier for entry in [entry for entry in singles if entry.rival.is_smooth][:1]]
    if "variance" in concerns_of(contest.checks) and not (best and best.advice.transformation.get("y") == "log"):
        logs = rival_scales.logged(fit)  # a value far too small is lost among the residuals of a funnel
        tests.append(logs and if_possible(outlier_test, logs, alpha=contest.alpha))
    return {position for position in [own, *(_hider(test, HIDING_SHARE) for test in tests)] if position is not None}


def _hider(test: HypothesisTest | None, share: float) -> int | None:
    if not isinstance(test, OutlierTest) or not test.reject:
        return None
    return test.position if test.mse_without * test.df < (1 - share) * test.fit.sse else None


def _with_point(contest: Contest, position: int) -> Iterator[Entry]:
    """The best rival once this point is set aside. The pair pays both prices."""
    fit, alpha = contest.fit, contest.alpha
    if (rest := without(fit, np.array([position]))) is None:
        return
    alone = rival_points.set_aside(fit, np.array([position]), rest.sse, fit.n)
    point = Entry(contest, alone, alone.score(fit, alpha))
    if not {"linearity", "variance", "independence"}.intersection(concerns_of(point.left)):
        return
    again = replace(contest, fit=rest, checks=point.left)
    for entry in [entry for entry in _smooth_first(again.enter(_of_all_rows(again))) if entry.wins][:1]:
        # The point keeps its place in the likelihood, with no residual, and with the spread that the rival gives it.
        spread = entry.rival.spread(fit.x[position], fit.y[position]) if entry.rival.spread else 1
        score = replace(entry.rival, sse=entry.rival.sse * spread ** (2 / fit.n)).score(fit, alpha)
        if (score := score - alone.price(fit.n, alpha)) > 0:
            yield replace(entry, score=score, point=point)
