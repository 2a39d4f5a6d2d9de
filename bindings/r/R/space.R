# Translates between the user's points and the library's indices, which start
# at 0. The indices of several points are the columns of a matrix.

# A space has `sizes`, `names` and, unless it was given by sizes, `values`.
# `named` says whether the names are the user's own.
as_space <- function(space) {
  if (length(space) == 0) {
    stop_argument("`space` must have at least one variable")
  }
  named <- has_distinct_names(space)
  if (is.list(space)) {
    if (!named) {
      stop_argument("each variable of a list `space` needs a name of its own")
    }
    values <- Map(variable_values, space, names(space))
    sizes <- lengths(values, use.names = FALSE)
  } else if (are_whole(space, 1, .Machine$integer.max)) {
    values <- NULL
    sizes <- as.integer(space)
  } else {
    stop_argument(
      "`space` must be a vector of sizes, which are whole numbers from 1, ",
      "or a named list of vectors of values"
    )
  }
  names <- if (named) names(space) else paste0("x", seq_along(sizes))
  list(sizes = sizes, names = names, named = named, values = values)
}

variable_values <- function(values, name) {
  is_vector <- (is.atomic(values) || is.list(values)) && length(dim(values)) < 2
  if (!is_vector || length(values) == 0) {
    stop_argument("variable `", name, "` needs a vector of one or more values")
  }
  if (anyDuplicated(values)) {
    stop_argument("variable `", name, "` has a value more than once")
  }
  values
}

is_unordered <- function(values) {
  is.character(values) || is.list(values) ||
    (is.factor(values) && !is.ordered(values))
}

# The positions, from 1, of variables that are given by name or by position.
find_variables <- function(space, variables, argument) {
  if (is.numeric(variables)) {
    found <- match(variables, seq_along(space$sizes))
  } else {
    found <- match(variables, space$names)
  }
  if (anyNA(found)) {
    stop_argument(
      "`", argument, "` refers to `", variables[is.na(found)][1],
      "`, which is not a variable of the space"
    )
  }
  found
}

# One point, as the objective sees it.
point_at <- function(space, index) {
  point <- index + 1L
  if (!is.null(space$values)) {
    return(Map(`[[`, space$values, point))
  }
  if (space$named) {
    names(point) <- space$names
  }
  point
}

# Several points, as a data frame with a row for each.
frame_at <- function(space, indices) {
  indices <- matrix(indices + 1L, nrow = length(space$sizes))
  columns <- lapply(seq_along(space$sizes), function(k) {
    if (is.null(space$values)) {
      indices[k, ]
    } else {
      unname(space$values[[k]][indices[k, ]])
    }
  })
  names(columns) <- space$names
  list2DF(columns)
}

# Several points, as a vectorised objective sees them.
batch_at <- function(space, indices) {
  if (!is.null(space$values)) {
    return(frame_at(space, indices))
  }
  matrix(indices + 1L,
    ncol = length(space$sizes), byrow = TRUE,
    dimnames = list(NULL, if (space$named) space$names)
  )
}

# The indices of some values of variable k.
find_values <- function(space, k, wanted, argument) {
  values <- space$values[[k]]
  found <- vapply(seq_along(wanted), function(i) {
    if (!is.null(values)) {
      return(find_value(wanted[[i]], values))
    }
    fits <- length(wanted[[i]]) == 1 &&
      are_whole(wanted[[i]], 1, space$sizes[k])
    if (fits) as.integer(wanted[[i]]) else NA_integer_
  }, integer(1))
  if (anyNA(found)) {
    stop_argument(
      "`", argument, "` gives `", space$names[k], "` the value ",
      format_value(wanted[[which(is.na(found))[1]]]),
      ", which is not in the space"
    )
  }
  found - 1L
}

find_value <- function(value, values) {
  if (is.list(values)) {
    same <- function(each) isTRUE(all.equal(each, value, tolerance = 0))
    return(Position(same, values))
  }
  if (!is.atomic(value) || length(value) != 1) {
    return(NA_integer_)
  }
  found <- match(value, values)
  if (is.na(found) && is.numeric(value) && is.numeric(values)) {
    # As printed, so that 0.3 finds its like in seq(0, 1, by = 0.1).
    found <- match(signif(value, 15), signif(values, 15))
  }
  found
}

format_value <- function(value) {
  if (is.atomic(value) && length(value) > 0) {
    toString(format(value, trim = TRUE, justify = "none"))
  } else {
    paste0("<", class(value)[1], ">")
  }
}

# A list of columns, from a data frame or a matrix, or from a single point.
as_columns <- function(points) {
  if (is.matrix(points)) {
    points <- asplit(points, 2)
  } else if (!is.data.frame(points)) {
    points <- lapply(points, list)
  }
  as.list(points)
}

# Whether the elements of x are matched to the variables by name. A space
# without names of its own ignores those of x, unless they are x1, x2 and so on.
goes_by_name <- function(space, x) {
  !is.null(names(x)) && (space$named || all(names(x) %in% space$names))
}

# The indices of points that are given as columns.
find_points <- function(space, columns, argument) {
  dims <- length(space$sizes)
  if (length(columns) != dims) {
    stop_argument(
      "`", argument, "` gives ", length(columns), " variables, but the space ",
      "has ", dims
    )
  }
  if (goes_by_name(space, columns)) {
    absent <- setdiff(space$names, names(columns))
    if (length(absent) > 0) {
      stop_argument("`", argument, "` lacks the variable `", absent[1], "`")
    }
    columns <- columns[space$names]
  }
  do.call(rbind, lapply(seq_len(dims), function(k) {
    find_values(space, k, columns[[k]], argument)
  }))
}
