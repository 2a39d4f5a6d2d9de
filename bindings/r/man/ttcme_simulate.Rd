\name{ttcme_simulate}
\alias{ttcme_simulate}
\title{Simulate an Epidemic or a Whole Study}
\description{
  Simulates epidemics on a network exactly, and observes them at regular times.
  Unless \code{first} is given, each starts with only its group's first node
  infected.
}
\usage{
ttcme_simulate(network, ..., duration, step, groups = NULL,
               repeats = NULL, missed = 0, seed = 0)
}
\arguments{
  \item{network}{A network; see \link{ttcme_arguments}. It gives the nodes,
    unless \code{nodes} does, so a shape needs a size: \code{"chain:9"}.}
  \item{\dots}{The model, with all its rates and effects; see
    \link{ttcme_arguments}.}
  \item{duration, step}{The last snapshot's time, and the time between snapshots.}
  \item{groups}{The number of copies of the network, such as households.}
  \item{repeats}{The number of independent series in each group.}
  \item{missed}{The chance that a cell is \code{NA}.}
  \item{seed}{A whole number. The default is fixed, so a call repeats itself;
    \code{NULL} draws one from R's generator, which \code{\link{set.seed}} sets.}
}
\value{
  A data frame that the other functions read. With groups it is long, with the
  columns \code{group}, \code{time}, \code{node} and \code{state}; otherwise it
  has \code{time} and a column for each node. \code{repeats} adds \code{series}.
  The cells are tests, 0 or 1, under \code{"sis"} or if a \code{sensitivity} or
  \code{specificity} is given, and otherwise the letters of states.
}
\examples{
ttcme_simulate("chain:5", beta = 1, gamma = 0.5, epsilon = 0.01,
               duration = 5, step = 1, seed = 3)

# Each call gives another study.
set.seed(1)
replicate(3, mean(ttcme_simulate(
  "complete:4", groups = 50, first = "stationary", beta = 0.02, gamma = 0.05,
  epsilon = 0.002, duration = 28, step = 7, seed = NULL
)$state))
}
