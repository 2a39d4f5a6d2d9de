# Builds the result of an epidemic function, with the keys of the command's
# JSON.

# In the order of ttcme_quantity_kind, ttcme_statistic and ttcme_role.
quantity_kinds <- c("rate", "test", "effect", "derived")
statistic_names <- c("value", "error", "low", "high", "rhat", "effective_draws")
role_names <- c(
  "time", "node", "state", "group", "series", "covariates", "nodes", "times",
  "ignored"
)

most_named_nodes <- 10

# A sample may have millions of pairs, so it leaves out the less probable.
least_sampled_probability <- 0.001

given_quantities <- function(settings) {
  rates <- names(given_rates(settings))
  tests <- c("sensitivity", "specificity")
  c(
    rates, names(settings$effect), if ("gamma" %in% rates) "duration",
    tests[!is.na(vapply(tests, accuracy_of, 0, settings = settings))]
  )
}

quantity_frame <- function(quantities, settings) {
  names <- vapply(quantities, `[[`, "", "name")
  statistics <- do.call(rbind, lapply(quantities, `[[`, "statistics"))
  statistics[is.nan(statistics)] <- NA
  colnames(statistics) <- statistic_names
  data.frame(
    kind = quantity_kinds[vapply(quantities, `[[`, 0L, "kind") + 1],
    given = names %in% given_quantities(settings),
    statistics,
    row.names = names
  )
}

quantity_keys <- function(table, is_sample) {
  by_name <- function(values, rows) {
    stats::setNames(as.list(values), rownames(table))[rows]
  }
  is_effect <- table$kind == "effect"
  is_sought <- !table$given
  singles <- by_name(table$value, table$kind %in% c("test", "derived"))
  names(singles)[names(singles) == "links"] <- "expected_links"
  keys <- c(singles, list(
    rates = by_name(table$value, table$kind == "rate"),
    effects = by_name(table$value, is_effect),
    hazard_ratios = by_name(exp(table$value), is_effect),
    intervals = by_name(Map(c, table$low, table$high), is_sought)
  ))
  if (is_sample) {
    keys$rhat <- by_name(table$rhat, is_sought)
    keys$effective_draws <- by_name(table$effective_draws, is_sought)
  } else {
    keys$standard_errors <-
      by_name(table$error, is_sought & table$kind != "derived")
  }
  keys
}

column_keys <- function(data, factors) {
  headers <- data$columns
  is_indicator <- headers %in% names(factors)
  headers[is_indicator] <- factors[headers[is_indicator]]
  roles <- factor(role_names[data$roles + 1], role_names)
  keys <- lapply(split(headers, roles), unique)
  singles <- c("time", "node", "group", "series")
  keys[singles] <- lapply(keys[singles], function(x) if (length(x)) x[1])
  keys$nodes <- utils::head(data$nodes, most_named_nodes)
  keys$node_count <- length(data$nodes)
  c(list(layout = layout_names[data$layout + 1]), keys)
}

# `links` has the numbers of the nodes at each `source` and `target`.
link_frame <- function(links, data, is_grouped) {
  frame <- data.frame(
    group = rep(data$groups, data$sizes)[links$source],
    source = data$nodes[links$source],
    target = data$nodes[links$target]
  )
  frame$probability <- links$probability
  if (is_grouped) frame else frame[-1]
}

links_without <- function(links, others) {
  is_kept <- !link_keys(links) %in% link_keys(others)
  list(source = links$source[is_kept], target = links$target[is_kept])
}

link_result <- function(analysis, settings, data, found, truth) {
  keys <- list(links = found)
  is_sample <- settings$command == "sample"
  if (is_sample || isTRUE(settings$probabilities)) {
    least <- if (is_sample) least_sampled_probability else 0
    pairs <- .Call(C_describe_probabilities, analysis, least)
    keys$links$probability <-
      pairs$probability[match(link_keys(found), link_keys(pairs))]
    keys$link_probabilities <- pairs
  }
  if (!is.null(truth)) {
    keys$missed_links <- links_without(truth, found)
    keys$false_links <- links_without(found, truth)
  }
  keys <- lapply(keys, link_frame, data, !is.null(settings$group))
  if (!is.null(truth)) {
    keys$wrong_links <- nrow(keys$missed_links) + nrow(keys$false_links)
  }
  keys
}

# The first three columns have the names that the package posterior reserves.
draw_frame <- function(raw) {
  draws <- lapply(raw$quantities, `[[`, "draws")
  names(draws) <- vapply(raw$quantities, `[[`, "", "name")
  count <- raw$numbers$draws
  chains <- raw$numbers$chains
  list2DF(c(
    list(
      .chain = rep(seq_len(chains), each = count),
      .iteration = rep(seq_len(count), chains),
      .draw = seq_len(chains * count)
    ),
    Filter(Negate(is.null), draws)
  ))
}

chance_frame <- function(data, snapshots, is_grouped) {
  frame <- cbind(cell_places(data, snapshots), probability = snapshots$chances)
  if (data$dated && all(frame$time == floor(frame$time))) {
    frame$time <- .Date(frame$time)
  } else if (data$dated) {
    frame$time <- .POSIXct(round(frame$time * 86400, 3), tz = "UTC")
  }
  frame[c(is_grouped, any(frame$series > 1), TRUE, TRUE, TRUE)]
}

# The likelihood is conditional on the first snapshot of each series.
count_observations <- function(data, snapshots) {
  is_later <- c(FALSE, diff(snapshots$group) == 0 & diff(snapshots$series) == 0)
  sum(snapshots$cells >= 0 & rep(is_later, data$sizes[snapshots$group]))
}

# The keys that only some commands have.
command_keys <- function(raw, command) {
  numbers <- raw$numbers
  keys <- list()
  if (command != "sample") {
    keys <- c(numbers["log_likelihood"], raw["solver"])
  }
  if (command == "fit") {
    keys$aic <- numbers$aic
  }
  if (command == "fit" && !is.na(numbers$p_value)) {
    keys$no_transmission <- list(
      log_likelihood = numbers$null_log_likelihood, p_value = numbers$p_value
    )
  }
  if (command == "sample" || !is.na(numbers$transmission_probability)) {
    keys$transmission_probability <- numbers$transmission_probability
  }
  c(keys, switch(command,
    infer = list(evaluations = numbers$evaluations, stop = raw$stop),
    sample = list(stop = raw$stop, draws = draw_frame(raw))
  ))
}

epidemic_result <- function(analysis, settings, data, truth, seconds) {
  raw <- .Call(C_describe_result, analysis)
  snapshots <- .Call(C_describe_snapshots, analysis)
  is_sample <- settings$command == "sample"
  is_grouped <- !is.null(settings$group)
  quantities <- quantity_frame(raw$quantities, settings)
  result <- c(
    command_keys(raw, settings$command),
    quantity_keys(quantities, is_sample),
    list(
      model = model_names[settings$model + 1], seconds = seconds,
      columns = column_keys(data, settings$factors), notes = raw$notes,
      quantities = quantities, nobs = count_observations(data, snapshots)
    )
  )
  if (is_grouped) {
    names(raw$groups) <- data$groups
    result$groups <- lapply(raw$groups, function(x) {
      if (is_sample) list() else list(log_likelihood = x)
    })
  }
  if (is.null(settings$network)) {
    links <- link_result(analysis, settings, data, raw$network, truth)
    result <- c(result, links)
  }
  if (isTRUE(settings$infected_chances)) {
    result$infected_chances <- chance_frame(data, snapshots, is_grouped)
  }
  class(result) <- c(paste0("ttcme_", settings$command), "ttcme_result")
  result
}
