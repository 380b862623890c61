package run

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"tauscope/core/duration"
	"tauscope/core/formula"
	"tauscope/core/internal/report"
	"tauscope/core/table"
	"tauscope/internal/display"
	"tauscope/internal/expr"
)

var censoringChoices = map[string]duration.Censoring{"by-group": duration.ByGroup, "pooled": duration.Pooled, "ignore": duration.Ignored}

// treatmentStudy is all that the result of treatment is written from.
type treatmentStudy struct {
	in                    *input
	design                *formula.Design
	treatment, instrument indicator
	clusters              int
	fit                   *duration.TreatmentFit
	effects               *duration.Effects
	// naiveFit and naive ignore the censoring, for comparison. They are nil where that changes nothing.
	naiveFit *duration.TreatmentFit
	naive    *duration.Effects
}

func runTreatment(ctx context.Context, in *input) (*report.Builder, error) {
	s := treatmentStudy{in: in}
	if err := s.estimate(); err != nil {
		return nil, err
	}
	reportWith := func(effects *duration.Effects) *report.Builder {
		drawn := s
		drawn.effects = effects
		return drawn.report()
	}
	options := duration.DrawOptions{Draws: in.options.Integer("draws"), Seed: in.seed, Points: in.options.Integer("points")}
	if options.Draws > 0 {
		in.show(s.report, 0, options.Draws)
	}
	effects, err := s.effects.Bootstrap(showEach(ctx, in, reportWith), options)
	if err != nil {
		return nil, err
	}
	return reportWith(effects), nil
}

func (s *treatmentStudy) level() float64 { return s.in.options.Number("level") }

func (s *treatmentStudy) estimate() (err error) {
	in := s.in
	if s.design, err = survivorsDesign(in); err != nil {
		return err
	}
	options, err := s.fitOptions()
	if err != nil {
		return err
	}
	if s.fit, err = duration.FitTreatment(s.design, options); err != nil {
		return err
	}
	chosen(in, "order", s.fit.Order)
	chosen(in, "horizon", s.fit.Horizon)
	chosen(in, "at", s.fit.Deciles())
	where := duration.EffectOptions{At: in.options.Numbers("at"), Taus: in.options.Numbers("tau"), Level: s.level()}
	if s.effects, err = s.fit.Effects(where); err != nil {
		return err
	}
	if s.censoringMatters() {
		s.naiveFit, where.NoCurve = s.fit.IgnoringCensoring(), true
		s.naive, err = s.naiveFit.Effects(where)
	}
	return err
}

func (s *treatmentStudy) censoredRows() int { return s.fit.Untreated.Censored + s.fit.Treated.Censored }

// censoringMatters reports whether some row up to the horizon was treated as censored.
func (s *treatmentStudy) censoringMatters() bool {
	for i, y := range s.design.Y {
		if y <= s.fit.Horizon && s.fit.KaplanMeier[i] == 0 {
			return true
		}
	}
	return false
}

// survivorsDesign builds the design, after narrowing the frame to the rows that outlast the option "from".
func survivorsDesign(in *input) (*formula.Design, error) {
	warnings := in.frame.Warnings
	design, err := in.frame.Design()
	if err != nil || !in.options.Has("from") {
		return design, err
	}
	from := in.options.Number("from")
	var survivors []int
	for i, row := range in.frame.Rows {
		if design.Y[i] > from {
			survivors = append(survivors, row)
		}
	}
	if len(survivors) == 0 {
		return nil, refuse("from", "no row has %s above %s (its largest value is %s); choose an earlier time",
			design.Outcome, display.Exact(from), display.Number(slices.Max(design.Y)))
	}
	in.frame.Rows, in.frame.Warnings = survivors, warnings
	return in.frame.Design()
}

