"""How often does a whole family of intervals cover the truth?"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from slrteach.display.progress import with_progress
from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import number, percent
from slrteach.errors import DataError
from slrteach.simulate.draws import draw_errors
from slrteach.simulate.experiment import monte_carlo_note, monte_carlo_step, with_error
from slrteach.stats.fit import Fit
from slrteach.stats.intervals import free_coefficients
from slrteach.stats.least_squares import Line, least_squares
from slrteach.stats.multipliers import NAMES, multiplier
from slrteach.stats.new_weights import usual_weights
from slrteach.stats.plumbing.arguments import check_alpha, check_numbers
from slrteach.stats.plumbing.arrays import Flags, Floats
from slrteach.stats.plumbing.chance import batch_sizes, stream
from slrteach.stats.plumbing.guards import check_least_squares, for_coefficients, refusal
from slrteach.stats.plumbing.new_rows import as_code, warn_of_extrapolation
from slrteach.stats.regression import LeastSquares

FAMILIES = (
    ("means", "individual"),
    ("means", "bonferroni"),
    ("means", "working-hotelling"),
    ("whole line", "working-hotelling"),
    ("new observations", "individual"),
    ("new observations", "bonferroni"),
    ("new observations", "scheffe"),
)
SAMPLES_KEPT = 100


@dataclass(frozen=True, eq=False)
class Misses:
    """For each sample (a row) and each X (a column): the estimate less its target, and its standard error."""

    gap: Floats
    se: Floats

    @property
    def worst(self) -> Floats:
        """The multiplier that this sample would have needed."""
        return np.abs(self.gap / self.se).max(axis=-1)


def true_line(fit: LeastSquares, at: Any) -> Line:
    """The line that the lab takes as the truth, if this model has one and says how much each Y varies."""
    instead = for_coefficients(fit)
    solution = check_least_squares(fit, "A family of intervals at several X", instead).solution
    if solution.is_sandwich:
        why = "A simulation needs σ at each X, which the sandwich does not give."
    elif solution.straight_line is None:
        why = "This simulation repeats a straight line in X alone, and this model has a further term."
    else:
        return solution.straight_line
    own = f"slr.mean_intervals({{it}}, at={as_code(check_numbers(at, 'at'))})"
    raise refusal(fit, why, f"{own} gives its family of intervals.")


def simulate_misses(fit: LeastSquares, at: Floats, weights: Floats, errors: Floats) -> dict[str, Misses]:
    """Take the fitted line as the truth. Each row of `errors` has one for every X, then one for every `at`."""
    truth, rows = true_line(fit, at), ~fit.solution.set_aside if fit.solution.added else slice(None)
    x, own = fit.x[rows], None if fit.weights is None else fit.weights[rows]
    sigma = fit.s if own is None else fit.s / np.sqrt(own)
    line = least_squares(x, truth.height(x) + sigma * errors[:, : len(x)], fit.intercept, own)
    column = at[:, None]
    gap = (line.height(column) - truth.height(column)).T
    new_errors = fit.s / np.sqrt(weights) * errors[:, fit.n :]
    # Over all X, the largest |Ŷ − E{Y}|/s{Ŷ} combines the misses in the slope and in the central height.
    in_slope = (line.b1 - truth.b1) / line.se_b1
    in_height = (line.y_centre - truth.y_centre) / line.se_mean(line.x_centre) if fit.intercept else 0
    return {
        "means": Misses(gap, line.se_mean(column).T),
        "new observations": Misses(gap - new_errors, line.se_prediction(column, weights[:, None]).T),
        "whole line": Misses(np.hypot(in_slope, in_height)[:, None], np.ones((len(errors), 1))),
    }


def coverage(
    fit: LeastSquares,
    *,
    at: Any,
    alpha: float = 0.05,
    errors: str = "normal",
    replications: int = 10_000,
    seed: int = 1,
) -> "Coverage":
    """Find out how often a whole family of intervals covers the truth.

    The fitted line and its √MSE are taken as the truth, and the study is repeated at the
    same X values with new errors. A family covers only if all of its intervals do.

    Taught in section 6.6 (Do the families keep their promises?).

    Parameters
    ----------
    fit : Fit or LinearModel
        A line from `slr.fit`, `slr.weighted` or `slr.indicator`. Weights are taken as known,
        and a new observation gets the one that their rule gives at its X.
    at : number or list of numbers
        The X values of the family's intervals, on the model's scale.
    alpha : float, default 0.05
        The error rate to aim at: 0.05 aims at 95% coverage.
    errors : str, default "normal"
        The errors' distribution: "normal", "heavy-tailed" (t with 3 df) or "skewed"
        (exponential). Each is scaled to mean 0 and variance MSE.
    replications : int, default 10000
        How many samples to simulate, from 10 to 10 million. A long run shows its progress.
    seed : int, default 1
        The same seed gives the same draws. Change it for new ones.

    Returns
    -------
    Coverage
        Its `table` has the `multiplier` and the `coverage` for each target and method.
        `covered(target, method)` flags each sample.

    Examples
    --------
    >>> import slrteach as slr
    >>> toluca = slr.fit(slr.load("toluca"), x="lot_size", y="work_hours")
    >>> table = slr.simulate.coverage(toluca, at=[30, 65, 100]).table
    >>> float(table.loc[("whole line", "working-hotelling"), "coverage"].round(2))
    0.95
    """
    true_line(fit, at)
    fit.require_scatter("A coverage simulation")
    random, places, alpha = stream(seed), check_numbers(at, "at"), check_alpha(alpha)
    warn_of_extrapolation(fit, places)
    if not fit.intercept and not places.all():
        raise DataError("Through the origin the mean at 0 is 0 by assumption, so leave 0 out of at=.")
    width, weights = fit.n + len(places), usual_weights(fit, places)
    needed: dict[str, list[Floats]] = {target: [] for target, _ in FAMILIES}
    first: dict[str, Misses] = {}
    for size in with_progress(batch_sizes(replications, width), "Simulating…"):
        batch = simulate_misses(fit, places, weights, draw_errors(random, errors, (size, width)))
        first = first or batch
        for target, misses in batch.items():
            needed[target].append(misses.worst)
    return Coverage(
        fit=fit,
        at=places,
        weights=weights,
        alpha=alpha,
        errors=errors,
        needed={target: np.concatenate(parts) for target, parts in needed.items()},
        first={target: Misses(m.gap[:SAMPLES_KEPT], m.se[:SAMPLES_KEPT]) for target, m in first.items()},
    )


@frozen
class Coverage(Result):
    """How often each family of intervals covered the truth, from `slr.simulate.coverage`.

    Taught in section 6.6 (Do the families keep their promises?).

    Attributes
    ----------
    table : DataFrame
        A row for each target ("means", "whole line" or "new observations") and method. The
        columns are the `multiplier`, the family's `coverage`, and its Monte Carlo standard
        error `mc_error`.
    conclusion : str
        The coverage of the means, unadjusted and by Bonferroni, in words.
    fit : Fit or LinearModel
        The line that was taken as the truth.
    at : array
        The X values of the intervals.
    alpha : float
        The error rate that was aimed at.
    errors : str
        The kind of errors that was drawn.
    replications : int
        The number of samples.
    needed, first, weights
        Internal: what was kept of the samples, and the new observations' weights.

    Methods
    -------
    covered(target, method)
        For each sample, whether the whole family covered.
    multiplier(method)
        How many standard errors a method's intervals reach on each side.
    steps()
        How the simulation was done, and how its Monte Carlo error is worked out.
    """

    fit: LeastSquares
    at: Floats
    weights: Floats
    alpha: float
    errors: str
    needed: dict[str, Floats]
    first: dict[str, Misses]

    @property
    def replications(self) -> int:
        return len(self.needed["means"])

    def multiplier(self, method: str) -> float:
        """Give the number of standard errors that a method's intervals reach on each side.

        Parameters
        ----------
        method : str
            "individual", "bonferroni", "working-hotelling" or "scheffe".

        Returns
        -------
        float
            t, B, W or S, for this family and this α.
        """
        return float(multiplier(method, self.alpha, len(self.at), self.fit.df, free_coefficients(self.fit)))

    def covered(self, target: str, method: str) -> Flags:
        """Say, for each sample, whether every interval of the family covered its target.

        Parameters
        ----------
        target : str
            "means", "whole line" or "new observations".
        method : str
            "individual", "bonferroni", "working-hotelling" or "scheffe".

        Returns
        -------
        array of bool
            True or False for each sample. Its mean is the coverage.
        """
        return self.needed[target] <= self.multiplier(method)

    @property
    def table(self) -> pd.DataFrame:
        shares = np.array([self.covered(*family).mean() for family in FAMILIES])
        columns = {
            "multiplier": [self.multiplier(method) for _, method in FAMILIES],
            "coverage": shares,
            "mc_error": np.sqrt(shares * (1 - shares) / self.replications),
        }
        return pd.DataFrame(columns, index=pd.MultiIndex.from_tuples(FAMILIES, names=["target", "method"]))

    @property
    def conclusion(self) -> str:
        unadjusted, adjusted = (self.covered("means", method).mean() for method in ("individual", "bonferroni"))
        return (
            f"Aiming at {percent(1 - self.alpha)}, unadjusted intervals covered every mean in "
            f"{unadjusted + 1e-12:.1%} of samples, and Bonferroni's in {adjusted + 1e-12:.1%}."
        )

    def _shown(self) -> pd.DataFrame:
        rows = [
            (target, NAMES[method], row["multiplier"], with_error(row["coverage"], row["mc_error"]))
            for (target, method), row in self.table.iterrows()
        ]
        return pd.DataFrame(rows, columns=["to cover", "method", "multiplier", "family coverage"])

    def _summary(self) -> Summary:
        title = f"Coverage of families of g = {len(self.at)} intervals, α = {number(self.alpha)}, {self.errors} errors"
        note = f"{monte_carlo_note(self.replications)} {self.fit.x_variable.how_read('at', self.at)}".strip()
        note += " The weights are taken as exactly right, so this does not test them." * self.fit.is_weighted
        return Summary(title, self.conclusion, table=self._shown(), note=note)

    def steps(self) -> Steps:
        """Show how the simulation was done, and how its Monte Carlo error is worked out.

        Returns
        -------
        Steps
            Typeset in a notebook, and plain text when printed.
        """
        fit = self.fit
        line = fit.equation if isinstance(fit, Fit) else f"the line of '{fit.name}'"
        truth = f"Suppose that {line} is true, with σ = {number(fit.s)}{'/√w' * fit.is_weighted}."
        steps = [
            Step("One sample", f"{truth} Draw new errors at the same X values, refit, and build each family."),
            Step("Count", "A family covers only if all its intervals do.", table=self._shown()),
            monte_carlo_step(self.table["coverage"].iloc[0], self.replications),
            Step("Conclusion", self.conclusion),
        ]
        return Steps("Family coverage by simulation", steps)
