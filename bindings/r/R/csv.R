# Writes data frames and matrices as CSV text, so that the library's reader
# applies the same rules to them as to files.

# In the C locale, R would write each byte of unmarked UTF-8 as an escape.
as_utf8 <- function(text) {
  if (length(text) > 0 && !l10n_info()[["Latin-1"]]) {
    is_unmarked <- Encoding(text) == "unknown" & validUTF8(text)
    Encoding(text)[is_unmarked] <- "UTF-8"
  }
  enc2utf8(text)
}

# 15 digits keep 0.1 short, for names and messages, and 17 lose nothing.
number_text <- function(x) {
  text <- sprintf("%.15g", x)
  finite <- which(is.finite(x))
  lossy <- finite[as.double(text[finite]) != x[finite]]
  text[lossy] <- sprintf("%.17g", x[lossy])
  text
}

# In UTC, to the microsecond. R's own %OS6 truncates, and does not round.
instant_text <- function(x) {
  microseconds <- round(as.double(as.POSIXct(x)) * 1e6)
  fraction <- microseconds %% 1e6
  seconds <- .POSIXct((microseconds - fraction) / 1e6, tz = "UTC")
  paste0(
    format(seconds, "%Y-%m-%dT%H:%M:%S"),
    ifelse(fraction == 0, "", sprintf(".%06.0f", fraction)), "Z"
  )
}

# The library counts dates in days, so a difftime is in days too.
cell_text <- function(x) {
  text <- if (inherits(x, "POSIXt")) {
    instant_text(x)
  } else if (inherits(x, "Date")) {
    format(x, "%Y-%m-%d")
  } else if (inherits(x, "difftime")) {
    number_text(as.double(x, units = "days"))
  } else if (is.double(x) && !inherits(x, "integer64")) {
    number_text(as.double(unclass(x)))
  } else {
    as_utf8(as.character(x))
  }
  text[is.na(x)] <- NA
  text
}

csv_cells <- function(text) {
  is_plain <- grepl("^[-+.0-9A-Za-z]*$", text, perl = TRUE) | is.na(text)
  text[!is_plain] <-
    paste0("\"", gsub("\"", "\"\"", text[!is_plain], fixed = TRUE), "\"")
  # NA would pass for the name of a node or a group.
  text[is.na(text)] <- ""
  text
}

# `columns` is a list of vectors. Without names, it gives no header.
csv_bytes <- function(columns) {
  cells <- lapply(unname(columns), function(x) csv_cells(cell_text(x)))
  header <- if (!is.null(names(columns))) {
    paste(csv_cells(as_utf8(names(columns))), collapse = ",")
  }
  lines <- c(header, do.call(paste, c(cells, sep = ",")), "")
  charToRaw(paste(lines, collapse = "\n"))
}

frame_columns <- function(frame, argument) {
  if (nrow(frame) == 0 && argument %in% c("data", "nodes")) {
    stop_argument("`", argument, "` has no rows")
  }
  for (i in seq_along(frame)) {
    x <- frame[[i]]
    if (!inherits(x, "POSIXlt") && !(is.atomic(x) && NCOL(x) == 1)) {
      stop_argument(
        "the column \"", names(frame)[i], "\" of `", argument,
        "` is a list or a matrix; leave it out"
      )
    }
  }
  as.list(frame)
}

# A square matrix of numbers is an adjacency matrix, and any other of two
# columns is a list of links.
matrix_columns <- function(x, argument) {
  if (anyNA(x)) {
    stop_argument("the matrix `", argument, "` has an NA; write 0 for no link")
  }
  is_adjacency <- nrow(x) == ncol(x) && !is.character(x)
  if (!is_adjacency && ncol(x) == 2) {
    return(list(source = x[, 1], target = x[, 2]))
  }
  if (!is_adjacency) {
    stop_argument(
      "`", argument, "` must be a square matrix of numbers, or have two ",
      "columns of nodes"
    )
  }
  columns <- lapply(seq_len(ncol(x)), function(j) as.double(x[, j]))
  headers <- if (is.null(colnames(x))) rownames(x) else colnames(x)
  if (is.null(headers)) {
    return(columns)
  }
  labels <- if (is.null(rownames(x))) headers else rownames(x)
  stats::setNames(c(list(labels), columns), c("", headers))
}
