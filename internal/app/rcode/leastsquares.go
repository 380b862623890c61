package rcode

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"tauscope/internal/expr"
)

// clusters adds the one or two columns of the option "cluster", and returns their names.
func (s *script) clusters() []string {
	sources := s.options.Texts("cluster")
	if one := s.options.Text("cluster"); one != "" {
		sources = []string{one}
	}
	var names []string
	for i, source := range sources {
		names = append(names, s.setting("cluster"+strings.Repeat("2", i), "as.integer(factor("+s.code(s.parse(source))+"))"))
	}
	return names
}

// errors sets covariance and df for the model called fit, and returns the code of its clusters.
func (s *script) errors() string {
	names, clusters := s.clusters(), "NULL"
	if len(names) > 0 {
		clusters = "clusters"
		s.add("clusters <- data[data$.used, %s, drop = FALSE]", vector(names, text))
	}
	se, df := s.options.Text("se"), "df.residual(fit)"
	switch se {
	case "classical":
		s.add("covariance <- vcov(fit, complete = FALSE)")
		if s.options.Text("divisor") == "n" {
			s.add("covariance <- covariance * df.residual(fit) / sum(data$.used)")
		}
	case "hc0", "hc1", "hc2", "hc3":
		s.robustErrors(se)
	case "newey-west":
		s.add("covariance <- sandwich::NeweyWest(fit, lag = %d, prewhite = FALSE, adjust = TRUE)", s.options.Integer("lags"))
	case "cv1":
		s.add(`covariance <- sandwich::vcovCL(fit, clusters, type = "HC1", fix = %s)`, truth(len(names) > 1))
	case "cv3":
		s.add("covariance <- cluster_jackknife(function(rows) coef(refit(rows)), data$.cluster)")
	default:
		s.failed = true
	}
	if strings.HasPrefix(se, "cv") {
		df = "min(lengths(lapply(clusters, unique))) - 1"
	}
	s.degreesOfFreedom(df)
	s.add("results$coefficients <- coefficient_table(b, covariance, df, %s)", s.level())
	return clusters
}

func (s *script) robustErrors(se string) {
	power := slices.Index([]string{"hc2", "hc3"}, se) + 1
	if power == 0 || s.model.Instruments == nil || !s.options.Has("weights") {
		s.add("covariance <- sandwich::vcovHC(fit, type = %s)", text(strings.ToUpper(se)))
		return
	}
	s.add(`weighted <- function(part) sqrt(weights(fit)) * model.matrix(fit, component = part) # AER's own leverages ignore the weights`)
	s.add(`leverage <- rowSums(weighted("regressors") %%*%% solve(crossprod(weighted("projected"))) * weighted("projected"))`)
	s.add("covariance <- sandwich::vcovHC(fit, omega = function(residuals, diaghat, df) residuals^2 / (1 - leverage)^%d)", power)
}

// degreesOfFreedom sets df, which is infinite for the normal and chi-square laws.
func (s *script) degreesOfFreedom(code string) {
	if s.options.Text("law") == "normal" {
		code = "Inf"
	}
	s.add("df <- %s", code)
}

// fit sets fit to a call, as a function of the rows where the jackknife must repeat it.
func (s *script) fit(call string) {
	if s.options.Text("se") != "cv3" {
		s.add("fit <- %s", call)
		return
	}
	s.add("refit <- function(rows) {\n  data$.used <- rows\n  %s\n}", call)
	s.add("fit <- refit(data$.used)")
}

func (s *script) ols() {
	s.fit(fmt.Sprintf("lm(%s, %s)", s.formula(), s.rows()))
	s.add("b <- coef(fit)")
	clusters := s.errors()
	s.hypotheses(nil)
	scheme := s.options.Text("bootstrap")
	switch {
	case scheme == "pairs":
		scheme = "xy"
	case scheme == "wild":
		scheme = "wild-" + s.options.Text("multiplier")
	case scheme != "residual":
		return
	}
	beyondR := s.options.Has("weights") || len(s.options.Texts("cluster")) > 1 || slices.ContainsFunc(s.coefficients(), isLeftOut)
	if draws := s.options.Integer("draws"); draws > 1 && !beyondR {
		s.seed()
		s.add("results$bootstrap <- data.frame(se = sqrt(diag(sandwich::vcovBS(fit, %s, R = %d, type = %s))))", clusters, draws, text(scheme))
	}
}

func (s *script) iv() {
	s.failIf(s.options.Text("estimator") != "2sls")
	s.fit(fmt.Sprintf("AER::ivreg(%s, %s)", s.formula(), s.rows()))
	s.add("b <- coef(fit)")
	s.errors()
	s.hypotheses(nil)
	s.add("results$`classical diagnostics` <- summary(fit, diagnostics = TRUE)$diagnostics")
}

// nls takes its errors from the Gauss-Newton regression, for which package sandwich has all of them but CV3.
func (s *script) nls() {
	start, fixed := s.options.NamedNumbers("start"), s.options.NamedNumbers("fixed")
	var parameters []string
	s.bound = map[string]string{}
	for _, row := range s.coefficients() {
		name := s.parse(row.Label).Name
		parameters, s.bound[name] = append(parameters, name), symbol(name)
	}
	s.failIf(s.options.Text("se") == "cv3")
	search := func(name string, free []string) {
		first := func(parameter string) string { return symbol(parameter) + " = " + number(start[parameter]) }
		s.add("%s <- nls(%s ~ %s, %s, start = %s,\n  algorithm = \"port\", control = list(maxiter = 1000, eval.max = 2000, rel.tol = 1e-12, warnOnly = TRUE))",
			name, s.need(s.numeric(s.model.Outcome)), s.numeric(s.model.Right), s.rows(), vector(free, first))
	}
	search("curve", parameters)
	for _, name := range s.model.Right.Names() {
		if !slices.Contains(parameters, name.Name) && expr.Constant(name.Name) == nil {
			s.need(s.code(name))
		}
	}
	s.add("b <- coef(curve)")
	s.add("fit <- lm(c(curve$m$resid()) ~ curve$m$gradient() - 1) # the Gauss-Newton regression")
	s.errors()
	s.hypotheses(parameters)
	if len(fixed) == 0 || len(fixed) == len(parameters) {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(fixed)) {
		s.bound[name] = "(" + number(fixed[name]) + ")"
	}
	search("restricted", slices.DeleteFunc(slices.Clone(parameters), func(name string) bool { _, is := fixed[name]; return is }))
	s.degreesOfFreedom("df.residual(curve)")
	s.add("results$tests <- rbind(results$tests, restrictions = f_test(restricted, curve, df))")
}

func (s *script) chow() {
	s.failIf(s.options.Has("terms")) // R's labels are not ours
	group := s.setting("group", s.code(s.parse(s.options.Text("group"))))
	s.add("pooled <- lm(%s, %s, x = TRUE, y = TRUE)", s.formula(), s.rows())
	s.add("X <- pooled$x[, !is.na(coef(pooled)), drop = FALSE]")
	s.add("second <- as.integer(factor(data$%s[data$.used])) - 1", group)
	s.add("apart <- lm(pooled$y ~ X + I(X * second) - 1, weights = pooled$weights)")
	s.degreesOfFreedom("df.residual(apart)")
	s.add("shifts <- -seq_len(ncol(X))")
	s.add(`robust <- sandwich::vcovHC(apart, type = "HC1")[shifts, shifts]`)
	s.add("results$tests <- rbind(chow = f_test(pooled, apart, df), `chow robust` = wald_test(na.omit(coef(apart)[shifts]), robust, df))")
}
