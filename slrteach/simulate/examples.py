"""Small invented studies, each built to show one thing."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from slrteach.simulate.draws import autocorrelated
from slrteach.stats.plumbing.arguments import check_choice
from slrteach.stats.plumbing.chance import stream

Random = np.random.RandomState


def _plants(random: Random) -> dict:
    water = np.repeat(np.arange(100, 900, 100), 4)
    return {"water": water, "growth": 30 - ((water - 600) / 105) ** 2 + random.normal(0, 1.5, 32)}


def _spending(random: Random) -> dict:
    salary = random.uniform(20, 140, 70)
    return {"salary": salary, "spending": 1 + 0.08 * salary + random.normal(0, 0.022 * salary)}


def _learning(random: Random) -> dict:
    day, items = np.arange(1, 41), np.round(random.uniform(10, 60, 40))
    return {
        "day": day,
        "items": items,
        "minutes": 20 + 2 * items + 30 * np.exp(-day / 16) + random.normal(0, 3, 40),
    }


def _machines(random: Random) -> dict:
    age, is_new = np.round(random.uniform(20, 60, 40)), np.arange(40) % 2
    output = 60 + 0.9 * age + 14 * is_new + random.normal(0, 4, 40)
    return {"age": age, "machine": np.where(is_new, "new", "old"), "output": output}


def _wages(random: Random) -> dict:
    schooling, years = np.round(random.uniform(10, 20, 50)), np.round(random.uniform(0, 25, 50))
    return {
        "schooling": schooling,
        "years_in_job": years,
        "wage": 1.6 * schooling + 0.5 * years + random.normal(0, 1.8, 50),
    }


def _bacteria(random: Random) -> dict:
    hours = np.repeat(np.arange(0, 11), 2)
    return {"hours": hours, "density": 12 * 1.35**hours + random.normal(0, 5, 22)}


def _sales(random: Random) -> dict:
    adverts = 40 + 12 * autocorrelated(random.standard_normal(60), 0.85)
    errors = 12 * autocorrelated(random.standard_normal(60), 0.85)
    return {"month": np.arange(1, 61), "adverts": adverts, "sales": 100 + 2 * adverts + errors}


_EXAMPLES: dict[str, tuple[Callable[[Random], dict], dict[str, str]]] = {
    "plants": (_plants, {"water": "ml a week", "growth": "cm"}),
    "spending": (_spending, {"salary": "thousands", "spending": "thousands"}),
    "learning": (_learning, {"items": "per order", "minutes": ""}),
    "machines": (_machines, {"age": "years", "output": "parts a day"}),
    "wages": (_wages, {"schooling": "years", "wage": "per hour"}),
    "bacteria": (_bacteria, {"hours": "", "density": "cells per µl"}),
    "sales": (_sales, {"adverts": "thousands", "sales": "thousands"}),
}


def example(name: str, *, seed: int = 1) -> pd.DataFrame:
    """Get a small invented study that shows one way in which a line can go wrong.

    Taught in sections 1.3 (Curvature), 1.4 (Unequal variance), 1.5 (Dependence) and 1.8 (An
    omitted predictor).

    Parameters
    ----------
    name : str
        Which study. Each is listed with what it shows, and with its X and Y.

        - "plants": curvature; `water` and `growth`.
        - "spending": unequal variance; `salary` and `spending`.
        - "learning": dependence, as a drift over `day`; `items` and `minutes`.
        - "sales": dependence, as errors that carry over from each `month` to the next;
          `adverts` and `sales`.
        - "machines": an omitted predictor, `machine`; `age` and `output`.
        - "wages": an omitted predictor, `years_in_job`; `schooling` and `wage`.
        - "bacteria": exponential growth; `hours` and `density`.
    seed : int, default 1
        The same seed gives the same draws. Change it for new ones.

    Returns
    -------
    DataFrame
        The study's columns, ready for `slr.fit`.

    See Also
    --------
    departure : A line already fitted, with a departure whose strength you choose.

    Examples
    --------
    >>> import slrteach as slr
    >>> list(slr.simulate.example("plants").columns)
    ['water', 'growth']
    """
    columns, units = _EXAMPLES[check_choice(name, "The example", _EXAMPLES)]
    table = pd.DataFrame(columns(stream(seed))).round(2)
    # Every plot of these data has x on an axis, so that is where they own up to being simulated.
    x = next(iter(units))
    table.attrs = {"units": units | {x: f"{units[x]}; simulated".lstrip("; ")}, "credit": "Simulated"}
    return table
