# The package's errors. Each has the class ttcross_error, and one for its kind,
# such as ttcross_argument_error.

# In the order of ttc_status.
error_kinds <- c(
  "argument", "memory", "callback", "no_point", "numeric", "io", "format",
  "limit", "system", "unsupported"
)

# src/scope.c calls this. A later library may give a status that has no kind.
stop_for_status <- function(status, message) {
  kind <- error_kinds[status]
  class <- c(sprintf("ttcross_%s_error", kind[!is.na(kind)]), "ttcross_error")
  stop(errorCondition(message, class = class))
}

# Refuses an argument, with a message that is pasted from the parts.
stop_argument <- function(...) {
  stop_for_status(match("argument", error_kinds), paste0(...))
}
