package quantile

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/formula"
)

// lowestThroughTwoRows is Powell's global minimum for one regressor, by trying every vertex.
func lowestThroughTwoRows(design *formula.Design, tau float64) float64 {
	lowest := math.Inf(1)
	for a := range design.Y {
		for b := range a {
			slope, sum := (design.Y[a]-design.Y[b])/(design.X.At(a, 1)-design.X.At(b, 1)), 0.0
			for i, y := range design.Y {
				u := y - max(0, design.Y[a]+slope*(design.X.At(i, 1)-design.X.At(a, 1)))
				sum += max(tau*u, (tau-1)*u)
			}
			lowest = min(lowest, sum)
		}
	}
	return lowest
}

func TestPowellFindsTheGlobalMinimum(t *testing.T) {
	const samples = 60
	fitted := 0
	for seed := range samples {
		design, tau := simulatedLine(seed, 50, func(x, e float64) float64 { return max(0, 0.6*x+e) }), 0.4+0.1*float64(seed%3)
		fit, err := Censored(t.Context(), design, CensoredOptions{Tau: tau, Estimator: Powell})
		if err != nil {
			continue
		}
		fitted++
		if want := lowestThroughTwoRows(design, tau); math.Abs(fit.Objective-want) > 1e-9 {
			t.Errorf("seed %d: got the objective %v, want %v", seed, fit.Objective, want)
		}
	}
	if fitted < samples*8/10 {
		t.Errorf("only %d of %d samples had a fit", fitted, samples)
	}
}

func TestCensoringFromAboveMirrorsCensoringFromBelow(t *testing.T) {
	below := simulatedLine(3, 200, func(x, e float64) float64 { return max(0, 1+2*x+e) })
	above := simulatedLine(3, 200, func(x, e float64) float64 { return 100 - max(0, 1+2*x+e) })
	options := BootstrapTOptions{Draws: 39, Level: 0.9}
	for _, estimator := range []Estimator{Smoothed, Powell, Horowitz} {
		want := succeeded(Censored(t.Context(), below, CensoredOptions{Tau: 0.6, Estimator: estimator}))
		got := succeeded(Censored(t.Context(), above, CensoredOptions{Tau: 0.4, Estimator: estimator, Limit: 100, Above: true}))
		wantSlope, gotSlope := succeeded(want.Bootstrap(t.Context(), options)).Terms[1], succeeded(got.Bootstrap(t.Context(), options)).Terms[1]
		mirrored := []float64{100 - got.Coefficients[0], -got.Coefficients[1], got.Objective, -gotSlope.Upper, float64(got.Rows)}
		if expected := []float64{want.Coefficients[0], want.Coefficients[1], want.Objective, wantSlope.Lower, float64(want.Rows)}; !floats.EqualApprox(mirrored, expected, 1e-7) {
			t.Errorf("estimator %d: got %v, want %v", estimator, mirrored, expected)
		}
	}
}

func TestAFarLimitChangesNothing(t *testing.T) {
	design := simulatedLine(4, 101, plainLine)
	plain := succeeded(Smooth(t.Context(), design, SmoothOptions{Tau: 0.3, Bandwidth: 1}))
	for estimator, want := range map[Estimator][]float64{Powell: plain.Start, Smoothed: plain.Coefficients, Horowitz: plain.Coefficients} {
		fit := succeeded(Censored(t.Context(), design, CensoredOptions{Tau: 0.3, Limit: -50, Estimator: estimator, Bandwidth: 1}))
		if !floats.EqualApprox(fit.Coefficients, want, 1e-8) {
			t.Errorf("estimator %d: got %v, want %v", estimator, fit.Coefficients, want)
		}
	}
}

func TestCensoredFitsRecoverTheLatentLine(t *testing.T) {
	design := simulatedLine(5, 8000, func(x, e float64) float64 { return max(0, 0.5+2*x+e) })
	for _, estimator := range []Estimator{Smoothed, Powell} {
		if fit := succeeded(Censored(t.Context(), design, CensoredOptions{Tau: 0.5, Estimator: estimator})); floats.Distance(fit.Coefficients, []float64{0.5, 2}, 2) > 0.1 {
			t.Errorf("estimator %d: got %v, want about 0.5 and 2", estimator, fit.Coefficients)
		}
	}
}
