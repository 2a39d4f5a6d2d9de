# The result of maximize() and minimize(), and its methods.

new_optimum <- function(found, space, maximum) {
  best <- frame_at(space, found$best$indices)
  value_name <- make.unique(c(space$names, "value"))[ncol(best) + 1]
  best[[value_name]] <- found$best$value
  structure(
    c(
      list(point = point_at(space, found$index)),
      found[c("value", "stop", "evaluations", "failures", "replayed")],
      list(best = best, history = list2DF(found$history), maximum = maximum)
    ),
    class = "ttcross_optimum"
  )
}

# Why a run stopped, by the name that the library gives the reason.
stop_sentences <- c(
  budget = "The budget is spent.",
  time = "The time is up.",
  target = "The target was reached.",
  exhausted = "Every point was evaluated, so the answer is exact.",
  stalled = "More work brought no improvement."
)

print_optimum_heading <- function(x, digits) {
  count <- function(n) format(n, big.mark = ",", scientific = FALSE)
  sentences <- c(
    paste0(
      if (x$maximum) "Largest" else "Smallest", " value found: ",
      format(x$value, digits = digits)
    ),
    paste0(
      "Evaluations: ", count(x$evaluations),
      if (x$failures > 0) paste0(", failed: ", count(x$failures)),
      if (x$replayed > 0) paste0(", from the journal: ", count(x$replayed))
    ),
    stop_sentences[names(stop_sentences) == x$stop]
  )
  writeLines(sentences)
}

print.ttcross_optimum <- function(x, digits = getOption("digits"), ...) {
  print_optimum_heading(x, digits)
  cat("\nPoint:\n")
  if (is.list(x$point)) {
    print(vapply(x$point, format_value, character(1)), quote = FALSE)
  } else {
    print(x$point)
  }
  invisible(x)
}

summary.ttcross_optimum <- function(object, ...) {
  structure(unclass(object), class = "summary.ttcross_optimum")
}

print.summary.ttcross_optimum <- function(x, digits = getOption("digits"),
                                          ...) {
  print_optimum_heading(x, digits)
  if (nrow(x$history) > 0) {
    last <- x$history$evaluation[nrow(x$history)]
    writeLines(sprintf("The last improvement came at evaluation %.0f.", last))
  }
  cat("\nBest points:\n")
  best <- x$best
  for (k in which(vapply(best, is.list, logical(1)))) {
    best[[k]] <- vapply(best[[k]], format_value, character(1))
  }
  print(best, digits = digits)
  invisible(x)
}

coef.ttcross_optimum <- function(object, ...) {
  point <- object$point
  is_number <- function(value) is.numeric(value) && length(value) == 1
  if (all(vapply(point, is_number, logical(1)))) unlist(point) else point
}

plot.ttcross_optimum <- function(x, type = "s", xlab = "Evaluations",
                                 ylab = "Best value so far", ...) {
  evaluations <- c(x$history$evaluation, x$evaluations)
  values <- c(x$history$value, x$value)
  if (!any(is.finite(values))) {
    stop_argument("the run found no finite value to plot")
  }
  graphics::plot(evaluations, values,
    type = type, xlab = xlab, ylab = ylab, ...
  )
  invisible(x)
}
