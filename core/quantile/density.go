package quantile

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"tauscope/core/internal/infer"
	"tauscope/core/internal/vertex"
	"tauscope/internal/job"
	"tauscope/internal/words"
)

// A Density is a way to estimate the outcome's conditional density at a quantile, on which a sandwich rests.
type Density int

// The first two let the density differ between rows; the others assume that the errors' law is the same in all.
const (
	// NID takes each row's density from the distance between the fits at two nearby quantiles (Hendricks and Koenker 1992).
	NID Density = iota
	// Kernel weighs each row by a normal kernel of its residual (Powell 1991).
	Kernel
	// IID takes one density from the spacing of the residuals nearest zero (Koenker 1994).
	IID
	// Global takes one density from a kernel estimate on all residuals (Bierens and Ginther 2001).
	Global
)

// hallSheather is the bandwidth, in units of tau, for estimating the density at a quantile (Hall and Sheather 1988).
func hallSheather(tau float64, n int) float64 {
	normal := distuv.UnitNormal
	q, z := normal.Quantile(tau), normal.Quantile(0.975)
	return math.Cbrt(z * z * 1.5 * normal.Prob(q) * normal.Prob(q) / (2*q*q + 1) / float64(n))
}

// window returns the quantiles a bandwidth to either side of tau, halving it until both lie between 0 and 1.
func window(tau float64, n int) (low, high float64) {
	h := hallSheather(tau, n)
	for tau-h < 0 || tau+h > 1 {
		h /= 2
	}
	return tau - h, tau + h
}

// A densityEstimator holds the scratch space for one regression's densities, and what went wrong with them.
type densityEstimator struct {
	*Regression
	solver        *vertex.Solver
	values, spare []float64
	// crossedAt lists the quantiles at which some rows had no positive distance between the nearby fits.
	crossedAt   []float64
	mostCrossed int
}

func newDensityEstimator(r *Regression) *densityEstimator {
	return &densityEstimator{Regression: r, solver: r.newSolver(), values: make([]float64, r.problem.Rows), spare: make([]float64, r.problem.Rows)}
}

// at returns each row's density at quantile k, valid until the next call. It may be infinite or NaN at a mass point.
func (e *densityEstimator) at(k int, density Density) ([]float64, error) {
	if density == NID {
		return e.values, e.differenceQuotients(k)
	}
	residuals := e.values
	e.residualsTo(residuals, e.solver, k)
	if density == Kernel {
		low, high := window(e.Taus[k], len(residuals))
		spread := min(stat.StdDev(residuals, nil), infer.IQR(residuals)/1.34)
		applyKernel(residuals, (distuv.UnitNormal.Quantile(high)-distuv.UnitNormal.Quantile(low))*spread)
		return residuals, nil
	}
	var common float64
	if density == IID {
		common = 1 / sparsity(residuals, e.Taus[k], e.problem.Terms)
	} else {
		common = globalDensity(residuals)
	}
	for i := range e.values {
		e.values[i] = common
	}
	return e.values, nil
}

func (e *densityEstimator) differenceQuotients(k int) error {
	low, high := window(e.Taus[k], len(e.values))
	if err := solveAt(e.solver, low, e.Coefficients[k]); err != nil {
		return err
	}
	rounding := e.solver.Fitted(e.spare)
	if err := solveAt(e.solver, high, e.Coefficients[k]); err != nil {
		return err
	}
	rounding += e.solver.Fitted(e.values)
	crossed := 0
	for i, lowFit := range e.spare {
		distance := e.values[i] - lowFit
		if e.values[i] = (high - low) / distance; distance <= rounding {
			e.values[i] = 0
			crossed++
		}
	}
	if crossed > 0 {
		e.crossedAt, e.mostCrossed = append(e.crossedAt, e.Taus[k]), max(e.mostCrossed, crossed)
	}
	return nil
}

func (e *densityEstimator) warnings() []string {
	if e.crossedAt == nil {
		return nil
	}
	rows := words.Counted(e.mostCrossed, "row")
	if len(e.crossedAt) > 1 {
		rows = "up to " + rows
	}
	return []string{fmt.Sprintf("At %s the fits just above and below cross or coincide for %s of %s, whose density was set to zero.",
		listQuantiles(e.crossedAt), rows, words.Count(len(e.values)))}
}

// applyKernel replaces each residual with the normal kernel's value at it.
func applyKernel(residuals []float64, bandwidth float64) {
	for i, u := range residuals {
		residuals[i] = distuv.UnitNormal.Prob(u/bandwidth) / bandwidth
	}
}

// globalDensity is the kernel estimate at zero of Bierens and Ginther. It overwrites the residuals.
func globalDensity(residuals []float64) float64 {
	n, mean, deviation := float64(len(residuals)), stat.Mean(residuals, nil), 0.0
	for _, u := range residuals {
		deviation += math.Abs(u - mean)
	}
	applyKernel(residuals, deviation/n*math.Pow(n, -0.2))
	return floats.Sum(residuals) / n
}

// sparsity is the slope of the residuals' quantile function at zero: that of the median regression of those nearest
// zero, but not zero, on their ranks. It reorders the residuals, and is NaN where too few are left.
func sparsity(residuals []float64, tau float64, terms int) float64 {
	n := len(residuals)
	nearest := slices.DeleteFunc(residuals, func(u float64) bool { return u == 0 })
	slices.SortFunc(nearest, func(a, b float64) int { return cmp.Or(cmp.Compare(math.Abs(a), math.Abs(b)), cmp.Compare(a, b)) })
	count := 1 + max(terms+1, int(math.Ceil(float64(n)*hallSheather(tau, n))))
	nearest = nearest[:min(count, len(nearest))]
	slices.Sort(nearest)
	var ranks []float64
	for rank := range nearest {
		ranks = append(ranks, 1, float64(rank))
	}
	problem, err := vertex.Prepare(ranks, nearest)
	if err != nil {
		return math.NaN()
	}
	solver, line := problem.NewSolver(), make([]float64, 2)
	if solver.Solve(0.5, nil) != job.OK {
		return math.NaN()
	}
	solver.Coefficients(line)
	return line[1] * float64(n-terms)
}
