"""Every assignment worked as a student would, from the formulas of Kutner et al., chapters 3, 4, 10 and 11.

Nothing here uses slrteach. Each function takes the data and `r`, which rounds every intermediate value, and `table`,
which rounds a quantile as a printed table does. It returns the right answers, and the answer that each slip gives.
"""

from functools import cache

import numpy as np
import statsmodels.api as sm
from scipy import stats


def exactly(value, _decimals=None):
    return value


def four_digits(value):
    rounded = [float(f"{item:.4g}") for item in np.ravel(value)]
    return np.array(rounded) if np.ndim(value) else rounded[0]


@cache
def t(p, df):
    return float(stats.t.ppf(p, df))


@cache
def f(p, df1, df2):
    return float(stats.f.ppf(p, df1, df2))


@cache
def z(p):
    return float(stats.norm.ppf(p))


class Line:
    """The notebooks print these figures, and the student copies them down."""

    def __init__(self, x, y, r=exactly):
        self.x, self.y, self.n = np.asarray(x, float), np.asarray(y, float), len(x)
        b1, b0 = np.polyfit(self.x, self.y, 1)
        self.b0, self.b1 = r(b0), r(b1)
        self.sse = r(np.sum((self.y - b0 - b1 * self.x) ** 2))
        self.mse = r(self.sse / (self.n - 2))
        self.x_bar, self.sxx = r(self.x.mean()), r(np.sum((self.x - self.x.mean()) ** 2))
        self.fitted = r(self.b0 + self.b1 * self.x)
        self.e = r(self.y - self.fitted)


def decide(rejects):
    return "reject" if rejects else "do not reject"


def bend_t(line):
    """|t| of a quadratic term."""
    coefficients, covariance = np.polyfit(line.x, line.y, 2, cov=True)
    return abs(coefficients[0]) / np.sqrt(covariance[0, 0])


def residuals(data, r=exactly, table=exactly):
    line = Line(data["volume"], data["minutes"], r)
    size = np.abs(line.e)
    k = size.argmax()
    e, s, s_by_23 = line.e[k], r(np.sqrt(line.mse)), r(np.sqrt(line.sse / 23))
    top = table(z(r(23.625 / 24.25)), 2)
    within = np.sum(np.abs(line.e) <= s)
    signs = {
        "outlier": abs(e / s) > 3,
        "curvature": bend_t(line) > 4,
        "dependence": abs(np.corrcoef(data["job"], line.e)[0, 1]) > 0.6,
        "unequal variance": abs(e / s) < 3 and size[line.x > 27].mean() > 2 * size[line.x <= 15].mean(),
    }
    (departure,) = [name for name, shows in signs.items() if shows] or ["none"]
    remedy = {
        "outlier": "check one job's record",
        "curvature": "fit a curve",
        "dependence": "add time to the model",
        "unequal variance": "weighted least squares",
        "none": "keep the line",
    }[departure]
    right = [e, line.mse, e / s, s * top, within, "yes" if signs["outlier"] else "no", departure, remedy]
    return right, {
        "q1": {
            "fitted minus observed": line.fitted[k] - line.y[k],
            "the fitted value for the residual": line.fitted[k],
            "b0 left out": line.y[k] - line.b1 * line.x[k],
        },
        "q2": {"n − 1 for n − 2": line.sse / 23, "n for n − 2": line.sse / 24, "√MSE for MSE": s},
        "q3": {
            "a variance for a standard error": e / line.mse,
            "n − 1 for n − 2": e / s_by_23,
            "n for n − 2": e / r(np.sqrt(line.sse / 24)),
            "fitted minus observed": -e / s,
        },
        "q4": {
            "a variance for a standard error": line.mse * top,
            "n − 1 for n − 2": s_by_23 * top,
            "z for the expected value": top,
            "ranks counted from the top": s * table(z(0.625 / 24.25), 2),
            "(k − 0.5)/n for the percentile": s * table(z(23.5 / 24), 2),
        },
        "q5": {
            "a variance for a standard error": np.sum(np.abs(line.e) <= line.mse),
            "one side only": np.sum(line.e <= s),
            "those outside for those within": np.sum(np.abs(line.e) > s),
            "a share for a count": within / 24,
        },
    }


