"""Put one more remedy on a least-squares model: a column, weights, or the sandwich."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np

from slrteach.display.steps import Step
from slrteach.errors import DataError
from slrteach.hints.typed import students_word
from slrteach.stats.linear_model import FULL_LEVERAGE, Column, Solution, checked
from slrteach.stats.plumbing.model import LinearModel, compare_sse
from slrteach.stats.regression import LeastSquares


def remedied(
    before: LeastSquares,
    remedy: Callable[[Any], LeastSquares],
    solution: Solution,
    conclusion: str,
    steps: Sequence[Step] = (),
    **changes: Any,
) -> LinearModel:
    """A model that keeps whatever earlier remedies did. A step replaces an earlier one of the same heading."""
    if before.solution.is_sandwich:
        solution = as_sandwich(before, solution)
    earlier = before.working if isinstance(before, LinearModel) else []
    working = list({step.heading: step for step in [*earlier, *steps]}.values())
    new: dict[str, Any] = {
        "before": before,
        "remedy": remedy,
        "solution": solution,
        "conclusion": conclusion,
        "working": working,
    }
    return replace(before, **new, **changes) if isinstance(before, LinearModel) else LinearModel(**new, **changes)


def with_columns(
    before: LeastSquares, remedy: Callable[[Any], LeastSquares], columns: Sequence[Column], meaning: str
) -> LinearModel:
    solution = checked(reduce(Solution.with_column, columns, before.solution))
    earlier = [step.text for step in getattr(before, "working", []) if step.heading == "Model"]
    count = iter(range(1, len(solution.added) + 1))
    added = "".join(
        rf" + \beta_{{{k}}} " + ("X^2" if column.kind == "square" else f"Z_{{{next(count)}}}")
        for k, column in enumerate(solution.added, start=2)
    )
    step = Step("Model", " ".join([*earlier, meaning]), rf"Y = \beta_0 + \beta_1 X{added} + \varepsilon")
    return remedied(before, remedy, solution, compare_sse(before, solution.sse), [step])


def as_sandwich(fit: LeastSquares, solution: Solution) -> Solution:
    """The same estimates with HC3's covariance, if that exists. `fit` gives the names."""
    if (alone := (solution.leverages >= FULL_LEVERAGE) & ~solution.set_aside).any():
        raise DataError(
            f"The fit passes through {fit.rows.describe(alone)} whatever its y, so its residual says nothing about "
            "its variance, and no sandwich standard error exists. More points like that one are needed; "
            f"slr.influence({students_word(fit, 'fit')}) shows each row's leverage."
        )
    sandwich, roots = replace(solution, is_sandwich=True), np.sqrt([part.size for part in solution.parts])
    # Refuse where some fitted height would get next to none of its usual variance.
    if not solution.sse or np.linalg.eigvalsh(sandwich.unit_covariance * np.outer(roots, roots)).min() < 1e-12:
        raise DataError(
            f"All the scatter, or next to all, lies at one value of '{fit.x_variable.name}', so the sandwich would "
            "claim that part of the line is known exactly. Look at the residual plot."
        )
    return sandwich
