package state

import (
	"context"
	"slices"
	"strings"
	"sync"

	"tauscope/core/analysis"
	"tauscope/core/table"
	"tauscope/internal/app/browser"
	"tauscope/internal/app/dataset"
	"tauscope/internal/app/engine"
	"tauscope/internal/examples"
)

var dataSets = sync.OnceValue(examples.DataSets)

// A reading is a file as it was read, with the options that it took.
type reading struct {
	set     *engine.Dataset
	options table.Options
	kept    bool
}

// read makes a file the workbook's data. If it was asked for, it is compared with the one that is wanted.
func (s *Session) read(file *browser.File, origin analysis.Data) {
	var hash string
	if wanted := s.Source.Wanted; wanted != nil {
		if hash = strings.ToLower(wanted.SHA256); !wanted.Read.IsZero() {
			origin.Read = wanted.Read
		}
	}
	leftExample := s.Source.Origin.Example != "" && s.Source.Wanted == nil
	downloaded := origin.URL != "" && s.Source.Need == NoNeed
	origin.Name = fileName(origin)
	s.Source.File, s.Source.Origin, s.Source.Set, s.Source.Need, s.Source.Match = file, origin, nil, NoNeed, Unchecked
	data := analysis.Data{Name: origin.Name, Read: origin.Read, Computed: s.Book.Computed}
	bring(s, func(ctx context.Context) (reading, error) { return s.readAs(ctx, file, data, hash) }, func(r reading, err error) {
		s.Source.Origin.Read, s.Source.Kept = r.options, r.kept
		switch {
		case err != nil:
		case hash != "" && hash != r.set.Preview.SHA256:
			s.receiveOther(downloaded)
		case hash != "":
			s.Source.Wanted, s.Source.Match = nil, Same
		default:
			s.Source.Wanted = nil
		}
		s.settle(r.set, err)
		if err == nil && leftExample && !s.formulasFit() {
			s.startBook(analysis.Document{})
			s.publish(true)
		}
	})
}

// readAs reads a file with the options that suit the file of the given hash. For any other file it drops the options
// that describe a layout, so that the other file is not cut short or split wrongly, and failing that all of them.
func (s *Session) readAs(ctx context.Context, file *browser.File, data analysis.Data, hash string) (r reading, err error) {
	tries := []table.Options{data.Read}
	if hash != "" {
		if actual, err := file.SHA256(ctx); err == nil && actual != hash {
			tries = []table.Options{dataset.ForOtherFile(data).Read, {}}
		}
	}
	for _, r.options = range tries {
		data.Read = r.options
		if r.set, err = s.engine.Open(ctx, file, data); err == nil {
			kept, _ := s.kept(ctx, r.set.Preview.SHA256)
			r.kept = kept != nil
			break
		}
	}
	return r, err
}

// receiveOther notes that the file is not the one wanted. What was chosen from that one no longer holds.
func (s *Session) receiveOther(downloaded bool) {
	if s.Source.Match = Different; downloaded {
		s.Source.Need = NeedApproval
	} else {
		s.Source.Origin.URL = ""
	}
	for i := range s.queue {
		r := &s.queue[i]
		r.form = r.form.standingFor(withoutAutomatic(r.form.asks))
	}
}

// reread reads the same file again, after a change of options or of computed columns.
func (s *Session) reread() {
	if s.Source.File != nil {
		s.openWith(s.Book.Computed, s.settle)
	}
}

func (s *Session) openWith(computed []analysis.Computed, done func(*engine.Dataset, error)) {
	file, data := s.Source.File, analysis.Data{Name: s.Source.Origin.Name, Read: s.Source.Origin.Read, Computed: computed}
	bring(s, func(ctx context.Context) (*engine.Dataset, error) { return s.engine.Open(ctx, file, data) }, done)
}

// settle ends a reading, and starts whatever was waiting for it.
func (s *Session) settle(set *engine.Dataset, err error) {
	if s.Source.Set = set; err != nil {
		s.Source.Set, s.Source.Fault = nil, faultOf(err, Form{})
		return
	}
	s.recall()
	s.advance()
	s.publish(false)
}

// formulasFit reports whether the data has any column that the workbook's formulas name.
func (s *Session) formulasFit() bool {
	for _, entry := range s.Book.Entries {
		model, _ := ParseModel(entry.Form.Formula())
		terms := model.fitted(analysis.FormulaShape{NoOutcome: true}).Regressors
		for _, column := range s.Source.Columns() {
			if terms.mentions(column.Name) {
				return true
			}
		}
	}
	return false
}

// AddComputed adds a column made from others, and calls added if the data takes it.
func (s *Session) AddComputed(column analysis.Computed, added func()) {
	if !s.Source.Ready() {
		return
	}
	column.Name = strings.TrimSpace(column.Name)
	computed := append(slices.Clip(s.Book.Computed), column)
	s.openWith(computed, func(set *engine.Dataset, err error) {
		if err != nil {
			s.Source.ComputedFault = faultOf(err, Form{})
			s.advance()
			return
		}
		s.edit("", func() { s.Book.Computed = computed })
		s.settle(set, nil)
		added()
	})
}

// RemoveComputed removes a computed column.
func (s *Session) RemoveComputed(name string) {
	s.edit("", func() {
		s.Book.Computed = slices.DeleteFunc(slices.Clone(s.Book.Computed), func(c analysis.Computed) bool { return c.Name == name })
	})
	s.reread()
}
