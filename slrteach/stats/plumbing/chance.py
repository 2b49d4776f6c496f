"""Seeded random numbers, and how to draw very many of them."""

import numpy as np

from slrteach.stats.plumbing.arguments import check_count

NUMBERS_AT_ONCE = 100_000


def stream(seed: int) -> np.random.RandomState:
    # Unlike Generator, RandomState promises the same draws in every version of NumPy.
    return np.random.RandomState(check_count(seed, "seed", 0, 2**32 - 1))


def batch_sizes(replications: int, n: int) -> list[int]:
    """Split the replications into batches that fit the processor's cache and let progress be shown."""
    replications = check_count(replications, "replications", 10, 10_000_000)
    size = max(1, min(NUMBERS_AT_ONCE // n, 2000))
    return [min(size, replications - start) for start in range(0, replications, size)]
