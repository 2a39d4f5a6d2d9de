# maximize() and minimize() against brute force.

# Runs a search to its end, and returns the points that the objective saw.
points_seen <- function(space, ...) {
  seen <- character()
  note <- function(x) {
    seen <<- c(seen, paste(unlist(x), collapse = " "))
    sin(length(seen))
  }
  maximize(note, space, budget = 1000, ...)
  sort(seen)
}

as_points <- function(grid) sort(do.call(paste, grid))

test_that("both directions find the extremes of a random table", {
  set.seed(1)
  table <- array(rnorm(60), c(3, 4, 5))
  look_up <- function(x, values) values[rbind(x)]
  largest <- maximize(look_up, dim(table), values = table)
  expect_identical(largest$point, c(arrayInd(which.max(table), dim(table))))
  expect_identical(largest$best$value, sort(table, decreasing = TRUE)[1:10])
  expect_identical(largest$stop, "exhausted")
  expect_identical(largest$evaluations, 60)
  smallest <- minimize(look_up, dim(table), values = table)
  expect_identical(smallest$value, min(table))
})

test_that("an argument for f is never taken for the budget", {
  scaled <- function(x, b) x * b
  wrapper <- function(...) maximize(scaled, 3, ...)
  expect_identical(wrapper(budget = 9, b = 2)$value, 6)
  expect_error(wrapper(9, b = 2), "`b` would be taken for `budget`")
  expect_identical(do.call(maximize, list(scaled, 3, 9, 2))$value, 6)
  expect_identical(lapply(c(sum), maximize, 3)[[1]]$value, 3)
})

test_that("the budget, the target and the time end a large search", {
  bowl <- function(x) sum((x - 1:8)^2)
  spent <- minimize(bowl, rep(10, 8), 20)
  expect_identical(spent$stop, "budget")
  expect_identical(spent$evaluations, 20)
  reached <- minimize(bowl, rep(10, 8), budget = Inf, target = 0)
  expect_identical(reached$stop, "target")
  expect_identical(reached$point, 1:8)
  expect_identical(minimize(bowl, rep(10, 8), max_seconds = 1e-9)$stop, "time")
})

test_that("the seed alone decides the points", {
  run <- function(seed) maximize(sum, rep(10, 8), budget = 15, seed = seed)
  expect_identical(run(1), run(1))
  expect_false(identical(run(1)$best, run(2)$best))
  set.seed(1)
  drawn <- run(NULL)
  expect_false(identical(run(NULL), drawn))
  set.seed(1)
  expect_identical(run(NULL), drawn)
})

test_that("values keep their names and types", {
  space <- list(
    word = c("a", "b"), level = factor(c("low", "high")), flag = c(TRUE, FALSE),
    day = as.Date("2020-01-01") + 0:1, link = list(sin, cos), value = c(0.5, 2)
  )
  wanted <- lapply(space, `[[`, 2)
  matches <- function(p) sum(mapply(identical, p, wanted))
  result <- maximize(matches, space)
  expect_identical(result$point, wanted)
  expect_identical(result$best$value.1[1], 6)
  expect_identical(maximize(matches, space, 1, start = wanted)$point, wanted)
  expect_output(print(summary(result)), "high FALSE 2020-01-02 <function>")
  expect_identical(maximize(sum, c(a = 2, b = 3))$point, c(a = 2L, b = 3L))
})

test_that("characters are searched as unordered", {
  score <- function(p) sum(sin(as.integer(unlist(p)) * 1:3))
  run <- function(values, ...) {
    space <- list(a = values, b = values, c = values)
    maximize(score, space, budget = 30, ...)$best$value
  }
  expect_identical(run(as.character(1:20)), run(1:20, unordered = 1:3))
  expect_identical(run(factor(1:20)), run(1:20, unordered = c("a", "b", "c")))
  expect_false(identical(run(as.character(1:20)), run(1:20)))
})

test_that("linear constraints bound the values, however they are spaced", {
  grid <- expand.grid(1:3, 1:4, 1:5)
  expect_identical(
    points_seen(3:5, linear = list(coefficients = c(1, 2, -1), upper = 3)),
    as_points(grid[grid[[1]] + 2 * grid[[2]] - grid[[3]] <= 3, ])
  )
  space <- list(a = seq(0.1, 0.7, 0.1), b = (9:5) / 10, c = c(1, 2, 4, 8))
  grid <- expand.grid(space)
  tenths <- round(10 * grid)
  expect_identical(
    points_seen(space, linear = list(
      list(coefficients = c(b = 1, a = 1), lower = 1, upper = 1),
      list(coefficients = c(a = 10, c = 1), lower = 6)
    )),
    as_points(grid[tenths$a + tenths$b == 10 & tenths$a + grid$c >= 6, ])
  )
})

test_that("rounding loses no point of an equality on decimal values", {
  set.seed(2)
  for (trial in 1:30) {
    whole <- replicate(3, sample(-999:999, 1) + sample(5, 1) * 0:3, FALSE)
    names(whole) <- c("a", "b", "c")
    weights <- sample(c(-3:-1, 1:3), 3, replace = TRUE)
    sums <- as.matrix(expand.grid(whole)) %*% weights
    total <- sample(sums, 1)
    space <- lapply(whole, `/`, 10)
    bound <- total / 100
    rule <- list(coefficients = weights / 10, lower = bound, upper = bound)
    expect_identical(
      points_seen(space, linear = rule),
      as_points(expand.grid(space)[sums == total, ])
    )
  }
})

