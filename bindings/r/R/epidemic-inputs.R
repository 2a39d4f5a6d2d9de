# Passes the settings to an analysis: its model, format, networks and options.

given_rates <- function(settings) {
  rates <- unlist(settings[rate_names])
  rates[!is.na(rates)]
}

# 1 for a perfect test, and NA for one that is to be estimated.
accuracy_of <- function(settings, name) c(settings[[name]], 1)[1]

load_model <- function(analysis, settings) {
  .Call(C_model_create, analysis, settings$model)
  rates <- given_rates(settings)
  for (name in names(rates)) {
    rate <- enum_value(name, rate_names)
    .Call(C_model_set_rate, analysis, rate, rates[[name]])
  }
  .Call(
    C_model_set_test, analysis, accuracy_of(settings, "sensitivity"),
    accuracy_of(settings, "specificity")
  )
  for (name in hazard_names) {
    hazard <- enum_value(name, hazard_names)
    for (covariate in settings[[name]]) {
      .Call(C_model_add_covariate, analysis, hazard, covariate)
    }
  }
  for (name in names(settings$effect)) {
    .Call(C_model_set_effect, analysis, name, settings$effect[[name]])
  }
  if (!is.null(settings$first)) {
    first <- enum_value(settings$first$kind, first_names)
    .Call(C_model_set_first, analysis, first, settings$first$prevalence)
  }
}

# Returns the settings that the model was made from, with factors expanded.
load_model_and_format <- function(analysis, settings) {
  settings <- expand_factors(settings)
  load_model(analysis, settings)
  .Call(C_format_create, analysis, settings)
  settings
}

# The path by which the library reads an argument. A data frame or a matrix
# becomes a text in memory, which messages call by the argument's name.
table_path <- function(analysis, settings, argument) {
  table <- settings[[argument]]
  if (is.data.frame(table)) {
    columns <- frame_columns(table, argument)
  } else if (is.matrix(table)) {
    columns <- matrix_columns(table, argument)
  } else {
    return(table)
  }
  name <- paste0(if (is.matrix(table)) "the matrix ", "`", argument, "`")
  .Call(C_format_add_text, analysis, name, csv_bytes(columns))
  name
}

load_node_covariates <- function(analysis, settings) {
  if (!is.null(settings$nodes)) {
    path <- table_path(analysis, settings, "nodes")
    .Call(C_data_read_covariates, analysis, path)
  }
}

# "chain:9" has a shape and 9 nodes, and "chain" has NA nodes. Whatever is not a
# shape gives NULL.
parse_shape <- function(links) {
  pattern <- sprintf("^(%s)(:[0-9]*)?$", paste(shape_names, collapse = "|"))
  if (is.matrix(links) || !is_one_string(links) || !grepl(pattern, links)) {
    return(NULL)
  }
  parts <- strsplit(links, ":", fixed = TRUE)[[1]]
  list(shape = enum_value(parts[1], shape_names), nodes = as.double(parts[2]))
}

# Makes an argument the analysis' network.
load_network <- function(analysis, settings, argument) {
  named <- parse_shape(settings[[argument]])
  if (is.null(named)) {
    path <- table_path(analysis, settings, argument)
    return(.Call(C_network_read, analysis, path))
  }
  sizes <- .Call(C_describe_data, analysis)$sizes
  for (size in sizes[which(sizes != named$nodes)]) {
    stop_argument(
      "`", argument, "` is ", settings[[argument]], ", but the data have ",
      size, " nodes"
    )
  }
  .Call(C_network_create_shape, analysis, named$shape)
}

# The same for a network whose notes no result repeats. It returns the links, or
# NULL if the argument was not given.
load_other_network <- function(analysis, settings, argument) {
  if (is.null(settings[[argument]])) {
    return(NULL)
  }
  load_network(analysis, settings, argument)
  links <- .Call(C_describe_network, analysis)
  signal_notes(links$notes, settings$quiet)
  links
}

link_keys <- function(links) paste(links$source, links$target)

load_known_links <- function(analysis, settings) {
  absent <- load_other_network(analysis, settings, "absent")
  if (!is.null(absent)) {
    .Call(C_options_set_link_priors, analysis, 0)
  }
  present <- load_other_network(analysis, settings, "present")
  if (!is.null(present)) {
    .Call(C_options_set_link_priors, analysis, 1)
  }
  for (link in which(link_keys(present) %in% link_keys(absent))) {
    nodes <- .Call(C_describe_data, analysis)$nodes
    stop_argument(
      "the link ", nodes[present$source[link]], " -- ",
      nodes[present$target[link]], " is both `present` and `absent`"
    )
  }
}

load_options <- function(analysis, settings) {
  start <- settings$start
  if (is_one_string(start) && start %in% start_names) {
    settings$start <- enum_value(start, start_names)
  } else if (!is.null(load_other_network(analysis, settings, "start"))) {
    .Call(C_options_set_start_network, analysis)
    settings["start"] <- list(NULL)
  }
  .Call(C_options_set, analysis, settings)
  for (name in names(settings$parameter_prior)) {
    ends <- settings$parameter_prior[[name]]
    .Call(C_options_set_parameter_prior, analysis, name, ends[1], ends[2])
  }
  # The last prior of a pair holds, so the known links come after the table.
  if (!is.null(settings$priors)) {
    path <- table_path(analysis, settings, "priors")
    .Call(C_options_read_priors, analysis, path)
  }
  load_known_links(analysis, settings)
}
