"""`slr.practice()`: a fresh problem, checked at once."""

import random

from slrteach.errors import DataError
from slrteach.practice_ui.widget import Exercise, Practice
from slrteach.problems.catalogue import find_exercise, find_topic
from slrteach.stats.plumbing.arguments import check_count

_met: set[str] = set()


def practice(
    topic: str | int | None = None, *, seed: int | None = None, exercise: int | None = None
) -> Practice | Exercise:
    """Practise with a problem that is checked at once, and has as many versions as you like.

    Each can be done from what it shows, with a calculator. Check names your likely slip,
    Hint gives the first step, Working solves it with its own numbers, and Another deals a
    new one. The manual's page docs/practice.md lists the kinds of problem.

    Parameters
    ----------
    topic : str or int, optional
        A section in quotes, such as "2.3", or the name of one kind of problem. A chapter's
        number gives a mixed set, which does not say what method is needed. Without it, the
        set is from the whole course.
    seed : int, optional
        The problem's number, which is shown under it. Without it you get number 1 the first
        time, so that a class sees the same problem, and a random one after that.
    exercise : int, optional
        With a chapter's number, this gives the box that checks that closing exercise.

    Returns
    -------
    Practice or Exercise
        Put it on the last line of a cell to show it. Its `problem` is the one on show.

    Examples
    --------
    >>> import slrteach as slr
    >>> statistic, decision = slr.practice("2.3", seed=7).problem.questions
    >>> statistic.judge(-statistic.key).slips[0].name
    'the groups swapped'
    """
    if exercise is not None:
        if seed is not None:
            raise DataError("An exercise has only one version, so leave out seed=.")
        number = check_count(exercise, "exercise", 1)
        return Exercise(f"Check exercise {number}", find_exercise(topic, number))
    found = find_topic(topic)
    if seed is None:
        seed = random.SystemRandom().randrange(2, 10_000) if found.name in _met else 1
        _met.add(found.name)
    return Practice(found, check_count(seed, "seed", 0))
