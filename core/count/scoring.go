package count

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/formula"
)

const (
	mostSteps    = 500
	mostHalvings = 40
	// The search ends when the squared length of a step, in quasi-Poisson standard errors, is below settled, or below
	// nearlySettled when rounding or the limit on steps lets it go no further.
	settled, nearlySettled = 1e-18, 1e-8
	// runawayChange is the change in a log mean that a settled step can only ask for if that mean is heading for zero.
	runawayChange = 0.1
	// vanished is a mean, relative to the mean count, that may be zero but for the search's stopping.
	vanished = 1e-7
)

// estimate fits ever larger models, each from the last one's estimates: with both kinds of lag the information matrix
// is singular at zero.
func estimate(design *formula.Design, options Options) (*recursion, *path, error) {
	stages := []Options{options}
	if len(options.AR) > 0 && len(options.MA) > 0 {
		withoutMA := options
		withoutMA.MA = nil
		stages = []Options{withoutMA, options}
	}
	if options.Model == GLARMA || options.Model == LogLinear {
		stages = append([]Options{{Offset: options.Offset, Lines: options.Lines}}, stages...)
	}
	if options.Model == Linear && len(options.AR) == 0 && len(options.MA) > 0 {
		// At the start every mean is the same, and a past mean could not be told from the intercept.
		stages = []Options{{Model: Linear, Lines: options.Lines}, options}
	}
	var model *recursion
	var fit *path
	var err error
	for _, stage := range stages {
		model = newRecursion(design, stage)
		start := model.newPath()
		switch {
		case fit != nil:
			copy(start.parameters, fit.parameters)
		case stage.Model == Linear:
			start.parameters[0] = model.meanCount
		default:
			start.parameters[0] = math.Log(floats.Sum(design.Y)) - floats.LogSumExp(model.Offset)
		}
		// An early stage that ends badly still gives a start; only the last one's verdict counts.
		fit, err = model.score(start)
	}
	return model, fit, err
}

// score is Fisher scoring with step halving. It returns the best path found, even with an error.
func (r *recursion) score(current *path) (*path, error) {
	if r.follow(current); math.IsInf(current.deviance, 1) {
		return current, errors.New("some means overflow or vanish at the start of the search; rescale the outcome or the offset")
	}
	trial, weighted := r.newPath(), mat.NewDense(len(r.design.Y), r.size(), nil).RawMatrix()
	for steps := 1; ; steps++ {
		step, length := scoringStep(current, r.design.Y, weighted)
		if step == nil {
			return current, r.failure(current, "the parameters are not identified: a lag's coefficient cannot be told from the other terms; "+
				"use fewer ar or ma lags (without covariates, ma needs ar too)")
		}
		if length > settled && steps < mostSteps && r.halve(current, trial, step) {
			current, trial = trial, current
			continue
		}
		if !(length <= nearlySettled) {
			return current, r.failure(current, "the search did not converge, as happens when a fit is explosive or has too many lags; use fewer ar or ma lags, or another model")
		}
		for t := range r.design.Y {
			if r.design.Y[t] == 0 && r.runsAway(current, step, t) {
				return current, r.boundary(t)
			}
		}
		return current, nil
	}
}

// runsAway reports whether the mean of period t is heading for zero. Very near zero the step is only rounding, but
// the log mean then has a variance beyond all proportion, which that of a mere outlier has not.
func (r *recursion) runsAway(p *path, step []float64, t int) bool {
	const unpinned = 1e5
	slopes, ratio := p.slopes.RawRowView(t), p.means[t]/r.meanCount
	if heading := math.Abs(floats.Dot(slopes, step)) > runawayChange; heading || ratio >= vanished {
		return heading
	}
	root := blas64.Vector{N: len(slopes), Inc: 1, Data: slices.Clone(slopes)}
	blas64.Trsv(blas.Trans, p.root.RawTriangular(), root)
	return blas64.Dot(root, root) > unpinned*math.Log(ratio)*math.Log(ratio)
}

// halve looks along the step for a smaller deviance, and leaves it in trial.
func (r *recursion) halve(current, trial *path, step []float64) bool {
	for halvings := range mostHalvings {
		floats.AddScaledTo(trial.parameters, current.parameters, math.Ldexp(1, -halvings), step)
		if r.follow(trial); trial.deviance < current.deviance {
			return true
		}
	}
	return false
}

// failure words a search that stopped short; a mean that has reached zero is the likelier cause.
func (r *recursion) failure(last *path, otherwise string) error {
	if t := floats.MinIdx(last.means); last.means[t] < vanished*r.meanCount {
		return r.boundary(t)
	}
	return errors.New(otherwise)
}

func (r *recursion) boundary(period int) error {
	advice := "a term singles out periods whose counts are all zero, so its coefficient has no finite estimate; leave that term out"
	if r.Model == Linear {
		advice = "the linear model cannot keep it positive; use the log-linear model, or fewer terms"
	}
	return fmt.Errorf("the fit is on the boundary: the mean goes to zero in %s; %s", r.row(period), advice)
}

// scoringStep returns the step and its squared length in quasi-Poisson standard errors, or nil where the information
// matrix is singular. It sets the path's root by QR of sqrt(m) g, for which weighted is room, so that badly scaled terms
// lose no digits. The score is summed apart from that, where a count far above its mean cannot swamp the others.
func scoringStep(p *path, counts []float64, weighted blas64.General) (step []float64, length float64) {
	size := len(p.parameters)
	step = make([]float64, size)
	for t, mean := range p.means {
		floats.ScaleTo(weighted.Data[t*size:][:size], math.Sqrt(mean), p.slopes.RawRowView(t))
		floats.AddScaled(step, counts[t]-mean, p.slopes.RawRowView(t))
	}
	if p.root = triangle(weighted); p.root == nil {
		return nil, 0
	}
	vector := blas64.Vector{N: size, Inc: 1, Data: step}
	blas64.Trsv(blas.Trans, p.root.RawTriangular(), vector)
	length = floats.Dot(step, step) / searchDispersion(counts, p.means)
	blas64.Trsv(blas.NoTrans, p.root.RawTriangular(), vector)
	return step, length
}

// searchDispersion is the lesser of Pearson's dispersion and a pooled one. One count far above its mean inflates the
// first without limit, and would make any step look settled.
func searchDispersion(counts, means []float64) float64 {
	// The floor lets an exact fit settle, where the dispersion is only rounding.
	const least = 1e-12
	var pearson, squares, total float64
	for t, mean := range means {
		square := (counts[t] - mean) * (counts[t] - mean)
		pearson, squares, total = pearson+square/mean, squares+square, total+mean
	}
	n := float64(len(counts))
	return max(min(pearson/n, squares/total), least*total/n)
}