def formal_tests(data, r=exactly, table=exactly):
    line = Line(data["distance"], data["minutes"], r)
    groups = line.e[line.x <= 15], line.e[line.x > 15]

    def deviations(centre):
        return [r(np.abs(group - r(centre(group)))) for group in groups]

    def levene(centre=np.median, df=18, root=np.sqrt):
        d1, d2 = deviations(centre)
        squares = r(np.sum((d1 - r(d1.mean())) ** 2)) + r(np.sum((d2 - r(d2.mean())) ** 2))
        return (r(d1.mean()) - r(d2.mean())) / r(r(root(r(squares / df))) * r(np.sqrt(1 / len(d1) + 1 / len(d2))))

    def durbin_watson(e):
        return r(np.sum(r(np.diff(e) ** 2))) / line.sse

    t_star, critical = levene(), table(t(0.975, 18), 3)
    squared = r(line.e**2)
    r_squared = np.corrcoef(line.x, squared)[0, 1] ** 2
    ssr_star = r(r_squared * 20 * squared.var())
    x2 = r(ssr_star / 2) / r(r(line.sse / 20) ** 2)
    correlation = np.corrcoef(np.sort(line.e), [z((k - 0.375) / 20.25) for k in range(1, 21)])[0, 1]
    ratio, d = np.std(groups[1]) / np.std(groups[0]), durbin_watson(line.e)
    right = [
        "grows" if ratio > 2 else "shrinks" if ratio < 0.5 else "steady",
        t_star,
        critical,
        decide(abs(t_star) > critical),
        x2,
        decide(x2 > 3.84),  # Table B.3
        decide(correlation < 0.951),  # Table B.6
        d,
        "reject" if d <= 1.20 else "do not reject" if d >= 1.41 else "undecided",  # Table B.7
    ]
    return right, {
        "q2": {
            "means for medians": levene(centre=np.mean),
            "n − 1 for n − 2": levene(df=19),
            "n for n − 2": levene(df=20),
            "Welch's t for the pooled t": stats.ttest_ind(*deviations(np.median), equal_var=False).statistic,
            "a variance for a standard error": levene(root=exactly),
            "the groups swapped": -t_star,
        },
        "q3": {
            "α for α/2": table(t(0.95, 18), 3),
            "n − 1 for n − 2": table(t(0.975, 19), 3),
            "n for n − 2": table(t(0.975, 20), 3),
            "z for t": table(z(0.975), 3),
            "the lower tail": table(t(0.025, 18), 3),
        },
        "q5": {
            "the studentized Breusch–Pagan": 20 * r(r_squared),
            "MSE for SSE/n": ssr_star / 2 / r(line.mse**2),
            "SSR* not halved": ssr_star / r(line.sse / 20) ** 2,
            "SSE/n not squared": ssr_star / 2 / r(line.sse / 20),
        },
        "q8": {
            "residuals in order of X": durbin_watson(line.e[np.argsort(line.x)]),
            "MSE for SSE": r(np.sum(np.diff(line.e) ** 2)) / line.mse,
        },
        "q4": {"the sign of t* kept": decide(t_star > critical)}
        if t_star < -critical
        else {"the rule backwards": decide(abs(t_star) < critical)},
        "q6": {"the rule backwards": decide(x2 < 3.84)},
        "q7": {"the rule backwards": decide(correlation > 0.951)},
        "q9": {"only one bound used": decide(d <= 1.20)}
        if 1.20 < d < 1.41
        else {"the rule backwards": decide(d >= 1.41), "D put between the bounds": "undecided"},
    }


