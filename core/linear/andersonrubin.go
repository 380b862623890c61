package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/internal/lists"
	"tauscope/core/internal/restriction"
)

// A ConfidenceSet is the values of one coefficient that the Anderson-Rubin test does not reject.
type ConfidenceSet struct {
	// Intervals are in order, and an end may be infinite. With none, the test rejects every value.
	Intervals [][2]float64

	// The value tested is centre + unit tan(angle), which brings infinity within reach of a search.
	centre, unit float64
	// The outcome net of that value is cos(angle) times one vector less sin(angle) times another. slopes holds the
	// excluded instruments' coefficients for each, and covariances their covariances and the cross term.
	slopes      [2][]float64
	covariances [3][]float64
	divisor     float64
}

// Statistic is the Anderson-Rubin statistic for the coefficient having the given value.
func (s *ConfidenceSet) Statistic(value float64) float64 {
	return s.at(math.Atan((value - s.centre) / s.unit))
}

func (s *ConfidenceSet) at(angle float64) float64 {
	sin, cos := math.Sincos(angle)
	slopes := combinations(s.slopes[:], [][]float64{{cos, -sin}})[0]
	covariance := combinations(s.covariances[:], [][]float64{{cos * cos, sin * sin, -sin * cos}})[0]
	return restriction.Distance(slopes, covariance) / s.divisor
}

// invertAndersonRubin uses that every covariance is quadratic in the residuals, so three regressions give the test at
// all values. A two-way covariance that had to be repaired is only nearly so.
func (p ivProblem) invertAndersonRubin(reduced *solution, fit *IVFit, o Options) *ConfidenceSet {
	j := p.endogenous[0]
	set := &ConfidenceSet{centre: fit.Coefficients[j], unit: math.Sqrt(fit.SSR / fit.FirstStages[0].SSR), divisor: float64(len(p.excluded))}
	if o.Asymptotic {
		set.divisor = 1
	}
	repaired := false
	for place, outcome := range combinations([][]float64{p.y, p.x[j]}, [][]float64{{1, -set.centre}, {0, set.unit}, {1, set.unit - set.centre}}) {
		s := reduced.on(p.instruments, outcome)
		repaired = repaired || s.repaired
		if set.covariances[place] = slices.Concat(crossProducts(lists.Pick(s.roots, p.excluded))...); place < len(set.slopes) {
			set.slopes[place] = lists.Pick(s.b, p.excluded)
		}
	}
	if repaired {
		fit.warnf("The ends of the Anderson-Rubin set are approximate, because its two-way cluster covariance had negative eigenvalues.")
	}
	floats.Sub(set.covariances[2], set.covariances[0])
	floats.Sub(set.covariances[2], set.covariances[1])
	// Strong instruments make a narrow set, so the search is finest within a few standard errors of the estimate.
	strength := fit.FirstStages[0].PartialR2
	set.search(fit.AndersonRubin.Critical, min(1, math.Sqrt((1-strength)/(strength*float64(len(p.y))))))
	return set
}

// search finds where the statistic crosses the critical value. fineness is the angle of about one standard error.
func (s *ConfidenceSet) search(critical, fineness float64) {
	const steps = 2000
	inside := func(angle float64) bool { return s.at(angle) <= critical }
	var angles []float64
	for i := range steps + 1 {
		angle := math.Pi * (float64(i)/steps - 0.5)
		angles = append(angles, angle, math.Atan(fineness*math.Tan(angle)))
	}
	slices.Sort(angles)
	open, start := inside(angles[0]), math.Inf(-1)
	for i := 1; i < len(angles); i++ {
		if inside(angles[i]) == open {
			continue
		}
		end := s.centre + s.unit*math.Tan(bisect(angles[i-1], angles[i], func(angle float64) bool { return inside(angle) == open }))
		if open {
			s.Intervals = append(s.Intervals, [2]float64{start, end})
		}
		open, start = !open, end
	}
	if open {
		s.Intervals = append(s.Intervals, [2]float64{start, math.Inf(1)})
	}
}

// bisect returns the point at which a condition that holds at low stops holding before high.
func bisect(low, high float64, holds func(float64) bool) float64 {
	for range 60 {
		if middle := (low + high) / 2; holds(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}
