\name{ttcme_fit}
\alias{ttcme_fit}
\alias{ttcme_loglik}
\title{Fit an Epidemic on a Known Network}
\description{
  \code{ttcme_fit} estimates the rates and effects that are not given, by maximum
  likelihood. \code{ttcme_loglik} computes the log-likelihood at given ones. It
  is conditional on the first snapshot of each series.
}
\usage{
ttcme_fit(data, network, ..., solver = "auto", journal = NULL)

ttcme_loglik(data, network, ..., solver = "auto")
}
\arguments{
  \item{data}{A data frame of snapshots, or a file's path.}
  \item{network}{A shape, a data frame of links, a matrix or a path.}
  \item{\dots}{The model, and how to read the data; see \link{ttcme_arguments}.}
  \item{solver}{\code{"exact"}, \code{"tt"} (tensor trains), \code{"approx"}, or
    \code{"auto"} for the most accurate that is affordable.}
  \item{journal}{A file that records the likelihoods, from which a run resumes.}
}
\value{A \code{\link{ttcme_result}}.}
\examples{
people <- data.frame(house = rep(1:60, each = 3), person = 1:3,
                     age = factor(c("adult", "adult", "child")))
swabs <- ttcme_simulate("complete", nodes = people, group = "house",
                        beta = 0.02, gamma = 0.05, epsilon = 0.005,
                        recovery = "age", effect = c("recovery:age:child" = -1),
                        duration = 140, step = 14)
fit <- ttcme_fit(swabs, "complete", nodes = people, group = "house",
                 recovery = "age")
summary(fit)
AIC(fit, ttcme_fit(swabs, "complete", group = "house"))

ttcme_loglik(swabs, "complete", group = "house",
             beta = 0.02, gamma = 0.05, epsilon = 0.005)
}
