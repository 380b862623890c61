package quantile

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"tauscope/core/formula"
	"tauscope/core/internal/check"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/vertex"
	"tauscope/internal/job"
	"tauscope/internal/words"
)

// SmoothOptions say what Smooth fits.
type SmoothOptions struct {
	Tau float64
	// Bandwidth is in the outcome's units. Zero stands for 6 min(sd, IQR / 1.349) n^(-1/4) of the unsmoothed residuals.
	Bandwidth float64
}

// A SingleFit is a smoothed or censored fit at one quantile. Its Bootstrap gives tests and intervals.
type SingleFit struct {
	Tau float64
	// Bandwidth is zero where nothing was smoothed.
	Bandwidth    float64
	Coefficients []float64
	// Start is the unsmoothed fit that the descent began from.
	Start []float64
	// Covariance is the sandwich D^-1 T D^-1. It is nil for Powell's estimator, an exact fit and a singular D.
	Covariance *mat.SymDense
	Objective  float64
	// Rows counts the rows that carry weight, and Censored those whose outcome is at the limit.
	Rows, Censored int
	Warnings       []string

	terms []formula.Term
	// resolution is the size of each coefficient's rounding error.
	resolution []float64
	// unsmoothed gives the problem about Start for any bandwidth; smooth is the one about Coefficients.
	unsmoothed func(bandwidth float64) *smoothProblem
	smooth     *smoothProblem
	powell     *powellProblem
}

// Smooth fits the smoothed quantile regression of Horowitz (1996). Its objective is not convex: the fit is the minimum
// that is reached from the ordinary quantile regression.
func Smooth(ctx context.Context, design *formula.Design, options SmoothOptions) (*SingleFit, error) {
	if err := errors.Join(ctx.Err(), checkSingle(design, options.Tau, options.Bandwidth)); err != nil {
		return nil, err
	}
	problem, err := vertex.Prepare(rowsOf(design.X), design.Y)
	if err != nil {
		return nil, err
	}
	solver := problem.NewSolver()
	if failure := solver.Solve(options.Tau, nil); failure != job.OK {
		return nil, fmt.Errorf("the quantile regression at tau = %v %s; rescale the columns, or leave out nearly collinear terms", options.Tau, failure)
	}
	start := smoothProblem{Tau: options.Tau, Origin: make([]float64, problem.Terms), Residuals: make([]float64, problem.Rows)}
	solver.Coefficients(start.Origin)
	solver.Residuals(start.Residuals)
	start.Rows, start.ToTerms = problem.Coordinates()

	f := newSingleFit(design, options.Tau, start.Origin, start.ToTerms)
	f.Rows, f.Bandwidth = problem.Rows, options.Bandwidth
	if f.settleBandwidth(start.Residuals, 6) {
		f.unsmoothed = start.withBandwidth
		err = f.descend()
	}
	return f, err
}

func checkSingle(design *formula.Design, tau, bandwidth float64) error {
	switch err := errors.Join(checkDesign(design), check.Taus(tau)); {
	case err != nil:
		return err
	case design.Weights != nil:
		return errors.New("smoothed and censored quantile regressions take no weights")
	case !(bandwidth >= 0) || math.IsInf(bandwidth, 0):
		return fmt.Errorf("the bandwidth is %v, but must be a positive number", bandwidth)
	}
	return nil
}

func newSingleFit(design *formula.Design, tau float64, start, toTerms []float64) *SingleFit {
	f := &SingleFit{Tau: tau, Start: start, Coefficients: start, terms: design.Terms}
	f.resolution = coefficientResolution(design.Y, toTerms)
	if float64(len(design.Y))*min(tau, 1-tau) < float64(len(start)) {
		f.Warnings = append(f.Warnings, fmt.Sprintf(`Fewer rows than terms lie beyond quantile %v, so the estimates are unreliable; choose a less extreme "tau".`, tau))
	}
	return f
}

// outcomeResolution is the difference in fitted values that rounding could explain.
func outcomeResolution(y []float64) float64 {
	return 1e-13 * floats.Norm(y, 1) / float64(len(y))
}

// coefficientResolution is the change of each coefficient that rounding in the fitted values could explain.
func coefficientResolution(y, toTerms []float64) (resolution []float64) {
	unit := outcomeResolution(y)
	for row := range slices.Chunk(toTerms, int(math.Sqrt(float64(len(toTerms))))) {
		resolution = append(resolution, unit*floats.Norm(row, 2))
	}
	return resolution
}

// widestBandwidth is the multiple of the rule of thumb past which a given bandwidth is warned of.
const widestBandwidth = 4

