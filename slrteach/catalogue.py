"""The data sets of the worked examples."""

from dataclasses import dataclass, field

import pandas as pd

from slrteach.display.frame import Table
from slrteach.display.text import did_you_mean
from slrteach.errors import DataError
from slrteach.resources import course_folder

_KUTNER = "Kutner, Nachtsheim, Neter and Li, Applied Linear Statistical Models, 5th ed."


@dataclass(frozen=True)
class _Entry:
    x: str
    y: str
    about: str
    credit: str
    units: dict[str, str] = field(default_factory=dict)


_CATALOGUE = {
    "bollywood": _Entry(
        "budget",
        "gross",
        "Budgets and takings of Indian films",
        "Larry Winner, STA 4210, University of Florida",
        {"budget": "crore rupees", "gross": "crore rupees"},
    ),
    "toluca": _Entry(
        "lot_size",
        "work_hours",
        "Labour for lots of refrigerator parts; run is the time order",
        f"{_KUTNER}, Table 1.1",
        {"lot_size": "parts", "work_hours": "hours"},
    ),
    "bank": _Entry(
        "min_deposit",
        "new_accounts",
        "Accounts opened when branches offered a gift",
        f"{_KUTNER}, Table 3.4",
        {"min_deposit": "dollars"},
    ),
    "airfreight": _Entry(
        "transfers",
        "broken",
        "Ampules broken in cartons moved between aircraft",
        f"{_KUTNER}, Problem 1.21",
        {"broken": "ampules"},
    ),
    "transit": _Entry(
        "maps",
        "ridership_increase",
        "Bus maps handed out in test cities",
        f"{_KUTNER}, Table 3.1",
        {"maps": "thousands", "ridership_increase": "thousands"},
    ),
    "replicates": _Entry("x", "y", "A small sample with repeated x values", "A course exercise"),
    "heights": _Entry(
        "height",
        "weight",
        "Weights of women aged 30 to 39, very probably averages by height",
        "A course exercise",
        {"height": "in", "weight": "lb"},
    ),
}


def load(name: str) -> pd.DataFrame:
    """Load one of the course's data sets as a table.

    Taught in section 0.1 (Check your set-up).

    Parameters
    ----------
    name : str
        "bollywood", "toluca", "bank", "airfreight", "transit", "replicates" or "heights".

    Returns
    -------
    DataFrame
        A fresh copy, which you may change freely. `attrs["units"]` has the units of its
        columns, and `attrs["credit"]` its source.

    See Also
    --------
    read_table : Read a file of your own.

    Examples
    --------
    >>> import slrteach as slr
    >>> slr.load("bollywood").shape
    (55, 3)
    """
    key = str(name).strip().casefold()
    if key not in _CATALOGUE:
        hint = did_you_mean(key, {known: known for known in _CATALOGUE})
        raise DataError(
            f"There is no data set '{name}'.{hint} Choose from {', '.join(_CATALOGUE)}; "
            "for a file of your own, use slr.read_table."
        )
    table = pd.read_csv(course_folder("datasets") / f"{key}.csv", encoding="utf-8")
    table.attrs = {"units": dict(_CATALOGUE[key].units), "credit": _CATALOGUE[key].credit}
    return table


def datasets() -> pd.DataFrame:
    """List the course's data sets.

    Taught in section 0.2 (The map of the course).

    Returns
    -------
    DataFrame
        A row for each name that `slr.load` takes, with the columns `n` (its number of
        rows), `x` and `y` (the columns usually fitted), `about` and `credit`.

    Examples
    --------
    >>> import slrteach as slr
    >>> slr.datasets().loc["bank", "x"]
    'min_deposit'
    """
    rows = [
        {"name": name, "n": len(load(name)), "x": e.x, "y": e.y, "about": e.about, "credit": e.credit}
        for name, e in _CATALOGUE.items()
    ]
    return Table(pd.DataFrame(rows).set_index("name"))
