# Times sandwich::vcovBS's pairs bootstrap at each setting that runs on one core, and prints "setting seconds".
# Usage: Rscript pairs.R FILE FORMULA DRAWS [CLUSTER]
arguments <- commandArgs(trailingOnly = TRUE)
data <- read.csv(arguments[1], stringsAsFactors = TRUE)
draws <- as.integer(arguments[3])
cluster <- if (length(arguments) > 3) data[[arguments[4]]]
fit <- lm(as.formula(arguments[2]), data = data, x = TRUE, y = TRUE)

time <- function(setting, ...) {
  set.seed(1)
  used <- system.time(sandwich::vcovBS(fit, cluster = cluster, R = draws, type = "xy", ...))
  cat(setting, used[["user.self"]] + used[["sys.self"]], "\n")
}

# The first call loads and compiles the package's code, which is not the bootstrap's cost.
invisible(sandwich::vcovBS(fit, cluster = cluster, R = 2))
time("xy")
time("xy-everything", use = "everything")
