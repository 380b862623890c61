package run

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"tauscope/core/analysis"
	"tauscope/core/formula"
	"tauscope/core/internal/report"
	"tauscope/core/table"
	"tauscope/internal/expr"
	"tauscope/internal/job"
)

// input is what an adapter works from: a checked analysis and the rows that it uses.
type input struct {
	analysis analysis.Analysis
	method   analysis.Method
	// options has every fixed default filled in.
	options analysis.Options
	seed    uint64
	data    *table.Table
	parts   expr.Formula
	// frame holds the rows that have the formula's variables and every option that is an expression.
	// It is nil for a method without data or without an outcome.
	frame    *formula.Frame
	warnings []string
	preview  func(*analysis.Result)
}

func newInput(a analysis.Analysis, data *table.Table, options Options) (*input, error) {
	resolved, warnings, err := analysis.Resolve(a)
	if err != nil {
		return nil, err
	}
	in := &input{analysis: resolved, options: resolved.Options, seed: *resolved.Seed, data: data, warnings: warnings, preview: options.Preview}
	if in.method, err = analysis.FindMethod(a.Method); err != nil || in.method.Formula.None {
		return in, err
	}
	if in.parts, err = expr.ParseFormula(a.Formula); err != nil {
		return nil, err
	}
	if err := checkShape(in.method, in.parts); err != nil {
		return nil, err
	}
	if data == nil {
		return nil, fmt.Errorf("%s needs a data file", in.method.ID)
	}
	switch {
	case in.method.Formula.NoOutcome:
	case in.method.Formula.Arithmetic:
		var columns []string
		if columns, err = in.arithmeticColumns(); err == nil {
			in.frame, err = in.frameOf(in.parts.Outcome.Typed()+" ~ 1", columns...)
		}
	default:
		in.frame, err = in.frameOf(a.Formula)
	}
	return in, in.blameOption(err)
}

func checkShape(method analysis.Method, parts expr.Formula) error {
	shape := method.Formula
	switch {
	case parts.Outcome == nil && !shape.NoOutcome:
		return parts.Right.Errorf("%s needs an outcome before the ~, as in %s", method.ID, shape.Example)
	case parts.Outcome != nil && shape.NoOutcome:
		return parts.Outcome.Errorf("%s takes nothing before the ~, as in %s", method.ID, shape.Example)
	case parts.Outcome != nil && parts.Outcome.Kind == expr.Call && parts.Outcome.Name == "Surv" && !shape.Censored:
		return parts.Outcome.Errorf("%s does not take a Surv outcome; the methods treatment and kmgmm do", method.ID)
	case parts.Instruments != nil && slices.ContainsFunc(method.Options, func(o analysis.Option) bool { return o.Name == "instrument" }):
		return parts.Instruments.Errorf(`%s does not take instruments after a bar; give a binary one as the option "instrument"`, method.ID)
	case parts.Instruments != nil && !shape.Instruments:
		return parts.Instruments.Errorf("%s does not take instruments after a bar; the methods iv and kmgmm do", method.ID)
	case shape.NoRegressors && parts.Right.Label() != "1":
		return parts.Right.Errorf("%s takes only 1 after the ~, as in %s", method.ID, shape.Example)
	}
	return nil
}

// arithmeticColumns returns the names on an arithmetic right side that are not parameters, each as an expression.
func (in *input) arithmeticColumns() ([]string, error) {
	scope := expr.Scope{Columns: in.data.Columns}
	start := in.options.NamedNumbers("start")
	var columns []string
	for _, name := range in.parts.Right.Names() {
		if _, isParameter := start[name.Name]; isParameter {
			continue
		}
		var unknown *expr.Error
		if _, err := scope.Eval(name); errors.As(err, &unknown) {
			unknown.Message += fmt.Sprintf(" If %s is a parameter, give its first value in the option \"start\".", name.Typed())
			return nil, unknown
		}
		columns = append(columns, name.Typed())
	}
	return columns, nil
}

// expressions returns the value of an option that is one or more expressions in the columns.
func (in *input) expressions(option analysis.Option) []string {
	switch {
	case option.Kind == analysis.KindExpression && in.options.Has(option.Name):
		return []string{in.options.Text(option.Name)}
	case option.Kind == analysis.KindExpressions:
		return in.options.Texts(option.Name)
	}
	return nil
}

