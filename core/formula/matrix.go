package formula

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"tauscope/core/table"
	"tauscope/internal/expr"
	"tauscope/internal/limit"
	"tauscope/internal/words"
)

const interceptLabel = "(Intercept)"

// A piece is one factor of a column of the design: a numeric variable, the dummy of one level, or one degree of a polynomial.
type piece struct {
	variable *variable
	level    int32
}

func (p piece) label() string {
	if p.variable.value.Kind == table.Text {
		return p.variable.label + "[" + p.variable.value.Levels[p.level] + "]"
	}
	if p.variable.poly != nil {
		return fmt.Sprintf("%s[%d]", p.variable.label, p.level)
	}
	return p.variable.label
}

// A product is one column of the design. The intercept is the empty product.
type product []piece

func (p product) label() string {
	if len(p) == 0 {
		return interceptLabel
	}
	labels := make([]string, len(p))
	for i, part := range p {
		labels[i] = part.label()
	}
	return strings.Join(labels, ":")
}

// at is the column's value in a row of the table.
func (p product) at(row int) float64 {
	x := 1.0
	for _, part := range p {
		switch value := part.variable.value; {
		case part.variable.poly != nil:
			x *= part.variable.poly.at(int(part.level), value.Numbers[row])
		case value.Kind != table.Text:
			x *= value.Numbers[row]
		case value.Codes[row] != part.level:
			return 0
		}
	}
	return x
}

// fill writes the column's values in some rows to every stride-th place, and returns the larger of size and theirs.
func (p product) fill(dst []float64, stride int, rows []int, size float64) float64 {
	var plain []float64
	if len(p) == 1 && p[0].variable.value.Kind != table.Text && p[0].variable.poly == nil {
		plain = p[0].variable.value.Numbers
	}
	for i, row := range rows {
		var x float64
		if plain != nil {
			x = plain[row]
		} else {
			x = p.at(row)
		}
		if dst[i*stride] = x; math.Abs(x) > size {
			size = math.Abs(x)
		}
	}
	return size
}

// Width is the number of columns that the formula asks for, instruments included, without building them.
func (f *Frame) Width() (int, error) {
	columns, err := f.products(f.right)
	if err != nil || f.instruments == nil {
		return len(columns), err
	}
	instruments, err := f.products(f.instruments)
	return len(columns) + len(instruments), err
}

// products lists a side's columns, coding factors as R does (Chambers and Hastie 1992, section 2.4.1).
func (f *Frame) products(s *side) ([]product, error) {
	var columns []product
	if s.intercept {
		columns = []product{nil}
	}
	hasConstant := s.intercept
	for place, t := range s.terms {
		expanded := []product{nil}
		for j, node := range t {
			v := f.find(node)
			levels := []int32{0}
			if v.poly != nil {
				levels = v.poly.degrees()
			}
			if v.value.Kind == table.Text {
				if levels = f.usedLevels(v); len(levels) > limit.FactorLevels {
					return nil, node.Errorf("%s has %s different values, such as %q, past the limit of %s levels; leave it out, group its values, or set its type",
						v.label, words.Count(len(levels)), v.value.Levels[levels[0]], words.Count(limit.FactorLevels))
				}
				// A lone level keeps its column, so that it is named as collinear and not silently lost.
				if spanned(t, j, s.terms[:place], hasConstant) && len(levels) > 1 {
					levels = levels[1:]
				}
				hasConstant = hasConstant || len(t) == 1
			}
			if len(columns)+len(expanded)*len(levels) > limit.Terms {
				return nil, tooManyTerms(node)
			}
			expanded = extend(expanded, v, levels)
		}
		columns = append(columns, expanded...)
	}
	return columns, nil
}

// spanned reports whether t without its j-th variable is already in the model, so that a factor there has a base level.
func spanned(t term, j int, earlier []term, hasConstant bool) bool {
	if len(t) == 1 {
		return hasConstant
	}
	rest := slices.Delete(slices.Clone(t), j, j+1)
	return slices.ContainsFunc(earlier, func(other term) bool { return len(other.times(rest)) == len(other) })
}

func extend(products []product, v *variable, levels []int32) []product {
	var extended []product
	for _, level := range levels {
		for _, p := range products {
			extended = append(extended, append(slices.Clip(p), piece{variable: v, level: level}))
		}
	}
	return extended
}

// Design builds the matrices. A column that is collinear with earlier ones is left out and named in Warnings.
func (f *Frame) Design() (*Design, error) {
	design := &Design{Intercept: f.right.intercept}
	if err := f.fillOutcome(design); err != nil {
		return nil, err
	}
	columns, err := f.products(f.right)
	if err != nil {
		return nil, err
	}
	if design.X, design.Terms, err = f.matrix(columns, "term"); err != nil {
		return nil, err
	}
	design.Labels = keptLabels(design.Terms)
	if f.instruments == nil {
		return design, nil
	}
	if columns, err = f.products(f.instruments); err != nil {
		return nil, err
	}
	// Exogenous regressors go first, so that a redundant instrument is the one left out.
	excluded := func(p product) int { return -min(slices.Index(design.Labels, p.label()), 0) }
	slices.SortStableFunc(columns, func(a, b product) int { return excluded(a) - excluded(b) })
	var instruments []Term
	design.Z, instruments, err = f.matrix(columns, "instrument")
	design.InstrumentLabels = keptLabels(instruments)
	return design, err
}

