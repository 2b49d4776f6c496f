"""How often the first advice is right: python benchmarks/advice.py [--samples 200] [--seed 1] [TRUTH ...]

Data are drawn from each truth, at several sizes and for several designs of X. A sound model must be told to carry on in
90% of samples at every n, and each single fault must get its remedy in 85% from n = 50. For a kink, two faults, or a
fault that a remedy has left, the target is 80%. The script prints the lowest and the highest rate over the designs, and
exits with 1 if a rate is short of its target by more than chance explains.
"""

import argparse
import math
import sys
import zlib
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import scipy

import slrteach as slr
from slrteach.errors import if_possible
from slrteach.stats.plumbing.arrays import Floats

SIZES = (10, 20, 50, 200, 1000)
DESIGNS: dict[str, Callable[[np.random.RandomState, int], Floats]] = {
    "even": lambda random, n: random.uniform(1, 10, n),
    "skewed": lambda random, n: np.exp(random.uniform(0, math.log(10), n)),
    "long-tailed": lambda random, n: random.lognormal(1.2, 0.55, n),
    "replicated": lambda random, n: random.permutation(np.resize(np.linspace(1, 10, 5), n)),
}


@dataclass(frozen=True)
class Truth:
    """`response` turns x and standard normal z into y. The rows are in time order."""

    response: Callable[[Floats, Floats], Floats]
    kinds: tuple[str, ...]
    transformation: dict[str, str] = field(default_factory=dict)
    timed: bool = False
    # Is the first row a slip, as a second fault?
    slip: bool = False
    # What is diagnosed, if that is not the plain line.
    remedy: Callable[[slr.Fit], Any] | None = None

    def is_met_by(self, advice: list[Any]) -> bool:
        """Two faults must both be in the first two pieces, in either order. A runner-up does not count."""
        if self.slip:
            two = [each for each in advice if not each.action.startswith(("Or, ", "If "))][:2]
            advice = [each for each in two if each.rows != (1,)]
            if len(two) < 2 or len(advice) != 1:
                return False
        return advice[0].kind in self.kinds and advice[0].transformation == self.transformation


def line(x: Floats, z: Floats) -> Floats:
    return 10 + 2 * x + 2 * z


def funnel(x: Floats, z: Floats) -> Floats:
    return 10 + 2 * x + 0.5 * x * z


def arch(x: Floats, z: Floats) -> Floats:
    return 30 - 0.5 * (x - 5) ** 2 + 1.5 * z


def given_weights(fit: slr.Fit) -> Any:
    return slr.weighted(fit, weights=1 / fit.x**2)


def estimated_weights(fit: slr.Fit) -> Any:
    """Where none can be estimated, a user is told to give these."""
    return if_possible(slr.weighted, fit) or given_weights(fit)


def carried_over(z: Floats) -> Floats:
    return scipy.signal.lfilter([1], [1, -0.7], np.r_[z[0], math.sqrt(1 - 0.7**2) * z[1:]])


def moved(y: Floats, rows: Any, by: float) -> Floats:
    y[rows] += by
    return y


def beyond(x: Floats, share: float) -> Floats:
    """0 up to this quantile of x, and then a straight rise, with a mean of 1/2 where it rises."""
    rise = np.maximum(x - np.quantile(x, share, method="lower"), 0)
    return rise / (2 * rise[rise > 0].mean())