def lack_of_fit(data, r=exactly, table=exactly):
    line = Line(data["dose"], data["crop"], r)
    doses = np.unique(line.x)
    groups = [line.y[line.x == dose] for dose in doses]
    n, c = line.n, len(doses)
    gaps = r(r([group.mean() for group in groups]) - r(line.b0 + line.b1 * doses))
    sspe = r(sum(r(np.sum((group - r(group.mean())) ** 2)) for group in groups))
    # Both routes to SSLF are taught: the long one gives the answer here, and the short one goes on to F*.
    sslf, by_levels = r(line.sse - sspe), sum(len(group) * gap**2 for group, gap in zip(groups, gaps, strict=True))
    mslf, mspe, critical = r(sslf / (c - 2)), r(sspe / (n - c)), table(f(0.95, c - 2, n - c), 2)
    right = [
        doses[np.abs(gaps).argmax()],
        n - c,
        sspe,
        by_levels,
        mslf / mspe,
        critical,
        decide(mslf / mspe > critical),
    ]
    return right, {
        "q2": {"swapped degrees of freedom": c - 2, "n − 2 for n − c": n - 2},
        "q3": {
            "SSE for SSPE": line.sse,
            "one mean for all levels": np.sum((line.y - r(line.y.mean())) ** 2),
            "a mean square for a sum of squares": mspe,
            "variances added up": sum(r(group.var(ddof=1)) for group in groups),
        },
        "q4": {
            "each level counted once": np.sum(gaps**2),
            "SSPE added to SSE": line.sse + sspe,
            "a mean square for a sum of squares": mslf,
        },
        "q5": {
            "swapped degrees of freedom": r(sslf / (n - c)) / r(sspe / (c - 2)),
            "MSE for MSPE": mslf / line.mse,
            "sums of squares for mean squares": sslf / sspe,
            "c − 1 for c − 2": r(sslf / (c - 1)) / mspe,
            "n − 2 for n − c": mslf / r(sspe / (n - 2)),
            "the ratio upside down": mspe / mslf,
        },
        "q6": {
            "swapped degrees of freedom": table(f(0.95, n - c, c - 2), 2),
            "α/2 for α": table(f(0.975, c - 2, n - c), 2),
            "c − 1 for c − 2": table(f(0.95, c - 1, n - c), 2),
            "n − 2 for n − c": table(f(0.95, c - 2, n - 2), 2),
            "the lower tail": table(f(0.05, c - 2, n - c), 3),
        },
        "q7": {"the rule backwards": decide(mslf / mspe < critical)},
    }


def box_cox_sse(x, y, powers):
    k2 = np.exp(np.log(y).mean())
    w = [k2 * np.log(y) if lam == 0 else (y**lam - 1) / (lam * k2 ** (lam - 1)) for lam in powers]
    return np.polyfit(x, np.transpose(w), 1, full=True)[1]


def box_cox(data, r=exactly, table=exactly):
    line = Line(data["week"], data["area"], r)
    x, y = line.x, line.y
    mean_log, root, log = r(r(np.log(y)).mean()), r(np.sqrt(y[-1])), r(np.log(y[-1]))
    k2 = r(np.exp(mean_log))
    k1 = r(1 / (0.5 * r(k2**-0.5)))
    powers = np.array([-0.5, 0, 0.5, 1, 1.5])
    sse = box_cox_sse(x, y, powers)
    needs_power = 14 * np.log(sse[3] / box_cox_sse(x, y, np.arange(-25, 76) / 50).min()) > 3.84
    logs, tens = Line(x, r(np.log(y)), r), Line(x, r(np.log10(y)), r)
    height = r(logs.b0 + logs.b1 * 10.5)
    right = [
        "curved" if bend_t(line) > 2.2 else "no pattern",
        k2,
        k1 * (root - 1),
        k2 * log,
        powers[sse.argmin()],
        "yes" if needs_power else "no",
        logs.b1,
        np.exp(height),
    ]
    return right, {
        "q2": {
            "the ordinary mean": y.mean(),
            "a forgotten back-transformation": mean_log,
            "log10 for ln": np.exp(r(np.log10(y).mean())),
        },
        "q3": {
            "the 1 not subtracted": k1 * root,
            "K1 left out": root - 1,
            "λ for λ − 1 in K1": r(1 / (0.5 * k2**0.5)) * (root - 1),
            "K2 for K1": k2 * (root - 1),
        },
        "q4": {"log10 for ln": k2 * r(np.log10(y[-1])), "K2 left out": log},
        "q5": {"the largest SSE": powers[sse.argmax()]},
        "q7": {"log10 for ln": tens.b1, "Y not transformed": line.b1, "X transformed too": Line(np.log(x), logs.y).b1},
        "q8": {
            "a forgotten back-transformation": height,
            "ln undone with a power of 10": 10**height,
            "log10 for ln": np.exp(r(tens.b0 + tens.b1 * 10.5)),
        },
    }


def left_out_misses(x, y, degree):
    """By fitting again without each point, so with no use of leverage."""
    fits = (np.polyfit(np.delete(x, i), np.delete(y, i), degree) for i in range(len(x)))
    return y - [np.polyval(coefficients, at) for coefficients, at in zip(fits, x, strict=True)]


