\name{ttcme_result}
\alias{ttcme_result}
\alias{print.ttcme_result}
\alias{summary.ttcme_result}
\alias{print.summary.ttcme_result}
\alias{coef.ttcme_result}
\alias{confint.ttcme_result}
\alias{logLik.ttcme_result}
\alias{nobs.ttcme_result}
\alias{plot.ttcme_result}
\title{Results of the Epidemic Functions}
\description{
  The result of \code{\link{ttcme_loglik}}, \code{\link{ttcme_fit}},
  \code{\link{ttcme_infer}} or \code{\link{ttcme_sample}} is a list, named as the
  keys of the command's JSON are. What is unknown is \code{NA}, and what is
  unbounded is infinite.
}
\usage{
\method{print}{ttcme_result}(x, digits = 4, ...)
\method{summary}{ttcme_result}(object, ...)
\method{print}{summary.ttcme_result}(x, digits = 3, ...)
\method{coef}{ttcme_result}(object, ...)
\method{confint}{ttcme_result}(object, parm, level = 0.95, ...)
\method{logLik}{ttcme_result}(object, ...)
\method{nobs}{ttcme_result}(object, ...)
\method{plot}{ttcme_result}(x, which = NULL, ...)
}
\arguments{
  \item{x, object}{A result, or its summary.}
  \item{digits}{The significant digits to print.}
  \item{parm}{Names in \code{object$intervals}, or places in \code{coef(object)}.}
  \item{level}{It must be 0.95, except for a sample, whose other intervals are
    quantiles of its draws.}
  \item{which}{\code{"estimates"} for a forest plot; \code{"links"} for the 40
    likeliest pairs; or \code{"traces"} for the chains of the first 12
    quantities. The default is links if they have probabilities, or else traces
    if there are draws, or else estimates.}
  \item{\dots}{For \code{plot}, graphical parameters. Otherwise unused.}
}
\details{
  \code{coef} gives the parameters that were estimated: rates as they are, and
  effects as log hazard ratios. One that the data cannot touch is \code{NA}.

  \code{logLik} has the degrees of freedom of a fit's \code{aic}, so
  \code{\link{AIC}} agrees with it. After \code{ttcme_infer} they are \code{NA},
  and a sample has no log-likelihood. \code{nobs} counts the observed cells after
  the first snapshot of each series. They are not independent, so
  \code{\link{BIC}} is only a rough guide.
}
\value{
  A result has those of these elements that apply:
  \item{log_likelihood, aic, solver, model}{The likelihood, and how it was found.}
  \item{rates, effects, hazard_ratios}{Lists by name, given or estimated.}
  \item{sensitivity, specificity, duration}{The test's accuracy, and the mean time
    infectious with all covariates at 0 or their reference.}
  \item{standard_errors, intervals}{Lists by name. Intervals are at 95\%.}
  \item{no_transmission}{The \code{log_likelihood} of a fit with \code{beta} 0,
    and the \code{p_value} of the test against it.}
  \item{links, link_probabilities}{Data frames of \code{source}, \code{target},
    and any \code{group} and \code{probability}. From a sample, they have the
    pairs above 1/2, and those of 0.001 or more.}
  \item{wrong_links, missed_links, false_links}{A count and two data frames, which
    compare the links with \code{truth}.}
  \item{transmission_probability}{That the links transmit at all.}
  \item{draws}{A data frame of \code{.chain}, \code{.iteration}, \code{.draw} and
    each quantity that was sampled.}
  \item{rhat, effective_draws}{A sample's diagnostics, by name.}
  \item{transmitted, first_infected, degree_spread, expected_links}{A sample's
    share of infections that came over links, chance of starting infected,
    coefficient of variation of the degrees, and number of links.}
  \item{infected_chances}{A data frame with a \code{probability} for each cell.}
  \item{groups}{A list by name, with each group's \code{log_likelihood}.}
  \item{quantities}{A data frame of every quantity, with its statistics.}
  \item{columns, nobs}{How the data were read, and the count of observations.}
  \item{notes}{What to know before trusting the result.}
  \item{stop, evaluations, seconds}{Why the run ended, and its cost.}
}
\examples{
snapshots <- ttcme_simulate("ring:5", beta = 1, gamma = 1, epsilon = 0.1,
                            duration = 100, step = 0.5)
fit <- ttcme_fit(snapshots, "ring")
coef(fit)
confint(fit, "duration")
logLik(fit)
plot(fit)
}
