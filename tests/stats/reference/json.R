# Writes nested lists of numbers as JSON.
json <- function(value) {
  if (is.list(value)) {
    parts <- sapply(value, json)
    if (is.null(names(value))) return(paste0("[\n", paste(parts, collapse = ",\n"), "\n]"))
    return(paste0("{", paste0('"', names(value), '": ', parts, collapse = ", "), "}"))
  }
  digits <- paste(sprintf("%.12g", value), collapse = ",")
  if (length(value) == 1) digits else paste0("[", digits, "]")
}
