"""What the residual plots and tests need, whether the residuals come from a line, a remedy or a problem."""

import math
from typing import TYPE_CHECKING

import pandas as pd

from slrteach.display.result import Result
from slrteach.errors import DataError
from slrteach.stats.plumbing.arrays import Floats
from slrteach.stats.plumbing.rows import Rows
from slrteach.stats.transformations import Variable


class HasResiduals(Result):
    if TYPE_CHECKING:  # each kind has these as fields or as properties

        @property
        def x(self) -> Floats: ...
        @property
        def x_variable(self) -> Variable: ...
        @property
        def rows(self) -> Rows: ...
        @property
        def e(self) -> Floats: ...
        @property
        def fitted(self) -> pd.Series: ...
        @property
        def sse(self) -> float: ...
        @property
        def df(self) -> int: ...
        @property
        def rounding_noise(self) -> float: ...

    @property
    def residual_name(self) -> str:
        return "residual"

    @property
    def intercept(self) -> bool:
        return True

    @property
    def n(self) -> int:
        return len(self.x)

    @property
    def parameters(self) -> int:
        return self.n - self.df

    @property
    def mse(self) -> float:
        return self.sse / self.df

    @property
    def s(self) -> float:
        return math.sqrt(self.mse)

    @property
    def residuals(self) -> pd.Series:
        return self._by_row(self.e, "residual")

    @property
    def semistudentized(self) -> pd.Series:
        """e* = e/√MSE."""
        self.require_scatter("Semistudentized residuals")
        return self._by_row(self.e / self.s, "semistudentized")

    def _by_row(self, values: Floats, name: str) -> pd.Series:
        return pd.Series(values, index=self.rows.index, name=name, copy=True)

    @property
    def is_exact(self) -> bool:
        return math.sqrt(self.sse / self.n) <= self.rounding_noise

    def require_scatter(self, what: str) -> None:
        if self.is_exact:
            raise DataError(f"{what} cannot be used here: {self._why_exact}")

    @property
    def _why_exact(self) -> str:
        return "every residual is 0, so there is no scatter to judge."

    @property
    def why_not_a_line(self) -> str:
        """For a method that works only on a plain least-squares line."""
        raise NotImplementedError
