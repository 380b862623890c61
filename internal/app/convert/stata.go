package convert

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"tauscope/core/table"
	"tauscope/internal/app/convert/handover"
	"tauscope/internal/limit"
)

// stataEpoch is 1 January 1960, in days since 1970.
const stataEpoch = -3653

// A stataColumn is a variable and how to write it.
type stataColumn struct {
	variable
	// labels is nil where the numbers themselves are written.
	labels map[int32][]byte
	// perDay is how many of its units make a day, or 0 if it is not a date.
	perDay float64
}

func fromStata(file []byte, options table.Options) (*handover.CSV, error) {
	d, err := parseDTA(file)
	if err != nil {
		return nil, err
	}
	if d.rows == 0 || d.rowSize == 0 {
		return nil, errors.New("the Stata file has no observations")
	}
	var columns []stataColumn
	var partlyLabelled []string
	texts, sightings := map[string]table.Kind{}, map[string][]handover.Sighting{}
	for _, v := range d.variables {
		if v.storage == alias {
			continue
		}
		column, chosen := stataColumn{variable: v}, chosenKind(options, v.name)
		switch labelled, bare := d.countLabelled(v); {
		case chosen == table.Number || chosen == table.Logical:
		case labelled > 0 && (bare == 0 || chosen == table.Text):
			column.labels, texts[v.name] = distinctLabels(d.labelSets[v.labelSet]), table.Text
			sightings[v.name] = d.firstSightings(v)
		case labelled > 0:
			partlyLabelled = append(partlyLabelled, v.name)
		default:
			column.perDay = unitsPerDay(v.format)
		}
		columns = append(columns, column)
	}
	text, err := d.write(columns)
	if err != nil {
		return nil, err
	}
	// Every observation is a row, whatever it looks like.
	settled := table.Options{Separator: ",", HeaderRow: 1, LastRow: d.rows + 1, Types: texts}
	converted := &handover.CSV{Bytes: text, Options: options.With(settled), Labelled: sightings}
	if len(partlyLabelled) > 0 {
		converted.Warnings = []string{fmt.Sprintf("Only some values of %s have labels, so the numbers were read; check that none is a code for a missing answer.", quotedList(partlyLabelled))}
	}
	return converted, nil
}

func chosenKind(options table.Options, name string) table.Kind {
	if kind, exact := options.Types[name]; exact {
		return kind
	}
	for typed, kind := range options.Types {
		if strings.EqualFold(typed, name) {
			return kind
		}
	}
	return ""
}

func (d *dta) field(row int, v variable) []byte {
	return d.data[row*d.rowSize+v.offset:][:v.storage.size()]
}

func labelOf(labels map[int32][]byte, x float64) []byte {
	if x != math.Trunc(x) || math.Abs(x) > math.MaxInt32 {
		return nil
	}
	return labels[int32(x)]
}

// countLabelled counts a variable's values with a label and without.
func (d *dta) countLabelled(v variable) (labelled, bare int) {
	labels := d.labelSets[v.labelSet]
	if len(labels) == 0 || v.storage < double {
		return 0, 0
	}
	for row := range d.rows {
		if x := d.number(d.field(row, v), v.storage); len(labelOf(labels, x)) > 0 {
			labelled++
		} else if !math.IsNaN(x) {
			bare++
		}
	}
	return labelled, bare
}

// firstSightings lists a variable's different values, or nothing if they are too many for a factor.
func (d *dta) firstSightings(v variable) (sightings []handover.Sighting) {
	seen := map[float64]bool{}
	for row := range d.rows {
		if x := d.number(d.field(row, v), v.storage); x-x == 0 && !seen[x] {
			seen[x], sightings = true, append(sightings, handover.Sighting{Line: row + 2, Number: x})
		}
		if len(sightings) > limit.FactorLevels {
			return nil
		}
	}
	return sightings
}

// distinctLabels adds its number to a label that several values share, so that they stay apart.
func distinctLabels(labels map[int32][]byte) map[int32][]byte {
	uses, distinct := map[string]int{}, map[int32][]byte{}
	for _, label := range labels {
		uses[string(label)]++
	}
	for value, label := range labels {
		if distinct[value] = label; uses[string(label)] > 1 && len(label) > 0 {
			distinct[value] = fmt.Appendf(slices.Clip(label), " (%d)", value)
		}
	}
	return distinct
}

// unitsPerDay knows daily dates and clock times. Months, quarters and years stay numbers.
func unitsPerDay(format string) float64 {
	switch format = strings.TrimLeft(format, "%-"); {
	case strings.HasPrefix(format, "td"), strings.HasPrefix(format, "d"):
		return 1
	case strings.HasPrefix(format, "tc"), strings.HasPrefix(format, "tC"):
		return millisecondsPerDay
	}
	return 0
}

func (d *dta) write(columns []stataColumn) ([]byte, error) {
	g := &grid{text: make([]byte, 0, len(d.data))}
	for row := -1; row < d.rows; row++ {
		for j := range columns {
			if err := g.moveTo(j); err != nil {
				return nil, err
			}
			if row < 0 {
				g.quoted([]byte(columns[j].name))
			} else {
				d.writeCell(g, &columns[j], d.field(row, columns[j].variable))
			}
		}
		if err := g.endRow(); err != nil {
			return nil, err
		}
	}
	if d.failed {
		return nil, errDamagedStata
	}
	return g.csv(), nil
}

// writeCell marks missing values, since a row of empty cells would not count as a row.
func (d *dta) writeCell(g *grid, column *stataColumn, field []byte) {
	const missing = "#N/A"
	if column.storage < double {
		text := untilNUL(field)
		if column.storage == longString {
			text = d.longString(field)
		}
		if len(bytes.TrimSpace(text)) == 0 {
			g.word(missing)
		} else {
			g.quoted(text)
		}
		return
	}
	x := d.number(field, column.storage)
	switch label := labelOf(column.labels, x); {
	case math.IsNaN(x):
		g.word(missing)
	case len(label) > 0:
		g.quoted(label)
	case column.perDay > 0 && g.date(x/column.perDay+stataEpoch):
	case column.storage == float: // as it was typed: 0.1, not 0.10000000149
		g.number(x, 32)
	default:
		g.number(x, 64)
	}
}
