# Runs the command ttcme, whose path is in the environment variable TTCME.

as_file <- function(frame) {
  path <- tempfile(fileext = ".csv")
  write.csv(frame, path, row.names = FALSE)
  path
}

as_flag <- function(name, value) {
  flag <- paste0("--", chartr("_", "-", name))
  if (isTRUE(value)) {
    flag
  } else if (is.data.frame(value)) {
    c(if (name != "data") flag, as_file(value))
  } else if (!is.null(names(value))) {
    values <- vapply(value, paste, "", collapse = ",")
    rbind(flag, paste0(names(value), "=", values))
  } else {
    c(flag, paste(value, collapse = ","))
  }
}

run_command <- function(command, arguments, ...) {
  testthat::skip_if(Sys.getenv("TTCME") == "", "TTCME is not set")
  words <- c(command, unlist(Map(as_flag, names(arguments), arguments)), ...)
  system2(Sys.getenv("TTCME"), shQuote(words), stdout = TRUE, stderr = FALSE)
}

# JSON has null for what is not finite, and lists for vectors.
leaves <- function(x) {
  values <- unlist(x)
  if (is.numeric(values)) values <- values[is.finite(values)]
  if (length(values) > 0) values
}

pair_text <- function(pairs) {
  vapply(pairs, function(pair) paste(unlist(pair)[1:2], collapse = " "), "")
}

expect_same_links <- function(result, json, key) {
  groups <- if (is.null(json$groups)) list(json) else unname(json$groups)
  pairs <- do.call(c, lapply(groups, `[[`, key))
  frame <- result[[key]]
  testthat::expect_equal(paste(frame$source, frame$target), pair_text(pairs))
  if (key == "link_probabilities") {
    testthat::expect_equal(
      frame$probability, vapply(pairs, `[[`, 0, "probability")
    )
  }
}

# Compares every key of the command's JSON with the function's result.
expect_as_command <- function(command, ..., flags = NULL) {
  testthat::skip_if_not_installed("jsonlite")
  text <- run_command(command, list(...), "--json", flags)
  json <- jsonlite::parse_json(paste(text, collapse = ""))
  result <- suppressWarnings(
    match.fun(paste0("ttcme_", command))(..., quiet = TRUE),
    classes = "ttcross_warning"
  )
  lists <- c("links", "link_probabilities", "missed_links", "false_links")
  for (key in setdiff(names(json), c("seconds", "groups", "columns", lists))) {
    testthat::expect_equal(
      leaves(result[[key]]), leaves(json[[key]]),
      tolerance = 1e-13, label = key
    )
  }
  for (key in names(json$columns)) {
    testthat::expect_equal(
      leaves(result$columns[[key]]), leaves(json$columns[[key]])
    )
  }
  testthat::expect_equal(
    lapply(result$groups, `[[`, "log_likelihood"),
    lapply(json$groups, `[[`, "log_likelihood")
  )
  for (key in intersect(lists, c(names(json), names(json$groups[[1]])))) {
    expect_same_links(result, json, key)
  }
  invisible(result)
}

chain_study <- function(nodes = 5, duration = 40) {
  ttcme_simulate(
    paste0("chain:", nodes),
    beta = 1, gamma = 0.5, epsilon = 0.1, duration = duration, step = 0.25
  )
}

# The doses are rounded, since write.csv() keeps only 15 digits for the command.
household_members <- function() {
  data.frame(
    house = rep(1:30, each = 3), person = c("ann", "bo", "cy"),
    age = factor(c("adult", "child", "infant")), dose = round(sin(1:90), 2)
  )
}

household_study <- function() {
  ttcme_simulate(
    "complete",
    nodes = household_members(), group = "house", beta = 0.03, gamma = 0.06,
    epsilon = 0.01, duration = 70, step = 7, missed = 0.1, first = 0.3
  )
}
