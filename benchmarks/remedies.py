"""How the remedies and the steps after them grow with the rows: python benchmarks/remedies.py

Ten times the rows may cost at most 15 times the processor time and the memory, and ten times the resamples at most
twice the memory. The script exits with 1 if a target is missed.
"""

import statistics
import sys
from collections.abc import Callable
from functools import partial

from diagnosis import MOST_GROWTH, RESPONSES, SIZES, megabytes, report, seconds, simulated

import slrteach as slr
from slrteach.stats.plumbing.model import LinearModel

ROUNDS = 15
RESAMPLES = (400, 4000, 40_000)


def weighted_quadratic(fit: slr.Fit) -> LinearModel:
    return slr.quadratic(slr.weighted(fit, weights=1 / fit.x))


# A result works out some figures only when it is shown, so each task shows it.
TASKS: dict[str, Callable[[slr.Fit], object]] = {
    "sandwich": lambda fit: repr(slr.sandwich(fit)),
    "influence": lambda fit: repr(slr.influence(fit)),
    "compare, a line and ln Y": lambda fit: repr(slr.compare(fit, fit.transform(y="log"))),
    "bootstrap, 10 resamples": lambda fit: repr(slr.bootstrap(fit, replications=10)),
    "a weighted quadratic": lambda fit: repr(weighted_quadratic(fit)),
    "and its influence": lambda fit: repr(slr.influence(weighted_quadratic(fit))),
    "and its sandwich": lambda fit: repr(slr.sandwich(weighted_quadratic(fit))),
    "and a prediction": lambda fit: repr(slr.prediction_intervals(weighted_quadratic(fit), at=5, weights=1 / 5)),
}


def measure(name: str, fits: list[slr.Fit]) -> bool:
    works = [partial(TASKS[name], fit) for fit in fits]
    rounds = [[seconds(work) for work in works] for _ in range(ROUNDS)]
    times = [1000 * statistics.median(column) for column in zip(*rounds, strict=True)]
    return all([report(name, "ms", times), report("", "MB", [megabytes(work) for work in works])])


def bootstrap_memory(fit: slr.Fit) -> bool:
    peaks = [megabytes(partial(slr.bootstrap, fit, replications=count)) for count in RESAMPLES]
    print(f"{'resamples':<30}{''.join(f'{count:>13,}' for count in RESAMPLES)}   growth (at most 2×)")
    return report(f"bootstrap, {fit.n:,} rows", "MB", peaks, most=2)


def main() -> int:
    print(f"{'rows':<30}{''.join(f'{n:>13,}' for n in SIZES)}   growth (at most {MOST_GROWTH}×)")
    fits = [simulated(RESPONSES["needs a log"], n) for n in SIZES]
    results = [*(measure(name, fits) for name in TASKS), bootstrap_memory(fits[0])]
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
