"""What errors of measurement do to the slope."""

from typing import Any

from slrteach.display.text import number
from slrteach.errors import DataError
from slrteach.simulate.experiment import Experiment, repeat
from slrteach.stats.least_squares import least_squares
from slrteach.stats.plumbing.arguments import check_count, check_numbers
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.chance import stream

KINDS = ("error in Y", "error in X", "X set by a dial")
SLOPE, SIGMA = 1.0, 0.4


def observe(kind: str, error_sd: float, draws: Floats) -> tuple[Floats, Floats]:
    """The recorded X and Y, from three standard normal draws for each point."""
    x, noise, slip = draws[0], SIGMA * draws[1], error_sd * draws[2]
    if kind == "error in Y":
        return x, SLOPE * x + noise + slip
    if kind == "error in X":
        return x + slip, SLOPE * x + noise
    # Berkson: the dial's setting is recorded, while Y responds to what was really delivered.
    return x, SLOPE * (x + slip) + noise


def expected_slope(kind: str, error_sd: float) -> float:
    """Error in X that is independent of X and of ε shrinks the slope by var(X) / (var(X) + var(error))."""
    return SLOPE / (1 + error_sd**2) if kind == "error in X" else SLOPE


def attenuation(
    *, n: int = 50, error_sds: Any = (0, 0.5, 1, 1.5, 2), replications: int = 2000, seed: int = 1
) -> Experiment:
    """Find out what errors of measurement do to the slope, on average.

    The true slope is 1, and X has standard deviation 1. An independent measuring error is
    added in three ways: to Y, to X, and to an X that is set by a dial (Berkson's case, in
    which the setting is recorded).

    Taught in section 7.2 (Measurement error).

    Parameters
    ----------
    n : int, default 50
        The number of points in each sample, from 5 to 100,000.
    error_sds : number or list of numbers, default (0, 0.5, 1, 1.5, 2)
        The standard deviations of the measuring error to try.
    replications : int, default 2000
        How many samples to simulate at each standard deviation, from 10 to 10 million. A
        long run shows its progress.
    seed : int, default 1
        The same seed gives the same draws. Change it for new ones.

    Returns
    -------
    Experiment
        In its `table`, `method` is where the error lies, `setting` its standard deviation,
        `estimate` the average slope and `theory` the expected one. `slr.plot.experiment`
        draws it.

    Examples
    --------
    >>> import slrteach as slr
    >>> slr.simulate.attenuation(error_sds=[1], replications=100).table["theory"].tolist()
    [1.0, 0.5, 1.0]
    """
    random, n = stream(seed), check_count(n, "n", 5, 100_000)
    settings = check_numbers(error_sds, "error_sds")
    if settings.min() < 0:
        raise DataError("A standard deviation cannot be negative: give error_sds of 0 or more.")

    def study(error_sd: float, samples: int) -> dict:
        draws = random.standard_normal((3, samples, n))
        return {(kind, "normal"): least_squares(*observe(kind, error_sd, draws)).b1 for kind in KINDS}

    table = repeat(study, settings.tolist(), replications, n)
    table["theory"] = [expected_slope(row.method, row.setting) for row in table.itertuples()]
    worst = table[table["setting"] == settings.max()].set_index("method")["estimate"]
    averages = "; ".join(f"{kind}, {slope:.2f}" for kind, slope in worst.items())
    return Experiment(
        title=f"The average slope under measurement error, true slope 1, n = {n}",
        setting_name="error sd ÷ sd of X",
        outcome_name="average fitted slope",
        table=table,
        replications=replications,
        recipe="Draw true values on a line, add an independent measuring error, and fit a line to what was recorded.",
        conclusion=f"At an error sd of {number(settings.max())} the average slopes are: {averages}.",
        promised=SLOPE,
        is_rate=False,
    )
