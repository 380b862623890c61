// Package expr parses and evaluates R-style expressions. It is the one evaluator behind formulas, row filters,
// computed columns, restrictions and nonlinear models.
package expr

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Kind is the type of a Node.
type Kind int

// The kinds of node.
const (
	Number Kind = iota // Value
	Text               // Name holds the text
	Name               // a column, a parameter or a constant
	Call               // Name(Args...)
	Unary              // Name is the operator
	Binary             // Name is the operator
	Paren              // (Args[0])
)

// A Node is one part of a parsed expression.
type Node struct {
	Kind  Kind
	Name  string
	Value float64
	Args  []*Node
	// Keyword is set on an argument written as keyword = value.
	Keyword string
	// Source is the whole text that was parsed; this node is its bytes Start to End.
	Source     string
	Start, End int
}

// Typed returns the node as it was typed.
func (n *Node) Typed() string { return n.Source[n.Start:n.End] }

// Label returns the node as typed, without spaces outside quotes and backticks.
func (n *Node) Label() string { return Compact(n.Typed()) }

// Compact removes the spaces outside quotes and backticks.
func Compact(text string) string {
	var compact strings.Builder
	var closing rune
	escaped := false
	for _, r := range text {
		switch {
		case escaped:
			escaped = false
		case closing != 0:
			escaped = r == '\\'
			if r == closing {
				closing = 0
			}
		case unicode.IsSpace(r):
			continue
		default:
			closing = closingQuote(r)
		}
		compact.WriteRune(r)
	}
	return compact.String()
}

// Is reports whether the node is the given binary operation.
func (n *Node) Is(operator string) bool { return n.Kind == Binary && n.Name == operator }

// Bare returns the node without enclosing parentheses.
func (n *Node) Bare() *Node {
	for n.Kind == Paren {
		n = n.Args[0]
	}
	return n
}

// Names returns the first mention of each name in the expression, in order.
func (n *Node) Names() []*Node {
	var names []*Node
	var visit func(*Node)
	visit = func(node *Node) {
		if node.Kind == Name && !slices.ContainsFunc(names, func(seen *Node) bool { return seen.Name == node.Name }) {
			names = append(names, node)
		}
		for _, arg := range node.Args {
			visit(arg)
		}
	}
	visit(n)
	return names
}

// Errorf returns an error that points at the node.
func (n *Node) Errorf(format string, args ...any) *Error {
	return &Error{Source: n.Source, Start: n.Start, End: n.End, Message: fmt.Sprintf(format, args...)}
}

// An Error is a fault at a spot in a formula or an expression.
type Error struct {
	// Source is the whole text; the fault is at its bytes Start to End.
	Source     string
	Start, End int
	Message    string
	// Replacement, if not empty, is the text that most likely belongs at that spot.
	Replacement string
	// Subset, if not empty, is a condition that leaves out the rows at fault.
	Subset string
}

// excerptRunes is how much of a long source an error shows on each side of the spot.
const excerptRunes = 60

// Error returns the message, and under it the source with carets at the spot.
func (e *Error) Error() string {
	before, spot, after := []rune(e.Source[:e.Start]), []rune(e.Source[e.Start:e.End]), []rune(e.Source[e.End:])
	before = before[max(0, len(before)-excerptRunes):]
	spot = spot[:min(len(spot), 2*excerptRunes)]
	line := strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, string(slices.Concat(before, spot, after[:min(len(after), excerptRunes)])))
	return fmt.Sprintf("%s\n    %s\n    %s%s", e.Message, line, strings.Repeat(" ", len(before)), strings.Repeat("^", max(1, len(spot))))
}

// QuoteName writes a column's name as a formula needs it: in backticks, unless it is a plain name.
func QuoteName(name string) string {
	first, _ := utf8.DecodeRuneInString(name)
	if name != "" && name != "." && startsName(first) && !startsNumber(name) && strings.IndexFunc(name, endsName) < 0 {
		return name
	}
	return "`" + strings.NewReplacer(`\`, `\\`, "`", "\\`").Replace(name) + "`"
}

// QuoteText writes a text as an expression needs it.
func QuoteText(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
}
