package quantile

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

const (
	// vanishedGradient is the length per row at which a gradient counts as zero. A row's own is about one.
	vanishedGradient = 1e-11
	mostDescentSteps = 500
	// worstCondition is the condition number past which D counts as singular.
	worstCondition = 1e11
)

// A smoothPoint is the objective and its derivatives at one step from the origin.
type smoothPoint struct {
	at, gradient []float64
	// hessian holds its upper triangle.
	hessian []float64
	// rounding bounds the error of value.
	value, rounding float64
}

// smoother minimises one smoothProblem under any row weights, without allocating.
type smoother struct {
	*smoothProblem
	p              int
	weights        []float64
	current, trial *smoothPoint
	step, work     []float64
	// The rest are p by p.
	factor, meat, bread, half []float64
	pivots                    []int
}

func newSmoother(problem *smoothProblem) *smoother {
	p := len(problem.Origin)
	square := func() []float64 { return make([]float64, p*p) }
	point := func() *smoothPoint {
		return &smoothPoint{at: make([]float64, p), gradient: make([]float64, p), hessian: square()}
	}
	s := &smoother{
		smoothProblem: problem, p: p, weights: make([]float64, len(problem.Residuals)), current: point(), trial: point(),
		step: make([]float64, p), work: make([]float64, p), pivots: make([]int, p),
		factor: square(), meat: square(), bread: square(), half: square(),
	}
	floats.AddConst(1, s.weights)
	return s
}

func (s *smoother) residual(i int, at []float64) (row []float64, u float64) {
	row, u = s.Rows[i*len(at):][:len(at)], s.Residuals[i]
	for j, x := range row {
		u -= x * at[j]
	}
	return row, u
}

func (s *smoother) evaluate(point *smoothPoint) {
	clear(point.gradient)
	clear(point.hessian)
	var total, size float64
	for i, weight := range s.weights {
		if weight == 0 {
			continue
		}
		row, u := s.residual(i, point.at)
		value, first, second := s.loss(i, u)
		total, size = total+weight*value, size+weight*math.Abs(value)
		first *= weight
		gradient := point.gradient[:len(row)]
		for j, x := range row {
			gradient[j] += first * x
		}
		addUpperSquare(point.hessian, weight*second, row)
	}
	point.value, point.rounding = total, 1e-12*size
}

// addUpperSquare adds weight times the outer product of row to the upper triangle of a square matrix.
func addUpperSquare(square []float64, weight float64, row []float64) {
	if weight == 0 {
		return
	}
	for j, x := range row {
		rest, scaled := row[j:], weight*x
		target := square[j*len(row)+j:][:len(rest)]
		for k, y := range rest {
			target[k] += scaled * y
		}
	}
}

// descend goes from the origin to a point where the gradient vanishes, by Newton steps in a trust region. The region
// starts well inside one bandwidth, so that the descent keeps to the origin's own valley of the objective.
// gonum's optimize would allocate, and start goroutines, for each bootstrap draw.
func (s *smoother) descend() (converged bool) {
	clear(s.current.at)
	s.evaluate(s.current)
	radius := s.Bandwidth / 4
	for range mostDescentSteps {
		slope := floats.Norm(s.current.gradient, 2)
		if slope <= vanishedGradient*float64(len(s.weights)) {
			return true
		}
		damping := 0.0
		for !s.newtonStep(damping) || floats.Norm(s.step, 2) > radius {
			if damping = max(2*damping, slope/radius/8); !(damping < math.MaxFloat64) {
				return false
			}
		}
		floats.SubTo(s.trial.at, s.current.at, s.step)
		if s.evaluate(s.trial); !(s.trial.value <= s.current.value+s.current.rounding) {
			radius = floats.Norm(s.step, 2) / 4
			continue
		}
		if s.current, s.trial = s.trial, s.current; damping > 0 {
			radius *= 2
		}
	}
	return false
}

// newtonStep solves (H + damping I) step = gradient, if that matrix is positive definite.
func (s *smoother) newtonStep(damping float64) bool {
	copy(s.factor, s.current.hessian)
	for j := range s.p {
		s.factor[j*s.p+j] += damping
	}
	triangle, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: s.p, Stride: s.p, Data: s.factor})
	if ok {
		copy(s.step, s.current.gradient)
		step := blas64.Vector{N: s.p, Inc: 1, Data: s.step}
		blas64.Trsv(blas.Trans, triangle, step)
		blas64.Trsv(blas.NoTrans, triangle, step)
	}
	return ok
}

// coefficients writes the point reached in the design's own terms.
func (s *smoother) coefficients(dst []float64) {
	for j := range dst {
		dst[j] = s.Origin[j] + floats.Dot(s.ToTerms[j*s.p:][:s.p], s.current.at)
	}
}

// sandwich writes the coefficients' covariance D^-1 T D^-1 at the point reached, unless D is singular.
func (s *smoother) sandwich(covariance []float64) (ok bool) {
	clear(s.factor)
	clear(s.meat)
	for i, weight := range s.weights {
		if weight != 0 {
			row, u := s.residual(i, s.current.at)
			_, first, _ := s.loss(i, u)
			addUpperSquare(s.meat, weight*first*first, row)
			addUpperSquare(s.factor, weight*s.density(i, u), row)
		}
	}
	for j := range s.p {
		for k := range j {
			s.factor[j*s.p+k], s.meat[j*s.p+k] = s.factor[k*s.p+j], s.meat[k*s.p+j]
		}
	}
	square := func(data []float64) blas64.General {
		return blas64.General{Rows: s.p, Cols: s.p, Stride: s.p, Data: data}
	}
	// The kernel has negative lobes, so D need not be positive definite.
	size := floats.Norm(s.factor, 2)
	if !lapack64.Getrf(square(s.factor), s.pivots) || !lapack64.Getri(square(s.factor), s.pivots, s.work, s.p) ||
		!(size*floats.Norm(s.factor, 2) < worstCondition) {
		return false
	}
	multiplyByTransposed(s.bread, s.ToTerms, s.factor, s.p)
	multiplyByTransposed(s.half, s.bread, s.meat, s.p)
	multiplyByTransposed(covariance, s.half, s.bread, s.p)
	return true
}

// multiplyByTransposed writes ab' for square matrices of side p.
func multiplyByTransposed(dst, a, b []float64, p int) {
	for j := range p {
		for k := range p {
			dst[j*p+k] = floats.Dot(a[j*p:][:p], b[k*p:][:p])
		}
	}
}