def remedies(data, r=exactly, table=exactly):
    line, houses = Line(data["panels"], data["energy"], r), Line(data["panels"][:-1], data["energy"][:-1])
    x, y = line.x, line.y
    misses, curve_misses = left_out_misses(x, y, 1), left_out_misses(x, y, 2)
    e = r(y[-1] - np.polyval(np.polyfit(x, y, 1), x[-1]))
    others = r(np.sum(((x - x.mean()) * misses)[:-1] ** 2) / np.sum((x - x.mean()) ** 2) ** 2)
    run = r(x[-1] - line.x_bar)
    h, k = r(1 / 20 + r(run**2 / line.sxx)), r(run / line.sxx)
    miss, studentized, odds = r(e / (1 - h)), r(e / r(np.sqrt(r(line.mse * (1 - h))))), r(h / (1 - h))
    variance = r(others + r(r(k**2) * r(miss**2)))

    def weighted_slope(weights):
        w = r(weights)
        dx, dy = x - r(np.average(x, weights=w)), y - r(np.average(y, weights=w))
        return r(np.sum(w * dx * dy)) / r(np.sum(w * dx**2))

    numbers = [h, miss, r(studentized**2) / 2 * odds, np.sqrt(variance), weighted_slope(1 / x**2)]
    if r is exactly:  # The exact keys are statsmodels' own, so the formulas above are checked as well as the library.
        ols = sm.OLS(y, sm.add_constant(x)).fit()
        pull, wls = ols.get_influence(), sm.WLS(y, sm.add_constant(x), weights=1 / x**2).fit()
        numbers = [pull.hat_matrix_diag[-1], misses[-1], pull.cooks_distance[0][-1], ols.HC3_se[1], wls.params[1]]
    size = np.abs(houses.e)
    is_funnel = size[houses.x > 18].mean() > 2 * size[houses.x <= 11].mean()
    pattern = "curved" if bend_t(houses) > 4 else "funnel" if is_funnel else "no pattern"
    right = [
        *numbers[:4],
        decide(abs(line.b1 - 12) / numbers[3] > table(t(0.975, 18), 3)),
        pattern,
        numbers[4],
        "line" if misses @ misses < curve_misses @ curve_misses else "quadratic",
        {"curved": "fit a curve", "funnel": "weighted least squares", "no pattern": "check the barn's record"}[pattern],
    ]
    usual = r(np.sqrt(line.mse / line.sxx))
    line_sse, curve_sse = (np.polyfit(x, y, degree, full=True)[1][0] for degree in (1, 2))
    return right, {
        "q1": {
            "1/n left out": run**2 / line.sxx,
            "X − X̄ not squared": 1 / 20 + k,
            "the bracket of s{pred}": 1 + h,
        },
        "q2": {
            "the plain residual": e,
            "multiplied by 1 − h": e * (1 - h),
            "h for 1 − h": e / h,
            "√(1 − h) for 1 − h": e / r(np.sqrt(1 - h)),
            "predicted minus observed": -miss,
        },
        "q3": {
            "e* for r": r(e**2 / line.mse) / 2 * odds,
            "r not squared": studentized / 2 * odds,
            "not halved": r(studentized**2) * odds,
            "h/(1 − h) left out": r(studentized**2) / 2,
        },
        "q4": {
            "a variance for a standard error": variance,
            "the usual standard error": usual,
            "the barn's term left out": np.sqrt(others),
            "e for e/(1 − h)": np.sqrt(others + r(k * e) ** 2),
            "k not squared": np.sqrt(others + k * r(miss**2)),
        },
        "q5": {
            "the usual standard error, or a test against 0": decide(
                min(abs(line.b1 - 12) / usual, line.b1 / numbers[3]) > table(t(0.975, 18), 3)
            )
        },
        "q6": {"a pattern missed": "no pattern"},
        "q7": {"1/σ for 1/σ²": weighted_slope(1 / x), "σ² for 1/σ²": weighted_slope(x**2), "no weights": line.b1},
        "q8": {"SSE for the left-out misses": "line" if line_sse < curve_sse else "quadratic"},
        "q9": {"the barn blamed for a shared fault": "check the barn's record"},
    }


