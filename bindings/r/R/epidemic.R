# The five epidemic functions. The arguments that they share come in the dots,
# and epidemic-arguments.R lists them.

ttcme_simulate <- function(network, ..., duration, step, groups = NULL,
                           repeats = NULL, missed = 0, seed = 0) {
  settings <- epidemic_settings("simulate", list(...), list(
    network = network, duration = duration, step = step, groups = groups,
    repeats = repeats, missed = missed, seed = seed
  ))
  with_analysis(function(analysis) simulate_study(analysis, settings))
}

ttcme_loglik <- function(data, network, ..., solver = "auto") {
  analyse("loglik", list(...), list(
    data = data, network = network, solver = solver
  ))
}

ttcme_fit <- function(data, network, ..., solver = "auto", journal = NULL) {
  analyse("fit", list(...), list(
    data = data, network = network, solver = solver, journal = journal
  ))
}

ttcme_infer <- function(data, ..., prior = NULL, priors = NULL, present = NULL,
                        absent = NULL, transmission_prior = NULL,
                        probabilities = FALSE, truth = NULL, method = "auto",
                        start = "relaxed", temperature = NULL, sweeps = NULL,
                        max_evaluations = NULL, seed = 0, solver = "auto",
                        journal = NULL) {
  analyse("infer", list(...), list(
    data = data, prior = prior, priors = priors, present = present,
    absent = absent, transmission_prior = transmission_prior,
    probabilities = probabilities, truth = truth, method = method,
    start = start, temperature = temperature, sweeps = sweeps,
    max_evaluations = max_evaluations, seed = seed, solver = solver,
    journal = journal
  ))
}

ttcme_sample <- function(data, network = NULL, ..., prior = NULL, priors = NULL,
                         present = NULL, absent = NULL,
                         transmission_prior = NULL, parameter_prior = NULL,
                         truth = NULL, chains = NULL, effective_draws = NULL,
                         sweeps = NULL, seed = 0, infected_chances = FALSE) {
  analyse("sample", list(...), list(
    data = data, network = network, prior = prior, priors = priors,
    present = present, absent = absent, transmission_prior = transmission_prior,
    parameter_prior = parameter_prior, truth = truth, chains = chains,
    effective_draws = effective_draws, sweeps = sweeps, seed = seed,
    infected_chances = infected_chances
  ))
}

# Calls `action` on a new analysis; see src/analysis.h. Its errors then name R's
# arguments and rows, and not the command's flags and a file's lines.
with_analysis <- function(action) {
  analysis <- .Call(C_analysis_open)
  on.exit(.Call(C_analysis_close, analysis))
  tryCatch(action(analysis), ttcross_error = function(error) {
    error$message <- in_terms_of_r(error$message)
    stop(error)
  })
}

analyse <- function(command, shared, own) {
  checked <- epidemic_settings(command, shared, own)
  with_analysis(function(analysis) {
    settings <- load_model_and_format(analysis, checked)
    .Call(C_data_read, analysis, table_path(analysis, settings, "data"))
    load_node_covariates(analysis, settings)
    data <- .Call(C_describe_data, analysis)
    signal_notes(data$notes, settings$quiet)
    truth <- load_other_network(analysis, settings, "truth")
    load_options(analysis, settings)
    has_network <- !is.null(settings$network)
    if (has_network) {
      load_network(analysis, settings, "network")
    }

    started <- proc.time()[["elapsed"]]
    .Call(C_analysis_compute, analysis, command, has_network)
    seconds <- proc.time()[["elapsed"]] - started
    result <- epidemic_result(analysis, settings, data, truth, seconds)
    signal_notes(setdiff(result$notes, data$notes), quiet = TRUE)
    result
  })
}
