\name{ttcme_arguments}
\alias{ttcme_arguments}
\title{Data, Networks and Models of the Epidemic Functions}
\description{
  What \code{\link{ttcme_simulate}}, \code{\link{ttcme_loglik}},
  \code{\link{ttcme_fit}}, \code{\link{ttcme_infer}} and
  \code{\link{ttcme_sample}} share. Their arguments are the flags of the command
  \command{ttcme}, with underscores for dashes. Those on this page go in
  \code{\dots}, by their full names. \code{NULL} is the same as leaving one out.
}
\section{Data}{
  \code{data} is a data frame, or the path of a CSV file. Both go through the
  same reader. It may be long (a time, a node and a state in each row), wide (a
  column for each node), have a row for each individual, or be a log of changes.

  A cell is a test (0 or 1, \code{FALSE} or \code{TRUE}, \code{"neg"} or
  \code{"pos"}), a state (\code{"S"}, \code{"E"}, \code{"I"} or \code{"R"}), or
  \code{NA} if it was not observed. A factor is read by its labels. Times are
  numbers; or \code{Date}, \code{POSIXct} or \code{difftime}, which count in
  \emph{days}, whatever their units. Rates are per unit of time.

  \code{NA} is read as a file's empty cell. So in wide data it does not end a
  time away, and a column that is \code{NA} throughout a group is not one of its
  members. Write the text \code{"NA"} for a member who is there but not tested.

  \describe{
    \item{\code{time}, \code{node}, \code{state}, \code{series}}{Columns, by name
      or number, where their names are not recognised. \code{state} may list
      several tests, and a row is positive if any is. Series are independent
      epidemics on one network.}
    \item{\code{group}}{The column of groups, such as households, which have no
      contact with each other. It is never guessed.}
    \item{\code{ignore}}{Columns to leave out.}
    \item{\code{layout}}{\code{"auto"}, \code{"wide"}, \code{"long"},
      \code{"individuals"} or \code{"changes"}.}
    \item{\code{date_order}}{For dates as text: \code{"auto"}, \code{"dmy"},
      \code{"mdy"} or \code{"ymd"}.}
    \item{\code{infected}, \code{susceptible}}{Codes that replace the usual ones.}
    \item{\code{missing}, \code{away}}{More codes for not observed; and codes for
      not observed and without links.}
  }
  Of these, \code{ttcme_simulate} takes only \code{node} and \code{group}.
}
\section{Networks}{
  A network is one of these:
  \itemize{
    \item A shape within each group: \code{"empty"}, \code{"complete"},
      \code{"chain"} or \code{"ring"}; or with a size, as \code{"chain:9"}.
    \item A data frame with the columns \code{source} and \code{target}, or
      \code{from} and \code{to}, and optionally the group; or a matrix with two
      such columns.
    \item A square adjacency matrix. Without names it is in the order of the
      nodes: that of the columns of wide data, and otherwise by name.
    \item The path of a list or a matrix. GraphML is read by the command only.
  }
  \describe{
    \item{\code{weights}}{The column of weights, which multiply \code{beta}, or
      \code{"count"} to weigh a pair by its rows. For a matrix, any name makes
      the entries weights.}
    \item{\code{directed}}{If \code{TRUE}, a source, or a matrix's row, infects
      its target only.}
  }
  These two need a \code{network}, so \code{ttcme_infer} does not take them.
}
\section{The model}{
  \describe{
    \item{\code{model}}{\code{"sis"} (the default), \code{"si"}, \code{"sir"},
      \code{"sirs"}, \code{"seir"} or \code{"seirs"}.}
    \item{\code{beta}, \code{gamma}, \code{epsilon}, \code{sigma}, \code{omega}}{
      The rates of infection by each infectious neighbour, of recovery, of
      infection from outside, from E to I, and from R to S. Those that are not
      given are estimated, but \code{ttcme_simulate} and \code{ttcme_loglik} need
      all that the model has.}
    \item{\code{first}}{The first state: \code{"uniform"}, \code{"stationary"},
      or each node's chance of being infected.}
    \item{\code{sensitivity}, \code{specificity}}{The test's accuracy, which is 1
      by default; or \code{"estimate"}.}
  }
}
\section{Covariates}{
  \describe{
    \item{\code{susceptibility}, \code{infectivity}, \code{recovery},
      \code{outside}}{The columns that act on each hazard, as
      \code{c("age", "sex")} or \code{~ age + sex}. An effect is a log hazard
      ratio, named like \code{"recovery:age"} or \code{"recovery:sex:M"}.}
    \item{\code{effect}}{Effects that are known, as
      \code{c("recovery:age" = 0.4)}.}
    \item{\code{nodes}}{A data frame or a path with a row for each node, and its
      constant covariates.}
  }
  A \emph{factor} is a category whose reference is its first level in use, even
  if its labels are numbers or it is ordered. A character or logical column is a
  category whose reference is first in the order of Unicode (\code{"B"} before
  \code{"a"}), as in a file. A covariate may not be \code{NA}.
}
\section{Running}{
  \describe{
    \item{\code{threads}}{The default is \code{getOption("mc.cores", 1)}. Every
      count gives the same result. Not for \code{ttcme_simulate}.}
    \item{\code{quiet}}{If \code{TRUE}, notes on how the data were read give no
      messages.}
  }
  The library's warnings are R warnings of class \code{ttcross_warning}, and its
  errors have the class \code{ttcross_error}. An interrupt stops
  \code{ttcme_fit}, \code{ttcme_infer} and \code{ttcme_sample} at their next
  report of progress, with no result. \code{ttcme_loglik} and
  \code{ttcme_simulate} finish first.
}
\seealso{\code{\link{ttcme_result}}}