test_that("a predicate, conditions and permutations narrow the space", {
  grid <- expand.grid(1:4, 1:4, 1:4, 1:4)
  expect_identical(
    points_seen(rep(4, 4), feasible = function(x) !is.unsorted(x)),
    as_points(grid[!apply(grid, 1, is.unsorted), ])
  )
  expect_identical(
    points_seen(rep(4, 4), permutations = 1:4),
    as_points(grid[apply(grid, 1, anyDuplicated) == 0, ])
  )
  expect_identical(
    points_seen(
      list(model = c("a", "b", "c"), depth = 5:6),
      conditions = list(depth = list(model = c("a", "c")))
    ),
    c("a 5", "a 6", "b 5", "c 5", "c 6")
  )
})

test_that("starts come first, and known results are not evaluated", {
  starts <- rbind(c(7L, 2L), c(3L, 9L))
  expect_identical(maximize(sum, c(9, 9), 2, start = starts)$point, c(3L, 9L))
  starts <- list(c(7, 2), c(x2 = 9, x1 = 3))
  expect_identical(maximize(sum, c(9, 9), 2, start = starts)$point, c(3L, 9L))
  space <- list(a = seq(0, 0.4, 0.1), b = c("u", "v"))
  known <- data.frame(value = c(5, NA), b = c("v", "u"), a = c(0.3, 0))
  result <- maximize(function(p) p$a, space, known = known)
  expect_equal(result$point, list(a = 0.3, b = "v"))
  expect_identical(result$evaluations, 8)
  earlier <- maximize(sum, c(3, 4))
  expect_identical(maximize(sum, c(3, 4), known = earlier$best)$evaluations, 2)
})

test_that("NA is a failed point", {
  result <- maximize(function(x) if (x > 7) NA else x, 10)
  expect_identical(c(result$value, result$failures), c(7, 3))
  expect_error(maximize(function(x) NA, 3), class = "ttcross_no_point_error")
})

test_that("a vectorised objective sees the points of a scalar one", {
  scalar <- maximize(function(x) sum(sin(x * 1:4)), 6:9, 64, batch_size = 32)
  by_rows <- function(x) colSums(sin(t(x) * 1:4))
  expect_equal(maximize(by_rows, 6:9, 64, vectorized = TRUE), scalar)
  space <- list(word = c("a", "bb"), n = 2:4)
  result <- minimize(function(p) p$n - nchar(p$word), space, vectorized = TRUE)
  expect_identical(result$point, list(word = "bb", n = 2L))
})

test_that("a noisy search repeats points", {
  set.seed(1)
  result <- maximize(function(x) x + rnorm(1), 4, budget = 200, noisy = TRUE)
  expect_identical(result$point, 4L)
  expect_identical(result$evaluations, 200)
})

test_that("bad arguments are refused by name", {
  refused <- function(call, words) {
    expect_error(call, words, class = "ttcross_argument_error")
  }
  for (space in list(NULL, 0, 2.5, NA, "a", 2^31, list(1:2), sum)) {
    refused(maximize(sum, space), "`space`")
  }
  refused(maximize(sum, list(a = NULL)), "`a` needs")
  refused(maximize(sum, list(a = c(1, 1))), "more than once")
  for (budget in list(0, -1, 1.5, NA, "9", 1:2, 1e30)) {
    refused(maximize(sum, 3, budget), "`budget`")
  }
  for (answer in list(NULL, "1", 1:2, list(1), factor("a"))) {
    refused(maximize(function(x) answer, 3), "`f` must return one number")
  }
  refused(maximize(sum, 9, vectorized = TRUE), "for each of its")
  refused(maximize(sum, 3, feasible = function(x) NA), "TRUE or FALSE, not NA")
  refused(maximize(sum, 3, start = 4), "`x1` the value 4")
  refused(maximize(sum, c(a = 3), start = c(b = 1)), "lacks the variable `a`")
  refused(maximize(sum, 3, known = cbind(1)), "a column for each")
  refused(maximize(sum, 3, unordered = 2), "not a variable")
  refused(maximize(sum, 3, conditions = list(1)), "must have the form")
  refused(maximize(sum, rep(2, 3), permutations = c(1, 3)), "neighbours")
  refused(maximize(sum, list(a = 1:2, b = 2:3), permutations = TRUE), "same")
  refused(maximize(sum, 3, linear = list(coefficients = 1, low = 2)), "`lower`")
  refused(
    maximize(sum, 3, linear = list(coefficients = 2, lower = 7)), "from 2 to 6"
  )
})

test_that("the library's errors name the variables, and no indices", {
  tens <- list(a = c(10, 20), b = c(10, 20))
  zero <- function(p) 0
  expect_error(
    maximize(zero, tens, permutations = TRUE, start = list(a = 20, b = 20)),
    "starts at `a`: `b` repeats a value$",
    class = "ttcross_argument_error"
  )
  expect_error(
    maximize(zero, rep(2, 3), permutations = list(1:2, 2:3)), "`x2` is in one"
  )
  sum_of_35 <- list(coefficients = c(1, 1), lower = 35, upper = 35)
  expect_error(
    maximize(zero, tens, linear = sum_of_35),
    "^a linear constraint cannot be met$"
  )
  expect_error(maximize(function(p) stop("variable 0"), tens), "^variable 0$")
})

test_that("the methods show the result", {
  result <- minimize(function(p) p$a * p$b, list(a = 2:3, b = c(5, 7)))
  expect_identical(coef(result), c(a = 2, b = 5))
  expect_output(print(result), "Smallest value found: 10\nEvaluations: 4\nEv")
  expect_output(print(summary(result)), "4 3 7 +21")
  pdf(NULL)
  on.exit(dev.off())
  plot(result, xaxs = "i", main = "A run")
  expect_identical(par("usr")[2], 4)
})
