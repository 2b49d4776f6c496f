"""The tables at the back of the book, in its notation: t(0.975; 23) is `t_quantile(0.975, 23)`.

These call scipy.special, which loads and runs several times faster than scipy.stats.
"""

import numpy as np
import scipy

from slrteach.stats.plumbing.arrays import FloatOrArray, Floats


def z_quantile(p: FloatOrArray) -> FloatOrArray:
    return scipy.special.ndtri(p)


def z_below(z: FloatOrArray) -> FloatOrArray:
    return scipy.special.ndtr(z)


def t_quantile(p: FloatOrArray, df: float) -> FloatOrArray:
    return scipy.special.stdtrit(df, p)


def t_above(t: FloatOrArray, df: float) -> FloatOrArray:
    return scipy.special.stdtr(df, -t)


def t_two_sided(t: FloatOrArray, df: float) -> FloatOrArray:
    return 2 * scipy.special.stdtr(df, -np.abs(t))


def f_quantile(p: FloatOrArray, df1: FloatOrArray, df2: float) -> FloatOrArray:
    return scipy.special.fdtri(df1, df2, p)


def f_above(f: FloatOrArray, df1: float, df2: float) -> FloatOrArray:
    return scipy.special.fdtrc(df1, df2, f)


def f_power(noncentrality: float, df1: int, df2: int, alpha: float) -> float:
    """The chance that an F test rejects: the tail of a noncentral F."""
    if noncentrality < 1e-12:
        return alpha
    with np.errstate(divide="ignore"):  # SciPy 1.13 warns when df is 1, though its answer is right.
        return float(scipy.stats.ncf.sf(f_quantile(1 - alpha, df1, df2), df1, df2, noncentrality))


def chi2_quantile(p: FloatOrArray, df: float) -> FloatOrArray:
    return scipy.special.chdtri(df, 1 - p)


def chi2_above(chi2: FloatOrArray, df: float) -> FloatOrArray:
    return scipy.special.chdtrc(df, chi2)


def beta_above(share: FloatOrArray, a: float, b: float) -> FloatOrArray:
    return scipy.special.betainc(b, a, 1 - share)


def z_density(z: Floats) -> Floats:
    return np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi)


def t_density(t: Floats, df: float) -> Floats:
    return np.exp(-(df + 1) / 2 * np.log1p(t**2 / df) - scipy.special.betaln(0.5, df / 2)) / np.sqrt(df)


def f_density(f: Floats, df1: float, df2: float) -> Floats:
    scaled = df1 * f / df2
    log_density = df1 / 2 * np.log(scaled) - (df1 + df2) / 2 * np.log1p(scaled)
    return np.exp(log_density - scipy.special.betaln(df1 / 2, df2 / 2)) / f


def chi2_density(chi2: Floats, df: float) -> Floats:
    return np.exp(df / 2 * np.log(chi2 / 2) - chi2 / 2 - scipy.special.gammaln(df / 2)) / chi2


def chi2_beyond(tail: float, df: int) -> float:
    """The value that χ² passes with this chance, which may be too small to subtract from 1."""
    return float(scipy.special.chdtri(df, tail))
