# A life table with the columns sex, year, age and rate, as survival and relsurv want it. Sex 1 is male.
ratetable_from <- function(life_table) {
  rates <- with(life_table, tapply(rate / 365.25, list(age = age, year = year, sex = factor(sex, c("male", "female"))), sum))
  attributes(rates) <- c(attributes(rates), list(
    type = c(2, 3, 1), class = "ratetable",
    cutpoints = list(365.25 * as.numeric(rownames(rates)), as.Date(paste0(colnames(rates), "-01-01")), NULL)
  ))
  rates
}
