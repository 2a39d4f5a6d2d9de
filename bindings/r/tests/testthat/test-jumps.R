# An error or an interrupt comes back as itself, and leaves nothing behind.

wavy <- function(x) sum(sin(x * seq_along(x)))

# As f, but its n-th call jumps.
jumping_at <- function(n, jump, f) {
  calls <- 0
  function(x) {
    calls <<- calls + 1
    if (calls == n) jump()
    f(x)
  }
}

own_error <- errorCondition("mine", class = "own_error", detail = 42)
raise_own <- function() stop(own_error)
interrupt_self <- function() tools::pskill(Sys.getpid(), tools::SIGINT)

test_that("a run that an error or an interrupt ends can be resumed at once", {
  unbroken <- maximize(wavy, rep(9, 5), 30)
  for (jump in c(raise_own, interrupt_self)) {
    journal <- tempfile()
    caught <- tryCatch(
      maximize(jumping_at(11, jump, wavy), rep(9, 5), 30, journal = journal),
      condition = identity
    )
    resumed <- maximize(wavy, rep(9, 5), 30, journal = journal)
    if (identical(jump, raise_own)) {
      expect_identical(caught, own_error)
      expect_identical(resumed$replayed, 10)
    } else {
      expect_s3_class(caught, "interrupt")
      expect_true(resumed$replayed %in% 10:11)
    }
    resumed$replayed <- 0
    expect_identical(resumed, unbroken)
  }
})

test_that("a failed batch or predicate puts nothing false in the journal", {
  by_rows <- function(x) apply(x, 1, wavy)
  odd <- function(x) sum(x) %% 2 == 1
  run <- function(f, feasible, ...) {
    maximize(f, rep(9, 5), 40, ...,
      feasible = feasible, vectorized = TRUE, batch_size = 4
    )
  }
  unbroken <- run(by_rows, odd)
  for (broken in list(
    list(jumping_at(3, raise_own, by_rows), odd),
    list(by_rows, jumping_at(1, raise_own, odd)),
    list(by_rows, jumping_at(60, raise_own, odd))
  )) {
    journal <- tempfile()
    expect_error(
      run(broken[[1]], broken[[2]], journal = journal),
      class = "own_error"
    )
    resumed <- run(by_rows, odd, journal = journal)
    resumed$replayed <- 0
    expect_identical(resumed, unbroken)
  }
})

test_that("a journal is locked during a run, and keeps to its label", {
  journal <- tempfile()
  nested <- function(x) maximize(sum, 3, journal = journal)$value
  expect_error(
    maximize(nested, 3, journal = journal),
    class = "ttcross_io_error"
  )
  expect_identical(maximize(sum, 3, journal = journal)$value, 3)
  expect_error(
    maximize(sum, 3, journal = journal, label = "another"),
    class = "ttcross_format_error"
  )
})

test_that("warnings, restarts and nested searches pass through", {
  warn <- jumping_at(2, function() warning("careful"), sum)
  expect_warning(result <- maximize(warn, 5), "careful")
  expect_identical(result$value, 5)
  leave <- function(x) invokeRestart("leave", "left")
  expect_identical(withRestarts(maximize(leave, 5), leave = identity), "left")
  inner <- function(x) minimize(function(y) x * y, 3)$value
  expect_identical(maximize(inner, 4)$value, 4)
})

test_that("failing runs do not add to the memory of the process", {
  skip_if_not(file.exists("/proc/self/status"))
  megabytes <- function() {
    gc()
    line <- grep("^VmRSS", readLines("/proc/self/status"), value = TRUE)
    as.numeric(gsub("[^0-9]", "", line)) / 1024
  }
  # The options hold a copy of the label, so each leak would cost a megabyte.
  label <- strrep("x", 2^20)
  fail <- function(times) {
    for (i in seq_len(times)) {
      journal <- tempfile()
      expect_error(
        maximize(function(x) raise_own(), 9, journal = journal, label = label),
        class = "own_error"
      )
      unlink(journal)
    }
  }
  fail(20)
  before <- megabytes()
  fail(60)
  expect_lt(megabytes() - before, 30)
})

test_that("the garbage collector may run at any allocation", {
  request <- list(
    objective = as.double, feasible = function(index) 1, sizes = 2L,
    maximum = TRUE, vectorized = FALSE, noisy = FALSE, seed = 0,
    batch_size = 1, best_count = 2
  )
  # Each allocation takes a full collection, so little else is tortured.
  tortured <- function(request) {
    force(request)
    gctorture(TRUE)
    on.exit(gctorture(FALSE))
    .Call(C_run_search, request)
  }
  level <- compiler::enableJIT(0)
  on.exit(compiler::enableJIT(level))
  expect_identical(tortured(request), .Call(C_run_search, request))
})
