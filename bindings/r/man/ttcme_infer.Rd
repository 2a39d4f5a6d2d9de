\name{ttcme_infer}
\alias{ttcme_infer}
\title{Infer the Network of an Epidemic}
\description{
  Seeks the most probable network, with the rates and effects that are not given.
  Their errors take that network as known; \code{\link{ttcme_sample}} allows for
  the doubt in it.
}
\usage{
ttcme_infer(data, ..., prior = NULL, priors = NULL, present = NULL,
            absent = NULL, transmission_prior = NULL,
            probabilities = FALSE, truth = NULL, method = "auto",
            start = "relaxed", temperature = NULL, sweeps = NULL,
            max_evaluations = NULL, seed = 0, solver = "auto",
            journal = NULL)
}
\arguments{
  \item{data}{A data frame of snapshots, or a file's path.}
  \item{\dots}{The model, and how to read the data; see \link{ttcme_arguments}.}
  \item{prior}{The prior probability of a link; 1/2 by default.}
  \item{priors}{The same for some pairs: a data frame or a path, with the columns
    \code{source}, \code{target} and \code{probability}.}
  \item{present, absent}{Networks of the links known to be present or absent.}
  \item{transmission_prior}{The prior probability that links transmit at all;
    1/2 by default.}
  \item{truth}{A network to compare the result with.}
  \item{probabilities}{Whether to find each link's probability too.}
  \item{method}{The search: \code{"auto"}, \code{"greedy"} or \code{"maxvol"}.}
  \item{start}{\code{"relaxed"}, \code{"score"}, or a network to start from.}
  \item{temperature}{A cross method runs on the likelihood to the power of 1 over
    this.}
  \item{sweeps, max_evaluations}{Limits on the search's sweeps and likelihoods.}
  \item{seed}{A whole number. The default is fixed, so a call repeats itself;
    \code{NULL} draws one from R's generator, which \code{\link{set.seed}} sets.}
  \item{solver, journal}{As in \code{\link{ttcme_fit}}.}
}
\value{A \code{\link{ttcme_result}}, with \code{links}.}
\examples{
snapshots <- ttcme_simulate("chain:5", beta = 1, gamma = 0.5, epsilon = 0.05,
                            duration = 40, step = 0.2)
found <- ttcme_infer(snapshots, probabilities = TRUE, truth = "chain")
found
plot(found)
}
