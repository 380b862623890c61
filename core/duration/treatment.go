package duration

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/formula"
	"tauscope/core/internal/check"
	"tauscope/core/internal/lists"
	"tauscope/internal/display"
	"tauscope/internal/words"
)

// Censoring says which rows are taken to share a censoring distribution.
type Censoring int

// The ways to handle censoring.
const (
	// ByGroup estimates one distribution in each cell of treatment and instrument.
	ByGroup Censoring = iota
	// Pooled estimates one for all rows.
	Pooled
	// Ignored takes every censoring for an exit, to show what that costs.
	Ignored
)

// TreatmentOptions describe the treatment and what to estimate. Only Treated is required.
type TreatmentOptions struct {
	Treated []bool
	// Instrument, if not nil, makes the results those for compliers.
	Instrument []bool
	// TreatmentName and InstrumentName are used in messages.
	TreatmentName, InstrumentName string
	// Order is the total degree of the propensity score's series. Zero means the highest up to 3 with at most
	// sqrt(n) / 3 terms.
	Order     int
	Censoring Censoring
	// Horizon is the time past which nothing is reported. Nil means the fit's Reach.
	Horizon *float64
	// Restricted counts an outcome past the horizon as the horizon in the average; otherwise it counts as zero.
	Restricted bool
	// OnTreated asks for the effects on the treated, not on everybody.
	OnTreated bool
	// Clusters numbers each row's cluster from 0, or is nil for independent rows.
	Clusters []int
}

// An Arm describes the untreated or the treated rows.
type Arm struct {
	Rows, Censored int
	// Distribution is the counterfactual distribution at the fit's Times. With an instrument it can fall.
	Distribution []float64
}

// A TreatmentFit holds both counterfactual distributions. Effects and Test make inference from it.
type TreatmentFit struct {
	// Times are the distinct exit times up to the horizon, in order.
	Times              []float64
	Untreated, Treated Arm
	Horizon            float64
	// Reach is how far the data can speak: the earliest last time among the censoring groups that end with a
	// censored row, or else the largest outcome.
	Reach float64
	// Order and Terms describe the propensity score's series.
	Order, Terms int
	// PropensityScore and KaplanMeier have one value per row of the design. The score is the chance of the treatment,
	// or of the instrument where there is one.
	PropensityScore, KaplanMeier []float64
	// LargestWeight is the largest Kaplan-Meier weight up to the horizon.
	LargestWeight float64
	// TakeUp is nil without an instrument.
	TakeUp   *TakeUp
	Warnings []string

	options TreatmentOptions // its slices are in canonical order, as are all below
	order   []int
	outcome []float64
	// covariates leaves out the constant.
	covariates [][]float64
	sample     sample
	arms       arms
}

// FitTreatment estimates the outcome's distribution with and without the treatment, weighting each exit by its
// Kaplan-Meier weight and its inverse propensity score (Sant'Anna 2015, chapter 2). The design's X holds the covariates.
func FitTreatment(design *formula.Design, options TreatmentOptions) (*TreatmentFit, error) {
	options.TreatmentName = cmp.Or(options.TreatmentName, "the treatment")
	options.InstrumentName = cmp.Or(options.InstrumentName, "the instrument")
	if err := options.check(design); err != nil {
		return nil, err
	}
	f := &TreatmentFit{options: options}
	exits, labels := f.sortRows(design)
	if err := f.fitScore(labels); err != nil {
		return nil, err
	}
	if err := f.weighExits(exits); err != nil {
		return nil, err
	}
	if err := f.weighArms(); err != nil {
		return nil, err
	}
	f.accumulate()
	f.PropensityScore = restore(f.sample.Score.scores(), f.order)
	f.Warnings = slices.Concat(f.overlapWarnings(), f.takeUpWarnings(), f.horizonWarnings(), f.sizeWarnings(), clusterWarnings(options.Clusters))
	return f, nil
}

// IgnoringCensoring returns the fit that takes every censoring for an exit, with the same score and horizon.
func (f *TreatmentFit) IgnoringCensoring() *TreatmentFit {
	naive := *f
	naive.options.Censoring, naive.Warnings = Ignored, nil
	naive.sample.Censoring = newKaplanMeier(newSpells(slices.Repeat([]bool{true}, len(f.outcome)), nil), f.sample.Weights)
	naive.Reach = f.outcome[len(f.outcome)-1]
	naive.accumulate()
	return &naive
}

func (o TreatmentOptions) check(design *formula.Design) error {
	if err := checkDesign(design, o.Clusters); err != nil {
		return err
	}
	switch n := len(design.Y); {
	case len(o.Treated) != n || !check.OnePerRow(o.Instrument, n):
		return fmt.Errorf("the treatment and the instrument must have one value for each of the %d rows", n)
	case o.Order < 0 || o.Censoring < ByGroup || o.Censoring > Ignored || o.Horizon != nil && !check.Finite(*o.Horizon):
		return errors.New("the order must not be negative, the censoring must be one of its constants, and the horizon finite")
	case o.OnTreated && o.Instrument != nil:
		return errors.New("with an instrument the results are for compliers, so the target cannot be the treated; drop the instrument or the target")
	case isConstant(o.Treated):
		return fmt.Errorf("%s is the same in every row, but both treated and untreated rows are needed", o.TreatmentName)
	case o.Instrument != nil && isConstant(o.Instrument):
		return fmt.Errorf("%s is the same in every row, but an instrument needs both of its values", o.InstrumentName)
	}
	if units, _ := o.armUnits(); o.Clusters != nil && units == [2]int{1, 1} {
		return fmt.Errorf("each arm of %s is a single cluster, so an effect cannot be told from a difference between the two; cluster by something finer", o.TreatmentName)
	}
	var exits [2]int
	for i, exit := range exitsOf(design) {
		exits[bit(o.Treated[i])] += bit(exit)
	}
	if arm := slices.Index(exits[:], 0); arm >= 0 && o.Censoring != Ignored {
		return fmt.Errorf("the %s arm of %s has no observed exit: all its rows are censored, so its distribution cannot be estimated; "+
			"check that the event in Surv(time, event) is 1 for an exit, or use more rows", armNames[arm], o.TreatmentName)
	}
	return nil
}

