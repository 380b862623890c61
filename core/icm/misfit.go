package icm

import (
	"math"
	"slices"

	"tauscope/core/internal/kernel"
)

// A Misfit shows how the fit's errors vary along one instrument. Where the model is right, a share tau of every
// group's rows lies below the fitted quantile.
type Misfit struct {
	Instrument string
	// Groups are in ascending order of the instrument.
	Groups []Group
}

// A Group is the rows whose instrument lies in a range.
type Group struct {
	From, To, Mean float64
	Rows           int
	// Below is the share of the rows that lie below the fit. A row on the fit counts as half.
	Below float64
	// SE is the binomial standard error of Below under the model. It ignores the fitting, and so errs on the large side.
	SE float64
}

const (
	mostGroups      = 25
	fewestGroupRows = 20
)

// misfitAlong cuts the instrument into groups of about equal size, never between equal values.
func misfitAlong(instrument Instrument, residuals []float64, tau float64) Misfit {
	values := kernel.Distinct(instrument.Values)
	atValue := make([]Group, len(values))
	zero := kernel.Zero(residuals)
	for i, u := range residuals {
		level, _ := slices.BinarySearch(values, instrument.Values[i])
		atValue[level].Rows++
		if u < -zero {
			atValue[level].Below++
		} else if u <= zero {
			atValue[level].Below += 0.5
		}
	}
	size := max(fewestGroupRows, len(residuals)/mostGroups)
	if len(values) <= mostGroups {
		size = fewestGroupRows
	}
	if len(values) == 2 {
		size = 1
	}
	misfit, left := Misfit{Instrument: instrument.Label}, len(residuals)
	var group Group
	for level, value := range values {
		if group.Rows == 0 {
			group.From = value
		}
		rows := atValue[level].Rows
		group.To, group.Rows, left = value, group.Rows+rows, left-rows
		group.Mean += value * float64(rows)
		group.Below += atValue[level].Below
		if left == 0 || group.Rows >= size && 2*left >= size {
			count := float64(group.Rows)
			group.Mean, group.Below, group.SE = group.Mean/count, group.Below/count, math.Sqrt(tau*(1-tau)/count)
			misfit.Groups, group = append(misfit.Groups, group), Group{}
		}
	}
	return misfit
}
