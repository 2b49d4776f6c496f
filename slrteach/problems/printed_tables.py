"""A few lines from the back of the book. They hold the entries of the usual slips too, so the choice is real."""

from collections.abc import Callable, Sequence

from slrteach.display.text import number
from slrteach.homework.draws import Draws
from slrteach.homework.standard.quantiles import DECIMALS, PRINTED
from slrteach.problems.problem import Table


def rows_around(draws: Draws, df: int) -> range:
    """Four degrees of freedom, with the right one in no fixed place."""
    first = max(1, df - draws.integer(0, 2))
    return range(first, first + 4)


def _grid(
    name: str, corner: str, rows: Sequence[int], columns: Sequence[float], entry: Callable[..., float]
) -> list[list[str]]:
    body = [[str(row), *(f"{entry(column, row):.{DECIMALS[name]}f}" for column in columns)] for row in rows]
    return [[corner, *map(number, columns)], *body]


def t_table(dfs: Sequence[int], areas: Sequence[float] = (0.95, 0.975, 0.99, 0.995)) -> Table:
    return Table("t(A; df), with A across the top", _grid("t", "df", dfs, areas, PRINTED.t))


def chi2_table(dfs: Sequence[int] = (1, 2, 3), areas: Sequence[float] = (0.9, 0.95, 0.975, 0.99)) -> Table:
    return Table("χ²(A; df), with A across the top", _grid("χ²", "df", dfs, areas, PRINTED.chi2))


def f_table(area: float, df1s: Sequence[int], df2s: Sequence[int]) -> Table:
    rows = _grid("F", "df2", df2s, df1s, lambda df1, df2: PRINTED.f(area, df1, df2))
    return Table(f"F({number(area)}; df1, df2), with df1 across the top", rows)


def z_table(areas: Sequence[float]) -> Table:
    rows = [[number(area), f"{PRINTED.z(area):.{DECIMALS['z']}f}"] for area in areas]
    return Table("z(A), the standard normal value with the area A below it", [["A", "z(A)"], *rows])
