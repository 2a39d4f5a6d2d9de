# Restates the user's constraints on names and values as the library's rules on
# positions and indices, which start at 0.

unordered_rules <- function(space, unordered) {
  by_type <- which(vapply(space$values, is_unordered, logical(1)))
  union(by_type, find_variables(space, unordered, "unordered")) - 1L
}

permutation_rules <- function(space, permutations) {
  if (is_scalar(permutations, is.logical)) {
    permutations <- if (permutations) seq_along(space$sizes)
  }
  if (!is.null(permutations) && !is.list(permutations)) {
    permutations <- list(permutations)
  }
  lapply(permutations, function(variables) {
    k <- sort(find_variables(space, variables, "permutations"))
    if (length(k) == 0 || any(diff(k) != 1)) {
      stop_argument("a permutation's variables must be neighbours in the space")
    }
    if (any(space$sizes[k] != length(k)) ||
      length(unique(space$values[k])) > 1) {
      stop_argument(
        "the ", length(k), " variables of a permutation must all have the ",
        "same ", length(k), " values, in the same order"
      )
    }
    list(first = k[1] - 1, count = length(k))
  })
}

is_named_list <- function(x) is.list(x) && has_distinct_names(x)

condition_rules <- function(space, conditions) {
  levels <- c(list(conditions), conditions)
  if (length(conditions) > 0 && !all(vapply(levels, is_named_list, TRUE))) {
    stop_argument(
      "`conditions` must have the form list(variable = list(parent = values))"
    )
  }
  rules <- list()
  for (name in names(conditions)) {
    variable <- find_variables(space, name, "conditions")
    for (parent_name in names(conditions[[name]])) {
      parent <- find_variables(space, parent_name, "conditions")
      values <- conditions[[name]][[parent_name]]
      if (length(values) == 0) {
        stop_argument("the condition on `", name, "` has no values")
      }
      for (index in find_values(space, parent, values, "conditions")) {
        rule <- c(variable = variable - 1, parent = parent - 1, index = index)
        rules[[length(rules) + 1]] <- as.list(rule)
      }
    }
  }
  rules
}

# Checks the linear constraints, and gives each both bounds and a coefficient
# for every variable.
linear_constraints <- function(space, linear) {
  if ("coefficients" %in% names(linear)) {
    linear <- list(linear)
  }
  lapply(linear, function(given) {
    parts <- c("coefficients", "lower", "upper")
    if (!is_named_list(given) || length(given) < 2 ||
      !all(names(given) %in% parts)) {
      stop_argument(
        "a linear constraint must be a list of `coefficients` and ",
        "`lower`, `upper` or both"
      )
    }
    coefficients <- all_coefficients(space, given$coefficients)
    lower <- max(optional_number(given$lower, "lower"), -Inf)
    upper <- min(optional_number(given$upper, "upper"), Inf)
    if (lower > upper) {
      stop_argument("a linear constraint has `lower` above `upper`")
    }
    terms <- linear_terms(space, coefficients)
    slack <- rounding_slack(terms)
    least <- sum(vapply(terms, min, numeric(1)))
    most <- sum(vapply(terms, max, numeric(1)))
    if (least > upper + slack || most < lower - slack) {
      stop_argument(
        "a linear constraint cannot be met: its sum is from ", least, " to ",
        most, ", and its bounds are ", lower, " and ", upper
      )
    }
    list(
      coefficients = coefficients, lower = lower - slack, upper = upper + slack
    )
  })
}

all_coefficients <- function(space, given) {
  dims <- length(space$sizes)
  if (!is.numeric(given) || !all(is.finite(given))) {
    stop_argument("a linear constraint's coefficients must be finite numbers")
  }
  if (goes_by_name(space, given)) {
    k <- find_variables(space, names(given), "linear")
    if (anyDuplicated(k)) {
      stop_argument("a linear constraint names a variable twice")
    }
  } else if (length(given) == dims) {
    k <- seq_len(dims)
  } else {
    stop_argument(
      "a linear constraint needs ", dims, " coefficients, or named ones"
    )
  }
  replace(numeric(dims), k, given)
}

# The values of variable k as numbers. Of a size, the first two show the rest.
numeric_values <- function(space, k) {
  values <- if (is.null(space$values)) 1:2 else space$values[[k]]
  if (!(is.numeric(values) || is.logical(values)) || !all(is.finite(values))) {
    stop_argument(
      "variable `", space$names[k], "` is in a linear constraint, so its ",
      "values must be finite numbers"
    )
  }
  as.double(values)
}

# For each variable in a sum, what it may add. Of a size, the two ends.
linear_terms <- function(space, coefficients) {
  lapply(which(coefficients != 0), function(k) {
    if (is.null(space$values)) {
      coefficients[k] * c(1, space$sizes[k])
    } else {
      coefficients[k] * numeric_values(space, k)
    }
  })
}

# How far a sum may pass its bounds by rounding, so that 0.1 + 0.2 meets 0.3.
rounding_slack <- function(terms) {
  if (are_whole(as.double(unlist(terms)), -Inf, Inf)) {
    return(0)
  }
  largest <- vapply(terms, function(term) max(abs(term)), numeric(1))
  (length(terms) + 2) * .Machine$double.eps * sum(largest)
}

# The same constraint on the indices, or NULL if it is not linear in them
# because some variable's values are unevenly spaced.
linear_rule <- function(constraint, space) {
  rule <- constraint
  for (k in which(constraint$coefficients != 0)) {
    values <- numeric_values(space, k)
    step <- (values[length(values)] - values[1]) / max(length(values) - 1, 1)
    even <- values[1] + step * (seq_along(values) - 1)
    if (any(abs(values - even) > 2 * .Machine$double.eps * max(abs(values)))) {
      return(NULL)
    }
    offset <- constraint$coefficients[k] * values[1]
    rule$coefficients[k] <- constraint$coefficients[k] * step
    rule$lower <- rule$lower - offset
    rule$upper <- rule$upper - offset
  }
  rule
}

meets_linear <- function(constraint, point) {
  used <- constraint$coefficients != 0
  total <- sum(constraint$coefficients[used] * unlist(point[used]))
  constraint$lower <= total && total <= constraint$upper
}

# The library's predicate, which gives 1 or 0, or NULL if there is no need of
# one. It also checks the linear constraints that could not be made rules.
index_predicate <- function(space, feasible, uneven) {
  if (is.null(feasible) && length(uneven) == 0) {
    return(NULL)
  }
  if (!is.null(feasible) && !is.function(feasible)) {
    stop_argument("`feasible` must be a function")
  }
  function(index) {
    point <- point_at(space, index)
    for (constraint in uneven) {
      if (!meets_linear(constraint, point)) {
        return(0)
      }
    }
    allowed <- is.null(feasible) || as_verdict(feasible(point))
    as.double(allowed)
  }
}

as_verdict <- function(answer) {
  if (!is_scalar(answer, is.logical)) {
    stop_argument(
      "`feasible` must return TRUE or FALSE, not ", describe_answer(answer)
    )
  }
  answer
}

# The part of the request that describes the space.
space_request <- function(space, feasible, linear, conditions, permutations,
                          unordered) {
  constraints <- linear_constraints(space, linear)
  rules <- lapply(constraints, linear_rule, space)
  uneven <- vapply(rules, is.null, logical(1))
  list(
    sizes = space$sizes,
    feasible = index_predicate(space, feasible, constraints[uneven]),
    linear = rules[!uneven],
    conditions = condition_rules(space, conditions),
    permutations = permutation_rules(space, permutations),
    unordered = unordered_rules(space, unordered)
  )
}
