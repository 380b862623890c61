# The resampling loop of the Pennsylvania tests over R's rq: 250 resamples of 3,000 rows, each fitted at 15 quantiles.
#
#   Rscript qprocess.R penn.csv [RESAMPLES]
#
# It times RESAMPLES of them (10 unless given) with each of rq's two general methods, leaving out the formula and the
# test statistics, and prints "rq SECONDS": the faster method's processor time, scaled to 250.
suppressMessages(library(quantreg))
arguments <- commandArgs(trailingOnly = TRUE)
timed <- if (length(arguments) > 1) as.integer(arguments[2]) else 10

penn <- subset(read.csv(arguments[1]), tg %in% c(0, 4, 6))
y <- log(penn$inuidur1)
x <- model.matrix(~ I(tg > 0) + female + black + hispanic + othrace + factor(dep) + q2 + q3 + q4 + q5 + q6 +
  recall + agelt35 + agegt54 + durable + lusd, penn)

seconds <- sapply(c("br", "fn"), function(method) {
  set.seed(1)
  used <- system.time(for (resample in seq_len(timed)) {
    rows <- sample(nrow(x), 3000, replace = TRUE)
    drawn <- x[rows, ]
    for (tau in seq(0.15, 0.85, by = 0.05)) suppressWarnings(rq.fit(drawn, y[rows], tau, method = method))
  })
  (used[["user.self"]] + used[["sys.self"]]) * 250 / timed
})
message(sprintf("%d of 250 resamples timed and scaled: br %.1f s, fn %.1f s", timed, seconds[["br"]], seconds[["fn"]]))
cat("rq", min(seconds), "\n")
