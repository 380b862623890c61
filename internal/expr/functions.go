package expr

import (
	"math"
	"slices"
	"strconv"

	"tauscope/core/table"
	"tauscope/internal/limit"
)

// elementwise holds the functions of one number.
var elementwise = map[string]func(float64) float64{
	"exp": math.Exp, "expm1": math.Expm1, "log10": math.Log10, "log2": math.Log2, "log1p": math.Log1p,
	"sqrt": math.Sqrt, "abs": math.Abs, "floor": math.Floor, "ceiling": math.Ceil, "trunc": math.Trunc,
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
	"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh, "asinh": math.Asinh, "acosh": math.Acosh, "atanh": math.Atanh,
	"gamma":  math.Gamma,
	"lgamma": func(x float64) float64 { value, _ := math.Lgamma(x); return value },
	"sign":   func(x float64) float64 { return indicator(x > 0) - indicator(x < 0) },
	"pnorm":  func(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 },
	"dnorm":  func(x float64) float64 { return math.Exp(-x*x/2) / math.Sqrt(2*math.Pi) },
	"qnorm":  func(p float64) float64 { return -math.Sqrt2 * math.Erfcinv(2*p) },
	"plogis": func(x float64) float64 { return 1 / (1 + math.Exp(-x)) },
	"qlogis": func(p float64) float64 { return math.Log(p / (1 - p)) },
}

// A function takes the named parameters, of which the first few are required.
type function struct {
	required   int
	parameters []string
	call       func(s *Scope, node *Node, args []*Node) (*table.Column, error)
}

// functions is made on demand because its entries call back into the evaluator that reads it.
func functions() map[string]function {
	x := []string{"x"}
	summary := function{1, []string{"x", "na.rm"}, (*Scope).summary}
	return map[string]function{
		"I":          {1, x, func(s *Scope, _ *Node, args []*Node) (*table.Column, error) { return s.Eval(args[0]) }},
		"log":        {1, []string{"x", "base"}, (*Scope).log},
		"round":      {1, []string{"x", "digits"}, (*Scope).round},
		"ifelse":     {3, []string{"test", "yes", "no"}, (*Scope).ifElse},
		"signif":     {1, []string{"x", "digits"}, (*Scope).signif},
		"is.na":      {1, x, (*Scope).isMissing},
		"is.finite":  {1, x, (*Scope).isFinite},
		"as.numeric": {1, x, (*Scope).asNumeric}, "as.integer": {1, x, (*Scope).asNumeric}, "as.Date": {1, x, (*Scope).asNumeric},
		"factor": {1, []string{"x", "levels", "labels"}, (*Scope).factor}, "as.factor": {1, x, (*Scope).factor},
		"relevel":  {2, []string{"x", "ref"}, (*Scope).relevel},
		"cut":      {2, []string{"x", "breaks", "labels", "include.lowest", "right", "dig.lab"}, (*Scope).cut},
		"quantile": {2, []string{"x", "probs", "na.rm"}, (*Scope).summary},
		"scale":    {1, []string{"x", "center", "scale"}, (*Scope).scale},
		"mean":     summary, "median": summary, "sd": summary, "var": summary, "min": summary, "max": summary, "sum": summary,
	}
}

func (s *Scope) call(node *Node) (*table.Column, error) {
	if f, ok := elementwise[node.Name]; ok {
		args, err := arguments(node, 1, "x")
		if err != nil {
			return nil, err
		}
		values, err := s.Numbers(args[0])
		return numeric(apply(values, f)), err
	}
	switch node.Name {
	case "pmin", "pmax":
		return s.extreme(node)
	case "interaction":
		return s.interaction(node)
	}
	f, ok := functions()[node.Name]
	if !ok {
		return nil, unknownFunction(node)
	}
	args, err := arguments(node, f.required, f.parameters...)
	if err != nil {
		return nil, err
	}
	return f.call(s, node, args)
}

// arguments matches a call's arguments to parameters as R does: by keyword, then by position. Absent ones are nil.
func arguments(call *Node, required int, parameters ...string) ([]*Node, error) {
	matched := make([]*Node, len(parameters))
	for _, arg := range call.Args {
		if arg.Keyword == "" {
			continue
		}
		place := slices.Index(parameters, arg.Keyword)
		if place < 0 || matched[place] != nil {
			return nil, call.Errorf("%s cannot take %s = here; to compare, write ==", call.Name, arg.Keyword)
		}
		matched[place] = arg
	}
	for _, arg := range call.Args {
		if arg.Keyword != "" {
			continue
		}
		place := slices.Index(matched, nil)
		if (call.Name == "min" || call.Name == "max") && place != 0 {
			err := call.Errorf("%s takes one column, and gives one number; to compare row by row write p%[1]s", call.Name)
			err.End, err.Replacement = call.Start+nameLength(call.Typed()), "p"+call.Name
			return nil, err
		}
		// R takes na.rm only by its name: mean(x, 0.1) is a trimmed mean.
		if place < 0 || parameters[place] == "na.rm" {
			return nil, arg.Errorf("this is one argument more than %s takes", call.Name)
		}
		matched[place] = arg
	}
	if absent := slices.Index(matched[:required], nil); absent >= 0 {
		return nil, call.Errorf("%s needs its argument %q", call.Name, parameters[absent])
	}
	return matched, nil
}