func isConstant[T comparable](values []T) bool {
	return !slices.ContainsFunc(values, func(value T) bool { return value != values[0] })
}

// sortRows takes the design in canonical order, and returns its exits and the covariates' labels.
func (f *TreatmentFit) sortRows(design *formula.Design) (exits []bool, labels []string) {
	for j, column := range columnsOf(design.X) {
		if !isConstant(column) {
			f.covariates, labels = append(f.covariates, column), append(labels, columnLabel(design.Labels, j))
		}
	}
	o, exits := &f.options, exitsOf(design)
	keys := [][]float64{flagKey(o.Treated), flagKey(o.Instrument), design.Weights, codeKey(o.Clusters)}
	f.order = canonicalOrder(design.Y, exits, slices.Concat(f.covariates, keys)...)
	f.outcome, f.covariates = lists.Pick(design.Y, f.order), lists.PickRows(f.covariates, f.order)
	o.Treated, o.Instrument, o.Clusters = lists.Pick(o.Treated, f.order), lists.Pick(o.Instrument, f.order), lists.Pick(o.Clusters, f.order)

	weights := lists.Pick(design.Weights, f.order)
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(f.order))
	}
	floats.Scale(float64(len(weights))/floats.Sum(weights), weights)
	f.sample = sample{Weights: weights, Clusters: o.Clusters}
	return lists.Pick(exits, f.order), labels
}

// assignment is Z: the instrument, or the treatment where there is none.
func (o TreatmentOptions) assignment() (z []bool, name string) {
	if o.Instrument != nil {
		return o.Instrument, o.InstrumentName
	}
	return o.Treated, o.TreatmentName
}

func (f *TreatmentFit) fitScore(labels []string) error {
	terms, order := seriesTerms(f.covariates, f.sample.Weights, f.options.Order)
	if terms == nil {
		return fmt.Errorf("at order %d the propensity score has more than %s terms; lower the order, or use fewer covariates", order, words.Count(mostSeriesTerms))
	}
	f.Order, f.Terms = order, len(terms)
	z, _ := f.options.assignment()
	var converged bool
	if f.sample.Score, converged = fitLogit(terms, z, f.sample.Weights); !converged {
		return f.separationError(labels)
	}
	return nil
}

// weighExits finds the Kaplan-Meier weights and the horizon.
func (f *TreatmentFit) weighExits(exits []bool) error {
	z, _ := f.options.assignment()
	groups := make([]int, len(exits))
	for i, treated := range f.options.Treated {
		arm := f.arm(bit(treated))
		arm.Rows++
		arm.Censored += bit(!exits[i])
		if f.options.Censoring == ByGroup {
			groups[i] = 2*bit(z[i]) + bit(treated)
		}
		exits[i] = exits[i] || f.options.Censoring == Ignored
	}
	s := newSpells(exits, groups)
	f.sample.Censoring = newKaplanMeier(s, f.sample.Weights)

	ended := make([]bool, s.Groups)
	f.Reach = f.outcome[len(exits)-1]
	for i, group := range slices.Backward(groups) {
		if !ended[group] && !exits[i] {
			f.Reach = f.outcome[i]
		}
		ended[group] = true
	}
	if f.Horizon = f.Reach; f.options.Horizon != nil {
		f.Horizon = *f.options.Horizon
	}
	first := f.outcome[slices.Index(exits, true)]
	switch {
	case first <= f.Horizon:
		return nil
	case f.Horizon == f.Reach:
		return fmt.Errorf("one censoring group ends, censored, at %s, before the first observed exit at %s, so nothing can be compared; pool the censoring, or set a later horizon",
			display.Exact(f.Reach), display.Exact(first))
	}
	return fmt.Errorf("the horizon %s comes before the first observed exit, at %s; set a later one, on the scale of the outcome in the formula",
		display.Exact(f.Horizon), display.Exact(first))
}

var armNames = [2]string{"untreated", "treated"}

func (f *TreatmentFit) arm(arm int) *Arm { return [2]*Arm{&f.Untreated, &f.Treated}[arm] }

// counts reports whether row i is an exit up to the horizon.
func (f *TreatmentFit) counts(i int) bool {
	return f.sample.Censoring.Spells.Exit[i] && f.outcome[i] <= f.Horizon
}

// averaged returns the function of the outcome whose mean is reported, and what to add to that mean.
func (f *TreatmentFit) averaged() (values []float64, offset float64) {
	if f.options.Restricted {
		offset = f.Horizon
	}
	return lists.Map(f.outcome, func(q float64) float64 { return (q - offset) * float64(bit(q <= f.Horizon)) }), offset
}

func largestSize(values []float64) float64 { return floats.Norm(values, math.Inf(1)) }
