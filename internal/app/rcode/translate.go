package rcode

import (
	"fmt"
	"slices"
	"strings"

	"tauscope/core/analysis"
	"tauscope/core/table"
	"tauscope/internal/expr"
)

// A translator writes expressions as R. They are someone else's text, so it writes only what it has parsed, quotes
// every name and text, and calls only the functions listed here.
type translator struct {
	data *analysis.Data
	// names lists the names met, in the spelling of the expressions.
	names []string
	// bound holds the code of the names that are not columns, such as parameters.
	bound map[string]string
	// computedKinds is keyed by name in lower case.
	computedKinds map[string]table.Kind
	// ordersText is set by a comparison whose outcome in R depends on the locale.
	ordersText bool
	// failed is set by anything that R cannot do.
	failed bool
}

func newTranslator(data *analysis.Data) *translator {
	t := &translator{data: data, computedKinds: map[string]table.Kind{}}
	for _, column := range data.Computed {
		t.computedKinds[strings.ToLower(column.Name)] = t.kind(t.parse(column.Expression))
	}
	return t
}

func (t *translator) failIf(beyondR bool) { t.failed = t.failed || beyondR }

func (t *translator) parse(source string) *expr.Node {
	node, err := expr.Parse(source)
	if err != nil {
		t.failed = true
		return &expr.Node{}
	}
	return node
}

func (t *translator) columnKind(name string) table.Kind {
	if kind, exact := t.data.Read.Types[name]; exact {
		return kind
	}
	if kind, computed := t.computedKinds[strings.ToLower(name)]; computed {
		return kind
	}
	for typed, kind := range t.data.Read.Types {
		if strings.EqualFold(typed, name) {
			return kind
		}
	}
	return table.Number
}

func isComparison(node *expr.Node) bool {
	return slices.ContainsFunc([]string{"==", "!=", "<", "<=", ">", ">="}, node.Is)
}

func isLabelsOff(arg *expr.Node) bool {
	return arg.Keyword == "labels" && arg.Kind == expr.Name && (arg.Name == "FALSE" || arg.Name == "F")
}

func (t *translator) kind(node *expr.Node) table.Kind {
	node = node.Bare()
	calls := func(names ...string) bool { return node.Kind == expr.Call && slices.Contains(names, node.Name) }
	switch {
	case node.Kind == expr.Name:
		return t.columnKind(node.Name)
	case calls("cut") && slices.ContainsFunc(node.Args, isLabelsOff):
		return table.Number
	case node.Kind == expr.Text, calls("factor", "as.factor", "relevel", "cut", "interaction"):
		return table.Text
	case isComparison(node), node.Is("&"), node.Is("|"), node.Is("%in%"), node.Kind == expr.Unary && node.Name == "!", calls("is.na", "is.finite"):
		return table.Logical
	case calls("I") && len(node.Args) == 1:
		return t.kind(node.Args[0])
	case calls("ifelse") && len(node.Args) == 3 && (t.kind(node.Args[1]) == table.Text || t.kind(node.Args[2]) == table.Text):
		return table.Text
	}
	return table.Number
}

// numeric writes an expression where numbers belong, as yes/no and dates may stand.
func (t *translator) numeric(node *expr.Node) string {
	switch t.kind(node) {
	case table.Text:
		return "spelled_number(" + t.code(node) + ")"
	case table.Date:
		return "as.numeric(" + t.code(node) + ")"
	}
	return t.code(node)
}

func (t *translator) code(node *expr.Node) string {
	switch node.Kind {
	case expr.Number:
		return strings.TrimPrefix(number(node.Value), "+")
	case expr.Text:
		return quoted(node.Name, '"')
	case expr.Name:
		return t.name(node.Name)
	case expr.Paren:
		return "(" + t.code(node.Args[0]) + ")"
	case expr.Unary:
		return node.Name + t.numeric(node.Args[0])
	case expr.Call:
		return t.call(node)
	}
	left, right := node.Args[0], node.Args[1]
	switch {
	case node.Is("%in%"):
		return fmt.Sprintf("is_in(%s, %s)", t.code(left), t.code(right))
	case isComparison(node):
		t.ordersText = t.ordersText || !node.Is("==") && !node.Is("!=") && t.kind(left) == table.Text && t.kind(right) == table.Text
		return t.compared(left, right, node.Name) + " " + node.Name + " " + t.compared(right, left, node.Name)
	case node.Is("-") && (right.Is("+") || right.Is("-")): // the sides of an equation
		return t.numeric(left) + " - (" + t.numeric(right) + ")"
	case node.Is("^"), node.Is(":"):
		return t.numeric(left) + node.Name + t.numeric(right)
	}
	return t.numeric(left) + " " + node.Name + " " + t.numeric(right)
}

