"""How often do the tests reject: when they should (power), and when they should not (size)?"""

from typing import Any

import numpy as np
import pandas as pd
import scipy

from slrteach.display.text import listed, number, percent
from slrteach.simulate.draws import ERRORS, draw_errors
from slrteach.simulate.experiment import Experiment, repeat
from slrteach.stats.breusch_pagan import chi_square, regress_squares
from slrteach.stats.brown_forsythe import t_at_splits
from slrteach.stats.design import arch
from slrteach.stats.distributions import chi2_above, f_above, t_two_sided
from slrteach.stats.general_linear_test import f_ratio
from slrteach.stats.lack_of_fit import power_of_test, split_error
from slrteach.stats.least_squares import least_squares
from slrteach.stats.normality import LARGEST_SHAPIRO_N, correlation_pvalue, normal_correlation
from slrteach.stats.plumbing.arguments import check_alpha, check_count, check_numbers, check_positive
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.chance import stream
from slrteach.stats.plumbing.levels import find_levels

_TAILS = ERRORS[:2]
_REJECTS = "share of samples rejected"
LARGEST_N = 100_000


def _residuals(x: Floats, departures_from_line: Floats) -> Floats:
    # Residuals do not depend on β0 and β1, so the true line may as well be 0.
    return least_squares(x, departures_from_line).residuals


def _judge_size(when_h0_holds: pd.DataFrame, alpha: float, replications: int) -> str:
    if when_h0_holds.empty:
        return "H₀ is false at every setting here, so each figure is a power."
    too_often = when_h0_holds[when_h0_holds["estimate"] > alpha + 3 * np.sqrt(alpha * (1 - alpha) / replications)]
    if too_often.empty:
        return f"When H₀ is true, no false-alarm rate is clearly above the promised {percent(alpha)}."
    worst = too_often.sort_values("estimate", ascending=False, kind="stable").head(3).itertuples()
    cases = [f"{row.method} with {row.errors} errors ({percent(round(row.estimate, 3))})" for row in worst]
    return f"When H₀ is true, false alarms clearly exceed the promised {percent(alpha)} for {listed(cases)}."


def variance_tests(
    *,
    n: int = 50,
    ratios: Any = (1, 1.5, 2, 3, 4),
    alpha: float = 0.05,
    replications: int = 4000,
    seed: int = 1,
) -> Experiment:
    """Find out how often the tests of constant variance reject, when they should and when they should not.

    It runs Brown–Forsythe and both forms of Breusch–Pagan, with normal errors and with
    heavy-tailed ones (t with 3 df, scaled to the same variance).

    Taught in section 2.6 (Do the tests keep their promises?).

    Parameters
    ----------
    n : int, default 50
        The number of evenly spaced points in each sample, from 6 to 100,000.
    ratios : number or list of numbers, default (1, 1.5, 2, 3, 4)
        The values to try of σ at the highest X over σ at the lowest. At 1 the variance is
        constant.
    alpha : float, default 0.05
        The level of each test.
    replications : int, default 4000
        How many samples to simulate at each ratio, from 10 to 10 million. A long run shows
        its progress.
    seed : int, default 1
        The same seed gives the same draws. Change it for new ones.

    Returns
    -------
    Experiment
        In its `table`, `setting` is the ratio and `estimate` the share of samples rejected:
        the test's size (its rate of false alarms) at 1, and its power elsewhere.
        `slr.plot.experiment` draws it.

    Examples
    --------
    >>> import slrteach as slr
    >>> slr.simulate.variance_tests(ratios=[1], replications=100).table.shape
    (6, 6)
    """
    random, alpha, x = stream(seed), check_alpha(alpha), np.linspace(0, 1, check_count(n, "n", 6, LARGEST_N))

    def study(ratio: float, samples: int) -> dict:
        pvalues = {}
        for errors in _TAILS:
            e = _residuals(x, ratio**x * draw_errors(random, errors, (samples, len(x))))
            squares = regress_squares(x, e)
            pvalues["Brown–Forsythe", errors] = t_two_sided(t_at_splits(x, e, np.array([0.5]))[:, 0], len(x) - 2)
            pvalues["Breusch–Pagan", errors] = chi2_above(chi_square(squares, studentize=False), 1)
            pvalues["studentized B–P", errors] = chi2_above(chi_square(squares, studentize=True), 1)
        return {key: p <= alpha for key, p in pvalues.items()}

    settings = [check_positive(ratio, "Each ratio") for ratio in check_numbers(ratios, "ratios")]
    table = repeat(study, settings, replications, len(x)).assign(theory=np.nan)
    return Experiment(
        title=f"Size and power of the tests for constant variance, n = {n}, α = {number(alpha)}",
        setting_name="largest σ ÷ smallest σ",
        outcome_name=_REJECTS,
        table=table,
        replications=replications,
        recipe=f"Draw errors at {n} evenly spaced X values, with ln σ rising evenly. Fit a line and run each test.",
        conclusion=_judge_size(table[table["setting"] == 1], alpha, replications),
        promised=alpha,
    )


