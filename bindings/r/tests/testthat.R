library(testthat)
library(ttcross)

test_check("ttcross")
