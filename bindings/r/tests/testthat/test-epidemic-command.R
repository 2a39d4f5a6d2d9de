# The five functions give the command's numbers.

expect_simulates_as_command <- function(...) {
  text <- run_command("simulate", list(...))
  study <- ttcme_simulate(...)
  wanted <- read.csv(
    text = text, check.names = FALSE, colClasses = unname(sapply(study, class))
  )
  testthat::expect_equal(study, wanted)
}

test_that("simulate gives the command's study", {
  expect_simulates_as_command(
    network = "ring:4", beta = 1, gamma = 0.5, epsilon = 0.1, duration = 3,
    step = 0.1
  )
  expect_simulates_as_command(
    network = data.frame(from = c("a", "b"), to = c("b", "c d"), hours = 1:2),
    weights = "hours", directed = TRUE, model = "seir", beta = 1, gamma = 0.5,
    sigma = 2, epsilon = 0.1, duration = 5, step = 1, repeats = 3, seed = 2^40
  )
  expect_simulates_as_command(
    network = "chain:3", groups = 4, repeats = 2, model = "sirs", beta = 1,
    gamma = 0.5, omega = 1, epsilon = 0.1, specificity = 1, missed = 0.3,
    first = "stationary", duration = 5, step = 1, seed = 9
  )
  expect_simulates_as_command(
    network = "complete", nodes = household_members()[-1, ], group = "house",
    node = "person", beta = 1, gamma = 0.5, epsilon = 0.1, recovery = "age",
    effect = c("recovery:age:child" = -1, "recovery:age:infant" = 1),
    sensitivity = 0.8, duration = 4, step = 1
  )
})

test_that("loglik and fit give the command's numbers", {
  expect_as_command(
    "loglik",
    data = chain_study(), network = "ring", beta = 1, gamma = 0.4,
    epsilon = 0.2, solver = "approx"
  )
  fit <- expect_as_command(
    "fit",
    data = household_study(), network = "complete", group = "house",
    nodes = household_members(), recovery = c("age", "dose"),
    effect = c("recovery:dose" = 0.1), sensitivity = "estimate", first = 0.3,
    threads = 2
  )
  expect_equal(AIC(fit), fit$aic)
  expect_equal(attr(logLik(fit), "df"), 6)
  expect_as_command("fit", data = chain_study(), network = "empty")
})

test_that("infer gives the command's network", {
  expect_as_command(
    "infer",
    data = chain_study(duration = 15), probabilities = TRUE, truth = "ring",
    prior = 0.3, transmission_prior = 0.9, seed = 4,
    priors = data.frame(source = 1, target = 4, probability = 0.99),
    present = data.frame(source = 1, target = 3),
    absent = data.frame(source = 2, target = 3)
  )
  expect_as_command(
    "infer",
    data = chain_study(), start = "ring", method = "greedy", temperature = 2,
    sweeps = 2, max_evaluations = 20, gamma = 0.5
  )
  expect_as_command(
    "infer",
    data = household_study()[1:132, ], group = "house", start = "score"
  )
})

test_that("sample gives the command's draws", {
  draws <- tempfile()
  chances <- tempfile()
  result <- expect_as_command(
    "sample",
    data = chain_study(4, 15), chains = 2, effective_draws = 50, seed = 3,
    parameter_prior = list(gamma = c(0.1, 2)), truth = "chain",
    flags = c("--draws", draws)
  )
  expect_equal(result$draws, read.csv(draws))

  study <- household_study()[1:132, ]
  study$time <- as.Date("2024-02-01") + study$time
  arguments <- list(
    data = study, network = "complete", group = "house", sweeps = 50
  )
  flags <- list(flags = c("--infected-chances", chances))
  do.call(expect_as_command, c("sample", arguments, flags))
  expect_warning(
    result <- do.call(ttcme_sample, c(arguments, infected_chances = TRUE)),
    "not converged",
    class = "ttcross_warning"
  )
  classes <- c("character", "Date", "character", "numeric")
  expect_equal(
    result$infected_chances, read.csv(chances, colClasses = classes),
    tolerance = 1e-3
  )
})
