package rcode

import (
	"fmt"
	"slices"
	"strings"

	"tauscope/core/analysis"
	"tauscope/core/table"
	"tauscope/internal/expr"
)

// formula writes the model, and notes its variables as needed.
func (s *script) formula() string {
	code := s.need(s.numeric(s.model.Outcome)) + " ~ " + s.terms(s.model.Right)
	if s.model.Instruments != nil {
		s.afterBar = true
		code += " | " + s.terms(s.model.Instruments.Replace(func(part *expr.Node) *expr.Node {
			if part.Kind == expr.Name && part.Typed() == "." {
				return &expr.Node{Kind: expr.Paren, Args: []*expr.Node{s.model.Right}}
			}
			return nil
		}))
	}
	return code
}

func (s *script) need(code string) string {
	s.needs = append(s.needs, code)
	return code
}

func (s *script) terms(node *expr.Node) string {
	switch {
	case node.Kind == expr.Number:
		return s.code(node)
	case node.Kind == expr.Paren:
		return "(" + s.terms(node.Args[0]) + ")"
	case node.Kind == expr.Unary && node.Name != "!":
		return node.Name + s.terms(node.Args[0])
	case node.Is(":"), node.Is("^"):
		return s.terms(node.Args[0]) + node.Name + s.terms(node.Args[1])
	case node.Is("-") && node.Args[1].Kind == expr.Name && !s.afterBar:
		return s.terms(node.Args[0]) + " - " + s.code(node.Args[1])
	case node.Is("+"), node.Is("-"), node.Is("*"), node.Is("/"):
		return s.terms(node.Args[0]) + " " + node.Name + " " + s.terms(node.Args[1])
	case node.Kind == expr.Name && node.Typed() == ".":
		return s.otherColumns()
	case s.kind(node) == table.Logical: // one 0/1 column, where R would make a factor
		if node.Kind == expr.Call && node.Name == "I" {
			node = node.Args[0]
		}
		return s.need("as.numeric(" + s.code(node) + ")")
	case node.Kind == expr.Binary:
		return s.need("I(" + s.code(node) + ")")
	}
	return s.need(s.code(node))
}

// otherColumns finds what a dot stood for in the labels of the coefficients, such as x and region[south].
func (s *script) otherColumns() string {
	var columns []string
	for _, row := range s.coefficients() {
		label := row.Label
		if end := strings.LastIndex(label, "`"); !strings.HasPrefix(label, "`") {
			label, _, _ = strings.Cut(label, "[")
		} else {
			label = label[:end+1]
		}
		if node, err := expr.Parse(label); err == nil && node.Kind == expr.Name {
			columns = append(columns, s.terms(node))
		}
	}
	return "(" + strings.Join(distinct(columns), " + ") + ")"
}

// coefficients returns the rows of the result's first table of them.
func (s *script) coefficients() []analysis.Row {
	for _, t := range s.result.Tables {
		if strings.HasPrefix(t.ID, "coefficients") {
			return t.Rows
		}
	}
	return nil
}

// isLeftOut reports whether a term was collinear with earlier ones.
func isLeftOut(row analysis.Row) bool {
	_, estimated := row.Values["estimate"].Number()
	return !estimated
}

// hypotheses adds the options "functions" and "restrictions". The script must have set b, covariance and df.
func (s *script) hypotheses(parameters []string) {
	if parameters == nil {
		for _, row := range slices.DeleteFunc(slices.Clone(s.coefficients()), isLeftOut) {
			parameters = append(parameters, row.Label)
		}
	}
	ofCoefficients := func(source string) string { return s.inCoefficients(source, parameters) }
	if list := s.options.Texts("functions"); len(list) > 0 {
		named := func(source string) string {
			return text(expr.Compact(source)) + " = unname(" + ofCoefficients(source) + ")"
		}
		s.add("delta <- delta_method(function(b) %s, b, covariance)", vector(list, named))
		s.add("results$functions <- coefficient_table(delta$value, delta$covariance, df, %s)", s.level())
	}
	if list := s.options.Texts("restrictions"); len(list) > 0 {
		s.add("delta <- delta_method(function(b) %s, b, covariance)", vector(list, ofCoefficients))
		label := "restrictions"
		if s.options.Has("fixed") {
			label = "restrictions wald"
		}
		s.add("results$tests <- rbind(results$tests, %s = wald_test(delta$value, delta$covariance, df))", symbol(label))
	}
}

// inCoefficients writes an expression, or the gap between the sides of an equation, in the entries of b.
func (s *script) inCoefficients(source string, labels []string) string {
	node, err := expr.ParseEquation(source)
	if err != nil {
		s.failed = true
		return ""
	}
	t := translator{data: &analysis.Data{}, bound: map[string]string{"pi": "pi"}}
	node = node.Replace(func(part *expr.Node) *expr.Node {
		place := placeOf(part, labels)
		if place < 0 {
			return nil
		}
		t.bound[labels[place]] = fmt.Sprintf("b[%d]", place+1)
		return &expr.Node{Kind: expr.Name, Name: labels[place]}
	})
	code := t.code(node)
	s.failIf(t.failed || len(t.names) > 0)
	return code
}

// placeOf returns the place of the label that a part of an expression spells, such as x, I(x^2) or a:b, or -1.
func placeOf(part *expr.Node, labels []string) int {
	var spellings []string
	switch {
	case part.Kind == expr.Name:
		spellings = []string{part.Name, expr.QuoteName(part.Name), expr.Compact(part.Name), "(" + part.Name + ")"}
	case part.Kind == expr.Call || part.Is(":"):
		spellings = []string{part.Label()}
	}
	for _, matches := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		for _, spelling := range spellings {
			if place := slices.IndexFunc(labels, func(label string) bool { return matches(label, spelling) }); place >= 0 {
				return place
			}
		}
	}
	return -1
}
