"""Random errors of several kinds."""

import numpy as np

from slrteach.stats.plumbing.arguments import check_choice
from slrteach.stats.plumbing.arrays import Floats

ERRORS = ("normal", "heavy-tailed", "skewed")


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
    for t in range(1, errors.shape[-1]):
        errors[..., t] = rho * errors[..., t - 1] + np.sqrt(1 - rho**2) * shocks[..., t]
    return errors
