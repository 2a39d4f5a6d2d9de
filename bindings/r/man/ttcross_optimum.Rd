\name{ttcross_optimum}
\alias{print.ttcross_optimum}
\alias{summary.ttcross_optimum}
\alias{print.summary.ttcross_optimum}
\alias{coef.ttcross_optimum}
\alias{plot.ttcross_optimum}
\title{Methods for the Result of a Search}
\description{
\code{print} shows the best point and its value, and \code{summary} the next
best too. \code{plot} draws the best value against the number of evaluations.
}
\usage{
\method{print}{ttcross_optimum}(x, digits = getOption("digits"), ...)
\method{summary}{ttcross_optimum}(object, ...)
\method{print}{summary.ttcross_optimum}(x, digits = getOption("digits"), ...)
\method{coef}{ttcross_optimum}(object, ...)
\method{plot}{ttcross_optimum}(x, type = "s", xlab = "Evaluations",
     ylab = "Best value so far", ...)
}
\arguments{
\item{x, object}{A result of \code{\link{maximize}} or \code{\link{minimize}}.}
\item{digits}{The significant digits of the objective's values.}
\item{type, xlab, ylab, \dots}{Passed to \code{\link{plot.default}} by
  \code{plot}. The other methods ignore further arguments.}
}
\value{
\code{coef} returns the best point: a vector if all its values are numbers, and
otherwise a list. \code{summary} returns the result's elements, in a list that
prints at more length. The others return \code{x} invisibly.
}
\examples{
result <- maximize(function(x) -sum((x - 3)^2), rep(9, 5), budget = 100)
summary(result)
coef(result)
plot(result)
}
