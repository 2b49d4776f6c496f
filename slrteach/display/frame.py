"""A DataFrame that shows like a table in a book."""

import pandas as pd

from slrteach.display.tables import table_html, table_text

MOST_ROWS = 60


class Table(pd.DataFrame):
    """Shown rounded, with blanks for NaN. Its values are not rounded, and what is computed from it is plain pandas."""

    def head(self, n: int = 5) -> "Table":
        return Table(super().head(n))

    def tail(self, n: int = 5) -> "Table":
        return Table(super().tail(n))

    def _with_row_names(self) -> pd.DataFrame:
        return self if self.index.name else self.rename_axis([""] * self.index.nlevels)

    def __repr__(self) -> str:
        return table_text(self._with_row_names(), MOST_ROWS)

    def _repr_html_(self) -> str:
        return table_html(self._with_row_names(), MOST_ROWS)
