package quantile

// smoothStep is Horowitz's K, the integral of a fourth-order kernel, with its first two derivatives. All three are
// continuous, so Newton's method applies.
func smoothStep(v float64) (k, slope, curvature float64) {
	switch {
	case v <= -1:
		return 0, 0, 0
	case v >= 1:
		return 1, 0, 0
	}
	const scale = 105.0 / 64
	s := v * v
	return 0.5 + scale*v*(1+s*(-5.0/3+s*(7.0/5-s*(3.0/7)))), scale * (1 + s*(-5+s*(7-3*s))), scale * v * (-10 + s*(28-18*s))
}

// smoothProblem is a smoothed objective. Its argument is a step from Origin, in orthogonal coordinates whose unit
// moves the fitted values by one in root mean square, so that neither the columns' units nor the outcome's level matter.
type smoothProblem struct {
	// Rows holds the orthogonalised regressors, row after row. Row j of ToTerms turns a step into that of coefficient j.
	Rows, ToTerms []float64
	Origin        []float64
	// Residuals are those at Origin.
	Residuals []float64
	// Excess is the outcome less its limit, for Horowitz's censored loss, and otherwise nil.
	Excess         []float64
	Tau, Bandwidth float64
}

// loss is row i's term of the objective at residual u, with its first two derivatives in the fitted value.
func (s *smoothProblem) loss(i int, u float64) (value, first, second float64) {
	h := s.Bandwidth
	value, first = u*s.Tau, -s.Tau
	if u <= -h {
		value, first = value-u, first+1
	} else if u < h {
		v := u / h
		k, slope, curvature := smoothStep(v)
		value, first, second = u*(s.Tau-1+k), 1-s.Tau-k-v*slope, (2*slope+v*curvature)/h
	}
	if s.Excess == nil {
		return value, first, second
	}
	// Horowitz (1996, section 4) fades a row out as its fit falls from 3h to h above the limit.
	value -= s.Tau * s.Excess[i]
	k, slope, curvature := smoothStep((s.Excess[i]-u)/h - 2)
	slope, curvature = slope/h, curvature/(h*h)
	return value * k, first*k + value*slope, second*k + 2*first*slope + value*curvature
}

// density is row i's weight in the matrix D of the covariance.
func (s *smoothProblem) density(i int, u float64) float64 {
	if s.Excess != nil && s.Excess[i] <= u {
		return 0
	}
	_, slope, _ := smoothStep(u / s.Bandwidth)
	return slope / s.Bandwidth
}