def simultaneous_inference(data, r=exactly, table=exactly):
    line = Line(data["radiators"], data["minutes"], r)
    n, df, b0, b1 = line.n, line.n - 2, line.b0, line.b1

    def variance(at, new=0):
        return r(line.mse * r(new + 1 / n + r((at - line.x_bar) ** 2 / line.sxx)))

    def from_t(p, df=df):
        return table(t(p, df), 3)

    def from_f(factor, p, df1, df2):
        return r(np.sqrt(factor * table(f(p, df1, df2), 2)))

    b, w, s = from_t(0.975), from_f(2, 0.9, 2, df), from_f(5, 0.9, 5, df)
    se_b0, se_b1 = r(np.sqrt(variance(0))), r(np.sqrt(r(line.mse / line.sxx)))
    at_4, se_mean = r(b0 + b1 * 4), r(np.sqrt(variance(4)))
    at_11, se_pred = r(b0 + b1 * 11), r(np.sqrt(variance(11, new=1)))
    best = min(s, from_t(0.99))
    gap = np.array([b0 - 15, b1 - 6])
    in_ellipse = gap @ [[n, line.x.sum()], [line.x.sum(), line.x @ line.x]] @ gap <= w**2 * line.mse
    in_rectangle = all(np.abs(gap) <= [b * se_b0, b * se_b1])
    places = {(True, True): "inside both", (True, False): "rectangle only", (False, False): "outside both"}
    right = [
        b,
        b1 - r(b * se_b1),
        "yes" if abs(b0) <= b * se_b0 else "no",
        places[in_rectangle, in_ellipse],
        w,
        at_4 - r(w * se_mean),
        s,
        se_pred,
        at_11 + r(best * se_pred),
    ]
    return right, {
        "q1": {
            "α/2 for α/4": from_t(0.95),
            "n − 1 for n − 2": from_t(0.975, n - 1),
            "n for n − 2": from_t(0.975, n),
            "α = 0.05 for α = 0.10": from_t(0.9875),
            "the lower tail": from_t(0.025),
        },
        "q2": {
            "α/2 for α/4": b1 - from_t(0.95) * se_b1,
            "n − 1 for n − 2": b1 - from_t(0.975, n - 1) * se_b1,
            "a variance for a standard error": b1 - b * r(line.mse / line.sxx),
            "the other limit": b1 + b * se_b1,
        },
        "q5": {
            "W² for W": 2 * table(f(0.9, 2, df), 2),
            "the 2 left out": from_f(1, 0.9, 2, df),
            "swapped degrees of freedom": from_f(2, 0.9, df, 2),
            "n − 1 for n − 2": from_f(2, 0.9, 2, n - 1),
            "n for n − 2": from_f(2, 0.9, 2, n),
            "α/2 for α": from_f(2, 0.95, 2, df),
        },
        "q6": {
            "s{pred} for s{Ŷh}": at_4 - w * r(np.sqrt(variance(4, new=1))),
            "a variance for a standard error": at_4 - w * variance(4),
            "t for W": at_4 - from_t(0.95) * se_mean,
            "B for W": at_4 - b * se_mean,
            "1/n left out": at_4 - w * r(np.sqrt(line.mse * (4 - line.x_bar) ** 2 / line.sxx)),
            "n − 1 for n − 2": at_4 - from_f(2, 0.9, 2, n - 1) * se_mean,
            "the other limit": at_4 + w * se_mean,
        },
        "q7": {
            "S² for S": 5 * table(f(0.9, 5, df), 2),
            "g left out": from_f(1, 0.9, 5, df),
            "W for S": w,
            "swapped degrees of freedom": from_f(5, 0.9, df, 5),
            "n − 1 for n − 2": from_f(5, 0.9, 5, n - 1),
            "n for n − 2": from_f(5, 0.9, 5, n),
        },
        "q8": {
            "s{Ŷh} for s{pred}": np.sqrt(variance(11)),
            "a variance for a standard error": variance(11, new=1),
            "√MSE for s{pred}": np.sqrt(line.mse),
            "X − X̄ not squared": np.sqrt(line.mse * r(1 + 1 / n + (11 - line.x_bar) / line.sxx)),
            "1/n left out": np.sqrt(line.mse * r(1 + (11 - line.x_bar) ** 2 / line.sxx)),
        },
        "q9": {
            "s{Ŷh} for s{pred}": at_11 + best * r(np.sqrt(variance(11))),
            "a variance for a standard error": at_11 + best * variance(11, new=1),
            "the larger multiplier": at_11 + max(s, from_t(0.99)) * se_pred,
            "α/2 for α/(2g)": at_11 + from_t(0.95) * se_pred,
            "α/4 for α/(2g)": at_11 + b * se_pred,
            "n − 1 for n − 2": at_11 + from_t(0.99, n - 1) * se_pred,
            "the other limit": at_11 - best * se_pred,
        },
    }


