package run

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tauscope/core/analysis"
	"tauscope/core/duration"
	"tauscope/core/formula"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/report"
)

var kmgmmModels = map[string]duration.Model{"linear": duration.Linear, "exponential": duration.Exponential, "quantile": duration.Quantile}

// kmgmmStudy is all that the result of kmgmm is written from.
type kmgmmStudy struct {
	in       *input
	design   *formula.Design
	options  duration.GMMOptions
	clusters int
	// naive is the fit that ignores censoring. It is nil where no row is censored, or that fit fails.
	naive *duration.GMMFit
}

func runKMGMM(ctx context.Context, in *input) (*report.Builder, error) {
	s, err := newKMGMMStudy(in)
	if err != nil {
		return nil, err
	}
	fit, err := duration.FitGMM(s.design, s.options)
	if err != nil {
		return nil, err
	}
	if s.options.Model == duration.Quantile {
		chosen(in, "bandwidth", fit.Bandwidth)
	}
	s.fitNaive(fit.Bandwidth)
	estimates := func() *report.Builder { return s.report(fit) }
	switch draws := in.options.Integer("draws"); {
	case in.options.Text("se") == "jackknife":
		in.show(estimates, 0, cmp.Or(s.clusters, len(s.design.Y)))
		fit, err = fit.Jackknife(ctx)
	case draws > 1:
		in.show(estimates, 0, draws)
		fit, err = fit.Bootstrap(showEach(ctx, in, s.report), duration.GMMBootstrapOptions{Draws: draws, Seed: in.seed})
	}
	if err != nil {
		return nil, err
	}
	return s.report(fit), nil
}

func newKMGMMStudy(in *input) (s *kmgmmStudy, err error) {
	s = &kmgmmStudy{in: in, options: duration.GMMOptions{
		Model: kmgmmModels[in.options.Text("model")], TwoStep: in.options.Text("estimator") == "two-step",
		Tau: in.options.Number("tau"), Bandwidth: in.options.Number("bandwidth"), Level: in.options.Number("level"),
	}}
	if s.design, err = in.frame.Design(); err != nil {
		return nil, err
	}
	if in.options.Has("strata") {
		strata, err := in.frame.Groups(in.options.Text("strata"))
		if err != nil {
			return nil, err
		}
		s.options.Strata = strata.Codes
	}
	s.options.Clusters, s.clusters, err = in.clusters()
	return s, err
}

func (s *kmgmmStudy) censoredRows() (censored int) {
	for _, exit := range s.design.Event {
		if !exit {
			censored++
		}
	}
	return censored
}

func (s *kmgmmStudy) fitNaive(bandwidth float64) {
	if s.censoredRows() == 0 {
		return
	}
	uncensored, options := *s.design, s.options
	uncensored.Event, options.Bandwidth = nil, bandwidth
	var err error
	if s.naive, err = duration.FitGMM(&uncensored, options); err != nil {
		s.in.warnings = append(s.in.warnings, "There is no comparison with ignoring censoring, as that fit failed.")
	}
}

// standardErrors is nil while the errors asked for still wait for their refits.
func (s *kmgmmStudy) standardErrors(fit *duration.GMMFit) (se []float64) {
	if fit.Draws == nil && s.in.options.Text("se") != "plug-in" {
		return nil
	}
	for j := range fit.Coefficients {
		se = append(se, math.Sqrt(fit.Covariance.At(j, j)))
	}
	return se
}

func (s *kmgmmStudy) report(fit *duration.GMMFit) *report.Builder {
	b, se := s.in.report(), s.standardErrors(fit)
	b.Warn(fit.Warnings...)
	if s.in.options.Text("se") == "bootstrap" && s.in.options.Integer("draws") < 2 {
		b.Warn("Bootstrap errors need at least two draws, so only the estimates are shown; set the draws to 999, or use plug-in errors.")
	}
	s.summarise(b, fit, se)
	s.addTables(b, fit, se)
	s.addFigures(b, fit, se)
	s.attach(b, fit, se != nil)
	return b
}

func (s *kmgmmStudy) addTables(b *report.Builder, fit *duration.GMMFit, se []float64) {
	wald := report.NewWald(s.options.Level, infer.Normal)
	b.Table("coefficients", "Coefficients for "+s.explained(), report.CoefficientColumns(s.options.Level)...).
		Note("Standard errors: "+s.in.options.Text("se")+", allowing for the estimated Kaplan-Meier weights. p values are from the normal law.").
		MissingBecause("A coefficient with a standard error of zero has no t ratio or p value.").
		Terms(s.design.Terms, func(j int) []float64 {
			if se == nil {
				return fit.Coefficients[j : j+1]
			}
			return wald.Values(fit.Coefficients[j], se[j])
		})
	if len(fit.Tests) > 0 {
		tests := b.Tests("tests", "Tests of the instruments", s.options.Level).Note("These use the plug-in covariance. A first stage is a Wald statistic over its degrees of freedom.")
		for _, test := range fit.Tests {
			tests.Test(test.Name, test.Test)
		}
	}
	if s.naive != nil {
		b.Table("ignoring censoring", "The coefficients if censoring were ignored",
			analysis.Column{ID: "estimate", Title: "Estimate"}, analysis.Column{ID: "ignored", Title: "Ignoring censoring"}).Detail().
			Terms(s.design.Terms, func(j int) []float64 { return []float64{fit.Coefficients[j], s.naive.Coefficients[j]} })
	}
	b.Fit().Row("censored share", float64(s.censoredRows())/float64(len(s.design.Y)))
	b.Fit().Row("mass", fit.Mass)
	b.Fit().Row("largest Kaplan-Meier weight", slices.Max(fit.KaplanMeier))
	if s.options.Model == duration.Quantile {
		b.Fit().Row("bandwidth", fit.Bandwidth)
	}
	if s.clusters > 0 {
		b.Fit().Row("clusters", float64(s.clusters))
	}
}

func (s *kmgmmStudy) attach(b *report.Builder, fit *duration.GMMFit, hasErrors bool) {
	b.AttachFitted("fitted", "Fitted values and Kaplan-Meier weights", []string{s.design.Outcome, "fitted", "Kaplan-Meier weight"}, func(i int) []float64 {
		fitted := floats.Dot(s.design.X.RawRowView(i), fit.Coefficients)
		if s.options.Model == duration.Exponential {
			fitted = math.Exp(fitted)
		}
		return []float64{s.design.Y[i], fitted, fit.KaplanMeier[i]}
	})
	if hasErrors {
		b.AttachCovariance("covariance", "Covariance of the coefficients", s.design.Labels, func() *mat.SymDense { return fit.Covariance })
	}
	if fit.Draws != nil {
		b.AttachDraws("draws", "Coefficients in each refit", s.design.Labels, fit.Draws)
	}
}

func kmgmmCost(s size) Cost {
	refits, steps := 0.0, 1.0
	switch s.options.Text("se") {
	case "jackknife":
		refits = s.rows
		if s.in != nil && s.options.Has("cluster") {
			_, clusters, _ := s.in.clusters() // the run itself words any refusal
			refits = float64(clusters)
		}
	case "bootstrap":
		refits = float64(s.options.Integer("draws"))
	}
	if kmgmmModels[s.options.Text("model")] != duration.Linear {
		steps = 10
	}
	const fitsBeforeRefits = 25
	perStep := s.rows * (30 + s.terms*(4+s.terms/2))
	return Cost{Seconds: secondsPerProduct * perStep * steps * (fitsBeforeRefits + refits), Bytes: 8 * (s.rows*(30+10*s.terms) + 3*refits*s.terms)}
}
