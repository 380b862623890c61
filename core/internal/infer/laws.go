package infer

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"tauscope/core/resample"
)

// Resampled is the upper-tail test of a statistic against its draws.
func Resampled(statistic float64, draws []float64, level float64) resample.Test {
	return resample.Test{
		Statistic: statistic, DF: math.NaN(), DF2: math.NaN(),
		Critical: Critical(level, draws), P: PValue(statistic, draws), Draws: draws,
	}
}

// ChiSquare is the upper-tail test of a statistic against the chi-square law. Below one degree of freedom there is none.
func ChiSquare(statistic, df, level float64) resample.Test {
	test := resample.Test{Statistic: statistic, DF: math.NaN(), DF2: math.NaN(), Critical: math.NaN(), P: math.NaN()}
	if df >= 1 {
		law := distuv.ChiSquared{K: df}
		test.DF, test.Critical = df, law.Quantile(level)
		test.P = upperTail(statistic, law.Survival)
	}
	return test
}

// F is the upper-tail test of a statistic against the F law. Without positive degrees of freedom there is none.
func F(statistic, df, df2, level float64) resample.Test {
	test := resample.Test{Statistic: statistic, DF: df, DF2: df2, Critical: math.NaN(), P: math.NaN()}
	if df > 0 && df2 > 0 {
		test.Critical = distuv.F{D1: df, D2: df2}.Quantile(level)
		// The incomplete beta function keeps the digits of a small p that 1 - CDF would lose.
		test.P = upperTail(statistic, func(x float64) float64 { return mathext.RegIncBeta(df2/2, df/2, df2/(df2+df*x)) })
	}
	return test
}

func upperTail(statistic float64, survival func(float64) float64) float64 {
	switch {
	case math.IsNaN(statistic):
		return math.NaN()
	case math.IsInf(statistic, 1):
		return 0
	case statistic <= 0:
		return 1
	}
	return survival(statistic)
}

// Normal stands for infinitely many degrees of freedom in TwoSidedP and TwoSidedCritical.
const Normal = math.MaxFloat64

// TwoSidedP is the p value of a t ratio with df degrees of freedom.
func TwoSidedP(t, df float64) float64 {
	switch {
	case df >= Normal:
		return math.Erfc(math.Abs(t) / math.Sqrt2)
	case df > 0:
		return upperTail(t*t, func(square float64) float64 { return mathext.RegIncBeta(df/2, 0.5, df/(df+square)) })
	}
	return math.NaN()
}

// TwoSidedCritical is the multiple of the standard error that gives an interval of the given level.
func TwoSidedCritical(level, df float64) float64 {
	switch {
	case df >= Normal:
		return distuv.UnitNormal.Quantile((1 + level) / 2)
	case df > 0:
		return distuv.StudentsT{Sigma: 1, Nu: df}.Quantile((1 + level) / 2)
	}
	return math.NaN()
}

// Rejects reports whether a p value rejects at 1 - level. It is strict, which makes a test on 99 draws exact at 5%.
func Rejects(p, level float64) bool { return p < 1-level-1e-12 }
