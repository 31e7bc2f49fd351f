# Simulates patients.csv, and writes what R's survival and relsurv make of it to expected.csv.
# Run it from this folder with Rscript. The tests read only the two files.
suppressPackageStartupMessages({library(survival); library(relsurv)})

set.seed(20)
n <- 400
d <- data.frame(
  sex = sample(c("female", "male"), n, TRUE), age = sample(45:84, n, TRUE), stage = sample(c(1, 2, 10), n, TRUE),
  size = round(runif(n, 5, 60), 1), region = sample(c("east", "north", "west"), n, TRUE),
  diagnosis_date = as.Date("2002-01-01") + sample(0:3000, n, TRUE)
)
population_rate <- function(sex, age) ifelse(sex == "male", 0.03, 0.02) * exp(0.09 * (floor(age) - 70))
times <- cbind(
  cancer = rweibull(n, 0.7, 9 / (c(1, 2, 5)[factor(d$stage)] * exp(0.015 * (d$size - 30)))),
  other = rexp(n, population_rate(d$sex, d$age + 2)), lost = rexp(n, 0.04 * c(1, 2, 3)[factor(d$stage)])
)
d$status <- colnames(times)[max.col(-times)]
d$days <- 15 * floor(365.25 * apply(times, 1, min) / 15)  # many ties, and exits on the day of diagnosis
d[1:2, c("diagnosis_date", "status", "days")] <- list(as.Date("2004-06-01"), "cancer", c(1461, 1462))  # the horizon
d[3, c("diagnosis_date", "status", "days")] <- list(as.Date("2004-06-01"), "lost", 0)
to_closing <- as.numeric(as.Date("2010-12-31") - d$diagnosis_date)
d$status[d$days >= to_closing] <- "withdrawn"
d$days <- pmin(d$days, to_closing)
write.csv(d, "patients.csv", row.names = FALSE, quote = FALSE)

d <- within(d, {
  stage <- factor(stage)
  died <- status %in% c("cancer", "other") & days <= 1461
  exit <- pmin(ifelse(died, pmax(days, 0.5), days), 1461)
  entry <- pmax(as.numeric(as.Date("2006-12-31") - diagnosis_date), 0)
})

rows <- list()
keep <- function(regression, table, key, ...) {
  values <- list(...)
  for (column in names(values)) {
    rows[[length(rows) + 1]] <<- data.frame(regression, table, key, column, value = signif(values[[column]], 10))
  }
}
coefficients <- function(name, keys, estimate, variance) {
  keep(name, "coefficients", keys, coefficient = unname(estimate), standard_error = unname(sqrt(diag(variance))))
}
cox <- function(name, keys, formula, data = d, ties = "breslow") {
  fit <- do.call(coxph, list(formula, data, ties = ties, x = TRUE, control = coxph.control(eps = 1e-11)))
  coefficients(name, keys, coef(fit), vcov(fit))
  keep(name, "model_tests", paste0("all/", c("likelihood_ratio", "wald", "score")),
       statistic = c(2 * diff(fit$loglik), fit$wald.test, fit$score))
  keep(name, "model_tests", "all/proportional_hazards", statistic = cox.zph(fit)$table["GLOBAL", "chisq"])
  keep(name, "model_fits", "", events = fit$nevent, log_likelihood = fit$loglik[2])
  invisible(fit)
}
main <- c("sex/male", "stage/2", "stage/10")

fit <- cox("breslow", main, Surv(exit, died) ~ sex + stage)
reduced <- coxph(Surv(exit, died) ~ sex, d, ties = "breslow")
at_null <- coxph(Surv(exit, died) ~ sex + stage, d, ties = "breslow", init = c(coef(reduced), 0, 0), iter.max = 0)
keep("breslow", "model_tests", paste0("stage/", c("likelihood_ratio", "wald", "score", "proportional_hazards")),
     statistic = c(2 * (fit$loglik[2] - reduced$loglik[2]), coef(fit)[2:3] %*% solve(vcov(fit)[2:3, 2:3], coef(fit)[2:3]),
                   at_null$score, cox.zph(fit)$table["stage", "chisq"]))
profile <- function(b) {
  held <- coxph(Surv(exit, died) ~ sex + I(stage == 2) + offset(b * (stage == 10)), d, ties = "breslow")
  2 * (fit$loglik[2] - held$loglik[2]) - qchisq(0.95, 1)
}
limit <- function(side) exp(uniroot(profile, sort(coef(fit)[3] + c(0, side)), tol = 1e-12)$root)
keep("breslow", "coefficients", "stage/10", likelihood_lower = limit(-1), likelihood_upper = limit(1),
     lower = exp(confint(fit))[3, 1], upper = exp(confint(fit))[3, 2], p_value = coef(summary(fit))[3, 5])
mix <- transform(d[d$stage == 1, ], stage = factor(10, levels(d$stage)))
keep("breslow", "model_curves", "adjusted/stage=10/4", estimate = mean(summary(survfit(fit, mix), times = 1461)$surv))
observed <- summary(survfit(Surv(exit, died) ~ 1, d[d$stage == 2, ], conf.type = "log-log"), times = 730.5)
keep("breslow", "model_curves", "observed/stage=2/2", estimate = observed$surv, standard_error = observed$std.err,
     lower = observed$lower, log_minus_log = log(-log(observed$surv)))

cox("interactions", c("sex/male", "stage/1", "stage/10", "size/per unit", "sex:stage/male:1", "sex:stage/male:10",
                      "sex:size/male:per unit"),
    Surv(exit, died) ~ sex * relevel(stage, "2") + sex * I(size - 30) + strata(region), ties = "efron")

# With one covariate the reference level's case mix is one pattern, whose standard error survfit gives.
fit <- cox("period", main[-1], Surv(entry, exit, died) ~ stage, d[d$entry < d$exit, ], "efron")
curve <- summary(survfit(fit, data.frame(stage = "10")), times = 730.5)
keep("period", "model_curves", "adjusted/stage=10/2", estimate = curve$surv, standard_error = curve$std.err)
cox("period_strata", main, Surv(entry, exit, died) ~ sex + stage + strata(region), d[d$entry < d$exit, ])

cox("cancer", main, Surv(exit, died & status == "cancer") ~ sex + stage)
cox("loss", main, Surv(exit, status == "lost" & days <= 1461) ~ sex + stage)

ages <- 0:99
rates <- array(outer(ages, c("male", "female"), function(age, sex) population_rate(sex, age))[, c(1, 1, 2, 2)] / 365.25,
               c(100, 2, 2), list(age = ages, year = c(1990, 2020), sex = c("male", "female")))
attributes(rates) <- c(attributes(rates), list(
  type = c(2, 3, 1), cutpoints = list(365.25 * ages, as.Date(c("1990-01-01", "2020-01-01")), NULL), class = "ratetable"
))
followed <- transform(d[d$exit > 0, ], age_days = 365.25 * (age + 0.5), sex = factor(sex), sex_code = 1 + (sex == "female"))
fit <- rsadd(Surv(exit, died) ~ sex + stage, followed, ratetable = rates, int = c(0, 0.5, 2, 4.0001) * 365.25 / 365.241,
             rmap = list(age = age_days, year = diagnosis_date, sex = sex_code), control = glm.control(1e-12, 100))
coefficients("excess", main, coef(fit)[1:3], fit$var[1:3, 1:3])
keep("excess", "model_baselines", paste0("excess_rate/", c(0.5, 2, 4)), estimate = unname(exp(coef(fit)[4:6])))

write.csv(do.call(rbind, rows), "expected.csv", row.names = FALSE, quote = FALSE)
