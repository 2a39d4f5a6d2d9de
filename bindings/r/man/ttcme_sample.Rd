\name{ttcme_sample}
\alias{ttcme_sample}
\title{Sample the Posterior of an Epidemic}
\description{
  Draws the links, the parameters that are not given and each node's hidden path,
  by Markov chains. It takes groups of any size, and runs until the chains agree.
}
\usage{
ttcme_sample(data, network = NULL, ..., prior = NULL, priors = NULL,
             present = NULL, absent = NULL,
             transmission_prior = NULL, parameter_prior = NULL,
             truth = NULL, chains = NULL, effective_draws = NULL,
             sweeps = NULL, seed = 0, infected_chances = FALSE)
}
\arguments{
  \item{data}{A data frame of snapshots, or a file's path.}
  \item{network}{The network, or \code{NULL} to sample the links.}
  \item{\dots}{The model, and how to read the data; see \link{ttcme_arguments}.}
  \item{prior}{The prior probability of a link; by default it is learnt.}
  \item{priors}{The same for some pairs: a data frame or a path, with the columns
    \code{source}, \code{target} and \code{probability}.}
  \item{present, absent}{Networks of the links known to be present or absent.}
  \item{transmission_prior}{The prior probability that links transmit at all;
    1/2 by default.}
  \item{truth}{A network to compare the result with.}
  \item{parameter_prior}{Priors by their central 95\% intervals, as
    \code{list(gamma = c(0.05, 0.5))}. The others are weak.}
  \item{chains}{The number of chains; 4 by default.}
  \item{effective_draws}{The number sought for each quantity; 400 by default.}
  \item{sweeps}{The most sweeps of each chain, its warm-up included.}
  \item{seed}{A whole number. The default is fixed, so a call repeats itself;
    \code{NULL} draws one from R's generator, which \code{\link{set.seed}} sets.}
  \item{infected_chances}{Whether to return each node's chance of being infected
    at each snapshot.}
}
\value{
  A \code{\link{ttcme_result}}, with \code{draws}. An estimate is a posterior
  mean, and its error the posterior's standard deviation.
}
\examples{
snapshots <- ttcme_simulate("chain:4", beta = 1, gamma = 0.5, epsilon = 0.1,
                            duration = 30, step = 0.5)
posterior <- ttcme_sample(snapshots, effective_draws = 100)
summary(posterior)
confint(posterior, level = 0.8)
plot(posterior, "traces")
}
