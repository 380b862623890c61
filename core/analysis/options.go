package analysis

import (
	"encoding/json"
	"fmt"
	"maps"
)

// Options holds an analysis's settings by name, each as JSON. The catalogue says which names and kinds a method takes.
// The accessors expect options that Resolve has checked, and give the zero value for one that is not set.
type Options map[string]json.RawMessage

// OptionValue is the set of Go types that options have.
type OptionValue interface {
	float64 | int | string | []float64 | []int | []string | map[string]float64 | [][2]float64
}

// With returns a copy of options in which name has the given value, whose numbers must be finite.
func With[T OptionValue](options Options, name string, v T) Options {
	changed := make(Options, len(options)+1)
	maps.Copy(changed, options)
	changed[name] = value(v)
	return changed
}

// Has reports whether the option is set.
func (o Options) Has(name string) bool { return len(o[name]) > 0 && string(o[name]) != "null" }

func get[T OptionValue](o Options, name string) T {
	var v T
	_ = json.Unmarshal(o[name], &v) // an unset option leaves the zero value
	return v
}

// Number returns a KindNumber option.
func (o Options) Number(name string) float64 { return get[float64](o, name) }

// Numbers returns a KindNumbers option.
func (o Options) Numbers(name string) []float64 { return get[[]float64](o, name) }

// Integer returns a KindInteger option.
func (o Options) Integer(name string) int { return get[int](o, name) }

// Integers returns a KindIntegers option.
func (o Options) Integers(name string) []int { return get[[]int](o, name) }

// Text returns a KindChoice or KindExpression option.
func (o Options) Text(name string) string { return get[string](o, name) }

// Texts returns a KindExpressions, KindTerms or KindEquations option.
func (o Options) Texts(name string) []string { return get[[]string](o, name) }

// NamedNumbers returns a KindNamedNumbers option.
func (o Options) NamedNumbers(name string) map[string]float64 {
	return get[map[string]float64](o, name)
}

// Pairs returns a KindPairs option.
func (o Options) Pairs(name string) [][2]float64 { return get[[][2]float64](o, name) }

// An OptionError is a refusal that one option caused.
type OptionError struct {
	Option string
	Err    error
}

func (e *OptionError) Error() string { return fmt.Sprintf("option %q: %v", e.Option, e.Err) }

// Unwrap returns the cause.
func (e *OptionError) Unwrap() error { return e.Err }