def further_topics(data, r=exactly, table=exactly):
    line = Line(data["nitrate"], data["reading"], r)
    x, y, b0, b1 = line.x, line.y, line.b0, line.b1
    slope = r(r(x @ y) / r(x @ x))
    e = r(y - r(slope * x))
    sse = r(np.sum(r(e**2)))
    mse = r(sse / 11)
    tilt = np.corrcoef(x, e)[0, 1]
    t_star = b0 / r(np.sqrt(line.mse * (1 / 12 + line.x_bar**2 / line.sxx)))
    estimate = r(r(60 - b0) / b1)
    bracket = r(1 / 12 + r((estimate - line.x_bar) ** 2 / line.sxx))
    variance = r(r(line.mse / r(b1**2)) * r(1 + bracket))
    right = [
        slope,
        mse,
        np.sqrt(r(mse / (x @ x))),
        "falling" if tilt < -0.5 else "rising" if tilt > 0.5 else "level",
        decide(abs(t_star) > table(t(0.975, 10), 3)),
        estimate,
        np.sqrt(variance),
        b1 * 48 / 60,
        np.sqrt(r(line.mse / (12 * 11**2))),
    ]
    return right, {
        "q1": {"the usual slope": b1, "X and Y swapped": r(x @ y) / r(y @ y)},
        "q2": {"n − 2 for n − 1": sse / 10, "n for n − 1": sse / 12, "√MSE for MSE": np.sqrt(mse)},
        "q3": {
            "a variance for a standard error": mse / (x @ x),
            "Sxx for ΣX²": np.sqrt(mse / line.sxx),
            "n − 2 for n − 1": np.sqrt(r(sse / 10) / (x @ x)),
        },
        "q6": {"the reading used as X": b0 + b1 * 60, "b0 left out": 60 / b1, "b0 added": (60 + b0) / b1},
        "q7": {
            "a variance for a standard error": variance,
            "s{Ŷh} for s{pred}": np.sqrt(line.mse / b1**2 * bracket),
            "not divided by the slope": np.sqrt(line.mse * (1 + bracket)),
            "b1 for b1²": np.sqrt(line.mse / b1 * (1 + bracket)),
            "X − X̄ not squared": np.sqrt(line.mse / b1**2 * r(1 + 1 / 12 + (estimate - line.x_bar) / line.sxx)),
            "1/n left out": np.sqrt(line.mse / b1**2 * r(1 + (estimate - line.x_bar) ** 2 / line.sxx)),
        },
        "q8": {
            "no bias expected": b1,
            "bias away from 0": b1 * 60 / 48,
            "the error's share": b1 * 12 / 60,
            "a share of the true variance": b1 * (1 - 12 / 48),
        },
        "q9": {
            "a variance for a standard error": line.mse / (12 * 11**2),
            "the old design's Sxx": np.sqrt(line.mse / line.sxx),
            "each level counted once": np.sqrt(line.mse / (2 * 11**2)),
        },
    }


WORKINGS = {
    "residuals": residuals,
    "tests": formal_tests,
    "lack_of_fit": lack_of_fit,
    "box_cox": box_cox,
    "remedies": remedies,
    "simultaneous_inference": simultaneous_inference,
    "further_topics": further_topics,
}


def work(name, data, *, rounded=False):
    """The right answers by question, and the slips. `rounded` keeps four digits throughout and uses tables."""
    r, table = (four_digits, round) if rounded else (exactly, exactly)
    right, slips = WORKINGS[name](data, r, table)

    def given(value):
        return value if isinstance(value, str) else float(r(value))

    answers = {f"q{k}": given(value) for k, value in enumerate(right, 1)}
    return answers, {q: {slip: given(value) for slip, value in named.items()} for q, named in slips.items()}
