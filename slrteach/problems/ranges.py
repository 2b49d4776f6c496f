"""A numerical question as a list to look an answer up in, for wherever there is no Python.

Nothing here judges. It finds the places where the question's own verdict can change, and asks the question there.
"""

from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from itertools import combinations, pairwise, product

from slrteach.homework.answers import RECORDED_DIGITS
from slrteach.homework.questions import Number, Verdict, reach_of

# A place within a stretch that is no round number, since the digits that are given count too.
_INSIDE = 2**0.5 - 1
_ROUNDINGS = [
    Context(prec=digits, rounding=way)
    for digits, way in product(range(1, RECORDED_DIGITS + 1), (ROUND_FLOOR, ROUND_CEILING))
]


@dataclass(frozen=True)
class Range:
    """Both ends are included."""

    low: float
    high: float
    verdict: Verdict


def ranges(question: Number) -> tuple[list[Range], Verdict]:
    """The first range that holds an answer gives its verdict. The second result is for an answer that is in none."""
    edges = sorted(_edges(question))
    otherwise = _verdict(question, edges[-1] + (edges[-1] - edges[0] + abs(question.key) + 1) / _INSIDE)
    stretches: list[Range] = []
    for low, high in pairwise(edges):
        verdict = _verdict(question, low + _INSIDE * (high - low))
        if stretches and stretches[-1].high == low and stretches[-1].verdict == verdict:
            stretches[-1] = replace(stretches[-1], high=high)
        elif verdict != otherwise:
            stretches.append(Range(low, high, verdict))
    # A rounded answer is allowed its rounding, so those next to an edge may be exceptions.
    exceptions = [
        Range(answer, answer, verdict)
        for answer in sorted({float(way.create_decimal(edge)) for edge in edges for way in _ROUNDINGS} | {0.0})
        if (verdict := _verdict(question, answer)) != look_up(answer, stretches, otherwise)
    ]
    return [*exceptions, *stretches], otherwise


def look_up(answer: float, listed: list[Range], otherwise: Verdict) -> Verdict:
    return next((one.verdict for one in listed if one.low <= answer <= one.high), otherwise)


def _verdict(question: Number, answer: float) -> Verdict:
    return replace(question.judge(answer), answer=None)


def _edges(question: Number) -> set[float]:
    spans = [(question.key, question.allowance), *((slip.answer, reach_of(slip, question)) for slip in question.slips)]
    edges = {centre + side * reach for centre, reach in spans for side in (-1, 0, 1)}
    for (one, its_reach), (other, other_reach) in combinations(spans, 2):
        if abs(one - other) <= its_reach + other_reach:  # Where two overlap, the nearer comes first.
            edges |= {(one + other) / 2, other - question.allowance, other + question.allowance}
    return {float(edge) for edge in edges}
