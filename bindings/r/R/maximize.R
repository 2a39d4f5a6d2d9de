# maximize() and minimize(): makes the request that src/search.c runs.

# The two functions differ only in `maximum`.
optimizer <- function(maximum) {
  force(maximum)
  function(f, space, budget = NULL, ..., feasible = NULL, linear = NULL,
           conditions = NULL, permutations = NULL, unordered = NULL,
           start = NULL, known = NULL, target = NULL, max_seconds = NULL,
           seed = 0, noisy = FALSE, vectorized = FALSE,
           batch_size = if (vectorized) 32 else 1, best_count = 10,
           journal = NULL, label = NULL) {
    refuse_abbreviations(sys.call(), parent.frame())
    f <- match.fun(f)
    space <- as_space(space)
    require_flag(vectorized, "vectorized")
    if (!is.null(budget) && !identical(budget, Inf)) {
      require_whole(budget, "budget", 1)
    }
    if (is.null(seed)) {
      seed <- sample.int(.Machine$integer.max, 1)
    }
    optional_string(journal, "journal")
    settings <- list(
      objective = index_objective(space, function(x) f(x, ...), vectorized),
      maximum = maximum,
      vectorized = vectorized,
      budget = budget,
      target = optional_number(target, "target"),
      max_seconds = optional_number(max_seconds, "max_seconds"),
      seed = require_whole(seed, "seed", 0),
      noisy = require_flag(noisy, "noisy"),
      batch_size = require_whole(batch_size, "batch_size", 1, 1e6),
      best_count = require_whole(best_count, "best_count", 1, 1e6),
      journal = if (!is.null(journal)) path.expand(journal),
      label = optional_string(label, "label"),
      start = start_indices(space, start)
    )
    request <- c(
      settings,
      known_request(space, known),
      space_request(
        space, feasible, linear, conditions, permutations, unordered
      )
    )
    new_optimum(run_search(request, space), space, maximum)
  }
}

maximize <- optimizer(maximum = TRUE)
minimize <- optimizer(maximum = FALSE)

# Other errors, such as those of `f`, pass through as they are.
run_search <- function(request, space) {
  withCallingHandlers(
    .Call(C_run_search, request),
    ttcross_error = function(error) {
      reworded <- in_terms_of_space(error$message, space)
      if (!identical(reworded, error$message)) {
        error$message <- reworded
        stop(error)
      }
    }
  )
}

# The library counts from 0, and its values and sums are those of the indices.
# So its variables get their names, and its other numbers are left out.
in_terms_of_space <- function(text, space) {
  text <- sub("repeats the value [0-9]+$", "repeats a value", text)
  text <- sub(
    "linear constraint [0-9]+( cannot be met)?(: its sum .*)?",
    "a linear constraint\\1", text
  )
  text <- sub("with ttc_options_add_start()", "as `start`", text, fixed = TRUE)
  variables <- gregexpr("\\bvariable [0-9]+", text, perl = TRUE)
  regmatches(text, variables) <- lapply(
    regmatches(text, variables), function(words) {
      places <- as.double(sub("variable ", "", words, fixed = TRUE)) + 1
      sprintf("`%s`", space$names[places])
    }
  )
  text
}

# The library's objective. src/search.c relies on it to give exactly one double
# for each point.
index_objective <- function(space, f, vectorized) {
  decode <- if (vectorized) batch_at else point_at
  function(indices) {
    values <- f(decode(space, indices))
    count <- length(indices) %/% length(space$sizes)
    numbers <- if (is.numeric(values) || is.logical(values)) as.double(values)
    if (!is.double(numbers) || length(unclass(numbers)) != count) {
      stop_argument(
        "`f` must return one number",
        if (vectorized) paste(" for each of its", count, "rows"),
        ", not ", describe_answer(values)
      )
    }
    numbers
  }
}

# R would take an argument `b` that is meant for f as short for `budget`.
refuse_abbreviations <- function(call, caller) {
  as_written <- match.call(function(...) NULL, call, envir = caller)
  given <- as.character(names(as_written))
  for (name in setdiff(c("space", "budget"), given)) {
    short <- given[given != "" & startsWith(name, given)]
    if (length(short) > 0) {
      stop_argument(
        "`", short[1], "` would be taken for `", name, "`; give `", name,
        "` by its full name"
      )
    }
  }
}

start_indices <- function(space, start) {
  if (is.null(start)) {
    return(NULL)
  }
  is_list_of_points <- is.list(start) && is.null(names(start)) &&
    all(lengths(start) == length(space$sizes))
  unlist(lapply(if (is_list_of_points) start else list(start), function(each) {
    find_points(space, as_columns(each), "start")
  }))
}

known_request <- function(space, known) {
  if (is.null(known)) {
    return(NULL)
  }
  columns <- as_columns(known)
  if (length(columns) != length(space$sizes) + 1) {
    stop_argument(
      "`known` must have a column for each variable, and one for the values"
    )
  }
  # The values are in the one column that is not a variable's, or else the last.
  at <- which(!names(columns) %in% space$names)
  if (length(at) != 1) {
    at <- match("value", names(columns), nomatch = length(columns))
  }
  values <- unlist(columns[[at]])
  if (!(is.numeric(values) || is.logical(values)) ||
    length(values) != length(columns[[at]])) {
    stop_argument("`known` must be a data frame or matrix with numeric values")
  }
  list(
    known_points = find_points(space, columns[-at], "known"),
    known_values = as.double(values)
  )
}
