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
    """What a line, a remedy and given residuals have in common.

    Attributes
    ----------
    residuals, semistudentized : Series
        The residuals e, and e/√MSE.
    n, parameters : int
        The number of residuals, and of coefficients.
    mse, s : float
        MSE = SSE/df and √MSE.
    intercept : bool
        False for a line through the origin.
    is_exact : bool
        True if the residuals are all 0.
    residual_name : str
        Internal: what tables and plots call the values in `e`.

    Methods
    -------
    require_scatter(what)
        Internal: raise a DataError if the residuals are all 0.
    """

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
        """What tables and plots call the values in `e`."""
        return "residual"

    @property
    def intercept(self) -> bool:
        """Whether the model has an intercept."""
        return True

    @property
    def n(self) -> int:
        """The number of rows in use."""
        return len(self.x)

    @property
    def parameters(self) -> int:
        """The number of coefficients, n − df."""
        return self.n - self.df

    @property
    def mse(self) -> float:
        """MSE = SSE/df, the estimate of the error variance σ²."""
        return self.sse / self.df

    @property
    def s(self) -> float:
        """√MSE, the estimate of σ."""
        return math.sqrt(self.mse)

    @property
    def residuals(self) -> pd.Series:
        """The residuals, as a Series."""
        return self._by_row(self.e, "residual")

    @property
    def semistudentized(self) -> pd.Series:
        """The semistudentized residuals e* = e/√MSE, as a Series."""
        self.require_scatter("Semistudentized residuals")
        return self._by_row(self.e / self.s, "semistudentized")

    def _by_row(self, values: Floats, name: str) -> pd.Series:
        return pd.Series(values, index=self.rows.index, name=name, copy=True)

    @property
    def is_exact(self) -> bool:
        """True if the residuals are all 0, apart from rounding."""
        return math.sqrt(self.sse / self.n) <= self.rounding_noise

    def require_scatter(self, what: str) -> None:
        """Internal: raise a DataError, which names `what` was asked for, if the residuals are all 0."""
        if self.is_exact:
            raise DataError(f"{what} cannot be used here: {self._why_exact}")

    @property
    def _why_exact(self) -> str:
        return "every residual is 0, so there is no scatter to judge."
