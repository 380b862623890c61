package expr

import "slices"

// slopes holds the derivative of each smooth function of one number, x.
var slopes = map[string]string{
	"I": "1", "as.numeric": "1",
	"exp": "exp(x)", "expm1": "exp(x)", "log": "1/x", "log1p": "1/(1+x)", "log10": "1/(x*log(10))", "log2": "1/(x*log(2))",
	"sqrt": "0.5/sqrt(x)", "abs": "sign(x)",
	"sin": "cos(x)", "cos": "-sin(x)", "tan": "1/cos(x)^2", "asin": "1/sqrt(1-x^2)", "acos": "-1/sqrt(1-x^2)", "atan": "1/(1+x^2)",
	"sinh": "cosh(x)", "cosh": "sinh(x)", "tanh": "1-tanh(x)^2", "asinh": "1/sqrt(x^2+1)", "acosh": "1/sqrt(x^2-1)", "atanh": "1/(1-x^2)",
	"pnorm": "dnorm(x)", "dnorm": "-x*dnorm(x)", "qnorm": "1/dnorm(qnorm(x))",
	"plogis": "plogis(x)*plogis(-x)", "qlogis": "1/(x*(1-x))",
	"sign": "0", "floor": "0", "ceiling": "0", "trunc": "0",
}

// Mentions reports whether the expression reads the given name.
func (n *Node) Mentions(name string) bool {
	return n.Kind == Name && n.Name == name || slices.ContainsFunc(n.Args, func(arg *Node) bool { return arg.Mentions(name) })
}

// Replace returns a copy of the expression in which each part is what swap returns for it. Where swap returns nil the
// part stays, and its own parts are offered in turn.
func (n *Node) Replace(swap func(*Node) *Node) *Node {
	copied := *n
	if swapped := swap(n); swapped != nil {
		copied = *swapped
		copied.Keyword = n.Keyword
		return &copied
	}
	copied.Args = make([]*Node, len(n.Args))
	for i, arg := range n.Args {
		copied.Args[i] = arg.Replace(swap)
	}
	return &copied
}

// Derive returns the exact derivative of the expression with respect to a name, as an expression for Scope.Eval.
// Steps, such as comparisons, have derivative zero; at a kink the derivative is that of one side.
func (n *Node) Derive(name string) (*Node, error) {
	d := deriver{name: name, origin: n}
	slope := d.of(n)
	return slope, d.err
}

// deriver keeps its first error, so that no rule checks for errors.
type deriver struct {
	name   string
	origin *Node // the place that made-up nodes point at
	err    error
}

func (d *deriver) of(node *Node) *Node {
	if !node.Mentions(d.name) {
		return d.number(0)
	}
	switch node.Kind {
	case Name:
		return d.number(1)
	case Paren:
		return d.of(node.Args[0])
	case Unary:
		return d.product(d.number(indicator(node.Name == "+")-indicator(node.Name == "-")), d.of(node.Args[0]))
	case Binary:
		return d.operation(node)
	}
	return d.call(node)
}

func (d *deriver) operation(node *Node) *Node {
	u, v := node.Args[0], node.Args[1]
	switch node.Name {
	case "+":
		return d.sum(d.of(u), d.of(v))
	case "-":
		return d.sum(d.of(u), d.product(d.number(-1), d.of(v)))
	case "*":
		return d.sum(d.product(d.of(u), v), d.product(u, d.of(v)))
	case "/":
		return d.sum(d.product(d.of(u), d.rule("1/y", u, v)), d.product(d.of(v), d.rule("-(x/y)/y", u, v)))
	case "^":
		// At a base of zero the second term's limit is zero, though its logarithm is undefined.
		return d.sum(d.product(d.of(u), d.rule("y*x^(y-1)", u, v)), d.product(d.of(v), d.rule("ifelse(x==0 & y>0, 0, x^y*log(x))", u, v)))
	case "%%":
		return d.sum(d.of(u), d.product(d.of(v), d.rule("-(x%/%y)", u, v)))
	}
	return d.number(0)
}

func (d *deriver) call(node *Node) *Node {
	switch slope, smooth := slopes[node.Name]; {
	case node.Name == "ifelse":
		args := d.arguments(node, "test", "yes", "no")
		return d.rule("ifelse(x, y, z)", args[0], d.of(args[1]), d.of(args[2]))
	case node.Name == "pmin" || node.Name == "pmax":
		return d.extreme(node)
	case node.Name == "log" && len(node.Args) == 2:
		args := d.arguments(node, "x", "base")
		return d.of(d.rule("log(x)/log(y)", args...))
	case smooth:
		x := d.arguments(node, "x")[0]
		return d.product(d.rule(slope, x), d.of(x))
	}
	if _, known := functions()[node.Name]; known || elementwise[node.Name] != nil {
		return d.fail(node.Errorf("%s has no derivative here, so it cannot be applied to %s; write the expression without it", node.Name, QuoteName(d.name)))
	}
	return d.fail(unknownFunction(node))
}

// extreme follows whichever argument of pmin or pmax is chosen.
func (d *deriver) extreme(node *Node) *Node {
	slope := d.of(node.Args[0])
	for _, arg := range node.Args[1:] {
		slope = d.rule("ifelse(x, y, z)", d.rule("x==y", arg, node), d.of(arg), slope)
	}
	return slope
}

func (d *deriver) arguments(call *Node, parameters ...string) []*Node {
	args, err := call.Arguments(parameters...)
	if err != nil {
		return slices.Repeat([]*Node{d.fail(err)}, len(parameters))
	}
	return args
}

// rule returns the expression in x, y and z with the given nodes in their places.
func (d *deriver) rule(text string, args ...*Node) *Node {
	template, err := Parse(text)
	if err != nil {
		return d.fail(err)
	}
	return template.Replace(func(part *Node) *Node {
		if part.Kind != Name {
			return nil
		}
		return args[part.Name[0]-'x']
	})
}

func (d *deriver) fail(err error) *Node {
	if d.err == nil {
		d.err = err
	}
	return d.number(0)
}

func (d *deriver) number(value float64) *Node {
	return &Node{Kind: Number, Value: value, Source: d.origin.Source, Start: d.origin.Start, End: d.origin.End}
}

func (d *deriver) apply(operator string, left, right *Node) *Node {
	node := d.number(0)
	node.Kind, node.Name, node.Args = Binary, operator, []*Node{left, right}
	return node
}

func (n *Node) equals(value float64) bool { return n.Kind == Number && n.Value == value }

func (d *deriver) sum(left, right *Node) *Node {
	switch {
	case left.equals(0):
		return right
	case right.equals(0):
		return left
	}
	return d.apply("+", left, right)
}

func (d *deriver) product(left, right *Node) *Node {
	switch {
	case left.equals(0) || right.equals(1):
		return left
	case right.equals(0) || left.equals(1):
		return right
	}
	return d.apply("*", left, right)
}
