"""What a broken assumption costs: repeat a study many times, and see whether its intervals cover the truth."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np
import pandas as pd

from slrteach.display.frame import Table
from slrteach.display.progress import with_progress
from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import listed, number, percent
from slrteach.simulate.departures import DEPARTURES, check_strength, spoilt
from slrteach.simulate.experiment import monte_carlo_note, monte_carlo_step, with_error
from slrteach.stats.bootstrap import percentile_interval, resamples
from slrteach.stats.least_squares import least_squares, slope_weights
from slrteach.stats.linear_model import deleted_residuals, sandwich_covariance
from slrteach.stats.multipliers import multiplier
from slrteach.stats.plumbing.arguments import check_alpha, check_choice, check_count, check_flag
from slrteach.stats.plumbing.arrays import Floats, Positions, read_only
from slrteach.stats.plumbing.chance import batch_sizes, stream

# These two describe one sample, and not a study that could be repeated at any n.
KINDS = tuple(kind for kind in DEPARTURES if kind not in ("outlier", "omitted predictor"))
SLOPE = 2.0
NEW_X = {"new Y at low X": 1.0, "new Y at high X": 9.0}
RESAMPLES = 1000
# With fewer rows, one set of resamples for every study would move the coverage by far more than its Monte Carlo error.
FEWEST_TO_SHARE = 20
LARGEST_N = 5000


def levels(design: str, n: int, random: np.random.RandomState) -> Floats:
    """X from 0 to 10, in time order. Like budgets or incomes, "skewed" has many small values and a few large."""
    even = (np.arange(n) + 0.5) / n
    designs = {"skewed": even**3, "even": even, "shuffled": even[random.permutation(n)]}
    return 10.0 * np.asarray(designs[check_choice(design, "design", designs)], dtype=float)


def resampling_weights(x: Floats, rows: Positions) -> Floats:
    """A resample's slope is a weighted sum of the original Y values, so one product bootstraps every study."""
    cells = rows + len(x) * np.arange(len(rows))[:, None]
    sums = np.bincount(cells.ravel(), slope_weights(x[rows]).ravel(), minlength=rows.size)
    return np.asarray(sums, dtype=float).reshape(rows.shape).T


def _bootstrapper(random: np.random.RandomState, x: Floats) -> Callable[[Floats], Floats]:
    """From a row of Y values for each study, to a row of resampled slopes."""

    def weights() -> Floats:
        return resampling_weights(x, resamples(random, x, RESAMPLES)[0])

    if len(x) < FEWEST_TO_SHARE:
        return lambda y: np.concatenate([y[first : first + 50] @ weights() for first in range(0, len(y), 50)])
    shared = weights()
    return lambda y: y @ shared


