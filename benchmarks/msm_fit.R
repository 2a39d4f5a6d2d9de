# Fits the cohort of the speed benchmark with msm, and prints the seconds that
# the fit took and its log-likelihood.
#
#     Rscript msm_fit.R cohort.csv

cohort <- read.csv(commandArgs(trailingOnly = TRUE)[1])
cohort$state <- match(cohort$result, c("S", "I", "R"))
cohort <- cohort[!is.na(cohort$state), ]
cohort <- cohort[order(cohort$person, cohort$day), ]
first_guess <- rbind(c(0, 0.1, 0), c(0, 0, 0.1), c(0.1, 0, 0))

invisible(loadNamespace("msm"))
started <- Sys.time()
fit <- msm::msm(
  state ~ day,
  subject = cohort$person,
  data = cohort,
  qmatrix = first_guess,
  covariates = list("1-2" = ~ age + wet, "2-3" = ~age)
)
seconds <- difftime(Sys.time(), started, units = "secs")
cat(as.numeric(seconds), format(-fit$minus2loglik / 2, digits = 12), "\n")
