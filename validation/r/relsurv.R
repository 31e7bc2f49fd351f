# What relsurv gives.
RELSURV_YEAR <- 365.241

relative_survival <- function(d) {
  methods <- c(pohar_perme = "pohar-perme", ederer1 = "ederer1", ederer2 = "ederer2", hakulinen = "hakulinen")
  for (method in names(methods)) {
    fit <- with_rates(rs.surv, Surv(exit, died) ~ 1, d, method = methods[[method]], add.times = YEAR * 1:5)
    s <- at_years(fit)
    keep_curve(paste0("relsurv_", method), method, "none", s$surv, s$std.err)
  }

  fit <- with_rates(cmp.rel, Surv(exit, died) ~ 1, d, tau = HORIZON, add.times = YEAR * 1:5)
  for (cause in c("cancer", "other")) {
    curve <- fit[[if (cause == "cancer") "causeSpec" else "population"]]
    at <- findInterval(YEAR * 1:5, curve$time)
    keys <- paste0("crude/life_table/", cause, "/", 1:5)
    keep(paste0("crude_", cause), keys, estimate = curve$est[at])
    if (cause == "cancer") keep("crude_cancer", keys, standard_error = sqrt(curve$var[at]))
  }
  keep("years_lost_by_life_table", "years_lost/life_table", estimate = fit$causeSpec$area * RELSURV_YEAR / YEAR)

  keep("graffeo", "crude/graffeo", estimate = with_rates(rs.diff, Surv(exit, died) ~ region, d)$test.stat)
  keep("graffeo", "adjusted/graffeo",
       estimate = with_rates(rs.diff, Surv(exit, died) ~ region + strata(stage), d)$test.stat)
}

excess_hazard <- function(d) {
  breaks <- c(0, 0.5, 1, 2, 5.0001) * YEAR / RELSURV_YEAR
  fit <- with_rates(rsadd, Surv(entry, exit, died) ~ sex + stage, d, int = breaks, control = glm.control(1e-12, 100))
  keep_coefficients("excess_hazard", "excess_hazard", fit, fit$var)
}

# Without censoring, Hakulinen's estimate is Ederer I's by definition. This is how far apart relsurv has them.
hakulinen_gap <- function(d) {
  uncensored <- d[d$replicate == 1 & d$potential == HORIZON, ]
  estimate <- function(method) at_years(with_rates(rs.surv, Surv(exit, died) ~ 1, uncensored, method = method), 5)$surv
  estimate("hakulinen") - estimate("ederer1")
}