def stakes(
    kind: str,
    *,
    strength: float = 1.0,
    n: int = 50,
    design: str = "skewed",
    remedies: bool = False,
    alpha: float = 0.05,
    replications: int = 4000,
    seed: int = 1,
) -> "Stakes":
    """Find out what a broken assumption costs: how often do the usual intervals still cover the truth?

    Each simulated study adds errors with the departure to the line Y = 5 + 2X. It then
    builds the interval for the slope, and the intervals for a new Y at X = 1 and at X = 9.

    Taught in sections 2.7 (What a broken assumption costs) and 5.7 (Keep the line, mend its
    standard error).

    Parameters
    ----------
    kind : str
        "none", "curvature", "unequal variance", "dependence", "right skew", "left skew" or
        "heavy tails", made as in `slr.simulate.departure`.
    strength : float, default 1.0
        From 0 (no departure) to 1 (a glaring one).
    n : int, default 50
        The number of points in each study, from 5 to 5,000.
    design : str, default "skewed"
        Where X lies between 0 and 10: "skewed" (many small values) or "even", both rising
        with time, or "shuffled", which is even in random order.
    remedies : bool, default False
        True adds the slope's sandwich and bootstrap intervals. The bootstrap takes 1,000
        resamples. Studies share them, so its coverage can vary by about a quarter more than
        `mc_error` says.
    alpha : float, default 0.05
        The error rate that each interval promises: 0.05 gives 95% intervals.
    replications : int, default 4000
        How many samples to simulate, from 10 to 10 million. A long run shows its progress.
    seed : int, default 1
        The same seed gives the same draws. Change it for new ones.

    Returns
    -------
    Stakes
        Its `table` has the `coverage` of each interval, and `conclusion` names those that
        break their promise. `true_sd` is how much the slope really varies, and `claimed_se`
        how much the usual formula says it does.

    Examples
    --------
    >>> import slrteach as slr
    >>> slr.simulate.stakes("dependence", replications=200).table.loc["slope", "coverage"].item() < 0.5
    True
    """
    kind, strength, alpha = check_choice(kind, "The departure", KINDS), check_strength(strength), check_alpha(alpha)
    random, n = stream(seed), check_count(n, "n", 5, LARGEST_N)
    # Resampling has a stream of its own, so that asking for remedies leaves the studies as they were.
    x, resampler = levels(design, n, random), stream(int(random.randint(2**31 - 1)))
    resampled = _bootstrapper(resampler, x) if check_flag(remedies, "remedies") else None
    at, t, k = np.array(list(NEW_X.values())), multiplier("individual", alpha, 1, n - 2), slope_weights(x)

    def observe(x: Floats, z: Floats) -> Floats:
        return spoilt(kind, strength, x, z, np.zeros(len(x))) + SLOPE * x + 5

    # Under curvature there is no true slope, so the target is that of the best line through the true means.
    target = float(k @ observe(x, np.zeros(n)))
    slopes, errors, sides = [], [], defaultdict(list)
    for size in with_progress(batch_sizes(replications, n), "Simulating…"):
        y, new_y = observe(x, random.standard_normal((size, n))), observe(at, random.standard_normal((size, 2)))
        line = least_squares(x, y)
        intervals = {"slope": (*_around(line.b1, t * line.se_b1), target)}
        if resampled is not None:
            se = np.sqrt(sandwich_covariance(k, k, deleted_residuals(line.residuals, line.leverage(x))))
            intervals["slope (sandwich)"] = (*_around(line.b1, t * se), target)
            intervals["slope (bootstrap)"] = (*percentile_interval(resampled(y), alpha), target)
        for (name, place), new in zip(NEW_X.items(), new_y.T, strict=True):
            intervals[name] = (*_around(line.height(place), t * line.se_prediction(place)), new)
        for name, (lower, upper, truth) in intervals.items():
            sides[name].append(np.array([np.sum(truth < lower), np.sum(truth > upper)]))
        slopes.append(line.b1)
        errors.append(line.se_b1)
    return Stakes(
        kind=kind,
        strength=strength,
        alpha=alpha,
        x=read_only(x),
        y=read_only(y[0]),
        true_slope=target,
        slopes=read_only(np.concatenate(slopes)),
        claimed_se=float(np.sqrt(np.mean(np.concatenate(errors) ** 2))),
        misses={name: np.sum(counts, axis=0) for name, counts in sides.items()},
    )


def _around(centre: Floats, margin: Floats) -> tuple[Floats, Floats]:
    return centre - margin, centre + margin


