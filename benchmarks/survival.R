# The peers' side of survival.py: five-year Pohar Perme survival by sex and region, from the registry's own files.
# Arguments: the files' folder, the closing date, and popEpi or relsurv. Writes <peer>.csv into the folder.
suppressPackageStartupMessages(library(data.table))
arguments <- commandArgs(trailingOnly = TRUE)
read <- function(name) fread(file.path(arguments[1], paste0(name, ".csv")))

cases <- read("contacts")[read("deaths")[read("incidence"), on = "patient_id"], on = "patient_id"]
cases[, exit := pmin(death_date, contact_date, as.IDate(arguments[2]), na.rm = TRUE)]
cases[, died := as.integer(!is.na(death_date) & death_date == exit)]
cases[, `:=`(days = pmax(exit - diagnosis_date, 0.5 * died), age_days = as.numeric(diagnosis_date - birth_date))]
cases <- cases[days > 0, .(stratum = paste0("sex=", sex, ", region=", region), sex, diagnosis_date, age_days, days, died)]

if (arguments[3] == "popEpi") {
  suppressPackageStartupMessages({library(Epi); library(popEpi)})
  lexis <- Lexis(
    entry = list(FUT = 0, AGE = age_days / 365.25, CAL = get.yrs(as.Date(diagnosis_date))), duration = days / 365.25,
    entry.status = 0L, exit.status = died, data = cases
  )
  fit <- survtab(
    FUT ~ stratum, data = lexis, breaks = list(FUT = 0:60 / 12), surv.type = "surv.rel", relsurv.method = "pp",
    pophaz = read("life_table")[, .(sex, CAL = year, AGE = age, haz = rate)]
  )
  result <- as.data.table(as.data.frame(fit))[surv.int == 60, .(stratum, estimate = r.pp)]
} else {
  suppressPackageStartupMessages({library(survival); library(relsurv)})
  source(file.path(dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))), "ratetable.R"))
  horizon <- 5 * 365.25
  cases[, `:=`(died = died * (days <= horizon), days = pmin(days, horizon + 1), sex_code = 1 + (sex == "female"))]
  rates <- ratetable_from(read("life_table"))
  net_survival <- function(group) {
    fit <- rs.surv(
      Surv(days, died) ~ 1, data = transform(as.data.frame(group), diagnosis_date = as.Date(diagnosis_date)),
      ratetable = rates, method = "pohar-perme", add.times = horizon,
      rmap = list(age = age_days, year = diagnosis_date, sex = sex_code)
    )
    summary(fit, times = horizon)$surv
  }
  # One call a stratum: given a factor of forty levels, rs.surv runs out of memory.
  result <- cases[, .(estimate = net_survival(.SD)), by = stratum]
}
fwrite(result, file.path(arguments[1], paste0(arguments[3], ".csv")))
