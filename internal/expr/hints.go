package expr

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"tauscope/internal/nearest"
)

// This file words the refusals of what R and Stata have and Tauscope writes another way.

// otherNames holds the functions that do the work of some that R or Stata has.
var otherNames = map[string]string{
	"ln": "log", "ceil": "ceiling", "cond": "ifelse", "if_else": "ifelse", "missing": "is.na", "mi": "is.na",
	"as.character": "factor", "ordered": "factor", "C": "factor", "i": "factor", "paste": "interaction", "paste0": "interaction",
}

const noLags = `lags, leads and differences are not available; add that column to the file, or for a count's own past use the option "ar"`

func otherWay(function string) string {
	switch function {
	case "poly":
		return "poly() gives several columns, so it can only be a term of a regression; for one column write a power, as in I(x^2)"
	case "offset":
		return `an offset is not a term; for a count give it as the option "offset", and otherwise subtract it from the outcome, as in I(y - z) ~ x`
	case "lag", "Lag", "L", "l", "lead", "shift", "diff", "d":
		return noLags
	case "bs", "ns", "s", "rcs", "pspline", "lspline":
		return "splines have no function; write poly(x, 3) for a smooth curve, or x + pmax(x - 10, 0) for a bend at 10"
	case "cluster":
		return `a cluster is not a term; give it as the option "cluster"`
	case "cbind":
		return "an analysis has one outcome; repeat it for each"
	case "inlist", "inrange", "between":
		return "write such a condition as x %in% c(1, 4), or as x >= 1 & x <= 4"
	case "Surv":
		return "Surv(time, event) can only be the whole outcome"
	case "c", "seq":
		return "a list can only follow %in%, or stand in cut() or factor()"
	}
	return ""
}

func unknownFunction(node *Node) *Error {
	if way := otherWay(node.Name); way != "" {
		return node.Errorf("%s", way)
	}
	names := slices.Concat(slices.Sorted(maps.Keys(elementwise)), slices.Sorted(maps.Keys(functions())), []string{"pmin", "pmax", "interaction", "poly", "Surv"})
	guess := cmp.Or(otherNames[node.Name], nearest.Likely(node.Name, names))
	if guess == "" {
		return node.Errorf("there is no function %q; the manual's page on formulas lists those that exist", node.Name)
	}
	err := node.Errorf("there is no function %q; did you mean %s?", node.Name, guess)
	err.End, err.Replacement = node.Start+nameLength(node.Typed()), guess
	return err
}

// stataName explains an unknown name such as i.region or L2.x, and returns nil for any other.
func (s *Scope) stataName(node *Node) *Error {
	if node.Typed() == "." {
		return node.Errorf("a dot is not a value here; to test for a missing one write is.na(x)")
	}
	prefix, name, _ := strings.Cut(node.Name, ".")
	if s.Noun != "" || name == "" || s.Find(name) == nil {
		return nil
	}
	kind := strings.ToLower(strings.TrimRight(prefix, "0123456789"))
	replacement := QuoteName(name)
	switch base := prefix[len(kind):]; {
	case kind == "ib" && base != "":
		replacement = "relevel(factor(" + replacement + "), " + QuoteText(base) + ")"
	case kind == "i" && base == "":
		replacement = "factor(" + replacement + ")"
	case kind != "" && strings.Trim(kind, "lfds") == "":
		return node.Errorf("there is no column %q: %s", node.Name, noLags)
	case kind != "c":
		return nil
	}
	err := node.Errorf("there is no column %q; for Stata's %s. write %s", node.Name, prefix, replacement)
	err.Replacement = replacement
	return err
}

// strayMark refuses a token of one character that starts nothing.
func strayMark(token *Node) *Error {
	const orBackticks = "if it is part of a column's name, put the name in backticks, as in `my column`"
	switch token.Typed() {
	case "#":
		return token.Errorf("for Stata's a#b write a:b, for a##b write a * b, and for c.x#c.x write I(x^2); otherwise # has no meaning here: %s", orBackticks)
	case "$":
		return token.Errorf("a column goes by its name alone, as x in place of data$x, so $ has no meaning here; %s", orBackticks)
	}
	return token.Errorf("%q has no meaning here; %s", token.Typed(), orBackticks)
}
