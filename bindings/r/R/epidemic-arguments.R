# Checks the arguments of the epidemic functions, and turns them into settings.

# Each is in the order of its enum in ttcme.h or ttcross.h.
rate_names <- c("beta", "gamma", "epsilon", "sigma", "omega")
hazard_names <- c("susceptibility", "infectivity", "recovery", "outside")
model_names <- c("sis", "si", "sir", "sirs", "seir", "seirs")
layout_names <- c("auto", "wide", "long", "individuals", "changes")
first_names <- c("uniform", "stationary", "prevalence")
shape_names <- c("empty", "complete", "chain", "ring")
start_names <- c("relaxed", "score")

column_arguments <- c("time", "node", "state", "group", "series")

enum_value <- function(name, names) match(name, names) - 1L

is_one_string <- function(x) is_scalar(x, is.character) && nzchar(x)

is_one_number <- function(x) is_scalar(x, is.numeric) && is.finite(x)

has_all_names <- function(x) {
  length(names(x)) == length(x) && !anyNA(names(x)) && all(nzchar(names(x)))
}

# A kind of argument says what it `needs`. Its `parse` gives the setting, or
# NULL for a value that will not do.
argument_kind <- function(needs, parse) list(needs = needs, parse = parse)

number_kind <- function(needs, holds) {
  argument_kind(needs, function(x) {
    if (is_one_number(x) && holds(x)) as.double(x)
  })
}

choice_kind <- function(choices) {
  argument_kind(
    paste("one of", toString(dQuote(choices, FALSE))),
    function(x) if (is_one_string(x) && x %in% choices) enum_value(x, choices)
  )
}

# Doubles hold every whole number up to 2^53.
is_whole_number <- function(x) are_whole(x, 0, 2^53)

parse_rate <- function(x) {
  if (identical(unname(x), NA) || identical(unname(x), NA_real_)) {
    NA_real_
  } else if (is_one_number(x) && x >= 0) {
    as.double(x)
  }
}

parse_accuracy <- function(x) {
  if (identical(x, "estimate")) {
    NA_real_
  } else if (is_one_number(x) && x > 0 && x <= 1) {
    as.double(x)
  }
}

parse_first <- function(x) {
  if (is_one_number(x) && x >= 0 && x <= 1) {
    list(kind = "prevalence", prevalence = as.double(x))
  } else if (is_one_string(x) && x %in% c("uniform", "stationary")) {
    list(kind = x, prevalence = 0)
  }
}

parse_span <- function(x) {
  if (inherits(x, "difftime")) x <- as.double(x, units = "days")
  if (is_one_number(x) && x > 0) as.double(x)
}

# The library takes a list as one string, with commas.
parse_list <- function(x) {
  if (is.atomic(x) && length(x) > 0 && !anyNA(x)) {
    paste(cell_text(x), collapse = ",")
  }
}

parse_column <- function(x) {
  if (is_one_string(x) || is_one_number(x)) cell_text(x)
}

parse_covariates <- function(x) {
  if (inherits(x, "formula")) {
    is_sum <- length(x) == 2 && all(all.names(x) %in% c("~", "+", all.vars(x)))
    x <- if (is_sum) all.vars(x)
  }
  if (is.character(x) && !anyNA(x) && all(nzchar(x))) {
    trimws(as.character(unlist(strsplit(as_utf8(x), ",", fixed = TRUE))))
  }
}

# A parser of vectors or lists that have names, and whose entries all hold.
named_parser <- function(holds) {
  function(x) {
    is_named <- (is.list(x) || is.numeric(x)) && has_all_names(x)
    if (is_named && all(vapply(x, holds, NA))) {
      stats::setNames(as.list(x), as_utf8(as.character(names(x))))
    }
  }
}

is_interval <- function(x) {
  is.numeric(x) && length(x) == 2 && all(is.finite(x)) && x[1] < x[2]
}

parse_path <- function(x) if (is_one_string(x)) path.expand(as.vector(x))

parse_table <- function(x) {
  if (is.data.frame(x) || is.matrix(x)) {
    as.data.frame(x, stringsAsFactors = FALSE)
  } else {
    parse_path(x)
  }
}

parse_links <- function(x) {
  if (inherits(x, "Matrix")) x <- as.matrix(x)
  if (is.matrix(x)) x else parse_table(x)
}

