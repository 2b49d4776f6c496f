"""Pressing Another, for each kind of problem, against making an explorer's first picture.

Run `python benchmarks/practice.py` on a quiet machine. It exits non-zero if the target is missed.
"""

import sys
import time
from collections.abc import Callable
from statistics import median

import slrteach as slr
from slrteach.problems.catalogue import all_kinds

ROUNDS, MOST_RATIO = 9, 2


def seconds(task: Callable[[], object]) -> float:
    began = time.process_time()
    task()
    return time.process_time() - began


def main() -> int:
    films = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    ratios = {}
    for kind in all_kinds():
        practice = slr.practice(kind.name, seed=1)
        pairs = [
            (seconds(practice._another), seconds(lambda: slr.explore.brown_forsythe(films).close()))
            for _ in range(ROUNDS)
        ]
        ours, explorers = map(median, zip(*pairs, strict=True))
        ratios[kind.name] = ours / explorers
        print(f"{kind.name:36}{1000 * ours:6.0f} ms{ours / explorers:6.2f}", flush=True)
    slowest = max(ratios, key=ratios.__getitem__)
    print(f"Median {median(ratios.values()):.2f}; slowest {ratios[slowest]:.2f}, {slowest} (target {MOST_RATIO}).")
    return int(ratios[slowest] > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
