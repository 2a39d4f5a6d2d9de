# R's data reach the library whole, and bad arguments are refused.

loglik_of <- function(data, network = "chain", ...) {
  ttcme_loglik(
    data, network,
    beta = 0.4, gamma = 0.3, epsilon = 0.08, ...
  )$log_likelihood
}

test_that("unlinked nodes follow the closed form of two states", {
  time <- c(0, 1 / 3, 1, 2.5, 3, 7)
  state <- c(0, 1, NA, 1, 0, 0)
  seen <- !is.na(state)
  share <- 0.08 / 0.38
  decay <- exp(-0.38 * diff(time[seen]))
  infected <- share + (head(state[seen], -1) - share) * decay
  wanted <- sum(dbinom(state[seen][-1], 1, infected, log = TRUE))
  frame <- data.frame(time, ann = state, bo = state == 1)
  expect_equal(loglik_of(frame, "empty"), 2 * wanted, tolerance = 1e-10)
})

test_that("files and their frames give the known values", {
  expect_equal(loglik_of("clean.csv"), -20.327145, tolerance = 1e-7)
  expect_equal(loglik_of(read.csv("clean.csv")), loglik_of("clean.csv"))
  cohort <- read.csv("cohort.csv", stringsAsFactors = TRUE)
  fit <- ttcme_fit(cohort, "empty", quiet = TRUE)
  expect_equal(
    coef(fit), c(beta = NA, gamma = 0.0875768, epsilon = 0.0461688),
    tolerance = 1e-5
  )
  expect_equal(AIC(fit), 2 * 50.298417 + 2 * 2, tolerance = 1e-7)
})

test_that("every kind of time counts in days", {
  study <- chain_study(3, 5)
  wanted <- loglik_of(study)
  with_time <- function(time) replace(study, "time", list(time))
  # The clocks go forward during this study.
  start <- as.POSIXct("2024-03-29 23:00:00.25", tz = "Europe/London")
  expect_equal(loglik_of(with_time(start + study$time * 86400)), wanted)
  hours <- as.difftime(study$time * 24, units = "hours")
  expect_equal(loglik_of(with_time(hours)), wanted)
  days <- 4 * study$time
  expect_equal(
    loglik_of(with_time(as.Date("2024-02-20") + days)),
    loglik_of(with_time(days))
  )
})

test_that("codes, odd names and R's options change nothing", {
  study <- chain_study(3, 5)
  wanted <- loglik_of(study)
  coded <- study
  coded[-1] <- lapply(study[-1], factor, 1:0, c("ill", "well"))
  names(coded) <- c("when", "a,b", "say \"c\"", "Zo\u00eb")
  old <- options(OutDec = ",", digits = 3, scipen = -5)
  on.exit(options(old))
  result <- ttcme_loglik(
    coded, data.frame(from = names(coded)[2:3], to = names(coded)[3:4]),
    beta = 0.4, gamma = 0.3, epsilon = 0.08, time = "when", infected = "ill",
    susceptible = c("well", "fine")
  )
  expect_identical(result$log_likelihood, wanted)
  expect_identical(result$columns$nodes, names(coded)[-1])
})

test_that("every form of a network gives the same likelihood", {
  study <- chain_study(4, 10)
  adjacency <- abs(outer(1:4, 1:4, "-")) == 1
  order <- c(3, 1, 4, 2)
  named <- matrix(adjacency[order, order], 4, dimnames = list(order, order))
  links <- data.frame(source = 1:3, target = 2:4)
  forms <- list(adjacency, named, links, cbind(1:3, 2:4), as_file(links))
  for (network in forms) {
    expect_equal(loglik_of(study, network), loglik_of(study))
  }
  expect_equal(loglik_of(study, links[0, ]), loglik_of(study, "empty"))
  one_way <- adjacency * upper.tri(adjacency) / 3
  expect_equal(
    loglik_of(study, one_way, weights = "any", directed = TRUE),
    loglik_of(study, cbind(links, w = 1 / 3), weights = "w", directed = TRUE)
  )
})

test_that("a factor's first level is the reference", {
  people <- household_members()
  study <- household_study()
  fit_with <- function(age) {
    people$age <- age
    ttcme_fit(
      study, "complete",
      group = "house", nodes = people, recovery = ~age, first = 0.3
    )
  }
  usual <- fit_with(as.character(people$age))$effects
  moved <- fit_with(factor(people$age, c("none", "infant", "adult", "child")))
  infant <- usual[["recovery:age:infant"]]
  expect_equal(moved$effects, list(
    "recovery:age:adult" = -infant,
    "recovery:age:child" = usual[["recovery:age:child"]] - infant
  ), tolerance = 1e-3)
  numbered <- fit_with(factor(as.integer(people$age)))
  expect_equal(unname(numbered$effects), unname(usual))

  ages <- c(ann = 30, bo = 8, cy = 1)
  study$age <- cut(ages[study$node], c(0, 5, 18, 99))
  in_rows <- ttcme_fit(
    study, "complete",
    group = "house", recovery = "age", first = 0.3
  )
  expect_equal(
    in_rows$effects[["recovery:age:(18,99]"]], -infant,
    tolerance = 1e-3
  )
  expect_equal(in_rows$columns$covariates, "age")
})

