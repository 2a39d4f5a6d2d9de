# Plots an epidemic result: its estimates, its links or its traces.

most_plotted_links <- 40
most_plotted_traces <- 12

# Widens the left margin for labels.
make_room_for <- function(labels) {
  margins <- graphics::par("mai")
  widest <- max(graphics::strwidth(labels, "inches")) + 0.4
  margins[2] <- min(widest, graphics::par("fin")[1] / 2)
  graphics::par(mai = margins)
}

# Draws a point for each label, from the top down. The caller's `extra`
# arguments of plot() replace the `defaults`.
plot_rows <- function(values, labels, defaults, extra) {
  rows <- rev(seq_along(values))
  defaults <- c(defaults, list(
    x = values, y = rows, ylim = c(0.5, length(rows) + 0.5), yaxt = "n",
    ylab = "", pch = 19
  ))
  do.call(graphics::plot, utils::modifyList(defaults, extra))
  graphics::axis(2, rows, labels, las = 1, tick = FALSE)
  rows
}

# The axis is logarithmic. An interval that is open runs to the edge.
plot_forest <- function(table, title, extra) {
  numbers <- unlist(table[c("value", "low", "high")])
  numbers <- c(numbers[is.finite(numbers) & numbers > 0], table$reference)
  limits <- if (length(numbers) > 0) range(numbers) else c(0.1, 10)
  values <- ifelse(table$value > 0, table$value, NA)
  rows <- plot_rows(values, rownames(table), list(
    xlim = limits, log = "x", xlab = paste(title, "with 95% interval")
  ), extra)
  edges <- graphics::grconvertX(0:1, "npc")
  graphics::segments(
    pmax(table$low, edges[1]), rows, pmin(table$high, edges[2]), rows
  )
  graphics::abline(v = table$reference[1], lty = 2)
}

plot_estimates <- function(x, extra) {
  table <- estimated_parameters(x)
  table <- table[!is.na(table$value), ]
  if (nrow(table) == 0) {
    stop_argument("the result has no estimates to plot")
  }
  panels <- split(table, factor(table$kind, quantity_kinds), drop = TRUE)
  if (!is.null(panels$effect)) {
    ends <- c("value", "low", "high")
    panels$effect[ends] <- exp(panels$effect[ends])
    panels$effect$reference <- 1
  }
  if (length(panels) > 1) {
    layout <- graphics::par(mfrow = c(length(panels), 1))
    on.exit(graphics::par(layout))
    graphics::par(mar = c(4, 4, 2, 1))
  }
  make_room_for(rownames(table))
  titles <- c(rate = "Rate", test = "Accuracy", effect = "Hazard ratio")
  for (kind in names(panels)) {
    plot_forest(panels[[kind]], titles[[kind]], extra)
  }
}

plot_links <- function(x, extra) {
  pairs <- x$link_probabilities
  if (NROW(pairs) == 0) {
    stop_argument(
      "the result has no probabilities of links; they come from ttcme_infer() ",
      "with `probabilities = TRUE`, or ttcme_sample() with no `network`"
    )
  }
  total <- nrow(pairs)
  pairs <- utils::head(pairs[order(-pairs$probability), ], most_plotted_links)
  labels <- paste(pairs$source, "-", pairs$target)
  if (!is.null(pairs$group)) {
    labels <- paste0(pairs$group, ": ", labels)
  }
  make_room_for(labels)
  rows <- plot_rows(pairs$probability, rep("", nrow(pairs)), list(
    xlim = 0:1, xlab = "Probability of a link",
    sub = if (total > nrow(pairs)) paste("The likeliest", nrow(pairs), "pairs")
  ), extra)
  # axis() would drop labels that are close together.
  room <- graphics::par("pin")[2] / length(rows) / graphics::par("csi")
  graphics::mtext(labels, 2, line = 0.5, at = rows, las = 1, cex = min(1, room))
  graphics::segments(0, rows, pairs$probability, rows)
  graphics::abline(v = 0.5, lty = 2)
}

plot_traces <- function(x, extra) {
  draws <- Filter(function(values) any(is.finite(values)), x$draws[-(1:3)])
  if (length(draws) == 0) {
    stop_argument("the result has no draws; they come from ttcme_sample()")
  }
  draws <- draws[seq_len(min(length(draws), most_plotted_traces))]
  columns <- if (length(draws) > 3) 2 else 1
  layout <- graphics::par(mfrow = c(ceiling(length(draws) / columns), columns))
  on.exit(graphics::par(layout))
  graphics::par(mar = c(3, 3, 1, 1), mgp = c(1.8, 0.6, 0))
  for (name in names(draws)) {
    chains <- matrix(draws[[name]], ncol = max(x$draws$.chain))
    defaults <- list(type = "l", lty = 1, xlab = "Draw", ylab = name)
    arguments <- c(list(chains), utils::modifyList(defaults, extra))
    do.call(graphics::matplot, arguments)
  }
}

plot.ttcme_result <- function(x, which = NULL, ...) {
  plots <- list(
    estimates = plot_estimates, links = plot_links, traces = plot_traces
  )
  if (is.null(which)) {
    which <- if (NROW(x$link_probabilities) > 0) {
      "links"
    } else if (inherits(x, "ttcme_sample")) {
      "traces"
    } else {
      "estimates"
    }
  }
  if (!is_one_string(which) || !which %in% names(plots)) {
    stop_argument("`which` must be \"estimates\", \"links\" or \"traces\"")
  }
  before <- graphics::par("cex", "mar", "mgp")
  on.exit(graphics::par(before))
  plots[[which]](x, list(...))
  invisible(x)
}
