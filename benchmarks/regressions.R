# The peers' side of regressions.py. Arguments: the data's folder, the number of cases, and coxph, rsadd or none.
suppressPackageStartupMessages({library(survival); library(relsurv)})
arguments <- commandArgs(trailingOnly = TRUE)

cases <- read.csv(
  file.path(arguments[1], "cases.csv"), nrows = as.numeric(arguments[2]),
  colClasses = c(rep("factor", 4), "numeric", "Date", "numeric", "logical")
)
horizon <- 5 * 365.25
cases <- transform(
  cases, died = died & days <= horizon, days = pmin(pmax(days, 0.5 * died), horizon),
  age_days = 365.25 * exact_age, sex_code = 1 + (sex == "female")
)
cases <- cases[cases$days > 0, ]

source(file.path(dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))), "ratetable.R"))
rates <- ratetable_from(read.csv(file.path(arguments[1], "life_table.csv")))

formula <- Surv(days, died) ~ sex + stage + region + age_group
fit <- switch(arguments[3],
  coxph = coxph(formula, cases, ties = "breslow"),
  rsadd = rsadd(formula, cases, ratetable = rates, int = c(0, 0.5, 1, 2, 3, 5.001),
                rmap = list(age = age_days, year = diagnosis_date, sex = sex_code))
)
if (!is.null(fit)) cat(sprintf("%.4f\n", coef(fit)[["stage4"]]))
