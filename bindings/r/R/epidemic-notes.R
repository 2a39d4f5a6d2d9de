# Puts the library's notes and errors in R's terms, and signals the notes.

# The text of a data frame has a header, so its line 2 is the first row.
lines_as_rows <- function(text) {
  lines <- gregexpr("\\bline [0-9]+", text, perl = TRUE)
  regmatches(text, lines) <- lapply(regmatches(text, lines), function(words) {
    rows <- as.double(sub("line ", "", words, fixed = TRUE)) - 1
    ifelse(rows == 0, "header", sprintf("row %.0f", rows))
  })
  text
}

flags_as_arguments <- function(text) {
  flags <- gregexpr("(?<![\\w-])--[a-z]+(-[a-z]+)*", text, perl = TRUE)
  regmatches(text, flags) <- lapply(regmatches(text, flags), function(words) {
    sprintf("`%s`", chartr("-", "_", substring(words, 3)))
  })
  text <- gsub(", or ttcme_[a-z]+_set_[a-z_]+\\(\\)", "", text)
  gsub("'ttcme ([a-z]+)'", "ttcme_\\1()", text)
}

in_terms_of_r <- function(text) {
  # The library may have cut a long name in the middle of a character.
  text <- iconv(as_utf8(text), "UTF-8", "UTF-8", sub = "?")
  is_of_frame <- grepl("^`[a-z]+`, line ", text)
  text[is_of_frame] <- lines_as_rows(text[is_of_frame])
  flags_as_arguments(text)
}

# Warnings are always raised, and other notes are messages unless `quiet`.
signal_notes <- function(notes, quiet) {
  for (note in in_terms_of_r(notes)) {
    if (startsWith(note, "Warning: ")) {
      text <- sub("Warning: ", "", note, fixed = TRUE)
      warning(warningCondition(text, class = "ttcross_warning"))
    } else if (!quiet) {
      message(note)
    }
  }
}
