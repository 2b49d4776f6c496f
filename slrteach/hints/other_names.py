"""What R, statsmodels, scipy, scikit-learn and textbooks call things. Case and what joins words do not count."""

import difflib
import re
from collections.abc import Iterable

# Our keywords, and the other names for each. The first that a function has is suggested.
KEYWORDS = {
    "at": "x xh x0 xnew newx newdata exog values levels points",
    "x": "exog predictor independent features",
    "y": "endog response dependent outcome target yh ynew newy observed",
    "data": "df table dataframe dataset frame",
    "fit": "model line object mod result results",
    "alpha": "sig siglevel significance significancelevel a alfa",
    "intercept": "fitintercept const constant hasconst addconstant",
    "weights": "w weight sampleweight",
    "span": "frac f bandwidth",
    "iterations": "it iter",
    "replications": "r b reps nboot nresamples nsim times n",
    "seed": "randomstate rng",
    "order": "orderby time",
    "split": "cut cutoff threshold at x",
    "limit": "cutoff threshold",
    "method": "adjust adjustment correction type",
    "alternative": "side sided tail tails",
    "studentize": "robust koenker",
    "null": "mu value h0 beta1 slope",
    "start": "p0 init",
    "against": "x vs versus",
    "by": "hue group groups",
    "sep": "delimiter delim separator",
    "decimal": "dec",
    "sheet": "sheetname",
    "student": "id studentid name",
}
# Keywords that ask for something else than the function does. To rename or drop one would give a wrong answer.
ELSEWHERE = {
    ("mean_intervals", "interval obs"): "It is for means. For new observations, use slr.prediction_intervals.",
    ("mean_intervals prediction_intervals", "y"): "It goes from X to Y. For the other way, use slr.inverse_prediction.",
    ("inverse_prediction", "x"): "It goes from Y to X. For the other way, use slr.mean_intervals(fit, at=…).",
    ("fit", "weights w sampleweight"): "Fit the line first, and then use slr.weighted(fit, weights=…).",
    ("fit", "subset"): 'Choose the rows first, as in slr.fit(table.query("budget <= 25"), x=…, y=…).',
    ("weighted", "sigma sd"): "For standard deviations sd, type: slr.weighted(fit, weights=1 / sd**2)",
    ("without", "index labels"): "It counts rows from 1. For a pandas label, give a condition: table.index == 20.",
    ("box_cox", "lambda lam lmbda power"): "It finds λ. To use a power, type: fit.transform(y=…)",
}
# Each of these is 1 − α, as a share or a percentage.
CONFIDENCE = "confidence conf conflevel confidencelevel level ci"
# What the Axes of a plot can be given afterwards.
AXES = {"title": "title main", "xlabel": "xlabel xlab", "ylabel": "ylabel ylab", "xlim": "xlim", "ylim": "ylim"}
# Choices that go in quotes. These other names are certain enough to be taken as they are.
CHOICES = {
    "sqrt": "squareroot root sqrt(x) sqrt(y)",
    "log": "ln logarithm naturallog log(x) log(y) ln(x) ln(y)",
    "square": "squared x^2 y^2 x**2 y**2",
    "reciprocal": "inverse 1/x 1/y",
    "individual": "t none single pointwise unadjusted",
    "working-hotelling": "wh",
    "two-sided": "twosided twotailed",
}

# What to type for each name. "{it}" is the student's own result, and the forms that it cannot take are left out.
NAMES = {
    "predict getprediction predictions forecast": (
        "slr.mean_intervals({it}, at=…)",
        "slr.prediction_intervals({it}, at=…)",
    ),
    "summary summary2 describe show print display": ("print({it})",),
    "plot": ("slr.plot.scatter({it})", "slr.plot.residuals({it})"),
    "params coef coefs coeff coefficients bse tvalues pvalues confint": ("{it}.coefficients()",),
    "confint ci confidenceinterval": ("{it}.interval",),
    "confint ci confidenceinterval intervals summaryframe": ("{it}.table",),
    "slope beta1": ("{it}.b1",),
    "intercept beta0 const": ("{it}.b0",),
    "slope intercept b0 b1 b2 b3 stderr se pvalue pval p t": ("{it}.coefficients()",),
    "stderr": ("{it}.se",),
    "p pval prob": ("{it}.pvalue",),
    "t f w d stat tstat fstat tvalue fvalue chisq teststatistic": ("{it}.statistic",),
    "crit criticalvalue": ("{it}.critical",),
    "decision significant rejected": ("{it}.reject",),
    "resid resids residual errors": ("{it}.residuals",),
    "fittedvalues yhat ypred predicted": ("{it}.fitted",),
    "r2 rsq score": ("{it}.r_squared",),
    "rss deviance ssres": ("{it}.sse",),
    "ess ssreg": ("{it}.ssr",),
    "sst tss centeredtss": ("{it}.ssto",),
    "mseresid scale sigma2": ("{it}.mse",),
    "sigma rmse rse": ("{it}.s",),
    "nobs": ("{it}.n",),
    "dfresid dfresidual dof parameter": ("{it}.df",),
    "anova anovalm aov anovatable msr f fvalue fstatistic fpvalue": ("{it}.anova()",),
    "drop remove exclude omit": ("{it}.without(…)",),
    "log sqrt transformation": ("{it}.transform(y=…)",),
    "backtransform inversetransform": ("{it}.back_transformed()",),
    "lambda lam lmbda lambdaopt bestlambda": ("{it}.lambda_hat",),
    "lwr low lowerlimit": ('{it}.table["lower"]', "{it}.lower"),
    "upr high upperlimit": ('{it}.table["upper"]', "{it}.upper"),
    "submit answer": ("{it}.check(…)",),
    "df dataset table": ("{it}.data",),
    "fit": ("{it}",),
    "lm ols linregress linearregression regress regression polyfit": ("slr.fit(…, x=…, y=…)",),
    "readcsv readexcel read": ("slr.read_table(…)",),
    "data dataset loaddataset": ("slr.load(…)",),
    "bptest hetbreuschpagan ncvtest": ("slr.breusch_pagan({it})",),
    "levene levenetest bftest": ("slr.brown_forsythe({it})",),
    "shapiro shapirotest": ("slr.shapiro_wilk({it})",),
    "dwtest durbinwatsontest": ("slr.durbin_watson({it})",),
    "qq qqplot qqnorm probplot": ("slr.plot.normal_probability({it})",),
    "hist": ("slr.plot.histogram({it})",),
    "boxplot": ("slr.plot.box({it})",),
    "residplot residualplot plotresiduals": ("slr.plot.residuals({it})",),
    "regplot scatterplot abline leastsquares": ("slr.plot.scatter({it})",),
    "cooksdistance hatvalues leverage getinfluence rstandard rstudent": ("slr.influence({it})",),
    "loess": ("slr.lowess({it})",),
    "wls": ("slr.weighted({it})",),
    "rlm": ("slr.robust({it})",),
    "bonferroni": ("slr.joint_intervals({it})",),
    "workinghotelling": ("slr.mean_intervals({it}, at=…)",),
    "scheffe": ("slr.prediction_intervals({it}, at=…)",),
    "report diagnosis diagnostics": ("slr.diagnose({it})",),
}


def plain(name: str) -> str:
    return re.sub(r"[_.\s-]", "", name.casefold())


def is_among(name: str, names: str) -> bool:
    return plain(name) in names.split()


def spelt_like(name: str, ours: Iterable[str], likeness: float) -> str | None:
    by_plain = {plain(one): one for one in ours}
    return next((by_plain[near] for near in difflib.get_close_matches(plain(name), by_plain, 1, likeness)), None)