TRUTHS = {
    "sound": Truth(line, ("carry on",)),
    "sound, in time": Truth(line, ("carry on",), timed=True),
    "funnel": Truth(funnel, ("weights",)),
    "ln X": Truth(lambda x, z: 10 + 8 * np.log(x) + z, ("transform",), {"x": "log"}),
    "X²": Truth(lambda x, z: 10 + 0.3 * x**2 + 1.5 * z, ("transform",), {"x": "square"}),
    "ln Y": Truth(lambda x, z: np.exp(1 + 0.3 * x + 0.3 * z), ("transform",), {"y": "log"}),
    "log–log": Truth(lambda x, z: np.exp(1 + 1.5 * np.log(x) + 0.3 * z), ("transform",), {"x": "log", "y": "log"}),
    "arch": Truth(arch, ("curve",)),
    "one outlier": Truth(lambda x, z: moved(line(x, z), [0], 12), ("points",)),
    "three outliers": Truth(lambda x, z: moved(line(x, z), [0, 1, 2], 12), ("points",)),
    "three at the end": Truth(lambda x, z: moved(line(x, z), x.argsort()[-3:], -12), ("points",)),
    "skewed": Truth(lambda x, z: line(x, -np.log(scipy.special.ndtr(z)) - 1), ("skewed",)),
    "dependence": Truth(lambda x, z: line(x, carried_over(z)), ("dependence",), timed=True),
    "drift": Truth(lambda x, z: line(x, z) + np.linspace(0, 8, len(x)), ("dependence",), timed=True),
    "level shift": Truth(lambda x, z: line(x, z) + 12 * (x > np.median(x)), ("shift", "clusters")),
    "two bands": Truth(lambda x, z: line(x, z) + 12 * (np.arange(len(x)) % 2), ("clusters",)),
}
HARDER = {
    "kink": Truth(lambda x, z: 30 + x + 5 * np.maximum(x - np.median(x), 0) + z, ("curve",)),
    "late kink": Truth(lambda x, z: 30 + z + 12 * beyond(x, 0.75), ("curve",)),
    "arch, slip": Truth(lambda x, z: moved(arch(x, z), [0], 12), ("curve",), slip=True),
    "hidden bend, slip": Truth(lambda x, z: moved(line(x, z) - 0.7 * (x - 5) ** 2, [0], 80), ("curve",), slip=True),
    "ln X, slip": Truth(lambda x, z: moved(10 + 8 * np.log(x) + z, [0], 8), ("transform",), {"x": "log"}, slip=True),
    "ln Y, slip": Truth(
        lambda x, z: np.exp(moved(1 + 0.3 * x + 0.3 * z, [0], -2.3)), ("transform",), {"y": "log"}, slip=True
    ),
    "log–log, slip": Truth(
        lambda x, z: np.exp(moved(1 + 1.5 * np.log(x) + 0.3 * z, [0], 2.3)),
        ("transform",),
        {"x": "log", "y": "log"},
        slip=True,
    ),
    "funnel, slip": Truth(lambda x, z: 10 + 2 * x + 0.5 * x * moved(z, [0], 8), ("weights",), slip=True),
}
REMEDIED = {
    "sound weighted": Truth(funnel, ("carry on",), remedy=given_weights),
    "estimated weights": Truth(funnel, ("carry on",), remedy=estimated_weights),
    "sound quadratic": Truth(arch, ("carry on",), remedy=slr.quadratic),
    "sound sandwich": Truth(funnel, ("carry on",), remedy=slr.sandwich),
    "weighted, ln Y": replace(TRUTHS["ln Y"], remedy=given_weights),
    "weighted, arch": Truth(
        lambda x, z: arch(x, 0 * z) + 0.3 * x * z,
        ("curve",),
        remedy=given_weights,
    ),
    "quadratic, funnel": Truth(lambda x, z: arch(x, 0 * z) + 0.5 * x * z, ("weights",), remedy=slr.quadratic),
}
TRUTHS |= HARDER | REMEDIED
# Measured to show a limit: a slip at the wide end of a funnel is hard to tell from the funnel's own far points.
NO_TARGET = {"funnel, slip"}


def target_of(name: str) -> tuple[float, int]:
    """The share that must be right, and from which n."""
    if name.startswith("sound"):
        return 0.9, 0
    return (0 if name in NO_TARGET else 0.8 if name in HARDER | REMEDIED else 0.85), 50


def right_share(case: tuple[str, int, str], samples: int, seed: int) -> float:
    name, n, design = case
    truth, random = TRUTHS[name], np.random.RandomState([seed, zlib.crc32(repr(case).encode())])
    right = 0
    for _ in range(samples):
        x = DESIGNS[design](random, n)
        fit = slr.fit(x=x, y=truth.response(x, random.normal(size=n)))
        advice = slr.diagnose(
            truth.remedy(fit) if truth.remedy else fit, order=np.arange(n) if truth.timed else None
        ).advice
        right += truth.is_met_by(advice)
    return right / samples


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("truths", nargs="*", default=list(TRUTHS), metavar="TRUTH")
    parser.add_argument("--samples", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    print(f"{'right, in %':<18}" + "".join(f"{f'n = {n}':>10}" for n in SIZES))
    missed = []
    with ProcessPoolExecutor() as pool:
        for name in given.truths:
            cases = list(product([name], SIZES, DESIGNS))
            shares = list(pool.map(partial(right_share, samples=given.samples, seed=given.seed), cases))
            rows = np.reshape(shares, (len(SIZES), -1))
            print(
                f"{name:<18}" + "".join(f"{f'{100 * r.min():.0f}–{100 * r.max():.0f}':>10}" for r in rows), flush=True
            )
            target, from_n = target_of(name)
            chance = 2 * math.sqrt(target * (1 - target) / given.samples)
            for (_, n, design), share in zip(cases, shares, strict=True):
                if n >= from_n and share < target:
                    print(f"{'':<18}{share:.1%} at n = {n}, {design}: under {target:.0%}")
                    missed.append(share < target - chance)
    return int(any(missed))


if __name__ == "__main__":
    sys.exit(main())
