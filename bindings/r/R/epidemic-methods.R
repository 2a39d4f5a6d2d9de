# The methods that take numbers from an epidemic result, and print it.

# The level of the library's intervals.
interval_level <- 0.95

most_printed_links <- 20

# The rows of the parameters that were estimated.
estimated_parameters <- function(result) {
  table <- result$quantities
  table[!table$given & table$kind != "derived", ]
}

coef.ttcme_result <- function(object, ...) {
  table <- estimated_parameters(object)
  stats::setNames(table$value, rownames(table))
}

# `parm` has names of any quantities, or places in coef().
interval_names <- function(object, parm) {
  names <- if (is.numeric(parm)) names(stats::coef(object))[parm] else parm
  known <- names(object$intervals)
  if (!is.character(names) || !all(names %in% known)) {
    stop_argument("`parm` must be among the estimates: ", toString(known))
  }
  names
}

confint.ttcme_result <- function(object, parm, level = 0.95, ...) {
  if (!is_one_number(level) || level <= 0 || level >= 1) {
    stop_argument("`level` must be a number between 0 and 1")
  }
  if (missing(parm)) {
    parm <- seq_along(stats::coef(object))
  }
  names <- interval_names(object, parm)
  tails <- (1 + c(-level, level)) / 2
  if (isTRUE(all.equal(level, interval_level))) {
    ends <- vapply(object$intervals[names], identity, tails)
  } else if (inherits(object, "ttcme_sample")) {
    ends <- vapply(names, function(name) {
      draws <- as.double(object$draws[[name]])
      stats::quantile(draws, tails, names = FALSE, na.rm = TRUE)
    }, tails)
  } else {
    stop_argument(
      "a fit has intervals at the `level` 0.95 only, since they are not all ",
      "multiples of a standard error; ttcme_sample() gives any level"
    )
  }
  headers <- paste(format(100 * tails, trim = TRUE, digits = 3), "%")
  matrix(ends, ncol = 2, byrow = TRUE, dimnames = list(names, headers))
}

nobs.ttcme_result <- function(object, ...) object$nobs

# A fit's degrees of freedom are those of the library's AIC, which leaves out
# what the data cannot identify. A search over networks has no such count.
logLik.ttcme_result <- function(object, ...) {
  if (inherits(object, "ttcme_sample")) {
    stop_argument("a sample has no log-likelihood; use ttcme_fit()")
  }
  df <- switch(class(object)[1],
    ttcme_loglik = 0,
    ttcme_fit = if (is.finite(object$aic)) {
      round(object$aic / 2 + object$log_likelihood)
    } else {
      length(stats::coef(object))
    },
    NA_real_
  )
  structure(
    object$log_likelihood,
    df = df, nobs = object$nobs, class = "logLik"
  )
}

summary.ttcme_result <- function(object, ...) {
  table <- object$quantities[!object$quantities$given, ]
  columns <- c(
    Estimate = "value", "Std. Error" = "error", "2.5 %" = "low",
    "97.5 %" = "high"
  )
  if (inherits(object, "ttcme_sample")) {
    columns <- c(columns, "R-hat" = "rhat", ESS = "effective_draws")
  }
  coefficients <- as.matrix(table[columns])
  colnames(coefficients) <- names(columns)
  ratios <- exp(coefficients[table$kind == "effect", c(1, 3, 4), drop = FALSE])
  structure(
    list(coefficients = coefficients, hazard_ratios = ratios, result = object),
    class = "summary.ttcme_result"
  )
}

print_wrapped <- function(...) {
  writeLines(strwrap(paste0(...), exdent = 2))
}

# Each number gets its own digits, since rates and durations differ so in size.
print_numbers <- function(title, numbers, digits) {
  if (length(numbers) > 0) {
    cat("\n", title, ":\n", sep = "")
    numbers[] <- vapply(numbers, format, "", digits = digits)
    print(numbers, quote = FALSE, right = TRUE)
  }
}

print_heading <- function(x) {
  what <- switch(class(x)[1],
    ttcme_loglik = "Log-likelihood",
    ttcme_fit = "Fit",
    ttcme_infer = "Likeliest network",
    ttcme_sample = "Posterior"
  )
  print_wrapped(
    what, " of an ", toupper(x$model), " model: ", x$columns$node_count,
    " nodes",
    if (length(x$groups) > 1) paste(" in", length(x$groups), "groups"),
    ", ", x$nobs, " observations"
  )
  roles <- c(column_arguments, "covariates", "ignored")
  columns <- Filter(length, x$columns[roles])
  headers <- vapply(columns, toString, "", width = 60)
  print_wrapped(
    "Layout: ", paste(
      c(x$columns$layout, paste(names(columns), "=", headers, recycle0 = TRUE)),
      collapse = "; "
    )
  )
}

print_links <- function(x, digits) {
  links <- x[["links"]]
  if (is.null(links)) {
    return()
  }
  cat("\nLinks: ", nrow(links), "\n", sep = "")
  if (nrow(links) > 0) {
    shown <- utils::head(links, most_printed_links)
    print(shown, digits = digits, row.names = FALSE)
  }
  if (nrow(links) > most_printed_links) {
    cat("... and", nrow(links) - most_printed_links, "more in $links\n")
  }
}

print_findings <- function(x, digits) {
  two_places <- function(value) if (!is.null(value)) sprintf("%.2f", value)
  p_value <- x$no_transmission$p_value
  chance <- x$transmission_probability
  findings <- c(
    "Log-likelihood" = two_places(x$log_likelihood),
    "AIC" = two_places(x$aic),
    "Solver" = x$solver,
    "Test of no transmission" = if (!is.null(p_value)) {
      format.pval(p_value, digits = 2, eps = 1e-10)
    },
    "Probability of transmission" = if (isTRUE(chance >= 0)) {
      format(chance, digits = digits)
    },
    "Wrong links" = x$wrong_links,
    "Stop" = x$stop
  )
  cat("\n", paste0(names(findings), ": ", findings, "\n"), sep = "")
  for (note in in_terms_of_r(x$notes)) {
    cat("\n")
    print_wrapped(note)
  }
}

# A perfect test goes without saying.
given_parameters <- function(result) {
  table <- result$quantities
  is_perfect <- table$kind == "test" & table$value == 1
  table <- table[table$given & table$kind != "derived" & !is_perfect, ]
  stats::setNames(table$value, rownames(table))
}

print.ttcme_result <- function(x, digits = 4, ...) {
  print_heading(x)
  print_numbers("Given", given_parameters(x), digits)
  print_numbers("Estimates", stats::coef(x), digits)
  print_links(x, digits)
  print_findings(x, digits)
  invisible(x)
}

print.summary.ttcme_result <- function(x, digits = 3, ...) {
  print_heading(x$result)
  print_numbers("Given", given_parameters(x$result), digits)
  print_numbers("Estimates", x$coefficients, digits)
  print_numbers("Hazard ratios", x$hazard_ratios, digits)
  print_links(x$result, digits)
  print_findings(x$result, digits)
  invisible(x)
}
