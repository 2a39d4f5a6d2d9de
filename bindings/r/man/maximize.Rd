\name{maximize}
\alias{maximize}
\alias{minimize}
\title{Maximise or Minimise a Function of Discrete Variables}
\description{
Seeks the best value of \code{f} within a budget of evaluations. The search
needs no gradient, and learns which variables interact.
}
\usage{
maximize(f, space, budget = NULL, ..., feasible = NULL, linear = NULL,
         conditions = NULL, permutations = NULL, unordered = NULL,
         start = NULL, known = NULL, target = NULL, max_seconds = NULL,
         seed = 0, noisy = FALSE, vectorized = FALSE,
         batch_size = if (vectorized) 32 else 1, best_count = 10,
         journal = NULL, label = NULL)

minimize(f, space, budget = NULL, ..., feasible = NULL, linear = NULL,
         conditions = NULL, permutations = NULL, unordered = NULL,
         start = NULL, known = NULL, target = NULL, max_seconds = NULL,
         seed = 0, noisy = FALSE, vectorized = FALSE,
         batch_size = if (vectorized) 32 else 1, best_count = 10,
         journal = NULL, label = NULL)
}
\arguments{
\item{f}{A function that takes a point and returns one number. \code{NA} marks
  a failed point. When maximising, \code{-Inf} marks an infeasible point, and
  \code{Inf} wins and ends the run; when minimising, they change places.}
\item{space}{A vector of sizes: a point is then an integer vector, whose element
  \code{k} is from 1 to \code{space[k]}, and variables without names are called
  \code{x1}, \code{x2} and so on. Or a named list with a vector of distinct
  values for each variable: a point is then a named list of values.}
\item{budget}{The most evaluations. The default is 10,000, or 100 for each
  variable if that is more. With \code{Inf}, and no target or time limit, the
  search ends when it has long failed to improve.}
\item{\dots}{Further arguments to \code{f}.}
\item{feasible}{A cheap function that takes a point and returns \code{TRUE} if
  it may be evaluated, or else \code{FALSE}. It costs no budget.}
\item{linear}{A constraint \code{list(coefficients, lower, upper)}, with those
  names, or a list of such constraints. It bounds the sum of the coefficients
  times the point's values. One bound may be left out. Named coefficients need
  not cover every variable. A constraint on evenly spaced values guides the
  search; on others it only filters points, as \code{feasible} does.}
\item{conditions}{As in \code{list(degree = list(kernel = "polynomial"))}: the
  variable \code{degree} matters only while \code{kernel} matters and has one of
  the values given. Otherwise it has its first value. With several parents, one
  that meets its condition is enough.}
\item{permutations}{The names or positions of \eqn{n} neighbouring variables
  that have the same \eqn{n} values, and must all differ. Or a list of such
  vectors, or \code{TRUE} for all the variables.}
\item{unordered}{The names or positions of variables whose neighbouring values
  are no more alike than any others. Characters, lists and factors that are not
  ordered always count as such.}
\item{start}{A point to evaluate first, a list of points, or a data frame or
  matrix with one in each row.}
\item{known}{Results that are known already, and cost no budget: a data frame or
  matrix with a column for each variable and a last one for the values, such as
  \code{best} of an earlier result.}
\item{target}{A value that is good enough to end the search.}
\item{max_seconds}{The wall time after which no evaluation starts.}
\item{seed}{A whole number, so that equal arguments give equal results. Or
  \code{NULL} to draw one, which follows \code{\link{set.seed}}.}
\item{noisy}{Whether \code{f} gives different values at one point. The search
  then repeats points, and reports their means.}
\item{vectorized}{Whether \code{f} takes many points, and returns a number for
  each. They come as the rows of an integer matrix if the space is a vector of
  sizes, and otherwise of a data frame.}
\item{batch_size}{The fewest points to choose at once, as far as the budget and
  the space allow.}
\item{best_count}{How many of the best points the result keeps.}
\item{journal}{A file to which each evaluation is added. A run that finds the
  file resumes from it.}
\item{label}{A name for the objective. A journal with another label or other
  sizes is refused. It holds the positions of values, so change the label when
  you change \code{f} or the values.}
}
\value{
A list of class \code{ttcross_optimum}, which has
\link[=print.ttcross_optimum]{methods}.
\item{point, value}{The best point, as \code{f} sees a single one, and its
  value.}
\item{stop}{Why the run ended: \code{"budget"}, \code{"target"}, \code{"time"},
  \code{"stalled"}, or \code{"exhausted"} if every point was evaluated.}
\item{evaluations, failures, replayed}{The number of evaluations, of those that
  gave \code{NA}, and of those that the journal answered.}
\item{best}{A data frame of the best points and their values, the best first.}
\item{history}{A data frame with the \code{evaluation} and \code{value} of each
  improvement.}
\item{maximum}{Whether the run sought the largest value.}
}
\section{Errors}{
An error in \code{f} or \code{feasible}, or an interrupt, ends the run and
reaches the caller as it was raised. The journal is then closed, and holds every
evaluation that was completed.

The package's own errors have the class \code{ttcross_error}, and one for their
kind, such as \code{ttcross_argument_error}, \code{ttcross_io_error} or, if no
point had a usable value, \code{ttcross_no_point_error}. The library's messages
count variables and constraints from 0.
}
\examples{
# Eight variables, each from 1 to 10.
minimize(function(x) sum((x - 1:8)^2), rep(10, 8), budget = 300)

# Named values. The degree matters only to a polynomial.
space <- list(curve = c("log", "polynomial"), degree = 1:5, log_y = c(FALSE, TRUE))
held_out_error <- function(p, data) {
  data$y <- if (p$log_y) log(data$dist) else data$dist
  model <- if (p$curve == "log") y ~ log(speed) else y ~ poly(speed, p$degree)
  odd <- seq(1, nrow(data), by = 2)
  predicted <- predict(lm(model, data[odd, ]), data[-odd, ])
  mean((data$dist[-odd] - if (p$log_y) exp(predicted) else predicted)^2)
}
result <- minimize(held_out_error, space, data = cars,
                   conditions = list(degree = list(curve = "polynomial")))
result$point

# A short path through ten cities.
distance <- as.matrix(eurodist)
minimize(function(x) sum(distance[cbind(x[-1], x[-10])]), rep(10, 10),
         budget = 500, permutations = TRUE)
}
\keyword{optimize}
