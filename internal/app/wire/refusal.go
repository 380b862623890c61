package wire

import (
	"errors"

	"tauscope/core/analysis"
	"tauscope/internal/expr"
	"tauscope/internal/words"
)

// A Refusal is an error that has crossed from a worker. errors.As still finds its option and its spot.
type Refusal struct {
	Message string
	// Option, if not empty, names the option at fault, and Cause says why without naming it.
	Option string      `json:",omitzero"`
	Cause  string      `json:",omitzero"`
	Spot   *expr.Error `json:",omitzero"`
}

// Refuse prepares an error for the journey. It returns nil for nil.
func Refuse(err error) *Refusal {
	if err == nil {
		return nil
	}
	r := &Refusal{Message: words.WithoutFlags(err.Error())}
	r.Spot, _ = errors.AsType[*expr.Error](err)
	if named, ok := errors.AsType[*analysis.OptionError](err); ok {
		r.Option, r.Cause = named.Option, words.WithoutFlags(named.Err.Error())
	}
	return r
}

func (r *Refusal) Error() string { return r.Message }

// Unwrap returns the option's error or the spot, if there is one.
func (r *Refusal) Unwrap() error {
	switch {
	case r.Option != "":
		return &analysis.OptionError{Option: r.Option, Err: &Refusal{Message: r.Cause, Spot: r.Spot}}
	case r.Spot != nil:
		return r.Spot
	}
	return nil
}
