package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"tauscope/internal/gunzip"
)

var (
	errEmpty  = errors.New("the file is empty; check that the data was saved or exported")
	errNoRows = errors.New("the file has names but no rows of data under them; check that the data was saved, or choose another header row (--header-row)")
)

// Read reads a table of text, which may be packed with gzip. It detects whatever the options leave open; reading
// the same file with the table's Read options gives the same table.
//
// A fault in the file's structure, such as a ragged row, is an error. A doubt about one column is that column's Problem.
// The table does not refer to file.
func Read(file []byte, options Options) (*Table, error) {
	options, err := options.checked()
	if err != nil {
		return nil, err
	}
	if file, err = gunzip.File(file); err != nil {
		return nil, err
	}
	if err := refuseOtherFormats(file); err != nil {
		return nil, err
	}
	if options.Encoding == "" {
		options.Encoding = detectEncoding(file)
	}
	text := newSource(file, options.Encoding)
	if err := refuseBinary(text.text); err != nil {
		return nil, err
	}
	text.text = withoutLineQuotes(text)
	r := reader{cells: newCellReader(text, options), options: options}
	if err := r.findTable(); err != nil {
		return nil, err
	}
	return r.readColumns()
}

// A reader takes a file from its text to a table.
type reader struct {
	cells *cellReader
	// options gains what is detected.
	options Options
	body    body
	// above holds the lines above the header.
	above leftOut
	// sample holds the first rows.
	sample []record
}

// findTable settles the separator and the header.
func (r *reader) findTable() error {
	declared, top := declaredSeparator(r.cells.text)
	if r.options.Separator = cmp.Or(r.options.Separator, declared); r.options.Separator == "" {
		r.options.Separator = detectSeparator(r.cells, top)
	}
	separator := r.options.Separator
	r.cells.text = withoutEmptyEnd(r.cells.text, separator)
	records := sample(r.cells, separator, top)
	if len(records) == 0 {
		return errEmpty
	}
	if r.options.HeaderRow == 0 {
		r.options.HeaderRow = detectHeaderRow(r.cells, records)
	}
	s := scanner{text: r.cells.text, separator: separator, position: top}
	if err := r.skipToHeader(&s); err != nil {
		return err
	}
	if r.sample = sample(r.cells, separator, s.position); len(r.sample) == 0 {
		return errNoRows
	}
	names, err := readHeader(r.cells, s.cells, r.options.HeaderRow, r.sample)
	if err != nil {
		return err
	}
	r.body = body{cells: r.cells, separator: separator, start: s.position, header: names, lastRow: r.options.LastRow}
	r.body.valued, r.body.unitsLine = valueColumns(r.sample, len(names.names)), numericUnitsLine(r.cells, r.sample)
	return nil
}

// skipToHeader leaves the scanner on the header, if there is one.
func (r *reader) skipToHeader(s *scanner) error {
	line := r.options.HeaderRow
	for s.line < line {
		if !s.next() {
			return fmt.Errorf("the header row cannot be line %d, because the file ends at line %d", line, s.line)
		}
		if s.fault != nil {
			return s.fault
		}
		if s.line < line && usedWidth(s.cells) > 0 {
			r.above.add(r.cells, s)
		}
	}
	if line != NoHeader && usedWidth(s.cells) == 0 {
		return fmt.Errorf("the header row cannot be line %d, which has no names", line)
	}
	return nil
}

// withoutEmptyEnd drops the rows of bare separators that spreadsheets leave, so that no room is made for them.
func withoutEmptyEnd(text []byte, separator string) []byte {
	end := len(bytes.TrimRight(text, " \t\r\n\x00\x1a"+separator))
	if rest := bytes.IndexAny(text[end:], "\r\n"); rest >= 0 {
		return text[:end+rest+1]
	}
	return text
}

