# Runs lintr on the files that are named, from the top of the source tree.
#
# lintr looks for the R package's own names in the session, so they are defined
# here. The package then need not be built or installed.
local({
  package <- file.path("bindings", "r")
  for (file in Sys.glob(file.path(package, c("R/*.R", "tests/*/helper*.R")))) {
    definitions <- Filter(
      function(line) identical(line[[1]], quote(`<-`)) && is.name(line[[2]]),
      Filter(is.call, as.list(parse(file)))
    )
    for (line in definitions) {
      assign(as.character(line[[2]]), function(...) NULL, globalenv())
    }
  }
  table <- readLines(file.path(package, "src", "init.c"))
  routines <- regexpr("(?<=ROUTINE\\()\\w+(?=, \\d)", table, perl = TRUE)
  for (name in regmatches(table, routines)) {
    assign(paste0("C_", name), NULL, globalenv())
  }
})
library(testthat)

found <- lapply(commandArgs(TRUE), lintr::lint)
invisible(lapply(found, print))
quit(status = sum(lengths(found)) > 0)
