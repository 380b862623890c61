package count

import (
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// residuals returns the scaled residuals and, for each parameter but the intercept, how fast they fall as it rises.
//
// The intercept is partialled out, unlike in the paper: its own slope is a multiple of the autocorrelations
// themselves, so that keeping it would remove what is to be tested.
func (r *Result) residuals(kind Residuals) (residuals []float64, slopes [][]float64) {
	n, size := r.slopes.Dims()
	residuals, slopes = make([]float64, n), make([][]float64, size)
	for j := range slopes {
		slopes[j] = mat.Col(nil, j, r.slopes)
	}
	for t, mean := range r.Means {
		scale := mean
		if kind == Pearson {
			scale = math.Sqrt(mean)
		}
		// A count that equals its mean must give a true zero: the diagonal scaling would blow rounding up.
		if gap := r.counts[t] - mean; math.Abs(gap) > 1e-13*mean {
			residuals[t] = gap / scale
		}
		for _, slope := range slopes {
			slope[t] *= mean / scale
		}
	}
	for _, slope := range slopes[1:] {
		floats.AddScaled(slope, -floats.Sum(slope)/floats.Sum(slopes[0]), slopes[0])
	}
	return residuals, slopes[1:]
}

// A correlogram holds the residuals' autocorrelations at lags 1, 2, ..., and their derivatives by each parameter.
type correlogram struct {
	// residuals are scaled to a mean square of one.
	residuals    []float64
	correlations []float64
	slopes       [][]float64
	fft          *fourier.FFT
}

func newCorrelogram(residuals []float64, residualSlopes [][]float64, lags int) *correlogram {
	n := len(residuals)
	spread := floats.Norm(residuals, 2) / math.Sqrt(float64(n))
	c := &correlogram{residuals: floats.ScaleTo(make([]float64, n), 1/spread, residuals), fft: fourier.NewFFT(1 << bits.Len(uint(n+lags)))}
	c.correlations = c.laggedMeans(c.residuals, c.residuals, lags)
	for _, slope := range residualSlopes {
		// Only the span of the slopes matters to the transform, so their sign and scale are left as they come.
		c.slopes = append(c.slopes, c.laggedMeans(slope, c.residuals, lags))
	}
	return c
}

// laggedMeans returns sum now(t) earlier(t - j) / n for j = 1 to lags.
func (c *correlogram) laggedMeans(now, earlier []float64, lags int) []float64 {
	// The last lags have so few terms that the FFT's rounding could swamp them; they are cheap to sum directly.
	const directLags = 128
	n := len(now)
	sums := make([]float64, lags)
	if n > directLags {
		spectrum := func(series []float64) []complex128 {
			padded := make([]float64, c.fft.Len())
			copy(padded, series)
			return c.fft.Coefficients(nil, padded)
		}
		product := spectrum(now)
		for i, coefficient := range spectrum(earlier) {
			product[i] *= cmplx.Conj(coefficient)
		}
		rounding := 1e-14 * floats.Norm(now, 2) * floats.Norm(earlier, 2)
		for j, sum := range c.fft.Sequence(nil, product)[1 : lags+1] {
			if sum /= float64(c.fft.Len()); math.Abs(sum) > rounding {
				sums[j] = sum
			}
		}
	}
	for lag := max(1, n-directLags); lag <= lags; lag++ {
		sums[lag-1] = floats.Dot(now[lag:], earlier[:n-lag])
	}
	floats.Scale(1/float64(n), sums)
	return sums
}

// series returns the autocorrelations and each of their slopes, which every scaling treats alike.
func (c *correlogram) series() [][]float64 { return append([][]float64{c.correlations}, c.slopes...) }

// inverseRoots turns variances into the factors that standardise them; one at or below floor gets zero, and is counted.
func inverseRoots(variances []float64, floor float64) (zeros int) {
	for j, variance := range variances {
		if variances[j] = 1 / math.Sqrt(variance); !(variance > floor) {
			variances[j] = 0
			zeros++
		}
	}
	return zeros
}

func (c *correlogram) scaleByDiagonal() {
	squares := floats.MulTo(make([]float64, len(c.residuals)), c.residuals, c.residuals)
	factors := c.laggedMeans(squares, squares, len(c.correlations))
	inverseRoots(factors, 0)
	for _, series := range c.series() {
		floats.Mul(series, factors)
	}
}

// scaleByNeweyWest multiplies by the symmetric inverse root of the products' long-run covariance, and returns the
// number of directions in which that is singular.
func (c *correlogram) scaleByNeweyWest() (lost int) {
	n, lags := len(c.residuals), len(c.correlations)
	covariance := bartlettSum(n, lags, int(2*math.Cbrt(float64(n)/100)), func(t int, products []float64) {
		clear(products)
		for j := range min(lags, t) {
			products[j] = c.residuals[t] * c.residuals[t-1-j]
		}
	})
	covariance.ScaleSym(1/float64(n), covariance)
	var eigen mat.EigenSym
	factors, vectors := make([]float64, lags), mat.NewDense(lags, lags, nil)
	if eigen.Factorize(covariance, true) {
		eigen.Values(factors)
		eigen.VectorsTo(vectors)
	}
	lost = inverseRoots(factors, 1e-12*floats.Max(factors))
	rotated := mat.NewVecDense(lags, nil)
	for _, series := range c.series() {
		vector := mat.NewVecDense(lags, series)
		rotated.MulVec(vectors.T(), vector)
		floats.Mul(rotated.RawVector().Data, factors)
		vector.MulVec(vectors, rotated)
	}
	return lost
}
