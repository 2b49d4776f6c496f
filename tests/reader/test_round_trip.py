"""Write random tables in random dialects, and read them back unchanged."""

import io
import random
import re
import warnings
from dataclasses import replace
from decimal import Decimal

import pytest

import slrteach as slr
from slrteach.errors import gathered_warnings

from support.random_tables import (
    as_text,
    awkward_file,
    expected_in,
    found_in,
    random_dialect,
    random_table,
    rows_of,
    written,
)

TABLES_PER_SEED = 40


@pytest.mark.parametrize("seed", range(20))
def test_a_table_comes_back_unchanged(seed):
    rng = random.Random(seed)
    for _ in range(TABLES_PER_SEED):
        table, dialect = random_table(rng), random_dialect(rng)
        content = written([list(table)] * dialect.header + rows_of(table), dialect)
        with warnings.catch_warnings(action="ignore", category=slr.DataWarning):
            frame = slr.read_table(io.BytesIO(content))
        names = list(table) if dialect.header else [f"column {k + 1}" for k in range(len(table))]
        assert (list(frame), found_in(frame)) == (names, expected_in(table)), (dialect, content)


def damaged(rng, table):
    """The rows of a table, one of which has lost or gained a number."""
    rows = rows_of(table)
    row = rng.choice(rows)
    numbers = [place for place, value in enumerate(row) if isinstance(value, Decimal)]
    if rng.random() < 0.5:
        del row[rng.choice(numbers)]
    else:
        row.insert(rng.choice(numbers), Decimal(77))
    return rows


def complaints(content):
    try:
        with gathered_warnings() as notes:
            slr.read_table(io.BytesIO(content))
    except slr.DataError as problem:
        return {str(problem)}
    return set(notes)


@pytest.mark.parametrize("seed", range(10))
def test_a_row_of_the_wrong_length_never_passes_in_silence(seed):
    rng = random.Random(seed)
    for _ in range(TABLES_PER_SEED):
        table, dialect = random_table(rng), random_dialect(rng)
        # Nothing else may give a warning, and an empty cell would hide a lost one or pass for a doubled tab.
        plain = {"preamble": [], "encoding": "utf-8", "thousands": "", "missing": "NA"}
        dialect = replace(dialect, layout=rng.choice(",;\t| "), **plain)
        names = [list(table)] if dialect.header else []
        whole, broken = (as_text(names + rows, dialect) for rows in (rows_of(table), damaged(rng, table)))
        assert complaints(broken) - complaints(whole), broken


def outcome(content, names, columns, code):
    try:
        with gathered_warnings() as notes:
            slr.read_table(io.BytesIO(content))
        with gathered_warnings() as later_notes:
            frame = slr.read_table(io.BytesIO(content), missing=code and float(code))
    except slr.DataError:
        return "refused"
    # The remarks may follow as one more column.
    right = (list(frame)[: len(names)], found_in(frame)[: len(names)]) == (names, columns)
    if right and frame.shape[1] <= len(names) + 1:
        return "found" if code is None or re.search(rf"has [^,]*{code}\b[^,]*, far from", " ".join(notes)) else "silent"
    # Most files draw some warning, so only one that could point at the fault counts.
    doubt = r"cannot be analysed|under the column names|below the table|one name fewer|fewer than|Check it|a gap in"
    return "warned" if re.search(doubt, " ".join(later_notes)) else "silent"


@pytest.mark.parametrize("seed", range(10))
def test_codes_stacked_names_and_remarks_are_never_misread_in_silence(seed):
    rng = random.Random(seed)
    cases = [awkward_file(rng) for _ in range(TABLES_PER_SEED)]
    outcomes = [outcome(*case) for case in cases]
    assert [case for case, result in zip(cases, outcomes, strict=True) if result == "silent"] == []
    assert outcomes.count("found") >= 0.7 * len(cases)  # A reader that refused everything would pass the line above.
