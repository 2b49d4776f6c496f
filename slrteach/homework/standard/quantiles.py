"""Critical values, either exact or as a printed table gives them."""

from dataclasses import dataclass

from slrteach.stats.distributions import chi2_quantile, f_quantile, t_quantile, z_quantile

DECIMALS = {"z": 3, "t": 3, "F": 2, "χ²": 3}


@dataclass(frozen=True)
class Quantiles:
    is_printed: bool

    def _read(self, table: str, value: float) -> float:
        return round(float(value), DECIMALS[table]) if self.is_printed else float(value)

    def z(self, p: float) -> float:
        return self._read("z", z_quantile(p))

    def t(self, p: float, df: int) -> float:
        return self._read("t", t_quantile(p, df))

    def f(self, p: float, df1: int, df2: int) -> float:
        return self._read("F", f_quantile(p, df1, df2))

    def chi2(self, p: float, df: int) -> float:
        return self._read("χ²", chi2_quantile(p, df))


EXACT, PRINTED = Quantiles(is_printed=False), Quantiles(is_printed=True)