test_that("a column of NA in a group is no member of it", {
  wide <- data.frame(
    house = rep(1:2, each = 2), time = 1:2, ann = c(0, 1), bo = c(1, 0, NA, NA)
  )
  apart <- loglik_of(wide[1:2, -1]) + loglik_of(wide[3:4, 2:3])
  for (group in list("house", "HOUSE", 1)) {
    expect_equal(loglik_of(wide, group = group), apart)
  }
  wide$bo[3:4] <- "NA"
  expect_gt(abs(loglik_of(wide, group = "house") - apart), 0.01)
})

test_that("NA is not the name of a node or of a group", {
  long <- data.frame(
    house = 1, time = rep(1:2, each = 2), person = c("a", "b"), state = 0
  )
  for (column in c("house", "person")) {
    broken <- long
    broken[3, column] <- NA
    expect_error(loglik_of(broken, group = "house"), "row 3: .* is empty")
  }
})

test_that("NA in wide data does not bring back a node that left", {
  long <- data.frame(
    time = c(1:4, 1:2), node = rep(c("a", "b"), c(4, 2)),
    state = c(0, 0, 1, 0, 1, "left")
  )
  wide <- data.frame(time = 1:4, a = c(0, 0, 1, 0), b = c(1, "left", NA, NA))
  expect_equal(loglik_of(wide, away = "left"), loglik_of(long, away = "left"))
})

test_that("doubts about the data are signalled", {
  long <- data.frame(time = 1:3, node = "ann", pcr_result = c(0, 1, 1))
  expect_message(loglik_of(long), "`state`")
  expect_silent(loglik_of(long, quiet = TRUE))
})

test_that("a seed of NULL follows set.seed()", {
  draw <- function() {
    ttcme_simulate(
      "ring:5",
      beta = 1, gamma = 1, epsilon = 1, duration = 9, step = 1, seed = NULL
    )
  }
  set.seed(1)
  first <- draw()
  expect_false(identical(draw(), first))
  set.seed(1)
  expect_identical(draw(), first)
})

test_that("bad arguments are errors that name the cause", {
  study <- chain_study(3, 5)
  refused <- function(call, words) {
    expect_error(call, words, class = "ttcross_error")
  }
  refused(ttcme_fit(study, "chain", gama = 1), "no argument `gama`")
  refused(ttcme_fit(study, "chain", seed = 1), "no argument `seed`")
  refused(ttcme_infer(study, network = "chain"), "no argument `network`")
  refused(ttcme_infer(study, "chain"), "without its name")
  refused(ttcme_fit(study, "chain", beta = 1, beta = 2), "twice")
  refused(ttcme_fit(study, NULL), "`network` must not be NULL")
  refused(ttcme_fit(study, "chain", beta = 1:2), "`beta` must be a number")
  refused(ttcme_fit(study, "chain", model = "SEIRV"), "one of \"sis\"")
  refused(ttcme_fit(study, "chain", sigma = 1), "no rate sigma")
  refused(ttcme_fit(study, "chain", recovery = ~ log(a)), "`recovery` must")
  refused(ttcme_fit(study, "chain", effect = 1), "named numbers")
  refused(ttcme_fit(study, "chain:4"), "have 3 nodes")
  refused(ttcme_fit(study, "chain", directed = TRUE), "needs a `network`")
  refused(ttcme_fit(study, matrix(NA, 3, 3)), "has an NA")
  refused(ttcme_fit(study, matrix(0, 3, 4)), "square")
  refused(ttcme_fit(study[0, ], "chain"), "no rows")
  refused(ttcme_fit(tempfile(), "chain"), "cannot open")
  refused(ttcme_loglik(study, "chain", beta = 1), "give it with `gamma`")
  refused(ttcme_sample(study, "chain", prior = 0.1), "`network` fixes them")
  refused(ttcme_sample(study, chains = 0.5), "whole number")
  refused(ttcme_infer(study, present = "ring", absent = "chain"), "both")
  refused(ttcme_simulate("ring", duration = 1, step = 1), "number of nodes")
  study[4, 2] <- 7
  refused(ttcme_fit(study, "chain"), "`data`, row 4")
  study$extra <- as.list(study$time)
  refused(ttcme_fit(study, "chain"), "\"extra\" of `data` is a list")
})

test_that("an interrupt stops a long run, and the next one works", {
  study <- chain_study(30, 200)
  outcome <- tryCatch(
    {
      system(sprintf("(sleep 1; kill -INT %d)", Sys.getpid()), wait = FALSE)
      ttcme_sample(study, effective_draws = 1e5, sweeps = 1e6, threads = 2)
    },
    interrupt = function(condition) "interrupted"
  )
  expect_identical(outcome, "interrupted")
  expect_equal(loglik_of("clean.csv"), -20.327145, tolerance = 1e-7)
})
