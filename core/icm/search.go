package icm

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/internal/kernel"
)

// The search smooths the signs over firstBandwidth times the mean absolute residual, and then over less and less.
const (
	firstBandwidth, shrinkage = 0.4, 0.65
	bandwidths                = 12
	// Each bandwidth has several Jacobians, and each of those serves several steps.
	jacobians, stepsPerJacobian = 2, 3
	halvings                    = 4
	// enoughGain is the relative fall of the smoothed statistic below which another step is not worth taking.
	enoughGain = 1e-3
	// normalReach is the distance past which Phi is 0 or 1 to nine decimals.
	normalReach = 6
)

// search minimises F over the coefficients. F is a step function, so the search takes Gauss-Newton steps on a smoothed
// F, in which Phi(u / h) stands for 1[u > 0], and keeps the best exact F that it meets. A point is a step from the
// quantile regression, in orthogonal coordinates.
type search struct {
	result        *Result
	rows, toTerms []float64
	residuals     []float64

	kernel          kernel.Kernel
	smoothed, exact *kernel.Image
	slopes          []*kernel.Image
	best            []float64
	lowest          float64
}

func newSearch(r *Result) *search {
	s := &search{result: r, residuals: make([]float64, len(r.Residuals))}
	s.rows, s.toTerms = r.problem.Coordinates()
	return s
}

func (s *search) statistic(ctx context.Context, recipe kernel.Recipe) (Statistic, error) {
	r, p := s.result, s.result.problem.Terms
	s.kernel = nil // the last one may be large, and can go before the next is built
	s.kernel = recipe.Build(r.cells)
	s.smoothed, s.exact, s.slopes = s.kernel.NewImage(), s.kernel.NewImage(), make([]*kernel.Image, p)
	for j := range s.slopes {
		s.slopes[j] = s.kernel.NewImage()
	}
	r.cells.SumSigns(s.exact.Totals, r.Residuals, r.options.Tau)
	statistic := Statistic{C: recipe.C, Fitted: kernel.Form(s.kernel, s.exact), Integration: Integration(recipe.Integration)}
	statistic.Frequencies, statistic.SE = kernel.MonteCarlo(s.kernel, s.exact)
	s.best, s.lowest = make([]float64, p), statistic.Fitted
	at, h := make([]float64, p), firstBandwidth*kernel.MeanAbsolute(r.Residuals)
	for level := 0; level < bandwidths && h > 0; level, h = level+1, h*shrinkage {
		if err := ctx.Err(); err != nil {
			return statistic, err
		}
		s.descend(at, h)
	}
	statistic.Minimised, statistic.Minimiser = s.lowest, slices.Clone(r.Coefficients)
	for j := range statistic.Minimiser {
		statistic.Minimiser[j] += floats.Dot(s.toTerms[j*p:][:p], s.best)
	}
	return statistic, nil
}

// descend moves at downhill on the statistic smoothed over h.
func (s *search) descend(at []float64, h float64) {
	value := s.smoothedAt(at, h)
	for range jacobians {
		curvature, ok := s.linearise(h)
		for range stepsPerJacobian {
			before := value
			if !ok {
				return
			}
			if value = s.step(at, h, value, curvature); value >= (1-enoughGain)*before {
				return
			}
		}
	}
}

// step takes one Gauss-Newton step from at, halved until the smoothed statistic falls, and returns its new value.
func (s *search) step(at []float64, h, value float64, curvature *mat.Cholesky) float64 {
	gradient, direction := mat.NewVecDense(len(at), nil), mat.NewVecDense(len(at), nil)
	for j, slope := range s.slopes {
		gradient.SetVec(j, s.kernel.Product(slope, s.smoothed))
	}
	if curvature.SolveVecTo(direction, gradient) != nil {
		return value
	}
	// The linear approximation says nothing of moves past a few bandwidths.
	length, trial := min(1, 4*h/direction.Norm(2)), make([]float64, len(at))
	for range halvings {
		floats.AddScaledTo(trial, at, length, direction.RawVector().Data)
		if lower := s.smoothedAt(trial, h); lower < value {
			copy(at, trial)
			s.result.cells.SumSigns(s.exact.Totals, s.residuals, s.result.options.Tau)
			// The margin keeps rounding from choosing between points with the same signs.
			if exact := kernel.Form(s.kernel, s.exact); exact < s.lowest*(1-1e-9)-1e-12 {
				s.lowest = exact
				copy(s.best, at)
			}
			return lower
		}
		length /= 2
	}
	return value
}

// smoothedAt sets the residuals and the smoothed image at a point, and returns the smoothed statistic up to a factor.
func (s *search) smoothedAt(at []float64, h float64) float64 {
	r := s.result
	clear(s.smoothed.Totals)
	for i, u := range r.Residuals {
		u -= kernel.Dot(at, s.rows[i*len(at):])
		above := 0.0
		if v := u / h; v > normalReach {
			above = 1
		} else if v > -normalReach {
			above = (1 + math.Erf(v/math.Sqrt2)) / 2
		}
		s.residuals[i] = u
		s.smoothed.Totals[r.cells.Of[i]] += above - 1 + r.options.Tau
	}
	return kernel.Form(s.kernel, s.smoothed)
}

// linearise sets the slopes, which are minus the Jacobian J of the smoothed totals at the last residuals, and
// factorises J'KJ.
func (s *search) linearise(h float64) (curvature *mat.Cholesky, ok bool) {
	p := len(s.slopes)
	for _, slope := range s.slopes {
		clear(slope.Totals)
	}
	for i, u := range s.residuals {
		if v := u / h; math.Abs(v) < normalReach {
			density, cell := math.Exp(-v*v/2)/(h*math.Sqrt(2*math.Pi)), s.result.cells.Of[i]
			for j, x := range s.rows[i*p:][:p] {
				s.slopes[j].Totals[cell] += density * x
			}
		}
	}
	gram := mat.NewSymDense(p, nil)
	for j, slope := range s.slopes {
		s.kernel.Transform(slope)
		for k, earlier := range s.slopes[:j+1] {
			gram.SetSym(j, k, s.kernel.Product(slope, earlier))
		}
	}
	// A small c, or instruments that miss a regressor, leave directions in which F hardly changes; a ridge stills them.
	ridge := 1e-6 * gram.Trace() / float64(p)
	for j := range p {
		gram.SetSym(j, j, gram.At(j, j)+ridge)
	}
	curvature = &mat.Cholesky{}
	return curvature, curvature.Factorize(gram)
}