// frameOf selects the rows that have the variables of a formula, of the options and of also.
func (in *input) frameOf(text string, also ...string) (*formula.Frame, error) {
	selection := formula.Selection{Subset: in.options.Text("subset"), Weights: in.options.Text("weights"), Also: also}
	for _, option := range in.method.Applicable(in.options) {
		if option.Name != "subset" && option.Name != "weights" {
			selection.Also = append(selection.Also, in.expressions(option)...)
		}
	}
	parsed, err := formula.Parse(text)
	if err != nil {
		return nil, err
	}
	return parsed.Frame(in.data, selection)
}

// blameOption names the option in whose expression an error lies, if any.
func (in *input) blameOption(err error) error {
	var spot *expr.Error
	var named *analysis.OptionError
	if !errors.As(err, &spot) || errors.As(err, &named) {
		return err
	}
	for _, option := range in.method.Applicable(in.options) {
		if slices.Contains(in.expressions(option), spot.Source) || slices.Contains(in.options.Texts(option.Name), spot.Source) {
			return &analysis.OptionError{Option: option.Name, Err: err}
		}
	}
	return err
}

// refuse returns an error that names the option at fault.
func refuse(option, format string, args ...any) error {
	return &analysis.OptionError{Option: option, Err: fmt.Errorf(format, args...)}
}

// clusters returns each row's cluster by the option "cluster", and their number; nil and 0 if it is not set.
func (in *input) clusters() (codes []int, count int, err error) {
	if !in.options.Has("cluster") {
		return nil, 0, nil
	}
	return in.clustersBy(in.options.Text("cluster"))
}

// clusterExpressions returns the one or two expressions of the option "cluster", or nil.
func (in *input) clusterExpressions() []string {
	for _, option := range in.method.Applicable(in.options) {
		if option.Name == "cluster" {
			return in.expressions(option)
		}
	}
	return nil
}

func (in *input) clustersBy(expression string) (codes []int, count int, err error) {
	// Other programs write two-way clusters so, and here it would be arithmetic.
	if node, _ := expr.Parse(expression); node != nil && (node.Is("+") || node.Is("*")) && node.Args[0].Kind == expr.Name && node.Args[1].Kind == expr.Name {
		return nil, 0, refuse("cluster", "%s would be one number computed from both columns; for two-way clusters list the columns apart, "+
			"and for a cluster of each pair of values write interaction(%s, %s)", expression, node.Args[0].Typed(), node.Args[1].Typed())
	}
	groups, err := in.frame.Groups(expression)
	if err == nil && len(groups.Levels) < 2 {
		err = refuse("cluster", "%s puts every row used in one cluster, and at least two are needed; cluster by something finer, or widen the subset", expression)
	}
	return groups.Codes, len(groups.Levels), err
}

// chosen records the value that an unset option got from the data, so that a link repeats it exactly.
// Running again with that value given must change no number.
func chosen[T analysis.OptionValue](in *input, option string, value T) {
	if !in.options.Has(option) {
		in.options = analysis.With(in.options, option, value)
		in.analysis.Options = in.options
		in.analysis.Automatic = append(slices.Clip(in.analysis.Automatic), option)
	}
}

// report starts a result with the rows used and dropped, and the warnings so far.
func (in *input) report() *report.Builder {
	b := report.New()
	b.Warn(in.warnings...)
	if in.frame != nil {
		b.RowsUsed(in.frame)
	}
	return b
}

// show hands the user a provisional result that rests on done of total draws. It builds none if nobody is looking.
func (in *input) show(build func() *report.Builder, done, total int) {
	if in.preview != nil {
		result := build().Result(in.analysis, false)
		result.Partial = &analysis.Partial{Draws: done, Of: total}
		in.preview(result)
	}
}

// showEach returns a context in which each provisional T that job.Reduce makes is shown to the user.
func showEach[T any](ctx context.Context, in *input, build func(provisional T) *report.Builder) context.Context {
	if in.preview == nil {
		return ctx
	}
	return job.Watch(ctx, func(provisional T, done, total int) {
		in.show(func() *report.Builder { return build(provisional) }, done, total)
	})
}

// showFromEstimates shows the estimates alone, which build makes of nil, and then goes on as showEach.
func showFromEstimates[T any](ctx context.Context, in *input, build func(provisional *T) *report.Builder, draws int) context.Context {
	in.show(func() *report.Builder { return build(nil) }, 0, draws)
	return showEach(ctx, in, build)
}
