# Simulates a study, and lays it out as the command's CSV is.

# By ttcme_state.
state_letters <- c("S", "I", "E", "R")
missing_cell <- -1L
negative_cell <- 4L

# The nodes are those of `nodes`, or else of `network`.
load_population <- function(analysis, settings) {
  named <- parse_shape(settings$network)
  if (!is.null(settings$nodes)) {
    path <- table_path(analysis, settings, "nodes")
    .Call(C_data_read_members, analysis, path)
  } else if (length(unlist(settings[hazard_names])) > 0) {
    stop_argument("ttcme_simulate() needs `nodes` for the covariates' values")
  } else if (is.null(named)) {
    path <- table_path(analysis, settings, "network")
    .Call(C_data_read_network_nodes, analysis, path)
  } else if (isTRUE(named$nodes > 0 && is_whole_number(named$nodes))) {
    .Call(C_data_create, analysis, named$nodes)
  } else {
    stop_argument(
      "ttcme_simulate() needs the number of nodes, as in \"chain:9\", or ",
      "`nodes`"
    )
  }
}

repeat_groups <- function(analysis, groups) {
  own <- length(.Call(C_describe_data, analysis)$groups)
  if (own > 1 && groups != own) {
    stop_argument(
      "`groups` is ", groups, ", but the nodes are in ", own,
      " groups; leave it out"
    )
  }
  .Call(C_data_repeat_group, analysis, groups)
}

# The number of each cell's node.
cell_nodes <- function(data, snapshots) {
  widths <- data$sizes[snapshots$group]
  before <- cumsum(data$sizes) - data$sizes
  rep(before[snapshots$group], widths) + sequence(widths)
}

# The group, series, time and node of each cell.
cell_places <- function(data, snapshots) {
  widths <- data$sizes[snapshots$group]
  data.frame(
    group = rep(data$groups[snapshots$group], widths),
    series = rep(snapshots$series, widths),
    time = rep(snapshots$time, widths),
    node = data$nodes[cell_nodes(data, snapshots)]
  )
}

# Tests become 0 and 1, and states letters.
cell_values <- function(cells) {
  cells[cells == missing_cell] <- NA
  if (any(cells < negative_cell, na.rm = TRUE)) {
    state_letters[cells + 1L]
  } else {
    cells - negative_cell
  }
}

# Groups make it long, since their nodes may differ. Its columns keep the names
# that arguments gave them, so that the same arguments read it back.
study_frame <- function(data, snapshots, settings) {
  values <- cell_values(snapshots$cells)
  is_long <- length(data$groups) > 1 || !is.null(settings$groups) ||
    !is.null(settings$group)
  if (is_long) {
    frame <- cbind(cell_places(data, snapshots), state = values)
    names(frame)[c(1, 4)] <-
      c(c(settings$group, "group")[1], c(settings$node, "node")[1])
  } else {
    rows <- matrix(values, ncol = length(data$nodes), byrow = TRUE)
    frame <- data.frame(snapshots[c("series", "time")], rows)
    names(frame)[-(1:2)] <- data$nodes
  }
  if (is.null(settings$repeats)) {
    frame[[if (is_long) 2 else 1]] <- NULL
  }
  frame
}

simulate_study <- function(analysis, settings) {
  settings <- load_model_and_format(analysis, settings)
  load_population(analysis, settings)
  if (!is.null(settings$groups)) {
    repeat_groups(analysis, settings$groups)
  }
  load_node_covariates(analysis, settings)
  load_other_network(analysis, settings, "network")
  .Call(C_analysis_simulate, analysis, c(
    settings[c("duration", "step", "missed", "seed")],
    repeats = c(settings$repeats, 1)[1],
    tested = !is.null(settings$sensitivity) || !is.null(settings$specificity)
  ))
  study_frame(
    .Call(C_describe_data, analysis), .Call(C_describe_snapshots, analysis),
    settings
  )
}
