"""The least-squares line and its variances, on bare arrays.

b1 = Σ(X − X̄)(Y − Ȳ) / Σ(X − X̄)² = Sxy / Sxx      b0 = Ȳ − b1·X̄

With weights the formulas are the same, and every mean and sum is a weighted one.
"""

from dataclasses import dataclass, replace

import numpy as np

from slrteach.stats.plumbing.arrays import FloatOrArray, Floats, centred, mean, sum_of_products, sum_of_squares, weighed
from slrteach.stats.plumbing.rounding import denoised


def least_squares(x: Floats, y: Floats, intercept: bool = True, weights: Floats | None = None) -> "Line":
    x_centre = mean(x, weights) if intercept else 0.0
    y_centre = mean(y, weights) if intercept else 0.0
    dx = x - np.expand_dims(x_centre, -1)
    if intercept:
        # The mean of time stamps is itself rounded, which would shift every residual.
        dx = centred(dx, weights)
    dy = y - np.expand_dims(y_centre, -1)
    sxx, sxy = sum_of_squares(dx, weights), sum_of_products(weighed(dx, weights), dy)
    b1 = sxy / sxx
    b0 = y_centre - b1 * x_centre
    residuals = dy - np.expand_dims(b1, -1) * dx
    sse = sum_of_squares(residuals, weights)
    total_weight = y.shape[-1] if weights is None else weights.sum(axis=-1)
    return Line(y.shape[-1], total_weight, intercept, x_centre, y_centre, sxx, sxy, b0, b1, residuals, sse)


def slope_weights(x: Floats, intercept: bool = True) -> Floats:
    """k = (X − X̄)/Sxx. The slope is ΣkY, so independent errors give it the variance Σk²σ²."""
    dx = centred(centred(x)) if intercept else x
    return dx / np.expand_dims(sum_of_squares(dx), -1)


@dataclass(frozen=True, eq=False)
class Line:
    """A fitted line. Through the origin, sums are taken about 0 in place of the means."""

    n: int
    total_weight: FloatOrArray  # n, if the weights are equal
    intercept: bool
    x_centre: FloatOrArray
    y_centre: FloatOrArray
    sxx: FloatOrArray
    sxy: FloatOrArray
    b0: FloatOrArray
    b1: FloatOrArray
    residuals: Floats
    sse: FloatOrArray

    @property
    def parameters(self) -> int:
        return 2 if self.intercept else 1

    @property
    def df(self) -> int:
        return self.n - self.parameters

    @property
    def mse(self) -> FloatOrArray:
        return self.sse / self.df

    @property
    def se_b1(self) -> FloatOrArray:
        return np.sqrt(self.mse / self.sxx)

    def height(self, at: FloatOrArray) -> FloatOrArray:
        """Ŷh = b0 + b1·Xh, measured from the centre so that a large X loses no digits."""
        return self.y_centre + self.b1 * (at - self.x_centre)

    def leverage(self, at: FloatOrArray) -> FloatOrArray:
        """1/n + (Xh − X̄)²/Sxx: the variance of Ŷh as a multiple of σ²."""
        return (1 / self.total_weight if self.intercept else 0) + (at - self.x_centre) ** 2 / self.sxx

    def se_mean(self, at: FloatOrArray) -> FloatOrArray:
        """s{Ŷh}. At Xh = 0 it is s{b0}."""
        return np.sqrt(self.mse * self.leverage(at))

    def se_prediction(self, at: FloatOrArray, weight: FloatOrArray = 1) -> FloatOrArray:
        """s{pred}: the doubt about the line, and a new observation's own error too, whose variance is σ²/weight."""
        return np.sqrt(self.mse * (1 / weight + self.leverage(at)))


def without_rounding(line: Line, x: Floats, noise: float) -> Line:
    """The same line, with 0 for a slope or an intercept that moves no height by more than `noise`."""
    if abs(line.b1) * max(x.max() - line.x_centre, line.x_centre - x.min()) <= noise:
        line = replace(line, b1=np.float64(0), sxy=np.float64(0), b0=line.y_centre)
    return replace(line, b0=denoised(line.b0, noise))
