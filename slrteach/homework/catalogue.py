"""The assignments that come with the course, by name."""

from slrteach.homework.assignment import Assignment
from slrteach.homework.builtin import (
    box_cox,
    further_topics,
    lack_of_fit,
    remedies,
    residuals,
    simultaneous_inference,
    tests,
)

BUILT_IN: dict[str, Assignment] = {
    module.ASSIGNMENT.name: module.ASSIGNMENT
    for module in (residuals, tests, lack_of_fit, box_cox, remedies, simultaneous_inference, further_topics)
}


def assignments() -> list[str]:
    """List the homework assignments that come with the course.

    The manual's page docs/homework.md says what each is about.

    Returns
    -------
    list of str
        The names that `slr.homework.start` takes, in the order of the course.

    Examples
    --------
    >>> import slrteach as slr
    >>> slr.homework.assignments()[:3]
    ['residuals', 'tests', 'lack_of_fit']
    """
    return list(BUILT_IN)
