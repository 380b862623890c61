package rcode

import (
	"strconv"
	"strings"

	"tauscope/internal/expr"
)

// outcome sets y. Base R has no weighted quantiles, so the methods of one and two samples take no weights.
func (s *script) outcome() {
	s.failIf(s.options.Has("weights"))
	s.add("y <- with(data, %s)[data$.used]", s.need(s.numeric(s.model.Outcome)))
}

func (s *script) distribution() {
	s.outcome()
	s.add("tau <- %s", vector(s.options.Numbers("tau"), number))
	s.add(`results$mean <- data.frame(estimate = mean(y), se = sd(y) / sqrt(length(y)), row.names = "mean")`)
	s.add(`results$quantiles <- data.frame(estimate = quantile(y, tau), row.names = paste0("tau=", tau))`)
	if draws := s.options.Integer("draws"); draws > 1 {
		s.seed()
		s.add("draws <- rbind(replicate(%d, quantile(sample(y, replace = TRUE), tau)))", draws)
		s.add("results$quantiles$se <- apply(draws, 1, sd)")
	}
	s.add("plot(ecdf(y))")
}

func (s *script) twoSample() {
	s.outcome()
	s.add("second <- as.integer(factor(with(data, %s)[data$.used])) == 2", s.need(s.code(s.model.Right)))
	s.add(`gaps <- function(y) {
  a <- y[!second]
  b <- y[second]
  c(mean = mean(b) - mean(a), median = median(b) - median(a), ks = max(abs(ecdf(b)(y) - ecdf(a)(y))),
    deciles = max(abs(quantile(b, 1:9 / 10) - quantile(a, 1:9 / 10))))
}`)
	s.add("results$tests <- data.frame(statistic = gaps(y))")
	if draws := s.options.Integer("draws"); draws > 0 {
		s.seed()
		s.add("draws <- replicate(%d, gaps(sample(y, replace = TRUE)))", draws)
		s.add("above <- rowMeans(draws >= gaps(y))")
		s.add("results$tests$p <- c(pmin(1, 2 * pmin(above, rowMeans(draws <= gaps(y))))[1:2], above[3:4])")
	}
}

// treatment is a pair of Kaplan-Meier curves, if there are no covariates and no instrument.
func (s *script) treatment() {
	censoring := s.options.Text("censoring")
	s.failIf(s.model.Right.Bare().Kind != expr.Number || s.options.Has("instrument") || censoring == "pooled")
	time, event := s.model.Outcome, "TRUE"
	if time.Kind == expr.Call && time.Name == "Surv" {
		args, err := time.Arguments("time", "event")
		if err != nil {
			s.failed = true
			return
		}
		if time, event = args[0], s.need(s.numeric(args[1])); censoring == "ignore" {
			event = "TRUE"
		}
	}
	s.setting("time", s.numeric(time))
	s.setting("event", "("+event+") == 1")
	arm := s.code(s.parse(s.options.Text("treatment")))
	if s.isStata() {
		arm = "as_arm(" + arm + ")"
	}
	s.setting("arm", arm)
	if s.options.Has("from") {
		s.conditions = append(s.conditions, ".time > "+number(s.options.Number("from")))
	}
	s.add("library(survival)")
	s.add("fit <- survfit(Surv(.time, .event) ~ .arm, %s)", s.rows())
	s.add("at <- %s", vector(s.reportedTimes(), number))
	s.add("curve <- function(arm) stepfun(fit[arm]$time, c(0, 1 - fit[arm]$surv))(at)")
	s.add(`results$distribution <- data.frame(untreated = curve(1), treated = curve(2), effect = curve(2) - curve(1), row.names = paste0("t=", at))`)
	s.add(`plot(fit, fun = "event", lty = 1:2)`)
}

// reportedTimes are the option "at" or, failing that, those in the labels of the result.
func (s *script) reportedTimes() []float64 {
	times := s.options.Numbers("at")
	if table := s.result.Table("distribution"); len(times) == 0 && table != nil {
		for _, row := range table.Rows {
			if time, err := strconv.ParseFloat(strings.TrimPrefix(row.Label, "t="), 64); err == nil {
				times = append(times, time)
			}
		}
	}
	return times
}
