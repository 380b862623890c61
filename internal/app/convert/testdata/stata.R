# Writes the Stata fixtures beside it: Rscript stata.R
library(haven)
d <- data.frame(
  wage = c(1.234, 0.1, tagged_na("a"), -2e20),
  age = c(30L, NA, -5L, 100000L),
  name = c("Zoë", "say \"hi\", twice", "", "007"),
  day = as.Date(c("1970-01-02", "1959-12-31", NA, "2020-02-29")),
  time = as.POSIXct(c("1970-01-02 06:00", "1970-01-01 12:00", NA, NA), tz = "UTC"))
d$union <- labelled(c(1L, 0L, NA, 1L), c(Outside = 0L, Member = 1L))
d$hours <- labelled(c(40, 99, 35, 20), c(Refused = 99))
for (version in c(8, 12)) write_dta(d, sprintf("stata%d.dta", version), version = version)
for (version in 13:15) write_dta(d, sprintf("stata%d.dta", version), version = version, strl_threshold = 8)
foreign::write.dta(data.frame(x = c(1.5, NA), n = c(NA, 2L), g = factor(c("b", "a")), s = c("u", "vw")), "stata7.dta", version = 7)
