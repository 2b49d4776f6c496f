"""Rank the rivals. One fault sets off several tests, so fit each explanation and see which fits best."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from slrteach.diagnosis import rival_errors, rival_points, rival_scales, rival_shapes
from slrteach.diagnosis.explanation import Explanation
from slrteach.diagnosis.remedies import Advice
from slrteach.diagnosis.residual_checks import FAULTS, Checks, concerns_of, is_strong, residual_checks
from slrteach.diagnosis.subject import Subject
from slrteach.errors import if_possible
from slrteach.stats.outlier_test import OutlierTest, outlier_test
from slrteach.stats.plumbing.hypothesis_test import HypothesisTest

# A point that holds less than this share of SSE can hide no other fault.
HIDING_SHARE = 0.05
# With this share, it may have chosen the best single explanation, however little that leaves.
RULING_SHARE = 0.4
# One fault is simpler than two.
AWKWARDNESS_OF_A_PAIR = 1


@dataclass(frozen=True, eq=False)
class Contest:
    """What the rivals must beat, and what its checks found."""

    subject: Subject
    checks: Checks
    alpha: float
    order: Any

    def entry(self, rival: Explanation) -> "Entry":
        return Entry(self, rival, rival.score(self.subject, self.alpha))

    def enter(self, rivals: Iterable[Explanation]) -> list["Entry"]:
        """Those that answer a concern or have a finding of their own, the best first."""
        concerns, entries = set(concerns_of(self.checks)), map(self.entry, rivals)
        entries_in = (e for e in entries if concerns.intersection(e.rival.answers) or (e.rival.finding and e.wins))
        return _smooth_first(_by_merit(entries_in))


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
    def leftover(self) -> Subject | None:
        model = if_possible(self.rival.after) if self.rival.after else None
        return None if model is None or model.is_exact else Subject(model)

    @cached_property
    def left(self) -> Checks:
        return {} if self.leftover is None else residual_checks(self.leftover, self.contest.alpha, self.contest.order)

    @property
    def leaves_a_shape(self) -> bool:
        """Would a shape that the usual tests miss still win, after a new scale or a curve?"""
        if (left := self.leftover) is None or "linearity" not in self.rival.answers:
            return False
        again = replace(self.contest, subject=left, checks=self.left)
        return any(again.entry(rival).wins for rival in rival_shapes.curves(left, is_doubted=False))

    @cached_property
    def outlier(self) -> OutlierTest | None:
        """The test of the point that lies furthest out after a smooth remedy."""
        left = self.leftover if self.rival.is_smooth else None
        return None if left is None else if_possible(outlier_test, left.least_squares, alpha=self.contest.alpha)


def ranking(contest: Contest) -> list[Entry]:
    """The best first. It need not beat the subject."""
    singles = contest.enter([*_of_all_rows(contest), *_of_odd_rows(contest)])
    best = next((entry for entry in singles if entry.wins), None)
    pairs = _by_merit(pair for row in _suspects(contest, singles, best) for pair in _with_point(contest, row))
    if pairs and (best is None or _is_better(pairs[0], best)):
        # The plainer fault comes first, so that diagnosing again after it finds the other.
        best = next((entry for entry in singles if _is_plainer(entry, pairs[0])), pairs[0])
        # The pair has left the other rivals behind, but a log may still be easier to explain.
        singles = [entry for entry in singles if entry.rival.transformation.get("y") == "log"]
    return singles if best is None else [best, *(entry for entry in singles if entry is not best)]


def _by_merit(entries: Iterable[Entry]) -> list[Entry]:
    return sorted(entries, key=lambda entry: entry.merit, reverse=True)


def _of_all_rows(contest: Contest) -> Iterator[Explanation]:
    """Explanations that change the model for every row."""
    subject, order, concerns, time = contest.subject, contest.order, concerns_of(contest.checks), None
    line = subject.line
    if contest.checks["independence"].tests:
        in_time = line.rows.time_order(order)[0]
        if "independence" in concerns:
            yield rival_errors.autocorrelation(subject, in_time, order)
        steps = np.diff(line.x[in_time])
        if steps.min() < 0 < steps.max():  # otherwise X is time already
            time = np.empty_like(in_time)
            time[in_time] = np.arange(line.n)
            if "independence" in concerns:
                yield from rival_errors.drift(subject, time, order)
    elif order is None and "independence" not in subject.excuses:
        yield from rival_errors.waves(subject, contest.alpha)
    if FAULTS.keys() & concerns:
        yield from rival_scales.scales(subject, contest.alpha)
    if "variance" in concerns:
        yield rival_errors.funnel(subject)
        yield from rival_errors.no_weights(subject, contest.alpha)
    yield from rival_shapes.curves(subject, is_doubted="linearity" in concerns)
    yield from rival_shapes.two_lines(subject, time)


def _of_odd_rows(contest: Contest) -> Iterator[Explanation]:
    """Explanations of why some rows lie far out. They do not combine with a point that is set aside."""
    subject, concerns = contest.subject, concerns_of(contest.checks)
    if "normality" in concerns:
        yield from (rival_errors.skewness(subject), rival_errors.heavy_tails(subject))
    if "outliers" in concerns and (test := if_possible(outlier_test, subject.least_squares)):
        yield rival_points.one_point(subject, test)
    if contest.checks["outliers"].verdict != "not checked":
        yield from rival_points.groups(subject)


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
    is_sure = is_strong(left["linearity"], alpha / 5) or rival.answers[0] in concerns_of(left)
    return is_sure and left["linearity"].verdict == entry.contest.checks["linearity"].verdict == "concern"


def _suspects(contest: Contest, singles: list[Entry], best: Entry | None) -> set[int]:
    """Rows that may hide another fault, or be hidden by one: outliers as it stands, or on another shape or scale."""
    own = contest.checks["outliers"]
    is_settled = best is not None and bool(best.left) and not concerns_of(best.left)
    if own.verdict == "not checked" or (
        best is not None and is_settled and best.rival.answers == ("outliers",) and best.rival.parameters == 1
    ):
        return set()
    tests = [entry.outlier for entry in [entry for entry in singles if entry.rival.is_smooth][:1]]
    is_log = best is not None and best.rival.transformation.get("y") == "log"
    if "variance" in concerns_of(contest.checks) and not is_log:
        logs = rival_scales.logged(contest.subject.plain)  # a value far too small is lost in a funnel
        tests += [if_possible(outlier_test, logs, alpha=contest.alpha)] if logs else []
    rows = [_hider(test, HIDING_SHARE) for test in tests]
    if not (is_settled and is_log):  # lognormal errors give the line an outlier as a matter of course
        rows.append(_hider(own.tests.get("outlier"), RULING_SHARE if is_settled else HIDING_SHARE))
    return {row for row in rows if row is not None}


def _hider(test: HypothesisTest | None, share: float) -> int | None:
    if not isinstance(test, OutlierTest) or not test.reject or test.mse_without * test.df > (1 - share) * test.fit.sse:
        return None
    return int(test.fit.rows.kept[test.position])


def _with_point(contest: Contest, row: int) -> Iterator[Entry]:
    """The best rival once this row is set aside. The pair pays both prices."""
    subject, alpha, line = contest.subject, contest.alpha, contest.subject.line
    if not (position := np.flatnonzero(line.rows.kept == row)).size:
        return
    point = contest.entry(rival_points.set_aside(subject, position, line.sse, line.n))
    if (rest := point.leftover) is None or rest.line.is_exact:
        return
    if not {"linearity", "variance", "independence"} & {*concerns_of(point.left)}:
        return
    sse = line.sse * rest.sse / subject.sse
    again = replace(contest, subject=rest, checks=point.left)
    for entry in [entry for entry in again.enter(_of_all_rows(again)) if entry.wins][:1]:
        # The point keeps its place in the likelihood, with no residual, and with the spread that the rival gives it.
        y = subject.plain.y[subject.plain.rows.kept == row][0]
        spread = entry.rival.spread(line.x[position[0]], y) if entry.rival.spread else 1
        both = replace(entry.rival, sse=sse * entry.rival.sse / rest.line.sse * spread ** (2 / line.n))
        if (score := both.score(subject, alpha) - point.rival.price(line.n, alpha)) > 0:
            yield replace(
                entry, score=score, point=replace(point, score=replace(point.rival, sse=sse).score(subject, alpha))
            )


def _is_better(pair: Entry, best: Entry) -> bool:
    """If the errors are still uneven or heavy-tailed without it, the point was only the furthest of many."""
    errors = [check for name, check in pair.left.items() if name in ("variance", "normality")]
    is_one_of_many = best.rival.is_smooth and any(is_strong(check, pair.contest.alpha) for check in errors)
    return pair.merit > best.merit and not is_one_of_many


def _is_plainer(entry: Entry, pair: Entry) -> bool:
    """Is it the pair's own remedy, and does that gain more alone than the point does?"""
    if pair.point is None or entry.score <= max(pair.point.score, 0) or entry.rival.cause != pair.rival.cause:
        return False
    return entry.rival.transformation == pair.rival.transformation
