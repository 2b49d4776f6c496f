"""Seeded random errors, and how to draw very many of them."""

import numpy as np

from slrteach.stats.plumbing.arguments import check_choice, check_count
from slrteach.stats.plumbing.arrays import Floats

ERRORS = ("normal", "heavy-tailed", "skewed")
NUMBERS_AT_ONCE = 100_000


def stream(seed: int) -> np.random.RandomState:
    # Unlike Generator, RandomState promises the same draws in every version of NumPy.
    return np.random.RandomState(check_count(seed, "seed", 0, 2**32 - 1))


def draw_errors(random: np.random.RandomState, kind: str, shape: int | tuple[int, int]) -> Floats:
    """Errors with mean 0 and variance 1: normal, t with 3 df, or exponential."""
    match check_choice(kind, "errors", ERRORS):
        case "heavy-tailed":
            return random.standard_t(3, shape) / np.sqrt(3)
        case "skewed":
            return random.standard_exponential(shape) - 1
    return random.standard_normal(shape)


def autocorrelated(shocks: Floats, rho: float) -> Floats:
    """εₜ = ρ·εₜ₋₁ + uₜ, scaled to keep the shocks' variance."""
    errors = shocks.copy()
    for t in range(1, len(errors)):
        errors[t] = rho * errors[t - 1] + np.sqrt(1 - rho**2) * shocks[t]
    return errors


def batch_sizes(replications: int, n: int) -> list[int]:
    """Split the replications into batches that fit the processor's cache and let progress be shown."""
    replications = check_count(replications, "replications", 10, 10_000_000)
    size = max(1, min(NUMBERS_AT_ONCE // n, 2000))
    return [min(size, replications - start) for start in range(0, replications, size)]
