package quantile

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/internal/infer"
	"tauscope/core/resample"
	"tauscope/internal/display"
	"tauscope/internal/job"
)

// mostSingular is the share of singular draws past which a scheme or a size that the user did not choose is given up.
const mostSingular = 0.05

// Test resamples the paths and tests every hypothesis. Each draw's departure from the null is recentred at the
// sample's, so the draws mimic the null whether or not it holds (Chernozhukov 2002, section 3.1).
func (p *Process) Test(ctx context.Context) (*ProcessTests, error) {
	o := p.options
	settings := ProcessTests{Resampling: o.Resampling}
	switch {
	case o.Resampling == ResampleAutomatic:
		settings.Resampling = ResamplePairs
		if share := p.regression.SingularPairs(resample.Pairs{Draws: o.Draws, Seed: o.Seed, Clusters: o.Clusters}); share > mostSingular {
			settings.Resampling = ResampleWeighted
			settings.Warnings = []string{fmt.Sprintf("About %s of pairs draws would have a singular design, as when a dummy marks few rows, so the weighted bootstrap was used.", display.Percent(share))}
		}
	case o.Resampling >= ResampleMOfN:
		if settings.Size = o.Size; o.Size == 0 && o.Draws > 0 {
			if err := p.chooseSize(ctx, &settings); err != nil {
				return nil, err
			}
		}
	}
	combine := func(records *job.Records) (*ProcessTests, error) { return p.combine(settings, records) }
	if o.Draws == 0 {
		return combine(job.NewRecords(0, 0))
	}
	scheme := p.scheme(settings.Resampling, settings.Size)
	return job.Reduce(ctx, job.Round{Name: "resamples", Task: p.newTask(scheme), Draws: scheme.Count(p.rows)}, combine)
}

func (p *Process) scheme(resampling Resampling, size int) resample.Scheme {
	switch o := p.options; resampling {
	case ResampleWeighted:
		return resample.Weighted{Draws: o.Draws, Seed: o.Seed, Clusters: o.Clusters}
	case ResampleMOfN:
		return resample.MOfN{Draws: o.Draws, Seed: o.Seed, Clusters: o.Clusters, Size: size}
	case ResampleSubsample:
		return resample.Subsample{Draws: o.Draws, Seed: o.Seed, Clusters: o.Clusters, Size: size}
	case ResampleBlocks:
		return resample.Blocks{Size: size}
	default:
		return resample.Pairs{Draws: o.Draws, Seed: o.Seed, Clusters: o.Clusters}
	}
}

// drawScale is the s that gives s (v* - v) the spread of sqrt(n) v. Without replacement a resample overlaps the sample,
// which shrinks its variance by 1 - b / n.
func (p *Process) drawScale(resampling Resampling, size int) float64 {
	share := float64(size) / float64(p.units)
	switch resampling {
	case ResampleMOfN:
	case ResampleSubsample, ResampleBlocks:
		share /= 1 - share
	default:
		share = 1
	}
	return math.Sqrt(float64(p.rows) * share)
}

// canTest reports whether the grid and the model leave room for a departure from the hypothesis.
func (p *Process) canTest(h Hypothesis) bool {
	switch h {
	case Location:
		return len(p.Taus) > 1 || p.options.ShiftByLeastSquares
	case LocationScale:
		return len(p.Taus) > 2 && len(p.means) > 1
	}
	return true
}

// freeDirections is the rank of S without ties. Where every column is tested, the location-scale departures weighted by
// the columns' means sum to zero: that is the path that they were regressed on.
func (p *Process) freeDirections(h Hypothesis, terms int) int {
	if h == LocationScale && terms == len(p.means) {
		return terms - 1
	}
	return terms
}

func (p *Process) allTerms() (terms []int) {
	for term := range p.Paths {
		terms = append(terms, term)
	}
	return terms
}

func (p *Process) combine(tests ProcessTests, records *job.Records) (*ProcessTests, error) {
	advice := `set "bootstrap" to weighted, which is never singular, or leave out dummies that mark very few rows`
	if tests.Size > 0 {
		advice = fmt.Sprintf(`raise "size" from %d, or leave it unset, or %s`, tests.Size, advice)
	}
	failures, err := records.Check(advice)
	if err != nil {
		return nil, err
	}
	o, draws := p.options, records.Kept()
	tests.Warnings = slices.Concat(tests.Warnings, failures, p.drawCountWarnings(tests, len(draws)))
	for _, draw := range draws {
		tests.Draws = append(tests.Draws, draw[:len(p.Taus)*len(p.Paths)])
	}
	if len(p.Paths) > 1 {
		tests.Alone = make([][]ProcessTest, len(p.Paths))
	}
	mostTied := 0
	for h := range hypothesisCount {
		d := p.departures(h, draws, p.drawScale(tests.Resampling, tests.Size))
		test := func(terms ...int) ProcessTest {
			if !p.canTest(h) {
				return undefinedProcessTest(h, o.Level)
			}
			test, ranks := d.test(h, terms, o.IdentityWeight, o.Level)
			tied := slices.DeleteFunc(ranks, func(rank int) bool { return rank >= p.freeDirections(h, len(terms)) })
			mostTied = max(mostTied, len(tied))
			return test
		}
		tests.Joint = append(tests.Joint, test(p.allTerms()...))
		for term := range tests.Alone {
			tests.Alone[term] = append(tests.Alone[term], test(term))
		}
		for term := 0; h == NoEffect && len(draws) > 1 && term < len(p.Paths); term++ {
			tests.Bands = append(tests.Bands, p.band(term, d))
		}
	}
	if mostTied > 0 && len(draws) > 0 {
		tests.Warnings = append(tests.Warnings, fmt.Sprintf("At %d of %d quantiles the draws' covariance is singular, as with ties in the outcome or too few draws. "+
			"The weights use its pseudo-inverse, so the tests and bands leave out what does not vary there.", mostTied, len(p.Taus)))
	}
	return &tests, nil
}

func (p *Process) drawCountWarnings(tests ProcessTests, draws int) []string {
	few := infer.WarnOfFewDraws(draws, p.options.Level)
	if few == nil || tests.Resampling != ResampleBlocks {
		return few
	}
	return []string{fmt.Sprintf(`The blocks are too few (%d) for tests at the %s level; lower "size" from %d.`, draws, display.Percent(1-p.options.Level), tests.Size)}
}

// band rescales the draws of one path to the full sample's spread, which makes it serve subsamples too.
func (p *Process) band(term int, d departures) (band ProcessBand) {
	root, spread := math.Sqrt(float64(p.rows)), make([]float64, d.taus)
	column := make([]float64, len(d.draws))
	for t := range spread {
		for i, draw := range d.draws {
			column[i] = draw[term*d.taus+t]
		}
		if floats.Max(column) > floats.Min(column) {
			spread[t] = infer.StandardError(column)
		}
	}
	critical, _ := infer.SupT(p.options.Level, len(d.draws), spread, func(i, t int) float64 { return d.draws[i][term*d.taus+t] })
	for t, estimate := range p.Paths[term].Estimate {
		se := spread[t] / root
		band.SE, band.Lower, band.Upper = append(band.SE, se), append(band.Lower, estimate-critical*se), append(band.Upper, estimate+critical*se)
	}
	return band
}
