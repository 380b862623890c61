// Package check refuses the arguments that no estimator can take. The catalogue has checked an Analysis already, so
// these messages are mostly for callers of the Go library.
package check

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
)

// Finite reports whether no value is NaN or infinite.
func Finite(values ...float64) bool {
	for _, x := range values {
		if x-x != 0 {
			return false
		}
	}
	return true
}

// OnePerRow reports whether an optional list is nil or has n values.
func OnePerRow[T any](optional []T, n int) bool { return optional == nil || len(optional) == n }

// Design refuses a design whose parts differ in length or are not finite.
func Design(design *formula.Design) error {
	if design == nil || design.X == nil || design.X.IsEmpty() {
		return errors.New("the design has no regressors")
	}
	if err := Outcome(design.Y, design.Weights); err != nil {
		return err
	}
	if !OnePerRow(design.Event, len(design.Y)) {
		return fmt.Errorf("the design has %d events for %d outcomes", len(design.Event), len(design.Y))
	}
	return errors.Join(matrix("regressors", design.X, len(design.Y)), matrix("instruments", design.Z, len(design.Y)))
}

func matrix(name string, values *mat.Dense, n int) error {
	if values == nil {
		return nil
	}
	if rows, _ := values.Dims(); rows != n {
		return fmt.Errorf("the design has %d rows of %s for %d outcomes", rows, name, n)
	}
	for i := range n {
		if !Finite(values.RawRowView(i)...) {
			return fmt.Errorf("the %s must be finite, and are not in row %d", name, i+1)
		}
	}
	return nil
}

// Outcome refuses anything but one or more finite values with positive weights, which may be nil.
func Outcome(y, weights []float64) error {
	if len(y) == 0 || !Finite(y...) {
		return errors.New("the outcome must have at least one row, and only finite values")
	}
	if !OnePerRow(weights, len(y)) {
		return fmt.Errorf("there are %d weights for %d outcomes", len(weights), len(y))
	}
	for i, weight := range weights {
		if weight <= 0 || !Finite(weight) {
			return fmt.Errorf("weight %d is %v, but weights must be positive and finite", i+1, weight)
		}
	}
	return nil
}

// Groups refuses codes that do not number the groups of n rows from 0, without gaps. They may be nil.
func Groups(name string, codes []int, n int) error {
	if codes == nil {
		return nil
	}
	if len(codes) == n && slices.Min(codes) == 0 && slices.Max(codes) < n {
		occurs := make([]bool, slices.Max(codes)+1)
		for _, code := range codes {
			occurs[code] = true
		}
		if !slices.Contains(occurs, false) {
			return nil
		}
	}
	return fmt.Errorf("the %s must give each of the %d rows a number from 0 to G-1, all of which occur", name, n)
}

// Clusters is Groups, for at least two.
func Clusters(codes []int, n int) error {
	if err := Groups("clusters", codes, n); err != nil || codes == nil || slices.Max(codes) > 0 {
		return err
	}
	return errors.New("every row is in one cluster, and at least two are needed")
}

// Level sets a confidence level of zero to 0.95, and refuses one outside (0, 1).
func Level(level *float64) error {
	if *level == 0 {
		*level = 0.95
	}
	if !(*level > 0 && *level < 1) {
		return fmt.Errorf("the confidence level %v is not strictly between 0 and 1", *level)
	}
	return nil
}

// Taus refuses a quantile outside (0, 1).
func Taus(taus ...float64) error {
	for _, tau := range taus {
		if !(tau > 0 && tau < 1) {
			return fmt.Errorf("the quantile tau = %v is not strictly between 0 and 1", tau)
		}
	}
	return nil
}

// Draws refuses a bootstrap of fewer than the fewest draws.
func Draws(draws, fewest int) error {
	if draws < fewest {
		return fmt.Errorf("the number of draws is %d, but must be at least %d", draws, fewest)
	}
	return nil
}
