"""The words and the code for points that need a look."""

import numpy as np

from slrteach.diagnosis.calls import method
from slrteach.diagnosis.points import effect_of, high_leverage, named, row_numbers, without
from slrteach.diagnosis.remedies import Advice, doing
from slrteach.diagnosis.subject import Subject
from slrteach.stats.plumbing.arrays import Positions


def for_points(subject: Subject, positions: Positions, *, leans: bool = False) -> Advice:
    fit = subject.own
    names, rows, others = named(fit, positions), row_numbers(fit, positions), without(subject, positions)
    reason, fault = effect_of(subject, positions, others), "it is an outlier" if len(rows) == 1 else "they are outliers"
    why = high_leverage(subject, positions[0]) if len(rows) == 1 else ""
    if why:
        reason = f"It has high leverage, since {why}. {reason} "
        reason += f"If it is right, collect more data like it before you trust the {subject.noun} there."
    else:
        reason += f" Correct any mistake. Otherwise do not just delete: report the {subject.noun} both ways."
    action = f"Check {names}: {f'the {subject.noun} leans on this one point' if why or leans else fault}."
    call = None if others is None else method("without", rows[0] if len(rows) == 1 else rows)
    return doing(call, Advice(action, reason, ("1.6", "5.5"), kind="points", rows=tuple(rows)))


def for_point_afterwards(name: str, row: int) -> Advice:
    reason = "A point can look odd only because the model is wrong. If it stays odd, check it against its source."
    return Advice(f"Then see whether {name} still stands out.", reason, ("1.6",), kind="points", rows=(row,))


def for_point_that_stays(name: str, row: int) -> Advice:
    reason = "The remedy does not explain it. Check it against its source, and report the result with and without it."
    return Advice(f"Then check {name}: it is an outlier too.", reason, ("1.6", "5.5"), kind="points", rows=(row,))


def for_influence(subject: Subject, position: int) -> Advice:
    positions = np.array([position])
    effect = effect_of(subject, positions, without(subject, positions))
    reason = f"It has a large say in the {subject.noun}. {effect} Make sure that it was recorded rightly."
    rows = tuple(row_numbers(subject.own, positions))
    return Advice(f"Also check {subject.own.rows.name(position)}.", reason, ("5.8",), kind="points", rows=rows)
