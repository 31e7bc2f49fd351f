# What R's survival gives.
at_years <- function(fit, years = 1:5) summary(fit, times = YEAR * years)

kaplan_meier <- function(d) {
  for (method in c("kaplan_meier", "cause_specific_kaplan_meier")) {
    d$event <- if (method == "kaplan_meier") d$died else d$cancer
    curve <- function(cases, ...) survfit(Surv(entry, exit, event) ~ 1, cases, conf.type = "log-log", ...)
    s <- at_years(curve(d))
    keep_curve("kaplan_meier", method, "none", s$surv, s$std.err, lower = s$lower, upper = s$upper)

    bands <- lapply(split(d, d$band), function(cases) at_years(curve(cases)))
    keep_curve("kaplan_meier_direct", method, "direct", sapply(bands, `[[`, "surv") %*% ICSS1,
               sqrt(sapply(bands, `[[`, "std.err")^2 %*% ICSS1^2))

    fit <- survfit(Surv(entry, exit, event) ~ 1, d, weights = weight, id = patient_id, robust = TRUE)
    at <- findInterval(YEAR * 1:5, fit$time)
    keep_curve("kaplan_meier_brenner", method, "brenner", fit$surv[at], fit$std.err[at])

    s <- at_years(curve(d[d$exit > YEAR, ]), 2:5)
    keep("conditional", paste0("conditional/", method, "/", 2:5), estimate = s$surv, standard_error = s$std.err)

    q <- quantile(curve(d), 0.25)
    keep("quantiles", paste0("quantile/", method, "/0.25"),
         estimate = q$quantile / YEAR, lower = q$lower / YEAR, upper = q$upper / YEAR)
  }
  keep("quantiles", "quantile/kaplan_meier/0.5",
       estimate = quantile(survfit(Surv(entry, exit, died) ~ 1, d), 0.5)$quantile / YEAR)
}

aalen_johansen <- function(d) {
  d$state <- factor(2 * d$died - d$cancer, 0:2, c("censored", "cancer", "other"))
  fit <- survfit(Surv(entry, exit, state) ~ 1, d, id = patient_id)
  s <- at_years(fit)
  keep("aalen_johansen", paste0("crude/cause_of_death/", rep(c("cancer", "other"), each = 5), "/", 1:5),
       estimate = s$pstate[, 2:3], standard_error = s$std.err[, 2:3])
  keep("years_lost_by_cause", "years_lost/cause_of_death",
       estimate = summary(fit, rmean = HORIZON)$table["cancer", "rmean"] / YEAR)
}

expected_survival <- function(d) {
  for (method in c("ederer1", "hakulinen")) {
    formula <- if (method == "ederer1") ~1 else potential ~ 1
    fit <- with_rates(survexp, formula, d, method = sub("1", "", method), times = YEAR * (1:60) / 12)
    keep(paste0("expected_", method), paste0("expected_", method, "/", 1:5), estimate = fit$surv[12 * 1:5])
  }
}

# Observed and expected deaths in each year of follow-up, and the Poisson model of their ratio.
expected_deaths <- function(d) {
  d <- within(d, {
    age_days <- age_days + entry
    diagnosis_date <- diagnosis_date + entry
    # An interval includes its start here, and its end in pyears.
    time <- exit - entry + 1e-6 * died
    year <- tcut(entry, YEAR * 0:5, labels = 1:5)
  })
  cells <- with_rates(pyears, Surv(time, died) ~ year + sex + stage, d, data.frame = TRUE)$data
  totals <- rowsum(cells[c("event", "expected")], cells$year)
  keep("observed_expected", paste0("observed_expected/", 1:5), estimate = totals$event / totals$expected)
  fit <- glm(event ~ factor(year) + sex + stage, poisson, cells, offset = log(expected), epsilon = 1e-12)
  keep_coefficients("relative_mortality", "relative_mortality", fit)
}

rank_tests <- function(d) {
  formulas <- list(crude = Surv(exit, event) ~ region, adjusted = Surv(exit, event) ~ region + strata(stage))
  for (prefix in c("", "cause_specific_")) for (comparison in names(formulas)) {
    d$event <- if (prefix == "") d$died else d$cancer
    test <- survdiff(formulas[[comparison]], d)
    observed <- rowSums(as.matrix(test$obs))
    expected <- rowSums(as.matrix(test$exp))
    trend <- sum(1:3 * (observed - expected))^2 / (1:3 %*% test$var %*% 1:3)
    keep("rank_tests", paste0(comparison, "/", prefix, c("logrank", "logrank_approximate", "trend")),
         estimate = c(test$chisq, sum((observed - expected)^2 / expected), trend))
  }
  pairs <- concordance(Surv(exit, died) ~ I(coin == "heads"), d, timewt = "n")
  keep("gehan_breslow", "coin/gehan_breslow", estimate = (pairs$concordance - 0.5)^2 / pairs$cvar)
}

cox_models <- function(d) {
  cox <- function(regression, formula, ties) {
    fit <- do.call(coxph, list(formula, d, ties = ties, x = TRUE, control = coxph.control(eps = 1e-11)))
    keep_coefficients("cox", regression, fit)
    keep("cox_tests", paste0(regression, "/", c("likelihood_ratio", "wald", "score", "proportional_hazards")),
         estimate = c(2 * diff(fit$loglik), fit$wald.test, fit$score, cox.zph(fit)$table["GLOBAL", "chisq"]))
  }
  cox("breslow", Surv(entry, exit, died) ~ sex + stage + age, "breslow")
  cox("efron", Surv(entry, exit, cancer) ~ sex + stage + strata(region), "efron")
  cox("loss", Surv(entry, exit, lost) ~ sex + stage, "breslow")
  # survdiff allows no late entry. Cox's score test is the log-rank test, but for the variance of tied deaths.
  score <- function(formula) coxph(formula, d, ties = "breslow")$score
  keep("logrank_late_entry", c("coin/logrank", "adjusted/logrank"),
       estimate = c(score(Surv(entry, exit, died) ~ coin), score(Surv(entry, exit, died) ~ region + strata(stage))))
}
