# Writes the R, Stata and SPSS files with odd columns. Run it in this folder; it needs haven, data.table and bit64.
with_column <- function(odd) {
  frame <- data.frame(x = 1:3)
  frame$odd <- odd
  frame$y <- c(2.5, 4, 7)
  frame
}
clock <- c("2024-03-04 10:30:00", NA, "2024-07-01 00:00:00")
latin <- c("Gr\xf6\xdfe", "b", NA)
Encoding(latin) <- "latin1"
local_time <- with_column(1:3)
local_time <- unclass(local_time)
local_time$odd <- as.POSIXlt(clock, tz = "UTC")
class(local_time) <- "data.frame"
far <- as.Date(c("1500-03-01", NA, "9999-12-31"))
frames <- list(
  add_na = with_column(addNA(factor(c("a", NA, "b")))),
  ordered = with_column(ordered(c("low", "high", NA), c("low", "high"))),
  no_levels = with_column(factor(c(NA, NA, NA))),
  logical = with_column(c(TRUE, NA, FALSE)),
  as_is = with_column(I(c(1.5, NA, 3))),
  falling = with_column(3:1),
  sorted = with_column(sort(c(3.5, 1, 2))),
  deferred = with_column(as.character(c(10L, NA, 100000L))),
  deferred_sequence = with_column(as.character(4:6)),
  difftime = with_column(as.difftime(c(1.5, NA, 3), units = "hours")),
  time = with_column(as.POSIXct(clock, tz = "UTC")),
  local_time = local_time,
  far_dates = with_column(far),
  far_times = with_column(as.POSIXct(far)),
  endless_date = with_column(as.Date("2024-03-04") + c(0, Inf, NA)),
  latin = with_column(latin),
  big = with_column(bit64::as.integer64(c("5000000000", NA, "-1"))),
  one_way = with_column(tapply(c(1, 2, 4), 1:3, sum)),
  declared = with_column(haven::labelled_spss(c(1, 8, 97), na_values = 8, na_range = c(90, Inf))),
  declared_text = with_column(haven::labelled_spss(c("a", "X", "b"), na_values = "X")),
  tibble = tibble::tibble(x = 1:3, odd = c("a", "b", NA), y = c(2.5, 4, 7)),
  data_table = data.table::data.table(x = 1:3, odd = data.table::as.IDate(clock), y = c(2.5, 4, 7)),
  matrix = with_column(cbind(low = 1:3, high = 4:6)),
  bare_matrix = with_column(matrix(1:6, 3)),
  nested = with_column(data.frame(a = 1:3, b = c("u", "v", "w"))),
  list = with_column(list(1, 1:2, "a")),
  functions = with_column(list(mean, sum, globalenv())),
  complex = with_column(c(1i, 2, 3)),
  raw = with_column(as.raw(1:3)),
  cube = with_column(array(1:12, c(3, 2, 2))),
  no_dates = with_column(structure(c(1e15, 1, 2), class = "Date")),
  unmarked = with_column(c("\xa3\xf3d\x9f", "b", "c")),
  codes = with_column(c(0.4, -9.99, 0.5)),
  packed = with_column(c(20211108L, 20211206L, 20220103L))
)
frames$model <- glm(y ~ x, data = with_column(1:3))
save(list = names(frames), envir = list2env(frames), file = "odd-frames.RData")
haven::write_dta(frames$far_dates, "far-dates.dta")
haven::write_sav(frames$far_dates, "far-dates.sav")
haven::write_dta(frames$codes, "codes.dta")
haven::write_sav(frames$codes, "codes.sav")
