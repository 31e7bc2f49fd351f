# What popEpi gives, on monthly intervals.
MONTHS <- (0:60) / 12

# popEpi's sums by month of follow-up and age group.
monthly_sums <- function(d) {
  as_years <- function(date) 2000 + as.numeric(date - as.Date("2000-01-01")) / YEAR
  d <- with(d, data.frame(
    sex = sex_code, band, status = 2 * died - cancer, born = as_years(diagnosis_date - age_days),
    # An interval includes its start here, and its end in popEpi.
    diagnosed = as_years(diagnosis_date), left = as_years(diagnosis_date + days + 1e-3)
  ))
  pophaz <- with(RATES, data.frame(sex = match(sex, SEXES), year, agegroup = age, haz = rate))
  pophaz <- rbind(pophaz, transform(pophaz[pophaz$year == max(pophaz$year), ], year = year + 1))
  breaks <- list(fot = MONTHS)
  if (analysis == "period") breaks$per <- c(as_years(PERIOD_EVE) + 2e-3 / YEAR, Inf)
  sums <- lexpand(d, birth = born, entry = diagnosed, exit = left, status = status, entry.status = 0, breaks = breaks,
                  pophaz = pophaz, pp = TRUE, aggre = list(band, fot))
  as.data.frame(sums)
}

interval_methods <- function(d) {
  sums <- within(monthly_sums(d), {
    deaths <- from0to1 + from0to2
    not_cancer <- from0to0 + from0to2
    pp_deaths <- from0to1.pp + from0to2.pp
    pp_squared <- from0to1.pp.2 + from0to2.pp.2
  })
  curve <- function(check, method, standardisation, sums, column, ..., deaths = "deaths", censored = "from0to0") {
    arguments <- list(fot ~ 1, data = sums, surv.breaks = MONTHS, d = deaths, n.cens = censored, ...,
                      d.pp = "pp_deaths", d.pp.2 = "pp_squared", pyrs.pp = "ptime.pp")
    if (standardisation == "direct") {
      arguments <- c(arguments, list(adjust = "band", weights = list(band = ICSS1)))
      column <- paste0(column, ".as")
    }
    s <- as.data.frame(suppressMessages(do.call(survtab_ag, arguments)))[12 * 1:5, ]
    keep_curve(check, method, standardisation, s[[column]], s[[paste0("SE.", column)]])
  }
  for (standardisation in c("none", "direct")) {
    curve("popepi_person_years", "person_years", standardisation, sums, "r.e2")
    curve("popepi_pohar_perme", "pohar_perme", standardisation, sums, "r.pp", relsurv.method = "pp")
    if (analysis == "complete") {
      actuarial <- function(...) curve(..., standardisation = standardisation, sums = sums, surv.method = "lifetable")
      actuarial("popepi_actuarial", "actuarial", column = "surv.obs", surv.type = "surv.obs")
      actuarial("popepi_actuarial", "cause_specific_actuarial", column = "surv.obs", surv.type = "surv.obs",
                deaths = "from0to1", censored = "not_cancer")
      actuarial("popepi_ederer2", "ederer2", column = "r.e2")
    }
  }

  # popEpi has no Brenner's method, but its Pohar Perme estimator takes any weighted sums.
  weight <- d$weight[match(sums$band, d$band)]
  brenner <- function(check, method, deaths, squared, expected, time) {
    sums[c("pp_deaths", "pp_squared", "d.exp.pp", "ptime.pp")] <- weight * cbind(deaths, weight * squared, expected, time)
    curve(check, method, "brenner", sums, "r.pp", relsurv.method = "pp")
  }
  with(sums, brenner("popepi_person_years", "person_years", deaths, deaths, d.exp, pyrs))
  with(sums, brenner("popepi_pohar_perme", "pohar_perme", pp_deaths, pp_squared, d.exp.pp, ptime.pp))
}