// Arguments matches the arguments of a call that requires all the given parameters.
func (n *Node) Arguments(parameters ...string) ([]*Node, error) {
	return arguments(n, len(parameters), parameters...)
}

// PolyArguments reads a term poly(x, degree, raw).
func (s *Scope) PolyArguments(node *Node) (x *Node, degree int, raw bool, err error) {
	args, err := arguments(node, 2, "x", "degree", "raw")
	if err != nil {
		return nil, 0, false, err
	}
	given, err := s.constant(args[1], 0)
	if err != nil || given != math.Trunc(given) || given < 1 || given > limit.PolyDegree {
		return nil, 0, false, args[1].Errorf("poly takes one column, and a whole degree from 1 to %d belongs here", limit.PolyDegree)
	}
	powers, err := s.constant(args[2], 0)
	return args[0], int(given), powers != 0, err
}

func (s *Scope) log(_ *Node, args []*Node) (*table.Column, error) {
	values, err := s.Numbers(args[0])
	if err != nil || args[1] == nil {
		return numeric(apply(values, math.Log)), err
	}
	base, err := s.Numbers(args[1])
	return numeric(combine(values, base, func(x, base float64) float64 { return math.Log(x) / math.Log(base) })), err
}

func (s *Scope) round(_ *Node, args []*Node) (*table.Column, error) {
	values, err := s.Numbers(args[0])
	if err != nil {
		return nil, err
	}
	digits, err := s.constant(args[1], 0)
	unit := math.Pow(10, math.Round(digits))
	return numeric(apply(values, func(x float64) float64 { return math.RoundToEven(x*unit) / unit })), err
}

func (s *Scope) signif(_ *Node, args []*Node) (*table.Column, error) {
	values, err := s.Numbers(args[0])
	if err != nil {
		return nil, err
	}
	digits, err := s.constant(args[1], 6)
	return numeric(apply(values, func(x float64) float64 {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', int(min(max(digits, 1), 17)), 64), 64) // an overflow is infinite
		return rounded
	})), err
}

func (s *Scope) extreme(node *Node) (*table.Column, error) {
	if len(node.Args) < 2 || slices.ContainsFunc(node.Args, func(arg *Node) bool { return arg.Keyword != "" }) {
		return nil, node.Errorf("%s takes two or more columns or numbers, and nothing else", node.Name)
	}
	pick := math.Max
	if node.Name == "pmin" {
		pick = math.Min
	}
	extremes, err := s.Numbers(node.Args[0])
	for _, arg := range node.Args[1:] {
		if err != nil {
			break
		}
		var values []float64
		values, err = s.Numbers(arg)
		extremes = combine(extremes, values, pick)
	}
	return numeric(extremes), err
}

func (s *Scope) isMissing(_ *Node, args []*Node) (*table.Column, error) {
	value, err := s.Eval(args[0])
	if err != nil {
		return nil, err
	}
	missing := make([]float64, Length(value))
	for i := range missing {
		missing[i] = indicator(value.Missing(i))
	}
	return logical(missing), nil
}

func (s *Scope) isFinite(_ *Node, args []*Node) (*table.Column, error) {
	values, err := s.Numbers(args[0])
	results := make([]float64, len(values))
	for i, x := range values {
		results[i] = indicator(finite(x))
	}
	return logical(results), err
}

// asNumeric reads text as the numbers it spells; it never gives the places of levels, which is a trap in R.
func (s *Scope) asNumeric(node *Node, args []*Node) (*table.Column, error) {
	value, err := s.Eval(args[0])
	if err != nil {
		return nil, err
	}
	values := value.Numbers
	if value.Kind == table.Text {
		values, err = parseLevels(args[0], value)
	}
	if node.Name == "as.integer" {
		values = apply(values, math.Trunc)
	}
	return numeric(values), err
}

func (s *Scope) ifElse(_ *Node, args []*Node) (*table.Column, error) {
	test, err := s.Numbers(args[0])
	if err != nil {
		return nil, err
	}
	yes, err := s.Eval(args[1])
	if err != nil {
		return nil, err
	}
	no, err := s.Eval(args[2])
	if err != nil {
		return nil, err
	}
	if yes.Kind == table.Text || no.Kind == table.Text {
		if slices.ContainsFunc(test, func(x float64) bool { return math.IsInf(x, 0) }) {
			return nil, undefinedInText(args[0])
		}
		return chooseText(test, AsText(yes), AsText(no)), nil
	}
	chosen := numeric(choose(test, yes.Numbers, no.Numbers))
	if yes.Kind == no.Kind {
		chosen.Kind = yes.Kind
	}
	return chosen, nil
}

func choose(test, yes, no []float64) []float64 {
	chosen := make([]float64, rowsOf(len(test), len(yes), len(no)))
	for i := range chosen {
		switch condition := at(test, i); {
		case !finite(condition):
			chosen[i] = condition
		case condition != 0:
			chosen[i] = at(yes, i)
		default:
			chosen[i] = at(no, i)
		}
	}
	return chosen
}
