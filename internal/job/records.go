package job

import (
	"fmt"
	"math"
	"strings"
)

// A Failure says why a draw has no record.
type Failure uint8

// The outcomes of a draw.
const (
	OK Failure = iota
	Singular
	NotConverged
	// Undefined is a draw whose statistic does not exist. Fill gives it to any record with a NaN.
	Undefined
	failureKinds
)

func (f Failure) String() string {
	return [failureKinds]string{"succeeded", "had a singular design", "did not converge", "had an undefined statistic"}[f]
}

// Records holds consecutive draws of a round.
type Records struct {
	Width    int
	Values   []float64 // draw after draw
	Failures []Failure
}

// NewRecords makes room for the given number of draws.
func NewRecords(draws, width int) *Records {
	return &Records{Width: width, Values: make([]float64, draws*width), Failures: make([]Failure, draws)}
}

// Len is the number of draws, failed ones included.
func (r *Records) Len() int { return len(r.Failures) }

// At returns the record of draw i, without copying.
func (r *Records) At(i int) []float64 { return r.Values[i*r.Width : (i+1)*r.Width] }

// Range returns draws from to to-1, without copying.
func (r *Records) Range(from, to int) *Records {
	return &Records{Width: r.Width, Values: r.Values[from*r.Width : to*r.Width], Failures: r.Failures[from:to]}
}

// Fill computes draws first, first+1, ... into r.
func (r *Records) Fill(draw Drawer, first int) (err error) {
	defer Recover(&err)
	for i := range r.Failures {
		record := r.At(i)
		r.Failures[i] = draw(first+i, record)
		for _, value := range record {
			if math.IsNaN(value) && r.Failures[i] == OK {
				r.Failures[i] = Undefined
			}
		}
	}
	return nil
}

// Kept returns the records of the draws that succeeded, without copying their values.
func (r *Records) Kept() [][]float64 {
	kept := make([][]float64, 0, r.Len())
	for i, failure := range r.Failures {
		if failure == OK {
			kept = append(kept, r.At(i))
		}
	}
	return kept
}

// Column returns value j of each draw that succeeded.
func (r *Records) Column(j int) []float64 {
	column := make([]float64, 0, r.Len())
	for i, failure := range r.Failures {
		if failure == OK {
			column = append(column, r.Values[i*r.Width+j])
		}
	}
	return column
}

// Count is the number of draws with the given outcome.
func (r *Records) Count(outcome Failure) int {
	count := 0
	for _, failure := range r.Failures {
		if failure == outcome {
			count++
		}
	}
	return count
}

// Check returns a warning that counts the failed draws, if any. When more than half failed it returns an error
// instead, which ends with advice: what the user should try.
func (r *Records) Check(advice string) (warnings []string, err error) {
	var causes []string
	for failure := OK + 1; failure < failureKinds; failure++ {
		if count := r.Count(failure); count > 0 {
			causes = append(causes, fmt.Sprintf("%d of %d draws %s", count, r.Len(), failure))
		}
	}
	switch {
	case len(causes) == 0:
		return nil, nil
	case 2*r.Count(OK) < r.Len():
		return nil, fmt.Errorf("%s, which leaves too few to rely on; %s", strings.Join(causes, " and "), advice)
	default:
		return []string{strings.Join(causes, " and ") + " and were left out."}, nil
	}
}