def normality_tests(
    *, sizes: Any = (10, 25, 50, 100), alpha: float = 0.05, replications: int = 1000, seed: int = 1
) -> Experiment:
    """Find out how often the tests of normality reject, when they should and when they should not.

    It runs the correlation and Shapiro–Wilk tests on a line's residuals. The errors are
    normal, heavy-tailed (t with 3 df) or skewed (exponential), each scaled to mean 0 and
    variance 1.

    Taught in section 2.6 (Do the tests keep their promises?).

    Parameters
    ----------
    sizes : int or list of int, default (10, 25, 50, 100)
        The sample sizes to try, each from 5 to 5,000.
    alpha : float, default 0.05
        The level of each test.
    replications : int, default 1000
        How many samples to simulate at each sample size, from 10 to 10 million. A long run
        shows its progress.
    seed : int, default 1
        The same seed gives the same draws. Change it for new ones.

    Returns
    -------
    Experiment
        In its `table`, `setting` is n and `estimate` the share of samples rejected: the
        test's size (its rate of false alarms) where `errors` is "normal", and its power
        elsewhere. `slr.plot.experiment` draws it.

    Examples
    --------
    >>> import slrteach as slr
    >>> slr.simulate.normality_tests(sizes=[25], replications=20).table.shape
    (6, 6)
    """
    random, alpha = stream(seed), check_alpha(alpha)

    def study(size: float, samples: int) -> dict:
        rejects, n = {}, int(size)
        for errors in ERRORS:
            e = _residuals(np.linspace(0, 1, n), draw_errors(random, errors, (samples, n)))
            rejects["correlation", errors] = correlation_pvalue(normal_correlation(e), n) <= alpha
            rejects["Shapiro–Wilk", errors] = scipy.stats.shapiro(e, axis=-1).pvalue <= alpha
        return rejects

    settings = [check_count(size, "Each size", 5, LARGEST_SHAPIRO_N) for size in check_numbers(sizes, "sizes")]
    table = repeat(study, settings, replications, max(settings)).assign(theory=np.nan)
    return Experiment(
        title=f"Size and power of the tests for normality, α = {number(alpha)}",
        setting_name="n",
        outcome_name=_REJECTS,
        table=table,
        replications=replications,
        recipe="Draw errors at n evenly spaced X values. Fit a line and run each test on the residuals.",
        conclusion=_judge_size(table[table["errors"] == "normal"], alpha, replications),
        promised=alpha,
    )