func (s *treatmentStudy) fitOptions() (o duration.TreatmentOptions, err error) {
	in := s.in
	if s.treatment, err = readIndicator(in, "treatment"); err != nil {
		return o, err
	}
	if in.options.Has("instrument") {
		if s.instrument, err = readIndicator(in, "instrument"); err != nil {
			return o, err
		}
	}
	o = duration.TreatmentOptions{
		Treated: s.treatment.values, TreatmentName: s.treatment.name, Instrument: s.instrument.values, InstrumentName: s.instrument.name,
		Order: in.options.Integer("order"), Censoring: censoringChoices[in.options.Text("censoring")],
		Restricted: in.options.Text("mean") == "restricted", OnTreated: in.options.Text("target") == "treated",
	}
	if in.options.Has("horizon") {
		o.Horizon = new(in.options.Number("horizon"))
	}
	o.Clusters, s.clusters, err = in.clusters()
	return o, err
}

// An indicator is a binary option on the rows used.
type indicator struct {
	name   string
	values []bool
	// levels spells the values that count as 0 and 1, where the column is text.
	levels []string
}

func readIndicator(in *input, option string) (indicator, error) {
	v := indicator{name: in.options.Text(option)}
	groups, err := in.frame.TwoGroups(v.name)
	if err != nil {
		return v, refuse(option, "it must be binary: %w", err)
	}
	column, err := in.frame.Column(v.name)
	one := 1
	switch {
	case err != nil:
		return v, err
	case slices.Equal(column.LevelNumbers, []float64{1, 0}): // a 0/1 column whose labels sort the other way
		v.levels, one = []string{groups.Levels[1], groups.Levels[0]}, 0
	case column.Kind == table.Text:
		v.levels = groups.Levels
	case slices.Min(column.Numbers) != 0 || slices.Max(column.Numbers) != 1:
		return v, refuse(option, "%s takes the values %s and %s, not 0 and 1; say which counts as 1 with a condition, such as %[1]s == %[3]s",
			v.name, groups.Levels[0], groups.Levels[1])
	}
	for _, code := range groups.Codes {
		v.values = append(v.values, code == one)
	}
	return v, nil
}

// condition spells the rows that count as 1.
func (v indicator) condition() string {
	if v.levels != nil {
		return v.name + " == " + expr.QuoteText(v.levels[1])
	}
	return v.name
}

// doubts warns when the order of a text's levels has made the controls the treated.
func (v indicator) doubts() []string {
	controls := []string{"control", "untreated", "placebo", "none", "not treated", "standard", "usual care"}
	if v.levels == nil || !slices.Contains(controls, strings.ToLower(v.levels[1])) {
		return nil
	}
	return []string{fmt.Sprintf("%s counts as treated, because it is the second level of %s. If that is the wrong way round, write the treatment as %[2]s == %s.",
		expr.QuoteText(v.levels[1]), v.name, expr.QuoteText(v.levels[0]))}
}

func treatmentCost(s size) Cost {
	covariates, draws := max(s.terms-1, 0), float64(s.options.Integer("draws"))
	terms := min(seriesSize(covariates, s.options.Integer("order")), s.rows)
	if !s.options.Has("order") {
		terms = max(s.terms, min(seriesSize(covariates, 3), math.Sqrt(s.rows)/3))
	}
	points := min(float64(s.options.Integer("points")), s.rows)
	// Each row enters this many of the tests' partial sums. It levels off, since few rows are below a point in many covariates.
	shared := min(math.Pow(1+math.Log2(points)/4, min(covariates, 3)), points)
	additions := (s.rows + 2*points) * shared
	perRow := 30 + 4*terms
	standardErrors := float64(120 + 2*len(s.options.Numbers("at")))
	return Cost{
		Seconds: secondsPerProduct * (s.rows*(12*terms*terms+(standardErrors+draws)*perRow) + (200+3*draws)*additions),
		Bytes:   8*s.rows*(40+3*terms+3*covariates) + 16*additions + 8*draws*float64(30+3*len(s.options.Numbers("tau"))),
	}
}

// seriesSize is the number of products of the covariates up to a total degree.
func seriesSize(covariates float64, order int) float64 {
	terms := 1.0
	for degree := 1; degree <= order; degree++ {
		terms *= (covariates + float64(degree)) / float64(degree)
	}
	return terms
}
