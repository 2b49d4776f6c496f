"""Time the computations against statsmodels and scipy: python benchmarks/computation.py

Each figure is a ratio of two median times, taken in turns in one run. The script first checks that both sides
give the same answers, and exits with 1 if a target is missed.
"""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import scipy.stats
import statsmodels.api as sm
from statsmodels.stats.diagnostic import het_breuschpagan
from statsmodels.stats.stattools import durbin_watson

import slrteach as slr
from slrteach.stats.plumbing.arrays import Floats

REPLICATIONS = 10_000
RESAMPLES = 4000
LOT_SIZES = np.array([30.0, 65.0, 100.0])
ALPHA = 0.05
SEED = 1
ROWS = 1_000_000


@dataclass(frozen=True)
class Comparison:
    task: str
    ours: float
    theirs: float
    target: float

    @property
    def is_met(self) -> bool:
        return self.theirs / self.ours >= self.target

    def __str__(self) -> str:
        return (
            f"{self.task:<42}{1000 * self.ours:>9.1f} ms{1000 * self.theirs:>11.1f} ms"
            f"{self.theirs / self.ours:>8.1f}×{self.target:>7g}×  {'met' if self.is_met else 'MISSED'}"
        )


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians_in_turns(ours: Callable[[], float], theirs: Callable[[], float], rounds: int) -> tuple[float, float]:
    """Taking turns lets a busy spell on the machine slow both sides."""
    our_times, their_times = zip(*[(ours(), theirs()) for _ in range(rounds)], strict=True)
    return statistics.median(our_times), statistics.median(their_times)


def race(task: str, ours: Callable[[], Floats], theirs: Callable[[], Floats], target: float, rounds: int) -> Comparison:
    # This first run also warms up both sides.
    np.testing.assert_allclose(ours(), theirs(), rtol=1e-7, err_msg=f"{task}: the two sides disagree")
    return Comparison(task, *medians_in_turns(partial(seconds, ours), partial(seconds, theirs), rounds), target)


def coverage_by_slrteach(fit: slr.Fit) -> Floats:
    lab = slr.simulate.coverage(fit, at=LOT_SIZES, alpha=ALPHA, replications=REPLICATIONS, seed=SEED)
    return lab.table["coverage"].to_numpy()


def coverage_by_statsmodels(fit: slr.Fit) -> Floats:
    """The same seven families on the same draws, with everything that can be left out of the loop left out."""
    design, new_design, g = sm.add_constant(fit.x), sm.add_constant(LOT_SIZES), len(LOT_SIZES)
    truth = sm.OLS(fit.y, design).fit()
    sigma, df, true_line = np.sqrt(truth.scale), truth.df_resid, truth.fittedvalues
    true_means, information = truth.predict(new_design), design.T @ design
    worst_misses = []
    for errors in sigma * np.random.RandomState(SEED).standard_normal((REPLICATIONS, fit.n + g)):
        sample = sm.OLS(true_line + errors[: fit.n], design).fit()
        prediction = sample.get_prediction(new_design)
        gap, slip = prediction.predicted_mean - true_means, sample.params - truth.params
        worst_misses.append(
            (
                np.abs(gap / prediction.se_mean).max(),
                np.sqrt(slip @ information @ slip / sample.scale),
                np.abs((gap - errors[fit.n :]) / prediction.se_obs).max(),
            )
        )
    means, line, new = np.array(worst_misses).T
    t, b = scipy.stats.t.isf([ALPHA / 2, ALPHA / (2 * g)], df)
    w, s = (np.sqrt(k * scipy.stats.f.isf(ALPHA, k, df)) for k in (2, g))
    return np.mean([means <= t, means <= b, means <= w, line <= w, new <= t, new <= b, new <= s], axis=1)


def bootstrap_by_statsmodels(fit: slr.Fit) -> Floats:
    """The same resamples, with the design built once and only the slope asked for."""
    design, random = sm.add_constant(fit.x), np.random.RandomState(SEED)
    resamples = random.randint(fit.n, size=(RESAMPLES, fit.n))
    return np.array([sm.OLS(fit.y[rows], design[rows]).fit().params[1] for rows in resamples])


def tests_by_slrteach(x: Floats, y: Floats) -> Floats:
    fit = slr.fit(x=x, y=y)
    pagan, forsythe, watson = slr.breusch_pagan(fit), slr.brown_forsythe(fit), slr.durbin_watson(fit)
    return np.array([fit.b1, fit.se_b1, pagan.statistic, forsythe.statistic**2, watson.statistic])


def tests_by_statsmodels(x: Floats, y: Floats) -> Floats:
    """statsmodels gives Durbin and Watson's D with no p-value, so this side does a little less."""
    design = sm.add_constant(x)
    fit = sm.OLS(y, design).fit()
    pagan = het_breuschpagan(fit.resid, design, robust=False)[0]
    is_low = x <= np.median(x)
    forsythe = scipy.stats.levene(fit.resid[is_low], fit.resid[~is_low], center="median").statistic
    return np.array([fit.params[1], fit.bse[1], pagan, forsythe, durbin_watson(fit.resid)])


def import_seconds(statement: str) -> float:
    """In a new interpreter, not counting its own start."""
    code = f"import time; start = time.perf_counter(); {statement}; print(time.perf_counter() - start)"
    return float(subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout)


def compare_coverage() -> Comparison:
    fit = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    sides = partial(coverage_by_slrteach, fit), partial(coverage_by_statsmodels, fit)
    return race(f"Coverage lab, {REPLICATIONS:,} replications", *sides, target=50, rounds=5)


def compare_bootstrap() -> Comparison:
    fit = slr.fit(slr.load("bollywood"), x="budget", y="gross")
    sides = lambda: slr.bootstrap(fit, replications=RESAMPLES, seed=SEED).slopes, partial(bootstrap_by_statsmodels, fit)
    return race(f"Bootstrap, {RESAMPLES:,} resamples of {fit.n} rows", *sides, target=30, rounds=9)


def compare_tests() -> Comparison:
    random = np.random.RandomState(SEED)
    x = random.uniform(0, 100, ROWS)
    y = 5 + 2 * x + random.normal(0, 10, ROWS)
    sides = partial(tests_by_slrteach, x, y), partial(tests_by_statsmodels, x, y)
    return race(f"Fit and three tests, {ROWS:,} rows", *sides, target=2, rounds=9)


def compare_import() -> Comparison:
    # A bare `import slrteach` loads nothing yet, and would be no fair match.
    ours = "from slrteach import box_cox, breusch_pagan, brown_forsythe, durbin_watson, fit, lack_of_fit, load"
    sides = partial(import_seconds, ours), partial(import_seconds, "import statsmodels.api")
    return Comparison("Import", *medians_in_turns(*sides, rounds=7), target=2)


def main() -> int:
    print(f"{'':<42}{'slrteach':>12}{'statsmodels':>14}{'ratio':>9}{'target':>8}")
    comparisons = []
    for compare in (compare_coverage, compare_bootstrap, compare_tests, compare_import):
        comparisons.append(compare())
        print(comparisons[-1], flush=True)
    return 0 if all(comparison.is_met for comparison in comparisons) else 1


if __name__ == "__main__":
    sys.exit(main())
