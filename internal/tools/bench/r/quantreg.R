# Times R quantreg's methods on one job:
#
#   Rscript quantreg.R FILE.csv FORMULA SUBSET JOB
#
# SUBSET may be "". JOB is "path" (19 quantiles) or "bootstrap" (200 draws at the median). Prints a line
# "method seconds" for each method, and notes on standard error. Seconds are processor time in the fit alone:
# reading the file, building the design and the bootstrap's first fit are not counted against R.

suppressPackageStartupMessages(library(quantreg))

slow_seconds <- 5     # a job forecast to take longer is timed in part, and scaled
timeout_seconds <- 300

args <- commandArgs(trailingOnly = TRUE)
if (length(args) != 4 || !args[4] %in% c("path", "bootstrap")) {
  stop("usage: Rscript quantreg.R FILE.csv FORMULA SUBSET path|bootstrap")
}
data <- read.csv(args[1])
if (nzchar(args[3])) data <- data[eval(str2lang(args[3]), data), ]
frame <- model.frame(as.formula(args[2]), data)
x <- model.matrix(attr(frame, "terms"), frame)
y <- unname(model.response(frame))
rownames(x) <- NULL

# Each method is a function of how many units (quantiles or draws) to compute.
if (args[4] == "path") {
  unit <- "quantiles"
  units <- 19
  pilot <- 1
  taus <- function(count) seq_len(count) / (count + 1)
  one_by_one <- function(method) function(count) for (tau in taus(count)) rq.fit(x, y, tau, method = method)
  methods <- list(
    br = one_by_one("br"), fn = one_by_one("fn"), pfn = one_by_one("pfn"),
    pfnb = function(count) rq.fit.pfnb(x, y, taus(count)),
    qfnb = function(count) rq.fit.qfnb(x, y, taus(count))
  )
} else {
  unit <- "draws"
  units <- 200
  pilot <- 2
  start <- rq.fit(x, y, 0.5, method = "fn")$coefficients
  methods <- list(
    xy = function(count) boot.rq(x, y, 0.5, R = count, bsmethod = "xy"),
    pxy = function(count) boot.rq(x, y, 0.5, R = count, bsmethod = "pxy", coef = start),
    pwxy = function(count) boot.rq(x, y, 0.5, R = count, bsmethod = "pwxy", coef = start)
  )
}

seconds <- function(method, count) {
  set.seed(1)
  sum(system.time(suppressWarnings(method(count)))[c("user.self", "sys.self")])
}

# Times a method on the whole job (best of five if it is quick), or on as much of it as is affordable.
measure <- function(method, whole) {
  first <- seconds(method, pilot)
  count <- min(units, max(pilot, floor(pilot * slow_seconds / max(first, 1e-3))))
  if (whole) count <- units
  time <- if (count == pilot) first else seconds(method, count)
  if (count == units && time < slow_seconds) time <- min(time, replicate(4, seconds(method, count)))
  list(count = count, time = time * units / count)
}

# The methods that preprocess share work between units, so a part of their job would overstate it.
sharing <- c("pfnb", "pxy", "pwxy")

for (name in names(methods)) {
  # In a child process, so that a method which crashes or never ends costs only its own line.
  child <- parallel::mcparallel(measure(methods[[name]], name %in% sharing), silent = TRUE)
  result <- suppressWarnings(parallel::mccollect(child, wait = FALSE, timeout = timeout_seconds))
  if (is.null(result)) tools::pskill(child$pid, tools::SIGKILL)
  result <- result[[1]]
  if (!is.list(result)) {
    message(name, " is left out: ", if (is.null(result)) "it crashed or did not end" else trimws(result))
    next
  }
  if (result$count < units) message(name, " was timed on ", result$count, " of ", units, " ", unit, ", and scaled")
  cat(name, " ", format(result$time, digits = 4), "\n", sep = "")
}
