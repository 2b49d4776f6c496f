"""Repeat a study many times at several settings, and report each average with its Monte Carlo error."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from slrteach.display.progress import with_progress
from slrteach.display.result import Result, Summary, frozen
from slrteach.display.steps import Step, Steps
from slrteach.display.text import number, tex
from slrteach.stats.plumbing.arrays import FloatOrArray
from slrteach.stats.plumbing.chance import batch_sizes

# Given a setting and a number of samples: (method, kind of errors) → one outcome for each sample.
Study = Callable[[float, int], dict[tuple[str, str], FloatOrArray]]


def repeat(study: Study, settings: Sequence[float], replications: int, n: int) -> pd.DataFrame:
    outcomes = defaultdict(list)
    batches = [
        (setting, size) for setting in dict.fromkeys(settings) for size in batch_sizes(replications, max(n, 400))
    ]
    for setting, size in with_progress(batches, "Simulating…"):
        for (method, errors), outcome in study(setting, size).items():
            outcomes[method, errors, setting].append(outcome)
    rows = []
    for key, parts in outcomes.items():
        values = np.concatenate(parts)
        rows.append((*key, values.mean(), values.std() / np.sqrt(len(values))))
    return pd.DataFrame(rows, columns=["method", "errors", "setting", "estimate", "mc_error"])


def with_error(estimate: float, mc_error: float) -> str:
    return f"{estimate + 1e-12:.3f} ± {mc_error + 1e-12:.3f}"


def monte_carlo_note(replications: int) -> str:
    return f"{replications:,} simulated samples. After ± is the Monte Carlo error; a figure may be off by twice that."


def monte_carlo_step(share: float, replications: int) -> Step:
    return Step(
        "Monte Carlo error",
        "A share of R simulated samples is itself an estimate. Four times the samples halve its error.",
        rf"\sqrt{{\frac{{p(1 - p)}}{{R}}}} = \sqrt{{\frac{{{tex(share)} \times {tex(1 - share)}}}{{{replications}}}}}"
        rf" = {tex(np.sqrt(share * (1 - share) / replications))}",
    )


@frozen
class Experiment(Result):
    """What a lab in `slr.simulate` found: a share of rejections, or an average slope, at each setting.

    `slr.plot.experiment` draws it.

    Taught in section 2.6 (Do the tests keep their promises?).

    Attributes
    ----------
    table : DataFrame
        A row for each `method`, kind of `errors` and `setting`, with the `estimate`, its
        Monte Carlo standard error `mc_error`, and the `theory`. The theory is the power
        from the noncentral F for lack of fit with normal errors, the expected slope for
        attenuation, and otherwise NaN.
    conclusion : str
        The verdict in words.
    title : str
        What was simulated.
    recipe : str
        How each sample was made.
    setting_name, outcome_name : str
        What the columns `setting` and `estimate` measure.
    promised : float
        What a faultless method gives when nothing is wrong: α, or the true slope.
    is_rate : bool
        True if each estimate is a share of samples, and False if it is an average slope.
    replications : int
        The number of samples behind each row.

    Methods
    -------
    steps()
        How the simulation was done, and how its Monte Carlo error is worked out.
    """

    title: str
    setting_name: str
    outcome_name: str
    table: pd.DataFrame
    replications: int
    recipe: str
    conclusion: str
    # The value that a faultless method gives when nothing is wrong: α, or the true slope.
    promised: float
    is_rate: bool = True

    def _wide(self) -> pd.DataFrame:
        several = self.table["errors"].nunique() > 1
        rows: dict[str, dict[str, str]] = defaultdict(dict)
        for (method, errors), part in self.table.groupby(["method", "errors"], sort=False):
            name = f"{method}, {errors}" if several else method
            for row in part.itertuples():
                rows[name][number(row.setting)] = with_error(row.estimate, row.mc_error)
                if part["theory"].notna().all():
                    rows[f"{name}: theory"][number(row.setting)] = f"{row.theory:.3f}"
        return pd.DataFrame(list(rows.values()), index=pd.Index(list(rows), name=f"{self.setting_name} →"))

    def _summary(self) -> Summary:
        return Summary(self.title, self.conclusion, table=self._wide(), note=monte_carlo_note(self.replications))

    def steps(self) -> Steps:
        """Show how the simulation was done, and how its Monte Carlo error is worked out.

        Returns
        -------
        Steps
            Typeset in a notebook, and plain text when printed.
        """
        first = self.table.iloc[0]
        spread = first["mc_error"] * np.sqrt(self.replications)
        formula = rf"\frac{{sd}}{{\sqrt{{R}}}} = \frac{{{tex(spread)}}}{{\sqrt{{{self.replications}}}}}"
        formula += f" = {tex(first['mc_error'])}"
        error = (
            monte_carlo_step(first["estimate"], self.replications)
            if self.is_rate
            else Step(
                "Monte Carlo error",
                "The standard error of a mean of R samples. For the first entry:",
                formula,
            )
        )
        steps = [
            Step("One sample", self.recipe),
            Step(
                "Repeat",
                f"Do that {self.replications:,} times at each setting, and average.",
                table=self._wide(),
            ),
            error,
            Step("Conclusion", self.conclusion),
        ]
        return Steps(self.title, steps)
