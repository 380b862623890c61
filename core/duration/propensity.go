package duration

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"tauscope/core/internal/lists"
)

const (
	highestDefaultOrder = 3
	// mostSeriesTerms bounds the logit, whose cost grows with the square of its terms.
	mostSeriesTerms = 2000
	// mostNewtonSteps is ample for a logit that has a maximum. One that separates gains about one in its index at each
	// step, for ever.
	mostNewtonSteps = 50
)

// A powerSeries spans all products of the covariates up to some total degree.
//
// Each new term is a covariate times an orthonormal earlier term. In graded lexicographic order that spans the same
// space as the raw powers, without their bad conditioning, and no multiple of a redundant term is ever tried.
type powerSeries struct {
	basis      *basis
	covariates [][]float64
	// top lists the terms of the highest degree so far.
	top []seriesTerm
}

type seriesTerm struct {
	column        []float64
	lastCovariate int
}

// seriesTerms returns a basis of the products up to the given order, or nil if they are too many. Order zero stands for
// the highest up to 3 with at most sqrt(n) / 3 terms, and at least 1.
func seriesTerms(covariates [][]float64, weights []float64, order int) (terms [][]float64, used int) {
	s := powerSeries{basis: newBasis(weights)}
	for _, covariate := range covariates {
		centred := slices.Clone(covariate)
		floats.AddConst(-stat.Mean(covariate, weights), centred)
		s.covariates = append(s.covariates, centred)
	}
	s.basis.add(slices.Repeat([]float64{1}, len(weights)))
	s.top = []seriesTerm{{column: s.basis.columns[0]}}
	for used < max(order, 1) {
		if used++; !s.raise(mostSeriesTerms) {
			return nil, used
		}
	}
	terms = s.basis.columns
	for order == 0 && used < highestDefaultOrder && s.raise(int(math.Sqrt(float64(len(weights)))/3)) && len(s.top) > 0 {
		terms, used = s.basis.columns, used+1
	}
	return terms, used
}

// raise adds the terms of the next degree. It gives up as soon as there are more than most in all.
func (s *powerSeries) raise(most int) (fits bool) {
	var next []seriesTerm
	for _, parent := range s.top {
		for j := parent.lastCovariate; j < len(s.covariates); j++ {
			column := floats.MulTo(make([]float64, len(parent.column)), parent.column, s.covariates[j])
			if s.basis.add(column) {
				next = append(next, seriesTerm{column: column, lastCovariate: j})
			}
			if len(s.basis.columns) > most {
				return false
			}
		}
	}
	s.top = next
	return true
}

// logit is the series estimator of the propensity score p (Hirano, Imbens and Ridder 2003).
type logit struct {
	// Terms are orthonormal under the weights w p (1 - p), so the information matrix is the identity.
	Terms [][]float64
	// Residual is z - p.
	Residual []float64
	// index is the log odds.
	index []float64
}

// fitLogit runs Newton's method, and takes over the terms. It does not converge when the terms separate the two groups.
func fitLogit(terms [][]float64, z []bool, weights []float64) (l logit, converged bool) {
	n := len(z)
	l = logit{Terms: terms, Residual: make([]float64, n), index: make([]float64, n)}
	step, scratch := make([]float64, n), make([]float64, n)
	for range mostNewtonSteps {
		if !l.refresh(z, weights, scratch) {
			return l, false
		}
		if converged {
			return l, !l.runsAway()
		}
		l.derivative(weights, step, scratch)
		converged = true
		for i, change := range step {
			converged = converged && math.Abs(change) < 1e-8*(1+math.Abs(l.index[i]))
		}
		l.advance(step, z, weights, scratch)
	}
	return l, false
}

// refresh brings the residuals and the terms in line with the index.
func (l *logit) refresh(z []bool, weights, information []float64) (fullRank bool) {
	for i, index := range l.index {
		miss := 1 / (1 + math.Exp(signOf(z[i])*index))
		l.Residual[i], information[i] = signOf(z[i])*miss, weights[i]*miss*(1-miss)
	}
	orthonormal := newBasis(information)
	return !slices.ContainsFunc(l.Terms, func(term []float64) bool { return !orthonormal.add(term) })
}

// runsAway reports whether some row is predicted all but perfectly by log odds that no other row pins down.
// Newton's method has then stopped on rounding errors, and not at a maximum. The other rows' rounding can also push
// such log odds on to about its own inverse, and hold them there.
func (l *logit) runsAway() bool {
	const perfect, unpinned, vast = 1e-6, 1e5, 1e8
	for i, residual := range l.Residual {
		if math.Abs(residual) > perfect {
			continue
		}
		variance := 0.0
		for _, term := range l.Terms {
			variance += term[i] * term[i]
		}
		if variance > unpinned*l.index[i]*l.index[i] || math.Abs(l.index[i]) > vast {
			return true
		}
	}
	return false
}

// advance moves the index along step, halving it until the likelihood does not fall.
func (l *logit) advance(step []float64, z []bool, weights, trial []float64) {
	before := logitLoss(l.index, z, weights)
	for size := 1.0; size > 1e-9; size /= 2 {
		if logitLoss(floats.AddScaledTo(trial, l.index, size, step), z, weights) <= before*(1+1e-10) {
			copy(l.index, trial)
			return
		}
	}
}

func logitLoss(index []float64, z []bool, weights []float64) (loss float64) {
	for i, w := range weights {
		against := -signOf(z[i]) * index[i]
		loss += w * (max(against, 0) + math.Log1p(math.Exp(-math.Abs(against))))
	}
	return loss
}

func signOf(z bool) float64 { return float64(2*bit(z) - 1) }

// derivative writes into index the change in each row's log odds when the rows' weights move by shift.
func (l *logit) derivative(shift, index, scratch []float64) {
	l.smooth(floats.MulTo(scratch, shift, l.Residual), index)
}

// addInfluence is the transpose of derivative. Given a statistic's derivatives by each row's log odds, it adds to
// influence the derivatives by each row's weight that pass through the score.
func (l *logit) addInfluence(byIndex, influence, scratch []float64) {
	l.smooth(byIndex, scratch)
	for i, residual := range l.Residual {
		influence[i] += residual * scratch[i]
	}
}

// smooth writes R H^-1 R' values into result, for terms R with information H.
func (l *logit) smooth(values, result []float64) {
	clear(result)
	for _, term := range l.Terms {
		floats.AddScaled(result, floats.Dot(term, values), term)
	}
}

// reverse turns the logit of z into that of 1 - z.
func (l *logit) reverse() {
	floats.Scale(-1, l.Residual)
	floats.Scale(-1, l.index)
}

func (l *logit) scores() []float64 {
	return lists.Map(l.index, func(index float64) float64 { return 1 / (1 + math.Exp(-index)) })
}
