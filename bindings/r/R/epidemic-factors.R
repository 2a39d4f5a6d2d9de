# Makes a factor's first level the reference of a covariate. The library would
# take the first in the order of Unicode, and read levels such as 1, 2 and 3 as
# numbers. So each other level gets a column of 0 and 1, under the name that the
# library would give it, such as "sex:M".

# The library matches a header in any case.
covariate_place <- function(frame, covariate) {
  headers <- trimws(as_utf8(as.character(names(frame))))
  places <- c(
    which(headers == covariate), which(tolower(headers) == tolower(covariate))
  )
  places[1]
}

indicator_columns <- function(x, covariate) {
  levels <- levels(x)[-1]
  columns <- lapply(levels, function(level) as.integer(x == level))
  stats::setNames(columns, paste0(covariate, ":", trimws(as_utf8(levels))))
}

# Other columns keep their places, since an argument may give their numbers.
with_indicators <- function(frame, place, indicators, has_other_role) {
  if (!has_other_role) {
    frame[[place]] <- indicators[[1]]
    names(frame)[place] <- names(indicators)[1]
    indicators <- indicators[-1]
  }
  frame[names(indicators)] <- indicators
  frame
}

expand_factor <- function(settings, table, covariate) {
  frame <- settings[[table]]
  place <- if (is.data.frame(frame)) covariate_place(frame, covariate) else NA
  if (is.na(place) || !is.factor(frame[[place]])) {
    return(settings)
  }
  x <- factor(frame[[place]])
  if (nlevels(x) < 2) {
    stop_argument(
      "the factor \"", covariate, "\" has fewer than two levels in use, so it ",
      "can have no effect; leave it out"
    )
  }
  indicators <- indicator_columns(x, covariate)
  roles <- tolower(unlist(settings[column_arguments]))
  has_other_role <- any(c(tolower(covariate), place) %in% roles)
  settings[[table]] <- with_indicators(frame, place, indicators, has_other_role)
  settings$factors[names(indicators)] <- covariate
  settings
}

# Also adds `factors`, which names the factor that each new column is from.
expand_factors <- function(settings) {
  settings$factors <- character()
  for (covariate in unique(unlist(settings[hazard_names]))) {
    settings <- expand_factor(settings, "data", covariate)
    settings <- expand_factor(settings, "nodes", covariate)
  }
  factors <- settings$factors
  settings[hazard_names] <- lapply(settings[hazard_names], function(names) {
    unlist(lapply(names, function(name) {
      if (name %in% factors) names(factors)[factors == name] else name
    }))
  })
  settings
}
