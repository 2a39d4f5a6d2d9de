# Checks the plain arguments of maximize() and minimize().

is_scalar <- function(x, is_type) {
  is_type(x) && length(x) == 1 && !is.na(x)
}

are_whole <- function(x, least, most) {
  is.numeric(x) && !anyNA(x) && all(x == round(x) & x >= least & x <= most)
}

require_whole <- function(x, name, least, most = 2^53) {
  if (length(x) != 1 || !are_whole(x, least, most)) {
    stop_argument(
      "`", name, "` must be a whole number from ", least, " to ",
      format(most, big.mark = ",", scientific = FALSE)
    )
  }
  x
}

require_flag <- function(x, name) {
  if (!is_scalar(x, is.logical)) {
    stop_argument("`", name, "` must be TRUE or FALSE")
  }
  x
}

# These two let NULL pass.
optional_number <- function(x, name) {
  if (!is.null(x) && !is_scalar(x, is.numeric)) {
    stop_argument("`", name, "` must be one number")
  }
  x
}

optional_string <- function(x, name) {
  if (!is.null(x) && !is_scalar(x, is.character)) {
    stop_argument("`", name, "` must be one string")
  }
  x
}

# Whether every element has a name of its own.
has_distinct_names <- function(x) {
  given <- names(x)
  !is.null(given) && !anyNA(given) && all(given != "") && !anyDuplicated(given)
}

# What a function returned in error, for a message.
describe_answer <- function(x) {
  if (is.atomic(x) && length(x) == 1 && !is.object(x)) {
    return(deparse(x)[1])
  }
  paste0("an object of class ", class(x)[1], " and length ", length(x))
}