// readColumns reads the rows as the sample suggests, and again for any column that the rest of the file contradicts.
func (r *reader) readColumns() (*Table, error) {
	names := r.body.header.names
	kinds, err := chosenKinds(r.options.Types, names)
	if err != nil {
		return nil, err
	}
	most := mostRows(len(names))
	room := countRecords(r.cells.text[r.body.start.offset:], most)
	if r.options.LastRow > 0 {
		room = min(room, max(0, r.options.LastRow-r.body.start.line))
	}
	if room > most {
		return nil, tooLong(len(names))
	}
	guesses, _ := settle(r.sampleTallies(), kinds, r.options)
	builders, tallies := make([]*builder, len(names)), make([]*tally, len(names))
	for j, guess := range guesses {
		builders[j] = newBuilder(r.cells, guess.reading, room)
		tallies[j] = &builders[j].tally
	}
	pass, err := r.body.fill(builders, r.above)
	if err != nil {
		return nil, err
	}
	if pass.rows == 0 {
		return nil, errNoRows
	}
	for _, b := range builders {
		b.close()
	}
	var verdicts []verdict
	verdicts, r.options = settle(tallies, kinds, r.options)
	r.reread(pass, verdicts)
	return r.table(pass, verdicts)
}

func (r *reader) sampleTallies() []*tally {
	tallies := make([]*tally, len(r.body.header.names))
	for j := range tallies {
		tallies[j] = new(tally)
		for i, row := range r.sample {
			if j < len(row.cells) {
				tallies[j].seen[row.shapes[j]].add(1, i, row.cells[j])
			}
		}
	}
	return tallies
}

// reread gives each builder its final reading, going over the same lines again if that changes any values.
func (r *reader) reread(pass *walk, verdicts []verdict) {
	var changed []int
	for j, b := range pass.builders {
		if sameValues(b.reading, verdicts[j].reading, &b.tally) {
			b.reading = verdicts[j].reading
		} else {
			b.restart(verdicts[j].reading, pass.rows)
			changed = append(changed, j)
		}
	}
	s, lines := scanner{text: r.cells.text, separator: r.body.separator, position: r.body.start}, Table{runs: pass.runs}
	for row := 0; len(changed) > 0 && row < pass.rows && s.next(); {
		if s.line == lines.Line(row) {
			for _, j := range changed {
				pass.builders[j].add(cellAt(s.cells, j), row)
			}
			row++
		}
	}
	for _, j := range changed {
		pass.builders[j].close()
	}
}

func cellAt(cells []span, j int) span {
	if j < len(cells) {
		return cells[j]
	}
	return span{}
}

func (r *reader) table(pass *walk, verdicts []verdict) (*Table, error) {
	names := r.body.header
	t := &Table{Rows: pass.rows, runs: pass.runs, Warnings: slices.Concat(names.warnings, pass.left.warnings())}
	types := map[string]Kind{}
	for j, b := range pass.builders {
		if names.given[j] == "" && !b.chosen && b.count(filledShapes) == 0 {
			continue
		}
		column := b.column(names.names[j])
		column.Unnamed = names.given[j] == "" && r.options.HeaderRow != NoHeader
		if given := names.given[j]; given != "" && given != column.Name {
			t.Warnings = append(t.Warnings, fmt.Sprintf("The name %q is repeated, so column %d is called %q.", given, j+1, column.Name))
		}
		if column.Unnamed && j > 0 && j == names.needed && b.count(filledShapes) == t.Rows {
			t.Warnings = append(t.Warnings, fmt.Sprintf("Column %d has a value in every row but no name; check that each name stands over its own column. "+
				"If the first column holds R's row names, the names belong one cell to the right.", j+1))
		}
		review{b, t, column}.run(verdicts[j].open)
		if b.dated {
			types[column.Name] = Date
		} else if b.chosen || column.Kind != Number && column.Problem == nil {
			types[column.Name] = column.Kind
		}
		t.Columns = append(t.Columns, column)
	}
	if len(t.Columns) == 0 {
		return nil, errNoRows
	}
	t.Warnings = append(t.Warnings, unlabelledTotal(t)...)
	if r.options.Types = nil; pass.trailed {
		r.options.LastRow = cmp.Or(r.options.LastRow, pass.lastLine)
	}
	t.Read = r.options.With(Options{Types: types})
	return t, nil
}
