"""Chapter 2's exercises."""

from slrteach.homework.questions import Keyed
from slrteach.homework.standard.common import asked
from slrteach.homework.standard.quantiles import PRINTED
from slrteach.homework.standard.tests import brown_forsythe_decision, brown_forsythe_t
from slrteach.problems.problem import Exercises
from slrteach.stats.brown_forsythe import Group


def _two_groups_of_ten() -> list[Keyed]:
    t = brown_forsythe_t(Group(10, 0, 2.1, 18), Group(10, 0, 4.6, 72))
    return [
        asked(t, "t*, as the first group minus the second"),
        asked(brown_forsythe_decision(t.key, PRINTED.t(0.975, 18)), "At α = 0.05, what do you do with H₀?"),
    ]


EXERCISES: Exercises = {5: _two_groups_of_ten}
