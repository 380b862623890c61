package rcode

import (
	"fmt"
	"slices"
)

func (s *script) quantreg() {
	s.add("library(quantreg)")
	s.add("model <- %s", s.formula())
	fit := fmt.Sprintf("rq(model, tau, %s)", s.rows())
	if slices.ContainsFunc(s.coefficients(), isLeftOut) {
		s.add("linear <- lm(model, %s, x = TRUE, y = TRUE)", s.rows())
		s.add("X <- linear$x[, !is.na(coef(linear)), drop = FALSE] # rq does not leave out collinear terms by itself")
		fit = "rq(linear$y ~ X - 1, tau, weights = linear$weights)"
	}
	if s.options.Text("se") == "bootstrap" {
		s.seed()
	}
	s.add("for (tau in %s) {", vector(s.options.Numbers("tau"), number))
	s.add("  fit <- %s # where the minimum is not unique, R may choose another", fit)
	table := "data.frame(estimate = coef(fit))"
	if covariance := s.quantileCovariance(); covariance != "" {
		s.add("  covariance <- %s", covariance)
		table = fmt.Sprintf("coefficient_table(coef(fit), covariance, sum(data$.used) - length(coef(fit)), %s)", s.level())
	}
	s.add(`  results[[paste0("coefficients tau=", tau)]] <- %s`, table)
	s.add("}")
}

// quantileCovariance returns "" where there are no errors to compute.
func (s *script) quantileCovariance() string {
	draws := s.options.Integer("draws")
	switch se := s.options.Text("se"); {
	case se == "nid" || se == "ker" || se == "iid":
		if se != "nid" && s.options.Has("weights") {
			s.add("  # These errors differ from Tauscope's: R multiplies the residuals by the weights before it estimates their density")
		}
		return fmt.Sprintf("summary(fit, se = %s, covariance = TRUE)$cov", text(se))
	case se == "density":
		s.failIf(s.options.Has("weights"))
		s.add("  u <- residuals(fit)")
		s.add("  density <- mean(dnorm(u, sd = mean(abs(u - mean(u))) * length(u)^-0.2))")
		return "tau * (1 - tau) / density^2 * solve(crossprod(fit$x))"
	case se != "bootstrap" || draws < 2:
		return ""
	case s.options.Has("cluster"):
		s.add("  # R's bootstrap for clusters perturbs the gradient, where Tauscope draws whole clusters")
		return fmt.Sprintf(`summary(fit, se = "boot", R = %d, cluster = as.integer(factor(data$%s[data$.used])), covariance = TRUE)$cov`, draws, s.clusters()[0])
	case s.options.Text("bootstrap") == "weighted":
		return fmt.Sprintf(`summary(fit, se = "boot", bsmethod = "wxy", R = %d, covariance = TRUE)$cov`, draws)
	}
	return fmt.Sprintf(`summary(fit, se = "boot", bsmethod = "xy", R = %d, covariance = TRUE)$cov`, draws)
}
