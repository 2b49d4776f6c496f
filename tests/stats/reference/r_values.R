# Writes r_values.json: awkward data sets, and what R makes of them. The tests read that file and never run R.
# From this folder: Rscript r_values.R   (needs car, lmtest and MASS)
set.seed(2024)
source("json.R")
draw_x <- function(n, shape) round(switch(shape %% 5 + 1,
  runif(n, 1, 10),
  sample(rep_len(1:4, n)),                                  # many ties
  1 + rexp(n)^3,                                            # bunched, so that delta matters
  c(runif(n - 2, 1, 2), 9, 30),                             # two far points
  sample(rep_len(c(1, 1.01, 1.02, 5, 5, 5, 9), n))          # near ties
), 2)

smooths <- lapply(1:80, function(k) {
  n <- sample(c(5, 8, 12, 20, 35), 1)
  x <- draw_x(n, k)
  y <- round(3 * sin(x) + rt(n, 2), 3)
  f <- sample(c(0.2, 0.3, 0.5, 0.7, 1), 1)
  iter <- sample(0:4, 1)
  delta <- signif(sample(c(0, 0.01, 0.01, 0.13), 1) * diff(range(x)), 3)
  list(x = x, y = y, f = f, iter = iter, delta = delta, smooth = lowess(x, y, f, iter, delta)$y,
       first_miss = max(abs(lowess(x, y, f, 0, delta)$y - y[order(x)])))
})

lines <- lapply(1:15, function(k) {
  n <- c(7, 15, 40)[k %% 3 + 1]
  x <- draw_x(n, k)
  y <- round((4 + x) * exp(0.15 * rt(n, 4)), 3)
  line <- lm(y ~ x)
  origin <- lm(y ~ 0 + x)
  dw <- function(model, side) lmtest::dwtest(model, alternative = side, exact = TRUE, iterations = 200)$p.value
  profile <- MASS::boxcox(y ~ x, data = data.frame(x, y), lambda = seq(-2, 2, 0.0005), plotit = FALSE)
  inside <- profile$x[profile$y > max(profile$y) - qchisq(0.95, 1) / 2]
  estimates_and_se <- function(model) c(coef(summary(model))[, 1:2])
  list(
    x = x, y = y,
    dwtest = c(lmtest::dwtest(line)$statistic, dw(line, "greater"), dw(line, "less"), dw(line, "two.sided")),
    dwtest_origin = dw(origin, "greater"),
    bptest = c(lmtest::bptest(line, studentize = FALSE)$statistic, lmtest::bptest(line)$statistic),
    shapiro = unlist(shapiro.test(resid(line))[1:2]),
    boxcox = c(profile$x[which.max(profile$y)], range(inside)),
    rlm = estimates_and_se(MASS::rlm(y ~ x, maxit = 1000, acc = 1e-12)),
    nls = estimates_and_se(nls(y ~ b0 * b1^x, start = list(b0 = 6, b1 = 1.08),
                               control = list(tol = 1e-7, maxiter = 500), algorithm = "port")),
    weighted = estimates_and_se(lm(y ~ x, weights = 1 / x^2)),
    origin = c(estimates_and_se(origin), summary(origin)$r.squared),
    origin_prediction = c(predict(origin, data.frame(x = x[1]), interval = "prediction"))
  )
})

# Funnels with heavy tails, on each shape of X, with and without an intercept.
funnels <- lapply(1:10, function(k) {
  n <- c(8, 14, 30)[k %% 3 + 1]
  x <- draw_x(n, k)
  y <- round(3 + 2 * x + sqrt(x) * rt(n, 3), 3)
  new <- data.frame(x = quantile(x, c(0.1, 0.9)))
  limits <- function(model, ...) c(t(predict(model, new, level = 0.9, ...)[, c("lwr", "upr")]))
  figures <- function(model) {
    robust <- lmtest::coeftest(model, vcov. = car::hccm(model, type = "hc3"))
    furthest <- car::outlierTest(model, cutoff = Inf, n.max = 1)
    list(hc3 = c(robust[, c(2, 4)]), hatvalues = hatvalues(model), rstandard = rstandard(model),
         rstudent = rstudent(model), cooks = cooks.distance(model),
         press = sum(rstandard(model, type = "predictive")^2),
         furthest = c(furthest$rstudent, min(1, n * furthest$p)),
         mean_of_3 = limits(model, interval = "prediction", weights = 3))
  }
  weighted <- lm(y ~ x, weights = 1 / x)
  quadratic <- lm(y ~ x + I(x^2))
  list(
    x = x, y = y, at = new$x, line = figures(lm(y ~ x)), origin = figures(lm(y ~ 0 + x)),
    weighted_means = limits(weighted, interval = "confidence"),
    weighted_new = limits(weighted, interval = "prediction", weights = 1 / new$x),
    weighted_mean_of_3 = limits(weighted, interval = "prediction", weights = 3 / new$x),
    quadratic_means = limits(quadratic, interval = "confidence"),
    quadratic_new = limits(quadratic, interval = "prediction")
  )
})
writeLines(json(list(lowess = smooths, lines = lines, funnels = funnels)), "r_values.json")
