package run

import (
	"context"
	"fmt"
	"math"
	"slices"

	"tauscope/core/analysis"
	"tauscope/core/internal/infer"
	"tauscope/core/internal/report"
	"tauscope/core/quantile"
	"tauscope/core/resample"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

const (
	// mostSingularPairs is the share of singular draws past which the default bootstrap becomes the weighted one.
	mostSingularPairs = 0.05
)

// A quantregRun holds all that a result needs besides the inference, which is provisional while draws come in.
type quantregRun struct {
	*input
	fit   *quantile.Regression
	level float64
	// contrasts are pairs of places in the fit's quantiles, the higher first.
	contrasts [][2]int
	curveRow  []float64
	scatter   *analysis.Figure
	clusters  int
	doubts    []string
}

func runQuantreg(ctx context.Context, in *input) (*report.Builder, error) {
	q, err := newQuantregRun(in)
	if err != nil {
		return nil, err
	}
	var inference *quantile.Inference
	switch se := in.options.Text("se"); se {
	case "none":
	case "bootstrap":
		inference, err = q.bootstrap(ctx)
	default:
		densities := map[string]quantile.Density{"nid": quantile.NID, "ker": quantile.Kernel, "iid": quantile.IID, "density": quantile.Global}
		inference, err = q.fit.Sandwich(densities[se])
	}
	if err != nil {
		return nil, err
	}
	return q.build(inference), nil
}

func newQuantregRun(in *input) (*quantregRun, error) {
	q := &quantregRun{input: in, level: in.options.Number("level")}
	taus := slices.Sorted(slices.Values(in.options.Numbers("tau")))
	for k := 1; k < len(taus); k++ {
		if display.Exact(taus[k]) == display.Exact(taus[k-1]) {
			return nil, refuse("tau", "%s is listed twice, to twelve digits; remove one", display.Exact(taus[k]))
		}
	}
	design, err := in.frame.Design()
	if err != nil {
		return nil, err
	}
	if q.contrasts, err = contrastPlaces(in.options.Pairs("contrasts"), taus); err != nil {
		return nil, err
	}
	if q.curveRow, err = in.frame.MeanRow(design, in.options.Texts("at")); err != nil {
		return nil, refuse("at", "%w", err)
	}
	if q.fit, err = quantile.Fit(design, quantile.Options{Taus: taus}); err != nil {
		return nil, err
	}
	q.scatter = fittedLinesFigure(in.frame, q.fit)
	return q, nil
}

func contrastPlaces(pairs [][2]float64, taus []float64) (places [][2]int, err error) {
	if len(pairs) == 0 && len(taus) > 1 {
		return [][2]int{{len(taus) - 1, 0}}, nil
	}
	for _, pair := range pairs {
		var place [2]int
		for side, wanted := range [2]float64{max(pair[0], pair[1]), min(pair[0], pair[1])} {
			place[side] = slices.IndexFunc(taus, func(tau float64) bool { return display.Exact(tau) == display.Exact(wanted) })
			if place[side] < 0 {
				return nil, refuse("contrasts", `%s is not one of the quantiles; add it to "tau"`, display.Exact(wanted))
			}
		}
		if place[0] == place[1] {
			return nil, refuse("contrasts", "%s is compared with itself; choose two different quantiles", display.Exact(pair[0]))
		}
		if !slices.Contains(places, place) {
			places = append(places, place)
		}
	}
	return places, nil
}

// bootstrap returns no inference if no draws are asked for.
func (q *quantregRun) bootstrap(ctx context.Context) (*quantile.Inference, error) {
	clusters, count, err := q.input.clusters()
	if err != nil {
		return nil, err
	}
	pairs := resample.Pairs{Draws: q.options.Integer("draws"), Seed: q.seed, Clusters: clusters}
	if q.clusters = count; pairs.Draws == 0 {
		return nil, nil
	}
	if 0 < count && count < infer.FewClusters {
		q.doubts = append(q.doubts, fmt.Sprintf("With only %s, the bootstrap tends to understate the standard errors.", words.Counted(count, "cluster")))
	}
	q.show(func() *report.Builder { return q.build(nil) }, 0, pairs.Draws)
	if !q.options.Has("bootstrap") {
		q.chooseBootstrap(pairs)
	}
	ctx = showEach(ctx, q.input, q.build)
	switch q.options.Text("bootstrap") {
	case "weighted":
		return q.fit.Bootstrap(ctx, resample.Weighted(pairs))
	case "score":
		return q.fit.ScoreBootstrap(ctx, resample.Weighted(pairs))
	}
	return q.fit.Bootstrap(ctx, pairs)
}

func (q *quantregRun) chooseBootstrap(pairs resample.Pairs) {
	share := q.fit.SingularPairs(pairs)
	if share <= mostSingularPairs {
		chosen(q.input, "bootstrap", "pairs")
		return
	}
	chosen(q.input, "bootstrap", "weighted")
	q.doubts = append(q.doubts, fmt.Sprintf("About %s of pairs resamples would be singular, because some term rests on very few rows or clusters, "+
		"so the weighted bootstrap was used instead. No bootstrap measures the error of such a term well.", display.Percent(math.Round(100*share)/100)))
}

// build makes the result. Without inference it shows the estimates alone.
func (q *quantregRun) build(inference *quantile.Inference) *report.Builder {
	r := &quantregReport{quantregRun: q, Builder: q.report(), inference: inference}
	r.Warn(q.fit.Warnings...)
	r.Warn(q.doubts...)
	if q.clusters > 0 {
		r.Fit().Row("clusters", float64(q.clusters))
	}
	if inference != nil {
		r.infer()
	}
	r.addTables()
	r.addFigures()
	r.summarise()
	r.attach()
	return r.Builder
}

func quantregCost(s size) Cost {
	taus, draws := float64(len(s.options.Numbers("tau"))), float64(s.options.Integer("draws"))
	// A solve passes over the rows a few times, and then pivots some 3p times on a band of about 2 sqrt(np) of them.
	band := min(s.rows, 2*math.Sqrt(s.rows*s.terms)+8*s.terms)
	solve := secondsPerProduct * (s.rows*(s.terms+4)/2 + s.terms*(s.terms+36)*(band+2*s.terms))
	cost := Cost{
		Seconds: 4*taus*solve + secondsPerProduct*s.rows*s.terms*s.terms,
		Bytes:   8*s.rows*(1.3*s.terms+14) + 40*s.terms*s.terms + 1000*taus*s.terms + 24*draws*taus*s.terms,
	}
	sandwich := taus * (4*solve + secondsPerProduct*(s.rows*(200+s.terms*s.terms/2)+4*s.terms*s.terms*s.terms))
	switch {
	case s.options.Text("se") == "none":
	case s.options.Text("se") != "bootstrap":
		cost.Seconds, cost.Bytes = cost.Seconds+sandwich, cost.Bytes+16*taus*s.terms*s.terms
	case s.options.Text("bootstrap") == "score":
		cost.Seconds += sandwich + draws*secondsPerProduct*(s.rows*(40+3*s.terms)+2*taus*s.terms*s.terms)
		cost.Bytes += 16 * taus * s.terms * s.terms
	default:
		cost.Seconds += draws * (taus*solve + 10*secondsPerProduct*s.rows)
	}
	return cost
}