// settleBandwidth applies the rule of thumb where no bandwidth was given. It reports whether there is anything to smooth.
func (f *SingleFit) settleBandwidth(residuals []float64, multiple float64) bool {
	if floats.Norm(residuals, 1) == 0 {
		f.Bandwidth, f.Warnings = 0, append(f.Warnings, "The fit is exact, so there is nothing to smooth and there are no standard errors.")
		return false
	}
	if onFit := floats.Count(func(u float64) bool { return u == 0 }, residuals); 20*(onFit-len(f.Start)) > len(residuals) {
		f.Warnings = append(f.Warnings, fmt.Sprintf("%s of %s lie exactly on the unsmoothed fit. The method assumes errors with a smooth density, so its inference is doubtful.",
			words.Count(onFit), words.Counted(len(residuals), "row")))
	}
	sd := stat.StdDev(residuals, nil)
	spread := min(sd, infer.IQR(residuals)/1.349)
	tied := !(spread > 1e-9*sd)
	if tied {
		spread = floats.Norm(residuals, 2) / math.Sqrt(float64(len(residuals)))
	}
	switch rule := multiple * spread * math.Pow(float64(len(residuals)), -0.25); {
	case f.Bandwidth == 0:
		if f.Bandwidth = rule; tied {
			f.Warnings = append(f.Warnings, "Half of the residuals are equal, so the bandwidth comes from their root mean square.")
		}
	case f.Bandwidth > widestBandwidth*rule:
		f.Warnings = append(f.Warnings, fmt.Sprintf("The bandwidth %.4g is far wider than the rule of thumb, %.4g. So much smoothing pulls the slopes towards least squares "+
			"and biases the intercept, which the intervals do not allow for.", f.Bandwidth, rule))
	}
	return true
}

func (s smoothProblem) withBandwidth(bandwidth float64) *smoothProblem {
	s.Bandwidth = bandwidth
	return &s
}

// descend goes from Start to the smoothed fit, and leaves the problem about that fit for the bootstrap.
func (f *SingleFit) descend() error {
	problem := f.unsmoothed(f.Bandwidth)
	if problem == nil {
		return errors.New(tooFewClear)
	}
	s := newSmoother(problem)
	if !s.descend() {
		return fmt.Errorf("at tau = %v, the smoothed fit did not converge with the bandwidth %.4g; use one nearer the residuals' size, or leave it unset", f.Tau, f.Bandwidth)
	}
	f.Coefficients, f.Objective = make([]float64, s.p), s.current.value
	s.coefficients(f.Coefficients)
	if covariance := make([]float64, s.p*s.p); s.sandwich(covariance) {
		f.Covariance = mat.NewSymDense(s.p, covariance)
	} else {
		f.Warnings = append(f.Warnings, "Too few rows lie within the bandwidth of the fit to give standard errors; use a larger bandwidth.")
	}
	f.smooth = problem.withBandwidth(f.Bandwidth)
	f.smooth.Origin, f.smooth.Residuals = f.Coefficients, make([]float64, len(problem.Residuals))
	for i := range f.smooth.Residuals {
		_, f.smooth.Residuals[i] = s.residual(i, s.current.at)
	}
	if near := floats.Count(func(u float64) bool { return math.Abs(u) < f.Bandwidth }, f.smooth.Residuals); near < 3*s.p && f.Covariance != nil {
		f.Warnings = append(f.Warnings, fmt.Sprintf("The standard errors rest on the %s within the bandwidth of the fit, which is too few; use a larger bandwidth.", words.Counted(near, "row")))
	}
	return nil
}

// A BandwidthPoint is the fit that another bandwidth gives. SE is NaN where there is no covariance.
type BandwidthPoint struct {
	Bandwidth        float64
	Coefficients, SE []float64
}

// OverBandwidths refits at bandwidths from a quarter of the fit's own to three times it, leaving out those that fail.
func (f *SingleFit) OverBandwidths() (curve []BandwidthPoint) {
	if f.unsmoothed == nil {
		return nil
	}
	for _, multiple := range []float64{0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1, 1.25, 1.5, 1.75, 2, 2.5, 3} {
		other := SingleFit{Tau: f.Tau, Bandwidth: multiple * f.Bandwidth, unsmoothed: f.unsmoothed}
		if other.descend() != nil {
			continue
		}
		point := BandwidthPoint{Bandwidth: other.Bandwidth, Coefficients: other.Coefficients, SE: slices.Repeat([]float64{math.NaN()}, len(f.Start))}
		for j := 0; other.Covariance != nil && j < len(point.SE); j++ {
			point.SE[j] = math.Sqrt(other.Covariance.At(j, j))
		}
		curve = append(curve, point)
	}
	return curve
}
