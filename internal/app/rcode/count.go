package rcode

import "tauscope/core/table"

func (s *script) count() {
	s.failIf(s.options.Text("model") != "static")
	offset, order := "", "NULL"
	if s.options.Has("offset") {
		offset = ", offset = " + s.setting("offset", s.numeric(s.parse(s.options.Text("offset"))))
	}
	if s.options.Has("time") {
		time := s.parse(s.options.Text("time"))
		s.failIf(s.options.Text("se") == "hac" && s.kind(time) == table.Text) // R would put 1990M10 before 1990M2
		order = "data$" + s.setting("time", s.code(time)) + "[data$.used]"
	}
	s.add("fit <- glm(%s, poisson, %s%s, control = list(epsilon = 1e-12))", s.formula(), s.rows(), offset)
	switch s.options.Text("se") {
	case "poisson":
		s.add("covariance <- vcov(fit, complete = FALSE)")
	case "quasi":
		s.add(`covariance <- vcov(fit, complete = FALSE) * sum(residuals(fit, "pearson")^2) / df.residual(fit)`)
	case "hac":
		s.add("covariance <- sandwich::NeweyWest(fit, lag = floor(4 * (nobs(fit) / 100)^(2 / 9)), order.by = %s, prewhite = FALSE)", order)
	default:
		s.add("covariance <- sandwich::sandwich(fit)")
	}
	s.add("results$coefficients <- coefficient_table(coef(fit), covariance, Inf, %s)", s.level())
}