argument_kinds <- function() {
  kinds <- list()
  kinds[c("data", "nodes")] <-
    list(argument_kind("a data frame or a file's path", parse_table))
  kinds[c("network", "priors", "present", "absent", "truth", "start")] <- list(
    argument_kind("a shape, a path, a data frame or a matrix", parse_links)
  )
  kinds[rate_names] <- list(argument_kind("a number, at least 0", parse_rate))
  kinds[c("sensitivity", "specificity")] <- list(argument_kind(
    "a number above 0 and at most 1, or \"estimate\"", parse_accuracy
  ))
  kinds[hazard_names] <- list(argument_kind(
    "names of columns, or a formula such as ~ age + sex", parse_covariates
  ))
  kinds[c("time", "node", "group", "series", "weights")] <-
    list(argument_kind("one column's name or number", parse_column))
  kinds[c("state", "ignore")] <-
    list(argument_kind("names or numbers of columns", parse_list))
  kinds[c("infected", "susceptible", "missing", "away")] <-
    list(argument_kind("a vector of codes, with no NA", parse_list))
  kinds[c("duration", "step")] <-
    list(argument_kind("a number or a difftime above 0", parse_span))
  kinds[c("directed", "probabilities", "infected_chances", "quiet")] <- list(
    argument_kind("TRUE or FALSE", function(x) if (isTRUE(x) || isFALSE(x)) x)
  )
  kinds[c("prior", "transmission_prior")] <- list(
    number_kind("a number above 0, and at most 1", function(x) x > 0 && x <= 1)
  )
  kinds[c(
    "groups", "repeats", "sweeps", "max_evaluations", "chains",
    "effective_draws", "threads"
  )] <- list(number_kind(
    "a whole number above 0", function(x) is_whole_number(x) && x > 0
  ))
  c(kinds, list(
    seed = number_kind("a whole number, at least 0", is_whole_number),
    missed = number_kind("from 0 to below 1", function(x) x >= 0 && x < 1),
    temperature = number_kind("a number above 0", function(x) x > 0),
    model = choice_kind(model_names),
    layout = choice_kind(layout_names),
    date_order = choice_kind(c("auto", "dmy", "mdy", "ymd")),
    method = choice_kind(c("auto", "greedy", "maxvol")),
    solver = choice_kind(c("auto", "exact", "tt", "approx")),
    journal = argument_kind("a file's path", parse_path),
    first = argument_kind(
      "\"uniform\", \"stationary\" or a probability", parse_first
    ),
    effect = argument_kind(
      "named numbers, as in c(\"recovery:age\" = 0.4)",
      named_parser(is_one_number)
    ),
    parameter_prior = argument_kind(
      "named intervals, as in list(gamma = c(0.05, 0.5))",
      named_parser(is_interval)
    )
  ))
}

# The arguments that a command takes in its dots.
shared_arguments <- function(command) {
  c(
    "model", rate_names, "first", "sensitivity", "specificity", hazard_names,
    "effect", "nodes", "node", "group", "quiet",
    if (command != "infer") c("weights", "directed"),
    if (command != "simulate") {
      c(
        "time", "state", "series", "ignore", "layout", "date_order",
        "infected", "susceptible", "missing", "away", "threads"
      )
    }
  )
}

check_shared_names <- function(command, shared) {
  caller <- sprintf("ttcme_%s()", command)
  if (!has_all_names(shared)) {
    stop_argument(caller, " has an argument too many, or one without its name")
  }
  for (name in setdiff(names(shared), shared_arguments(command))) {
    remedy <- if (name %in% c("output", "report", "draws", "json")) {
      "only the command ttcme writes files, and here the result holds it all"
    } else {
      paste0("see ?ttcme_", command)
    }
    stop_argument(caller, " has no argument `", name, "`; ", remedy)
  }
  for (name in names(shared)[duplicated(names(shared))]) {
    stop_argument("`", name, "` is given twice")
  }
}

check_needed <- function(settings) {
  needed <- switch(settings$command,
    simulate = c("network", "duration", "step", "missed"),
    loglik = ,
    fit = c("data", "network"),
    "data"
  )
  for (name in needed[vapply(settings[needed], is.null, NA)]) {
    stop_argument("`", name, "` must not be NULL")
  }
}

# With a network the links are given, and without one they are sought. Some
# arguments serve only one case.
check_link_arguments <- function(settings) {
  given <- names(Filter(function(x) !is.null(x) && !isFALSE(x), settings))
  for_sought_links <- c("prior", "priors", "present", "absent", "truth")
  if (!is.null(settings$network)) {
    for (name in intersect(for_sought_links, given)) {
      stop_argument(
        "`", name, "` is for links that are sampled, but `network` fixes them"
      )
    }
  }
  if (is.null(settings$network) || !is.null(parse_shape(settings$network))) {
    for (name in intersect(c("weights", "directed"), given)) {
      stop_argument(
        "`", name, "` needs a `network` that is a file, a data frame or a ",
        "matrix"
      )
    }
  }
}

# The settings have an entry for every argument, which is NULL if that was not
# given. So `$` never matches `node` to `nodes`, or `prior` to `priors`.
epidemic_settings <- function(command, shared, own) {
  check_shared_names(command, shared)
  given <- list(
    model = "sis", layout = "auto", date_order = "auto", directed = FALSE,
    quiet = FALSE, threads = getOption("mc.cores", 1)
  )
  if ("seed" %in% names(own) && is.null(own$seed)) {
    own$seed <- sample.int(.Machine$integer.max, 1)
  }
  arguments <- Filter(Negate(is.null), c(shared, own))
  given[names(arguments)] <- arguments

  kinds <- argument_kinds()
  settings <- lapply(kinds, function(kind) NULL)
  for (name in names(given)) {
    setting <- kinds[[name]]$parse(given[[name]])
    if (is.null(setting)) {
      stop_argument("`", name, "` must be ", kinds[[name]]$needs)
    }
    settings[[name]] <- setting
  }
  settings$command <- command
  check_needed(settings)
  check_link_arguments(settings)
  settings
}
