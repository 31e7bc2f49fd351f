# Usage: Rscript peers.R FOLDER. Reads the simulated registries there, and writes peers.csv and facts.csv.
suppressPackageStartupMessages({library(data.table); library(relsurv); library(popEpi); library(survival)})
setDTthreads(1)
folder <- commandArgs(TRUE)[1]
for (script in c("registry.R", "survival.R", "relsurv.R", "popepi.R")) source(script)

RATES <- read.csv(file.path(folder, "life_table.csv"))
RATETABLE <- as_ratetable(RATES)
rows <- list()

# Records values for the current stratum and analysis. `check` is an entry of checks.yml, `key` a row of results.sql,
# and the other arguments are that row's columns.
keep <- function(check, key, ...) {
  values <- list(...)
  for (column in names(values)) {
    rows[[length(rows) + 1]] <<- data.frame(check, analysis, stratum, key, column, peer = as.numeric(values[[column]]))
  }
}

keep_curve <- function(check, method, standardisation, estimate, standard_error, ...) {
  keep(check, paste(method, standardisation, 1:5, sep = "/"), estimate = estimate, standard_error = standard_error, ...)
}

keep_coefficients <- function(check, regression, fit, variance = vcov(fit)) {
  terms <- c(sexmale = "sex/male", stage2 = "stage/2", stage3 = "stage/3", age = "age/per unit")
  at <- which(names(coef(fit)) %in% names(terms))
  keep(check, paste(regression, terms[names(coef(fit))[at]], sep = "/"),
       estimate = coef(fit)[at], standard_error = sqrt(diag(variance))[at])
}

patients <- read_patients(folder)
for (registry in split(patients, patients$replicate)) {
  stratum <- paste0("replicate=", registry$replicate[1])
  for (analysis in c("complete", "period")) {
    d <- observed_under(registry, analysis)
    interval_methods(d)
    d <- d[d$exit > 0, ]  # censored on the day of diagnosis: counted in a life table, but never at risk
    kaplan_meier(d)
    aalen_johansen(d)
    cox_models(d)
    expected_deaths(d)
    excess_hazard(d)
    if (analysis == "complete") {
      rank_tests(d)
      expected_survival(registry)
      relative_survival(d)
    }
  }
}
write.csv(rbindlist(rows), file.path(folder, "peers.csv"), row.names = FALSE)

versions <- lapply(c(survival = "survival", relsurv = "relsurv", popEpi = "popEpi"), packageDescription, fields = "Version")
facts <- data.frame(R = format(getRversion()), versions, hakulinen_gap = hakulinen_gap(patients))
write.csv(facts, file.path(folder, "facts.csv"), row.names = FALSE)