def lack_of_fit_power(
    *,
    levels: int = 5,
    replicates: int = 4,
    bends: Any = (0, 1, 2, 3, 4),
    alpha: float = 0.05,
    replications: int = 4000,
    seed: int = 1,
) -> Experiment:
    """Find out how often the lack-of-fit test notices that the truth is a curve.

    The true means follow a parabola. The errors are normal, or heavy-tailed (t with 3 df,
    scaled to the same variance).

    Taught in section 3.6 (Power).

    Parameters
    ----------
    levels : int, default 5
        The number of evenly spaced X levels, from 3 to 300.
    replicates : int, default 4
        The number of points at each level, from 2 to 300.
    bends : number or list of numbers, default (0, 1, 2, 3, 4)
        The heights to try of the parabola's middle above its ends, in units of σ. At 0 the
        truth is a line.
    alpha : float, default 0.05
        The level of each test.
    replications : int, default 4000
        How many samples to simulate at each bend, from 10 to 10 million. A long run shows
        its progress.
    seed : int, default 1
        The same seed gives the same draws. Change it for new ones.

    Returns
    -------
    Experiment
        In its `table`, `setting` is the bend and `estimate` the share of samples rejected:
        the test's size (its rate of false alarms) at 0, and its power elsewhere. For normal
        errors, `theory` is that share by the noncentral F. `slr.plot.experiment` draws it.

    Examples
    --------
    >>> import slrteach as slr
    >>> slr.simulate.lack_of_fit_power(bends=[0], replications=100).table["theory"].tolist()
    [0.05, nan]
    """
    random, alpha = stream(seed), check_alpha(alpha)
    c, each = check_count(levels, "levels", 3, 300), check_count(replicates, "replicates", 2, 300)
    x = np.repeat(np.linspace(0, 1, c), each)
    n, grouping = len(x), find_levels(x)

    def study(bend: float, samples: int) -> dict:
        rejects = {}
        for errors in _TAILS:
            e = _residuals(x, bend * arch(x, 0, 1) + draw_errors(random, errors, (samples, n)))
            sspe, sslf = split_error(grouping, e)
            rejects["lack of fit", errors] = f_above(f_ratio(sspe + sslf, n - 2, sspe, n - c), c - 2, n - c) <= alpha
        return rejects

    table = repeat(study, check_numbers(bends, "bends").tolist(), replications, n)
    theory = table["setting"].map(lambda bend: power_of_test(x, bend * arch(x, 0, 1), 1, alpha))
    return Experiment(
        title=f"Size and power of the lack-of-fit test, {c} levels × {each} replicates, α = {number(alpha)}",
        setting_name="bend ÷ σ",
        outcome_name=_REJECTS,
        table=table.assign(theory=theory.where(table["errors"] == "normal")),
        replications=replications,
        recipe="Add errors to a parabola, fit a straight line and run the test. The theory is the noncentral F.",
        conclusion=_judge_size(table[table["setting"] == 0], alpha, replications),
        promised=alpha,
    )


def split_choice(
    *,
    n: int = 55,
    tries: Any = (1, 3, 9, 19, 39),
    alpha: float = 0.05,
    replications: int = 4000,
    seed: int = 1,
) -> Experiment:
    """Find out how often Brown–Forsythe gives a false alarm if you try several splits and report the best.

    Every sample has normal errors of constant variance, so each rejection is a false alarm.

    Taught in section 2.6 (Do the tests keep their promises?).

    Parameters
    ----------
    n : int, default 55
        The number of evenly spaced points in each sample, from 8 to 100,000.
    tries : int or list of int, default (1, 3, 9, 19, 39)
        How many evenly spaced splits are tried, each number from 1 to 200.
    alpha : float, default 0.05
        The level of each test.
    replications : int, default 4000
        How many samples to simulate for each number of tries, from 10 to 10 million. A long
        run shows its progress.
    seed : int, default 1
        The same seed gives the same draws. Change it for new ones.

    Returns
    -------
    Experiment
        In its `table`, `setting` is the number of splits tried and `estimate` the share of
        samples rejected. `slr.plot.experiment` draws it.

    Examples
    --------
    >>> import slrteach as slr
    >>> one, nine = slr.simulate.split_choice(tries=[1, 9], replications=1000).table["estimate"]
    >>> nine > 2 * one
    True
    """
    random, alpha, x = stream(seed), check_alpha(alpha), np.linspace(0, 1, check_count(n, "n", 8, LARGEST_N))

    def study(count: float, samples: int) -> dict:
        splits = np.clip(np.linspace(0, 1, int(count) + 2)[1:-1], x[1], x[-3])
        t = t_at_splits(x, _residuals(x, draw_errors(random, "normal", (samples, len(x)))), splits)
        return {("best split", "normal"): t_two_sided(np.abs(t).max(axis=-1), len(x) - 2) <= alpha}

    settings = [check_count(count, "Each number of tries", 1, 200) for count in check_numbers(tries, "tries")]
    table = repeat(study, settings, replications, len(x)).assign(theory=np.nan)
    most = table.loc[table["setting"].idxmax()]
    return Experiment(
        title=f"False alarms when the split is chosen afterwards, n = {n}, α = {number(alpha)}",
        setting_name="splits tried",
        outcome_name=_REJECTS,
        table=table,
        replications=replications,
        recipe="Draw normal errors of constant variance, fit a line, try each split and keep the smallest p-value.",
        conclusion=(
            f"The variance is constant in every sample, yet the best of {most['setting']} splits rejects in "
            f"{percent(round(most['estimate'], 3))} of them, against a promised {percent(alpha)}."
        ),
        promised=alpha,
    )
