package expr

import (
	"fmt"

	"tauscope/internal/limit"
)

// How tightly the operators bind, as in R.
const (
	bindsNothing = iota
	bindsOr
	bindsAnd
	bindsNot
	bindsComparison
	bindsSum
	bindsProduct
	bindsPercent
	bindsColon
	bindsSign
	bindsPower
)

func binding(token *Node) int {
	if token.Kind != operator {
		return bindsNothing
	}
	switch token.Name {
	case "|":
		return bindsOr
	case "&":
		return bindsAnd
	case "==", "!=", "<", "<=", ">", ">=":
		return bindsComparison
	case "+", "-":
		return bindsSum
	case "*", "/":
		return bindsProduct
	case "%in%", "%%", "%/%":
		return bindsPercent
	case ":":
		return bindsColon
	case "^":
		return bindsPower
	}
	return bindsNothing
}

// Parse parses one expression.
func Parse(source string) (*Node, error) {
	return parseAll(source, func(p *parser) *Node { return p.expression(bindsNothing) })
}

// ParseEquation parses "left = right", or a lone left side, which then equals zero. It returns left - right.
func ParseEquation(source string) (*Node, error) {
	return parseAll(source, func(p *parser) *Node {
		left := p.expression(bindsComparison)
		if !p.accept("=") && !p.accept("==") {
			return left
		}
		right := p.expression(bindsComparison)
		if p.at("=") || p.at("==") {
			p.fail(p.token.Errorf("an equation has one =; write a = b = 0 as the two equations a = 0 and b = 0"))
		}
		return binary("-", left, right)
	})
}

// A Formula is the parts of "Outcome ~ Right | Instruments". Outcome and Instruments may be nil.
type Formula struct {
	Outcome, Right, Instruments *Node
}

// ParseFormula parses a model formula.
func ParseFormula(source string) (Formula, error) {
	return parseAll(source, func(p *parser) (f Formula) {
		if !p.at("~") {
			f.Outcome = p.expression(bindsNothing)
		}
		if !p.accept("~") {
			missing := p.token.Errorf("a ~ belongs here, between the outcome and the regressors, as in y ~ x + z")
			if p.at("=") {
				missing.Replacement = "~"
			}
			p.fail(missing)
		}
		f.Right = p.expression(bindsOr)
		if p.accept("|") {
			f.Instruments = p.expression(bindsOr)
		}
		return f
	})
}

// parser keeps its first error and from then on sees only the end of the source, so that no rule checks for errors.
type parser struct {
	token *Node
	depth int
	err   error
}

func parseAll[T any](source string, rule func(*parser) T) (T, error) {
	var none T
	if len(source) > limit.FormulaBytes {
		return none, fmt.Errorf("the formula or expression has %d characters, past the limit of %d; shorten it, "+
			"or write y ~ . for all other columns", len(source), limit.FormulaBytes)
	}
	p := &parser{token: &Node{Source: source}}
	p.advance()
	parsed := rule(p)
	if !p.at("") {
		p.fail(p.leftOver())
	}
	if p.err != nil {
		return none, p.err
	}
	return parsed, nil
}

func (p *parser) leftOver() *Error {
	switch {
	case p.at(")"):
		return p.token.Errorf("this ) closes nothing; remove it, or add the ( it belongs to")
	case p.at("="):
		err := p.token.Errorf("write == to compare two values")
		err.Replacement = "=="
		return err
	case p.at(","):
		return p.token.Errorf("a comma has no meaning here; join terms with +, and write decimals with a point")
	case p.token.Kind == operator && !p.at(levelToken):
		return p.token.Errorf("%q has no meaning here", p.token.Typed())
	}
	return p.token.Errorf("an operator such as + is missing before %s; a name with spaces goes in backticks, as in `my column`", p.token.Typed())
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
	end := len(p.token.Source)
	p.token = &Node{Kind: operator, Source: p.token.Source, Start: end, End: end}
}

// advance moves to the next token and returns the one that it leaves.
func (p *parser) advance() *Node {
	left := p.token
	if next, err := scan(left.Source, left.End); err != nil {
		p.fail(err)
	} else {
		p.token = next
	}
	return left
}

func (p *parser) at(name string) bool { return p.token.Kind == operator && p.token.Name == name }

func (p *parser) accept(name string) bool {
	found := p.at(name)
	if found {
		p.advance()
	}
	return found
}

func binary(name string, left, right *Node) *Node {
	return &Node{Kind: Binary, Name: name, Args: []*Node{left, right}, Source: left.Source, Start: left.Start, End: right.End}
}

// expression parses operators that bind more tightly than floor.
func (p *parser) expression(floor int) *Node {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > limit.FormulaDepth {
		p.fail(p.token.Errorf("this is nested more than %d levels deep, which is the limit; simplify it", limit.FormulaDepth))
	}
	left := p.operand()
	for binds := binding(p.token); binds > floor; binds = binding(p.token) {
		name := p.advance().Name
		if binds == bindsPower {
			binds-- // a^b^c groups to the right
		}
		left = binary(name, left, p.expression(binds))
		if binds == bindsComparison && binding(p.token) == bindsComparison {
			p.fail(p.token.Errorf("comparisons cannot be chained; write a < x & x < b"))
		}
	}
	return left
}

func (p *parser) operand() *Node {
	node := p.advance()
	switch {
	case node.Kind == Name && p.at("("):
		p.call(node)
	case node.Kind != operator:
	case node.Name == "(":
		node.Kind, node.Args = Paren, []*Node{p.expression(bindsNothing)}
		node.End = p.closing(node)
	case node.Name == "-" || node.Name == "+" || node.Name == "!":
		floor := bindsSign
		if node.Name == "!" {
			floor = bindsNot
		}
		node.Kind, node.Args = Unary, []*Node{p.expression(floor)}
		node.End = node.Args[0].End
	case node.Name == "":
		p.fail(node.Errorf("it ends too early: a column or a number belongs here"))
	default:
		p.fail(node.Errorf("a column or a number belongs here, before %q", node.Typed()))
	}
	if p.at(levelToken) && (node.Kind == Name || node.Kind == Call) {
		node.End = p.advance().End
		node.Kind, node.Name, node.Args = Name, node.Typed(), nil
	}
	return node
}

func (p *parser) call(node *Node) {
	opening := p.advance()
	node.Kind = Call
	for more := !p.at(")"); more; more = p.accept(",") {
		arg := p.expression(bindsNothing)
		if keyword := arg.Name; arg.Kind == Name && p.accept("=") {
			arg = p.expression(bindsNothing)
			arg.Keyword = keyword
		}
		node.Args = append(node.Args, arg)
	}
	node.End = p.closing(opening)
}

// closing takes the ) that matches opening and returns its end.
func (p *parser) closing(opening *Node) int {
	switch {
	case p.at(""):
		p.fail(opening.Errorf("this ( is never closed; add a )"))
	case !p.at(")"):
		p.fail(p.leftOver())
	}
	return p.advance().End
}