// compared writes one side of a comparison. A typed text matches a column in any letter case.
func (t *translator) compared(side, other *expr.Node, operator string) string {
	typed, equality := side.Kind == expr.Text || other.Kind == expr.Text, operator == "==" || operator == "!="
	switch {
	case t.kind(side) != table.Text, t.kind(other) == table.Date && side.Kind == expr.Text:
		return t.code(side)
	case t.kind(other) != table.Text:
		return "compared_number(" + t.code(side) + ")"
	case side.Kind == expr.Text:
		return "level_of(" + t.code(other) + ", " + t.code(side) + ")"
	case typed && equality:
		return t.code(side)
	}
	return "as.character(" + t.code(side) + ")"
}

func (t *translator) name(name string) string {
	if code, bound := t.bound[name]; bound {
		return code
	}
	switch name {
	case "TRUE", "true", "FALSE", "false", "NA":
		return strings.ToUpper(name)
	case "Inf":
		return name
	}
	t.names = append(t.names, name)
	return symbol(name)
}

const (
	numericFunctions = "exp expm1 log log10 log2 log1p sqrt abs floor ceiling trunc round signif is.finite sin cos tan asin acos atan sinh cosh tanh" +
		" asinh acosh atanh gamma lgamma sign pnorm dnorm qnorm plogis qlogis as.numeric as.integer cut seq"
	summaryFunctions = "mean median sd var min max sum quantile"
)

func (t *translator) call(node *expr.Node) string {
	among := func(list string) bool { return slices.Contains(strings.Fields(list), node.Name) }
	first := func(wrap string) func(int, *expr.Node) string {
		return func(place int, arg *expr.Node) string {
			if place == 0 {
				return fmt.Sprintf(wrap, t.numeric(arg))
			}
			return t.code(arg)
		}
	}
	plain := func(_ int, arg *expr.Node) string { return t.code(arg) }
	switch {
	case among(numericFunctions):
		return t.written(node, first("%s"))
	case among(summaryFunctions):
		return t.written(node, first("na.omit(%s)"))
	case among("poly"):
		return "full_" + t.written(node, first("%s"))
	case among("scale"):
		return "c(" + t.written(node, first("%s")) + ")"
	case among("factor") && len(node.Args) > 1:
		values := node.Args[0]
		t.failIf(values.Keyword != "" && values.Keyword != "x")
		return t.written(node, func(place int, arg *expr.Node) string {
			if arg.Keyword == "levels" || arg.Keyword == "" && place == 1 {
				return fmt.Sprintf("level_of(%s, %s)", t.code(values), t.code(arg))
			}
			return t.code(arg)
		})
	case among("pmin pmax"):
		return t.written(node, func(_ int, arg *expr.Node) string { return t.numeric(arg) })
	case among("I is.na as.Date factor as.factor interaction c"):
		return t.written(node, plain)
	case among("relevel") && len(node.Args) == 2:
		return fmt.Sprintf("with_base(%s, %s)", t.code(node.Args[0]), t.code(node.Args[1]))
	case among("ifelse") && t.kind(node) == table.Text:
		return "as_text(" + t.written(node, func(place int, arg *expr.Node) string {
			if place == 0 {
				return t.numeric(arg)
			}
			return "as.character(" + t.code(arg) + ")"
		}) + ")"
	case among("ifelse"):
		return t.written(node, first("%s"))
	}
	t.failed = true
	return ""
}

func (t *translator) written(call *expr.Node, write func(place int, arg *expr.Node) string) string {
	args := make([]string, len(call.Args))
	for i, arg := range call.Args {
		if args[i] = write(i, arg); arg.Keyword != "" {
			args[i] = symbol(arg.Keyword) + " = " + args[i]
		}
	}
	return call.Name + "(" + strings.Join(args, ", ") + ")"
}