func (f *Frame) fillOutcome(design *Design) (err error) {
	if f.outcome == nil {
		return f.parts.Right.Errorf("the formula needs an outcome before the ~")
	}
	design.Outcome = f.outcome.label
	if design.Y, err = f.numbers(f.outcome); err != nil {
		return err
	}
	if f.event != nil {
		if design.Event, err = f.events(); err != nil {
			return err
		}
	}
	if f.weights != nil {
		design.Weights, err = f.numbers(f.weights)
	}
	return err
}

// events marks the observed exits. A refusal does not guess which code stands for one: R's 1/2 coding has it second.
func (f *Frame) events() ([]bool, error) {
	advice := func(code string) string {
		return fmt.Sprintf("write the condition for an observed exit, such as Surv(%s, %s == %s) if %[3]s marks one", f.outcome.label, f.event.label, code)
	}
	column := f.used(f.event)
	values, err := expr.AsNumbers(f.event.node, column)
	if err != nil {
		return nil, f.event.node.Errorf("%s is text, but must be 0/1, true/false or yes/no; %s", f.event.label, advice(expr.QuoteText(column.Levels[len(column.Levels)-1])))
	}
	return f.zeroOne(f.event, advice(fmt.Sprint(slices.Max(values))))
}

func keptLabels(terms []Term) []string {
	var labels []string
	for _, t := range terms {
		if t.Column >= 0 {
			labels = append(labels, t.Label)
		}
	}
	return labels
}

// matrix evaluates the columns on the rows used and leaves out the collinear ones.
func (f *Frame) matrix(columns []product, noun string) (*mat.Dense, []Term, error) {
	n, p := len(f.Rows), len(columns)
	if p == 0 {
		return nil, nil, f.parts.Right.Errorf("the formula has no %s at all; keep the intercept, or add a column", noun)
	}
	doubt := f.crowdedText(columns)
	if n < p {
		return nil, nil, fmt.Errorf("there are fewer rows (%s) than %ss (%s); %s", words.Count(n), noun, words.Count(p), cmp.Or(doubt, "use more rows, or fewer "+noun+"s"))
	}
	if doubt != "" {
		f.warn("The column " + doubt + ".")
	}
	values, sizes := make([]float64, n*p), make([]float64, p)
	for from := 0; from < n; from += blockRows {
		for j, column := range columns {
			sizes[j] = column.fill(values[from*p+j:], p, f.Rows[from:min(from+blockRows, n)], sizes[j])
		}
	}
	for j, column := range columns {
		if err := checkSize(column.label(), sizes[j]); err != nil {
			return nil, nil, err
		}
	}
	terms, kept := f.nameCollinear(columns, independence(values, sizes), noun)
	if len(kept) == 0 {
		return nil, nil, fmt.Errorf("every %s is zero in all rows used; keep the intercept, or choose other columns", noun)
	}
	if len(kept) < p {
		for i := range n {
			for place, j := range kept {
				values[i*len(kept)+place] = values[i*p+j]
			}
		}
	}
	return mat.NewDense(n, len(kept), values[:n*len(kept)]), terms, nil
}

// crowdedText describes a text column that has about a level for each row, as misread numbers or dates do, or returns "".
func (f *Frame) crowdedText(columns []product) string {
	const manyLevels = 20
	counts := map[*variable]int{}
	for _, p := range columns {
		if len(p) != 1 || p[0].variable.value.Kind != table.Text || p[0].variable.node.Kind != expr.Name {
			continue
		}
		v := p[0].variable
		if counts[v]++; counts[v] > manyLevels && 3*counts[v] > 2*len(f.Rows) {
			return fmt.Sprintf("%s is text, such as %q, so each of its %s values gets its own coefficient; if it holds numbers or dates, set its type or correct the file",
				v.label, v.value.Levels[p[0].level], words.Count(len(f.usedLevels(v))))
		}
	}
	return ""
}

func (f *Frame) nameCollinear(columns []product, verdicts []verdict, noun string) (terms []Term, kept []int) {
	var leftOut, doubtful []string
	for j, column := range columns {
		terms = append(terms, Term{Label: column.label(), Column: len(kept)})
		if verdicts[j] == collinear {
			terms[j].Column, leftOut = -1, append(leftOut, column.label())
			continue
		}
		if kept = append(kept, j); verdicts[j] == nearlyCollinear {
			doubtful = append(doubtful, column.label())
		}
	}
	if len(leftOut) > 0 {
		f.warn(fmt.Sprintf("Left out as collinear with earlier %ss (constant, or a combination of them) in the rows used: %s.", noun, words.List(leftOut)))
	}
	if len(doubtful) > 0 {
		f.warn(fmt.Sprintf("Kept, but nearly collinear with earlier %ss: %s. Rounding in the data may drive the estimates; centring may help.", noun, words.List(doubtful)))
	}
	return terms, kept
}
