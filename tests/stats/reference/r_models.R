# Writes r_models.json: every least-squares model through every step, on random data. The tests never run R.
# From this folder: Rscript r_models.R   (needs car, lmtest and MASS)
set.seed(2026)
source("json.R")
models <- list(
  line = list(y ~ x, FALSE),
  weighted = list(y ~ x, TRUE),
  weighted_origin = list(y ~ 0 + x, TRUE),
  quadratic = list(y ~ x + I(x^2), FALSE),
  predictor = list(y ~ x + z, FALSE),
  categories = list(y ~ x + factor(kind), FALSE),
  indicator = list(y ~ x + third, FALSE),
  weighted_quadratic = list(y ~ x + I(x^2), TRUE),
  everything = list(y ~ x + z + third + I(x^2), TRUE)
)

steps <- function(d, formula, is_weighted) {
  d$w <- if (is_weighted) 1 / d$x^2 else rep(1, nrow(d))
  environment(formula) <- environment()
  m <- lm(formula, d, weights = w)
  has <- function(term) term %in% attr(terms(m), "term.labels")
  judged <- if (has("third")) -3 else seq_len(nrow(d))
  new <- data.frame(x = c(3.5, 6), z = c(0.2, -0.1), kind = c(2, 1), third = 0)
  new_w <- if (is_weighted) 1 / new$x^2 else c(1, 1)
  limits <- function(new, ...) c(t(predict(m, new, level = 0.9, ...)[, c("lwr", "upr")]))
  # HC3 does not exist for a row that is fitted exactly, so the other coefficients' errors come from the other rows.
  rest <- if (has("third")) update(m, . ~ . - third, data = d[-3, ]) else m
  root <- sqrt(d$w)
  in_time <- order(d$time)
  scaled <- lm((root * d$y)[in_time] ~ 0 + (root * model.matrix(m))[in_time, ])
  furthest <- car::outlierTest(m, cutoff = Inf, n.max = 1)
  found <- list(
    coefficients = c(coef(summary(m))[, 1:2]),
    summary = c(deviance(m), summary(m)$r.squared, summary(m)$fstatistic[1]),
    without = c(coef(summary(update(m, data = d[-c(2, 5), ])))[, 1:2]),
    influence = c(hatvalues(m)[judged], rstandard(m)[judged], rstudent(m)[judged], cooks.distance(m)[judged]),
    outliers = weighted.residuals(m)[judged] / sigma(m),
    outlier_test = c(furthest$rstudent, min(1, furthest$bonf.p, na.rm = TRUE)),
    lack_of_fit = unlist(anova(m, update(m, . ~ . + factor(x)))[2, c("F", "Pr(>F)", "Df", "Res.Df")]),
    sandwich = sqrt(diag(car::hccm(rest, type = "hc3"))),
    means = limits(new, interval = "confidence"),
    predictions = limits(new, interval = "prediction", weights = new_w),
    durbin_watson = unlist(lmtest::dwtest(scaled, exact = TRUE, iterations = 200)[c("statistic", "p.value")])
  )
  if (attr(terms(m), "intercept")) {
    found$joint <- c(t(confint(m, level = 1 - 0.1 / length(coef(m)))))
    if (!has("I(x^2)")) found$curvature <- tail(coef(summary(update(m, . ~ . + I(x^2)))), 1)[3:4]
  }
  if (!has("third")) found$compare <- sqrt(mean((resid(m) / (1 - hatvalues(m)))^2))
  if (!is_weighted) {
    profile <- MASS::boxcox(formula, data = d, lambda = seq(-2, 4, 0.0005), plotit = FALSE)
    inside <- profile$x[profile$y > max(profile$y) - qchisq(0.95, 1) / 2]
    found$box_cox <- c(profile$x[which.max(profile$y)], range(inside))
  }
  if (!any(sapply(c("I(x^2)", "z", "factor(kind)"), has))) {
    # Fieller's limits are where the prediction band for the mean of three readings meets y = 25.
    at <- function(x) data.frame(x = x, third = 0)
    weight <- if (is_weighted) 3 / 30 else 3
    band <- function(x, side) predict(m, at(x), interval = "prediction", weights = weight)[, side] - 25
    meets <- function(side) uniroot(band, c(-50, 50), side = side, tol = 1e-12)$root
    estimate <- meets("fit")
    se <- sqrt(predict(m, at(estimate), se.fit = TRUE)$se.fit^2 + sigma(m)^2 / weight) / coef(m)["x"]
    found$inverse <- c(estimate, se, meets("upr"), meets("lwr"))
  }
  found
}

samples <- lapply(c(16, 23, 34), function(n) {
  x <- sample(rep_len(round(c(1, runif(n %/% 4, 1, 9), 9), 1), n))
  d <- data.frame(x = x, z = round(rnorm(n), 2), kind = rep_len(1:3, n), time = sample(n), third = 1 * (1:n == 3))
  d$y <- round(8 + 3 * x + 0.05 * x^2 + 0.5 * d$z + 0.3 * x * rt(n, 5), 2)
  list(data = as.list(d), models = lapply(models, function(model) steps(d, model[[1]], model[[2]])))
})
writeLines(json(samples), "r_models.json")
