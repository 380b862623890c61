package infer

import (
	"math"
	"testing"
)

func TestAgainstKnownValues(t *testing.T) {
	draws := make([]float64, 999)
	for i := range draws {
		draws[i] = float64(999 - i)
	}
	supT, skipped := SupT(0.95, len(draws), []float64{2, 0, 4}, func(draw, _ int) float64 { return -draws[draw] })
	// The laws' values are R's.
	for name, pair := range map[string][2]float64{
		"type 7 quantile":       {Quantile([]float64{1, 2, 4, 8}, 0.9), 6.8},
		"critical value":        {Critical(0.95, draws), 950},
		"critical of few draws": {Critical(0.95, draws[:9]), 999},
		"p counts a near tie":   {PValue(990*(1+1e-13), draws), 10.0 / 999},
		"sup t":                 {supT, 475},
		"points left out":       {float64(skipped), 1},
		"chi-square p":          {ChiSquare(7.5, 3, 0.95).P, 0.0575584519726364},
		"chi-square critical":   {ChiSquare(7.5, 3, 0.95).Critical, 7.81472790325118},
		"F p":                   {F(3, 2, 10, 0.95).P, 0.095367431640625},
		"F critical":            {F(3, 2, 10, 0.95).Critical, 4.1028210151304},
		"t p":                   {TwoSidedP(-2, 5), 0.101939478829858},
		"t critical":            {TwoSidedCritical(0.95, 5), 2.57058183563631},
		"far normal tail":       {TwoSidedP(10, Normal), 1.52397060483211e-23},
	} {
		if got, want := pair[0], pair[1]; !(math.Abs(got/want-1) < 1e-9) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}
