package table

import (
	"math"
	"slices"
)

// A builder collects one column under one reading, and tallies its cells to show whether that reading was right.
type builder struct {
	reading
	tally
	cells   *cellReader
	numbers []float64
	// plain is set if plainNumber may have the first look at a cell.
	plain bool

	codes      []int32
	dictionary dictionary
	// missing tells, once closed, which of the dictionary's entries are marks, and distinct counts them by shape.
	missing  []bool
	distinct [shapes]int
	// dashesMissing is set if marks such as - and ? are among them.
	dashesMissing bool
}

func newBuilder(cells *cellReader, how reading, rows int) *builder {
	b := &builder{cells: cells}
	b.restart(how, rows)
	return b
}

// restart empties the builder for another reading, and keeps its memory if it can.
func (b *builder) restart(how reading, rows int) {
	*b = builder{reading: how, cells: b.cells, numbers: b.numbers[:0], plain: how.kind == Number}
	if how.kind == Text {
		b.numbers, b.codes = nil, make([]int32, 0, rows)
	} else {
		b.numbers = slices.Grow(b.numbers, rows)
	}
}

func (b *builder) add(cell span, row int) {
	if b.plain {
		text := b.cells.text[cell.start:cell.end]
		if x, form := plainNumber(text, b.decimal); form != word && (b.cells.missing == nil || !b.cells.missing[string(text)]) {
			b.numbers = append(b.numbers, x)
			b.seen[form].add(1, row, cell)
			return
		}
	}
	if b.codes != nil {
		b.codes = append(b.codes, b.dictionary.add(b.cells.text, cell, row, cap(b.codes)))
		return
	}
	v := b.cells.read(cell, b.reading)
	if v.shape == measured && b.chosen && b.kind == Number {
		b.seen[v.bare].add(1, row, cell)
	} else if v.shape == measured {
		v.x = math.NaN()
	}
	b.numbers = append(b.numbers, v.x)
	b.tally.add(v, 1, row, cell)
}

// holds reports whether an earlier row of a text column has the same cell.
func (b *builder) holds(cell span) bool {
	return b.dictionary.slots != nil && *b.dictionary.slot(b.cells.text, b.cells.raw(cell)) != 0
}

// close completes the tally: a text column looks at each distinct cell only once.
func (b *builder) close() {
	b.dictionary.slots = nil
	b.missing = make([]bool, len(b.dictionary.entries))
	var dashes []int
	yesOrNo := true
	for i, e := range b.dictionary.entries {
		v := b.cells.read(e.cell, b.reading)
		if text := b.cells.raw(e.cell); v.shape == dash {
			dashes = append(dashes, i)
		} else if v.shape != absent {
			yesOrNo = yesOrNo && (foldsTo(text, "yes") || foldsTo(text, "no"))
		}
		b.tally.add(v, int(e.count), int(e.row), e.cell)
		b.missing[i] = v.shape == absent
		b.distinct[v.shape]++
	}
	// Beside yes and no, as beside numbers, a dash is no answer.
	if b.dashesMissing = yesOrNo && b.distinct[word] > 0; b.dashesMissing {
		for _, i := range dashes {
			b.missing[i] = true
		}
	}
}

func (b *builder) column(name string) *Column {
	if b.kind == Text {
		return &Column{Name: name, Kind: Text, Codes: b.codes, Levels: b.dictionary.levels(b.cells, b.missing, b.codes)}
	}
	if b.kind == Number {
		b.blankNumericMarks()
	}
	return &Column{Name: name, Kind: b.kind, Numbers: b.numbers}
}

// blankNumericMarks lets the mark -99 stand for -99.00 too.
func (b *builder) blankNumericMarks() {
	var marks []float64
	for mark := range b.cells.missing {
		if v := readNumber([]byte(mark), b.decimal); numberShapes.has(v.shape) {
			marks = append(marks, v.x)
		}
	}
	if len(marks) == 0 {
		return
	}
	slices.Sort(marks)
	for i, x := range b.numbers {
		if _, marked := slices.BinarySearch(marks, x); marked {
			b.numbers[i] = math.NaN()
		}
	}
}
