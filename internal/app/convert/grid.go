package convert

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"time"

	"tauscope/internal/gunzip"
	"tauscope/internal/limit"
	"tauscope/internal/words"
)

// A grid writes cells as comma-separated text that the table reader can take in only one way.
type grid struct {
	text []byte
	rows []gridRow
	// cells counts those of the open row, and width those of the widest.
	cells, width int
	// filled counts the rows that have cells.
	filled int
}

type gridRow struct{ end, cells int32 }

// checkSize refuses a table past the limits.
func checkSize(rows, columns int) error {
	switch {
	case rows > limit.Rows:
		return fmt.Errorf("the file has more than %s rows, which is the limit; keep only those that you need", words.Count(limit.Rows))
	case columns > limit.Columns:
		return fmt.Errorf("the file has more than %s columns, which is the limit; keep only those that you need", words.Count(limit.Columns))
	case rows*columns > limit.Cells:
		return fmt.Errorf("the file has more than %s cells (rows times columns), which is the limit; keep only the columns that you need", words.Count(limit.Cells))
	}
	return nil
}

// moveTo starts the cell of the given column, counted from 0, which must not be behind.
func (g *grid) moveTo(column int) error {
	for ; g.cells <= column; g.cells++ {
		if g.cells > 0 {
			g.text = append(g.text, ',')
		}
	}
	if len(g.text) > limit.FileBytes {
		return gunzip.ErrTooLarge
	}
	return nil
}

func (g *grid) endRow() error {
	if g.cells > 0 {
		g.filled++
	}
	g.rows = append(g.rows, gridRow{int32(len(g.text)), int32(g.cells)})
	g.cells, g.width = 0, max(g.width, g.cells)
	return checkSize(g.filled-1, g.width)
}

func (g *grid) word(word string) { g.text = append(g.text, word...) }

func (g *grid) quoted(text []byte) {
	g.text = append(g.text, '"')
	for _, c := range text {
		if g.text = append(g.text, c); c == '"' {
			g.text = append(g.text, c)
		}
	}
	g.text = append(g.text, '"')
}

// digits writes a number that is already text.
func (g *grid) digits(text []byte) {
	g.text = append(g.text, text...)
	g.settle(text)
}

func (g *grid) number(x float64, bits int) {
	start := len(g.text)
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		g.text = strconv.AppendInt(g.text, int64(x), 10)
	} else {
		g.text = strconv.AppendFloat(g.text, x, 'g', -1, bits)
	}
	g.settle(g.text[start:])
}

// settle keeps the number just written from being taken for thousands (1.234) or for a long id.
func (g *grid) settle(number []byte) {
	switch point := bytes.IndexByte(number, '.'); {
	case bytes.ContainsAny(number, "eE"):
	case point >= 0 && point == len(number)-4:
		g.word("0")
	case point < 0 && len(number) > 15:
		g.word(".0")
	}
}

const millisecondsPerDay = 24 * 60 * 60 * 1000

// date writes a time in days since 1970, and reports false for one outside the years 1 to 9999.
func (g *grid) date(days float64) bool {
	if !(days >= -719162 && days < 2932896) {
		return false
	}
	milliseconds, layout := int64(math.Round(days*millisecondsPerDay)), time.DateOnly
	if milliseconds%millisecondsPerDay != 0 {
		layout = "2006-01-02 15:04:05.999"
	}
	g.text = time.UnixMilli(milliseconds).UTC().AppendFormat(g.text, layout)
	return true
}

// csv returns the text, with every row that has cells as wide as the widest.
func (g *grid) csv() []byte {
	size := len(g.text) + len(g.rows)
	for _, row := range g.rows {
		if row.cells > 0 {
			size += g.width - int(row.cells)
		}
	}
	text, start := make([]byte, 0, size), int32(0)
	commas := bytes.Repeat([]byte{','}, g.width)
	for _, row := range g.rows {
		if row.cells > 0 {
			text = append(append(text, g.text[start:row.end]...), commas[row.cells:]...)
		}
		text, start = append(text, '\n'), row.end
	}
	return text
}
