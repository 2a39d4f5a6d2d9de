# The methods of an epidemic result.

fit <- ttcme_fit(
  household_study(), "complete",
  group = "house", nodes = household_members(), recovery = "dose",
  epsilon = 0.01, first = 0.3
)
found <- ttcme_infer(chain_study(4, 100), probabilities = TRUE)
posterior <- ttcme_sample(chain_study(4, 100), effective_draws = 50)

test_that("coef and confint give what was estimated", {
  expect_equal(coef(fit), unlist(c(fit$rates[1:2], fit$effects)))
  expect_equal(dimnames(confint(fit)), list(
    c("beta", "gamma", "recovery:dose"), c("2.5 %", "97.5 %")
  ))
  expect_equal(unname(confint(fit, 2)[1, ]), fit$intervals$gamma)
  expect_equal(c(confint(fit, "duration")), 1 / rev(fit$intervals$gamma))
  expect_error(confint(fit, "epsilon"), "among the estimates")
  expect_error(confint(fit, level = 0.9), "0.95 only")
  ends <- confint(posterior, "beta", level = 0.5)
  draws <- posterior$draws$beta
  expect_equal(mean(draws > ends[1] & draws < ends[2]), 0.5, tolerance = 0.02)
})

test_that("logLik counts parameters and observations", {
  study <- household_study()
  expect_equal(nobs(fit), sum(!is.na(study$state) & study$time > 0))
  expect_equal(BIC(fit), -2 * fit$log_likelihood + 3 * log(nobs(fit)))
  expect_true(is.na(AIC(found)))
  expect_error(logLik(posterior), "no log-likelihood")
  impossible <- data.frame(time = 1:2, ann = 0:1, bo = 0)
  expect_equal(AIC(ttcme_fit(impossible, "chain", epsilon = 0)), Inf)
})

test_that("results print", {
  expect_output(print(fit), "90 nodes in 30 groups.*recovery:dose.*AIC")
  expect_output(print(summary(fit)), "Std. Error.*Hazard ratios")
  expect_equal(
    coef(summary(fit))["beta", "Std. Error"], fit$standard_errors$beta
  )
  expect_output(print(found), "source target probability")
  expect_output(print(summary(posterior)), "R-hat")
})

test_that("plots draw, and leave the device's settings alone", {
  pdf(NULL)
  on.exit(dev.off())
  before <- par("mfrow", "mai")
  expect_silent(plot(fit, main = "Households"))
  expect_silent(plot(found))
  expect_equal(par("usr")[1:2], c(-0.04, 1.04))
  for (which in c("estimates", "links", "traces")) {
    expect_silent(plot(posterior, which))
  }
  expect_equal(par("mfrow", "mai"), before)
  expect_error(plot(fit, "links"), "no probabilities")
  expect_error(plot(fit, "traces"), "no draws")
})
