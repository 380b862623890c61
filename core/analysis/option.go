package analysis

import (
	"encoding/json"
	"slices"

	"tauscope/internal/limit"
)

// A Kind is the type of an option. Each has one decoder and one widget. A scalar stands for a list of one.
type Kind string

// The kinds of option.
const (
	KindNumber   Kind = "number"
	KindNumbers  Kind = "numbers"
	KindInteger  Kind = "integer"
	KindIntegers Kind = "integers"
	KindChoice   Kind = "choice"
	// KindExpression is an expression in the data's columns, such as `year > 1990`.
	KindExpression  Kind = "expression"
	KindExpressions Kind = "expressions"
	// KindTerms lists row labels of the coefficient table; KindEquations lists expressions or equations in them.
	KindTerms     Kind = "terms"
	KindEquations Kind = "equations"
	// KindNamedNumbers gives names their values, as in {"b1": 0.5}.
	KindNamedNumbers Kind = "named-numbers"
	// KindPairs lists pairs of numbers, as in [[0.9, 0.1]].
	KindPairs Kind = "pairs"
)

// An Option describes one setting of a method. A method may list a name several times under different conditions;
// the first entry that applies counts.
type Option struct {
	Name  string
	Title string
	Help  string
	Kind  Kind
	// Default is the value in JSON, or nil where there is none or it is chosen from the data.
	Default json.RawMessage
	// Unset says what leaving the option out means where it has no Default: "all rows", "chosen from the data".
	Unset    string
	Required bool
	Choices  []Choice
	// Range bounds each number, if not nil.
	Range *Range
	// MaxLength caps a list, if not zero.
	MaxLength int
	// When limits the option to some values of an earlier choice, if not nil.
	When *Condition
	// Rare options are folded away in the form.
	Rare bool
}

// A Choice is one value of a KindChoice option.
type Choice struct {
	Value string
	Title string
}

// A Range is an interval, without its ends if Open. An end may be infinite.
type Range struct {
	Min, Max float64
	Open     bool
}

// A Condition holds when the choice named Option has one of the Values.
type Condition struct {
	Option string
	Values []string
	// Strict refuses an option that is given where the condition fails, because ignoring it would answer another
	// question. Otherwise the option is left out with a warning.
	Strict bool
}

// Applicable returns the method's options that apply given the choices made, or their defaults, each name once.
func (m Method) Applicable(given Options) []Option {
	var applicable []Option
	chosen := map[string]string{}
	for _, option := range m.Options {
		if _, seen := chosen[option.Name]; seen {
			continue
		}
		if option.When != nil && !slices.Contains(option.When.Values, chosen[option.When.Option]) {
			continue
		}
		applicable = append(applicable, option)
		value := option.Default
		if given.Has(option.Name) {
			value, _ = option.decode(given[option.Name]) // Resolve reports a bad value; here it matches no condition
		}
		chosen[option.Name] = Options{option.Name: value}.Text(option.Name)
	}
	return applicable
}

// The rest of this file builds catalogue entries. Options that mean the same thing have one definition.

func value[T OptionValue](v T) json.RawMessage {
	raw, _ := json.Marshal(v) // fails only on NaN, which no default is
	return raw
}

func (o Option) when(option string, values ...string) Option {
	o.When = &Condition{Option: option, Values: values}
	return o
}

func (o Option) onlyWhen(option string, values ...string) Option {
	o.When = &Condition{Option: option, Values: values, Strict: true}
	return o
}

func (o Option) rare() Option {
	o.Rare = true
	return o
}

func between(low, high float64) *Range { return &Range{Min: low, Max: high} }

func strictlyBetween(low, high float64) *Range { return &Range{Min: low, Max: high, Open: true} }

// grid returns the multiples of 1/parts from first/parts to last/parts, each the nearest float to its decimal.
func grid(first, last, parts int) []float64 {
	var points []float64
	for i := first; i <= last; i++ {
		points = append(points, float64(i)/float64(parts))
	}
	return points
}

func tauOption(taus ...float64) Option {
	return Option{
		Name: "tau", Title: "Quantiles", Kind: KindNumbers, Default: value(taus), Range: strictlyBetween(0, 1),
		Help: "The quantiles to report, as shares: 0.5 is the median.",
	}
}

func levelOption() Option {
	return Option{
		Name: "level", Title: "Confidence level", Kind: KindNumber, Default: value(0.95), Range: strictlyBetween(0, 1),
		Help: "The coverage of intervals and bands. Tests are at one minus this level.", Rare: true,
	}
}

func drawsOption(draws int) Option {
	return Option{
		Name: "draws", Title: "Draws", Kind: KindInteger, Default: value(draws), Range: between(0, limit.Draws),
		Help: "The number of resamples. More draws give steadier errors and p values, and take longer.",
	}
}

func subsetOption() Option {
	return Option{
		Name: "subset", Title: "Only rows where", Kind: KindExpression, Unset: "all rows", Rare: true,
		Help: `A condition that the rows used must meet, such as age >= 18 & region == "south".`,
	}
}

func weightsOption() Option {
	return Option{
		Name: "weights", Title: "Sampling weights", Kind: KindExpression, Unset: "equal weights", Rare: true,
		Help: "A column or expression with each row's sampling weight. Rows with weight zero are dropped.",
	}
}

func clusterOption() Option {
	return Option{
		Name: "cluster", Title: "Cluster by", Kind: KindExpression, Unset: "independent rows", Rare: true,
		Help: "A column whose groups may be dependent inside, such as a school or a state.",
	}
}
