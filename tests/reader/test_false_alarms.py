"""How often simulated columns of honest values are taken for codes or dates."""

import numpy as np
import pandas as pd
import pytest

from slrteach.reader.nines import find_codes
from slrteach.reader.packed_dates import likely_dates

SIZES, DRAWS = (6, 12, 30, 100, 500), 400
HONEST = {
    "marks out of 100": lambda rng, n: rng.normal(68, 15, n).clip(0, 100).round(),
    "marks of a hard test": lambda rng, n: rng.normal(45, 18, n).clip(0, 100).round(),
    "ages": lambda rng, n: (18 + rng.gamma(3, 9, n)).clip(0, 104).round(),
    "ratings from 1 to 9": lambda rng, n: rng.randint(1, 10, n),
    "Poisson counts": lambda rng, n: rng.poisson(rng.uniform(1, 6), n),
    "skewed counts": lambda rng, n: rng.geometric(rng.uniform(0.15, 0.6), n) - 1,
    "long-tailed counts": lambda rng, n: rng.lognormal(rng.uniform(0, 4), 1.2, n).round(),
    "long-tailed measurements": lambda rng, n: rng.lognormal(rng.uniform(0, 3), 1, n).round(1),
    "prices in .99": lambda rng, n: (np.ceil(rng.lognormal(rng.uniform(1, 4), 0.8, n)) - 0.01).round(2),
    "prices in 9.99": lambda rng, n: (10 * np.ceil(rng.lognormal(1, 0.9, n)) - 0.01).round(2),
    "prices in 9": lambda rng, n: 10 * np.ceil(rng.lognormal(3, 0.7, n)) - 1,
    "mixed prices": lambda rng, n: (np.ceil(rng.lognormal(1.5, 0.7, n)) - rng.choice([0.01, 0.51, 0, 0.5], n)).round(2),
    "whole temperatures": lambda rng, n: rng.normal(rng.uniform(-5, 15), 8, n).round(),
    "temperatures": lambda rng, n: rng.normal(rng.uniform(-5, 15), 8, n).round(1),
    "percentages near 100": lambda rng, n: (100 - rng.gamma(2, 2, n)).round(1),
    "heavy-tailed changes": lambda rng, n: (3 * rng.standard_t(3, n)).round(),
}
NOT_DATES = {
    "towns": lambda rng, n: rng.randint(160_000, 220_000, n),
    "countries": lambda rng, n: rng.randint(18_000_000, 21_000_000, n),
    "eight-digit IDs": lambda rng, n: rng.randint(1_000_000, 32_000_000, n),
    "IDs that start with the year": lambda rng, n: 20_210_000 + rng.randint(1, 3000, n),
    "IDs in sequence": lambda rng, n: rng.randint(190_000, 210_000) + np.arange(n),
    "round prices": lambda rng, n: 100 * rng.randint(1600, 2200, n),
    "Unix times": lambda rng, n: rng.randint(1_600_000_000, 1_800_000_000, n),
}


def share(draw, is_flagged, size, draws=DRAWS):
    rng = np.random.RandomState(size)
    return np.mean([bool(is_flagged(draw(rng, size))) for _ in range(draws)])


@pytest.mark.parametrize("draw", HONEST.values(), ids=HONEST)
def test_honest_values_are_seldom_taken_for_codes(draw):
    assert np.mean([share(draw, find_codes, size) for size in SIZES]) < 0.01


def has_dates(values):
    return likely_dates(pd.DataFrame({"v": values}), [], None)


@pytest.mark.parametrize("draw", NOT_DATES.values(), ids=NOT_DATES)
def test_large_numbers_are_seldom_taken_for_dates(draw):
    assert np.mean([share(draw, has_dates, size, 100) for size in (6, 12, 100)]) < 0.03


def released_rule(values):
    """The test of the first release, as it stood."""
    for code in (code for code in (-9999, -999, -99, 999, 9999) if code in (values.min(), values.max())):
        others = values[values != code]
        low, high = (others.min(), others.max()) if len(others) else (0, 0)
        if low < high and (code < 0 <= low or max(-low, high) < abs(code) / 4):
            return code
    return None


def test_every_code_that_the_first_release_found_is_still_found():
    rng = np.random.RandomState(1)
    pool = [-9999, -999, -99, 999, 9999, -98, -88, -9, -8, 0, 1, 2.5, 9, 9.99, 19, 24, 77, 99, 199, 249, 888, 2000, 1e6]
    columns = [rng.choice(pool, rng.randint(3, 7)) for _ in range(10_000)]
    known = [(values, code) for values in columns if (code := released_rule(values)) is not None]
    assert len(known) > 1000
    assert [values for values, code in known if code not in find_codes(values)] == []