@frozen
class Stakes(Result):
    """How often the intervals covered the truth under a departure, from `slr.simulate.stakes`.

    Taught in section 2.7 (What a broken assumption costs).

    Attributes
    ----------
    table : DataFrame
        A row for each interval: "slope", "new Y at low X" and "new Y at high X", and with
        remedies "slope (sandwich)" and "slope (bootstrap)". The columns are `coverage`, its
        Monte Carlo standard error `mc_error`, and the shares of studies in which the truth
        lay `below` and `above` the interval.
    conclusion : str
        The verdict in words.
    broken_promises : list of str
        Which intervals cover too seldom or too often, or miss more on one side, by over
        three Monte Carlo errors.
    slopes : array
        Every study's slope b1.
    true_slope : float
        2, or under curvature the slope of the best line through the true means.
    true_sd : float
        The standard deviation of `slopes`.
    claimed_se : float
        What the usual formula claims for `true_sd`: the root mean square of the studies'
        s{b1}.
    x, y : array
        The data of one of the studies.
    kind : str
        The departure.
    strength : float
        Its strength, from 0 to 1.
    alpha : float
        The error rate that each interval promises.
    replications : int
        The number of studies.
    misses : dict
        Internal: the counts behind `table`.

    Methods
    -------
    steps()
        How the simulation was done, and how its Monte Carlo error is worked out.
    """

    kind: str
    strength: float
    alpha: float
    x: Floats
    y: Floats
    true_slope: float
    slopes: Floats
    claimed_se: float
    # For each interval: in how many studies the truth lay below it, and in how many above.
    misses: dict[str, Floats]

    @property
    def replications(self) -> int:
        return len(self.slopes)

    @property
    def true_sd(self) -> float:
        return float(self.slopes.std(ddof=1))

    @property
    def table(self) -> pd.DataFrame:
        below, above = np.array(list(self.misses.values())).T / self.replications
        missed = np.minimum(below + above, 1)
        error = np.sqrt(missed * (1 - missed) / self.replications)
        columns = {"coverage": 1 - missed, "mc_error": error, "below": below, "above": above}
        return Table(columns, index=list(self.misses))

    @property
    def broken_promises(self) -> list[str]:
        """The faults that are beyond three Monte Carlo errors, in words."""
        chance, faults = 3 * np.sqrt(self.alpha * (1 - self.alpha) / self.replications), defaultdict(list)
        for name, (coverage, _, below, above) in self.table.iterrows():
            if abs(coverage - (1 - self.alpha)) > chance:
                faults[f"Covers too {'seldom' if coverage < 1 - self.alpha else 'often'}"].append(name)
            elif abs(above - below) > chance:
                faults["Misses more on one side"].append(name)
        return [f"{fault}: {', '.join(names)}." for fault, names in faults.items()]

    @property
    def conclusion(self) -> str:
        return " ".join(self.broken_promises) or f"No interval is clearly off its promise of {percent(1 - self.alpha)}."

    def _shown(self) -> pd.DataFrame:
        rows = [
            (name, with_error(coverage, error), f"{below + 1e-12:.3f}", f"{above + 1e-12:.3f}")
            for name, (coverage, error, below, above) in self.table.iterrows()
        ]
        return pd.DataFrame(rows, columns=["interval for", "coverage", "truth below it", "truth above it"])

    def _summary(self) -> Summary:
        departure = "no departure" if self.kind == "none" else f"{self.kind} of strength {number(self.strength)}"
        title = f"{percent(1 - self.alpha)} intervals under {departure}, n = {len(self.x):,}"
        figures: dict[str, object] = {
            "true sd of b1": number(self.true_sd, 3),
            "usual s{b1}": number(self.claimed_se, 3),
        }
        return Summary(title, self.conclusion, figures, self._shown(), monte_carlo_note(self.replications))

    def steps(self) -> Steps:
        """Show how the simulation was done, and how its Monte Carlo error is worked out.

        Returns
        -------
        Steps
            Typeset in a notebook, and plain text when printed.
        """
        recipe = f"Add errors with the departure to a known line, at {len(self.x):,} values of X from 0 to 10. "
        recipe += f"Fit a line, build each interval, and draw a new Y at X = {listed([*map(number, NEW_X.values())])}."
        steps = [
            Step("One sample", recipe),
            Step("Count", f"Do that {self.replications:,} times.", table=self._shown()),
            monte_carlo_step(self.table["coverage"].iloc[0], self.replications),
            Step("Conclusion", self.conclusion),
        ]
        return Steps("Coverage under a departure, by simulation", steps)
