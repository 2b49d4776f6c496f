"""How `diagnose` grows with the number of rows: python benchmarks/diagnosis.py

Ten times the rows may cost at most 15 times the time and the memory. Time is the median processor time of rounds
taken in turns; memory is the peak that tracemalloc sees. The script exits with 1 if a target is missed.
"""

import statistics
import sys
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

import slrteach as slr
from slrteach.reporting.panel import picture
from slrteach.stats.plumbing.arrays import Floats

SIZES = (10_000, 100_000, 1_000_000)
MOST_GROWTH = 15
ROUNDS = 5
# Each takes another path through the advice.
RESPONSES: dict[str, Callable[[Floats, Floats], Floats]] = {
    "sound line": lambda x, noise: 5 + 2 * x + noise,
    "needs a log": lambda x, noise: np.exp(0.3 * x + 0.4 * noise),
    "arch": lambda x, noise: 40 - (x - 5) ** 2 + noise,
    "one wild point": lambda x, noise: 5 + 2 * x + noise + 1e4 * (np.arange(len(x)) == 7),
}


def simulated(response: Callable[[Floats, Floats], Floats], n: int) -> slr.Fit:
    random = np.random.RandomState(1)
    x = random.uniform(1, 10, n).round(3)
    table = pd.DataFrame({"x": x, "y": response(x, random.normal(size=n)), "time": random.permutation(n)})
    return slr.fit(table, x="x", y="y")


def diagnose(fit: Any, *, drawn: bool) -> None:
    diagnosis = slr.diagnose(fit, order="time")
    if drawn:
        picture(diagnosis)


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def report(task: str, unit: str, costs: list[float], most: float = MOST_GROWTH) -> bool:
    growths = [after / before for before, after in pairwise(costs)]
    is_met = max(growths) <= most
    figures = "".join(f"{cost:>10.1f} {unit}" for cost in costs) + "".join(f"{growth:>7.1f}×" for growth in growths)
    print(f"{task:<30}{figures}  {'met' if is_met else 'MISSED'}", flush=True)
    return is_met


def measure(task: str, fits: list[Any], *, drawn: bool) -> bool:
    works = [partial(diagnose, fit, drawn=drawn) for fit in fits]
    works[0]()  # imports are not part of the cost
    rounds = [[seconds(work) for work in works] for _ in range(ROUNDS)]
    times = [1000 * statistics.median(column) for column in zip(*rounds, strict=True)]
    return all([report(task, "ms", times), report("", "MB", [megabytes(work) for work in works])])


def main() -> int:
    print(f"{'rows':<30}{''.join(f'{n:>13,}' for n in SIZES)}   growth (at most {MOST_GROWTH}×)")
    results = []
    for name, response in RESPONSES.items():
        fits = [simulated(response, n) for n in SIZES]
        results.append(measure(name, fits, drawn=False))
    results.append(measure(f"{name}, with plots", fits, drawn=True))
    fits = [simulated(RESPONSES["needs a log"], n) for n in SIZES]
    results.append(
        measure("weighted quadratic", [slr.quadratic(slr.weighted(f, weights=1 / f.x)) for f in fits], drawn=False)
    )
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
