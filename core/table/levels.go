package table

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"
)

// A dictionary numbers the distinct cells of a text column. It is a hash table of spans, because on a column of a
// million ids a map of strings takes several times the memory.
type dictionary struct {
	entries []entry
	// slots hold an entry's index plus one. Their number is a power of two, at least twice the entries'.
	slots []int32
}

type entry struct {
	cell       span
	row, count int32
}

// manyIDs is from how many distinct cells, with hardly a repeat, a column is taken to have one for each row.
const manyIDs = 1 << 15

// add returns the entry of a cell in the given row, of about so many rows.
func (d *dictionary) add(text []byte, cell span, row, rows int) int32 {
	if size := len(d.entries); 2*size >= len(d.slots) {
		if size >= manyIDs && size > row-row/100 {
			size = max(size, rows/2) // doubling up to there would leave as much again in garbage
		}
		d.grow(text, max(8, 2*size))
	}
	slot := d.slot(text, text[cell.start:cell.end])
	if *slot == 0 {
		d.entries = append(d.entries, entry{cell: cell, row: int32(row)})
		*slot = int32(len(d.entries))
	}
	d.entries[*slot-1].count++
	return *slot - 1
}

// slot finds the slot that holds key, or the free one where it belongs.
func (d *dictionary) slot(text, key []byte) *int32 {
	hash := uint64(14695981039346656037) // FNV-1a
	for _, c := range key {
		hash = (hash ^ uint64(c)) * 1099511628211
	}
	for i := hash ^ hash>>32; ; i++ {
		slot := &d.slots[i&uint64(len(d.slots)-1)]
		if *slot == 0 {
			return slot
		}
		if held := d.entries[*slot-1].cell; bytes.Equal(text[held.start:held.end], key) {
			return slot
		}
	}
}

func (d *dictionary) grow(text []byte, entries int) {
	d.slots = make([]int32, 1<<bits.Len(uint(2*entries-1)))
	d.entries = append(make([]entry, 0, entries), d.entries...)
	for i, e := range d.entries {
		*d.slot(text, text[e.cell.start:e.cell.end]) = int32(i + 1)
	}
}

// A sortKey orders most levels without a look at their text, which would miss the cache.
type sortKey struct {
	// start is the first eight bytes in lower case.
	start uint64
	entry int32
}

func startOf(level string) uint64 {
	var start [8]byte
	for i := range min(len(level), len(start)) {
		if level[i] >= utf8.RuneSelf {
			copy(start[i:], strings.ToLower(level[i:]))
			break
		}
		start[i] = lower(level[i])
	}
	return binary.BigEndian.Uint64(start[:])
}

// spell returns the entries' spellings end to end, and where each ends. Those that are missing are left empty.
func (d *dictionary) spell(cells *cellReader, missing []bool) (all string, ends []int32) {
	var text strings.Builder
	size := 0
	for _, e := range d.entries {
		size += len(cells.raw(e.cell))
	}
	text.Grow(size)
	ends = make([]int32, len(d.entries)+1)
	for i, e := range d.entries {
		if raw := cells.raw(e.cell); !missing[i] && isSpelled(raw) {
			text.Write(raw)
		} else if !missing[i] {
			text.WriteString(cells.spelling(e.cell))
		}
		ends[i+1] = int32(text.Len())
	}
	return text.String(), ends
}

// isSpelled reports whether a cell is its own spelling.
func isSpelled(cell []byte) bool {
	return !slices.ContainsFunc(cell, func(c byte) bool { return c >= utf8.RuneSelf || c == '"' || c == '\r' })
}

// levels sorts the entries, merges those that spell alike, and recodes the rows to match. It empties the dictionary.
func (d *dictionary) levels(cells *cellReader, missing []bool, codes []int32) []string {
	all, ends := d.spell(cells, missing)
	*d = dictionary{}
	spelling := func(entry int32) string { return all[ends[entry]:ends[entry+1]] }
	order, yesOrNo := make([]sortKey, 0, len(missing)), true
	for i := range int32(len(missing)) {
		if level := spelling(i); !missing[i] {
			order = append(order, sortKey{startOf(level), i})
			yesOrNo = yesOrNo && (foldsTo([]byte(level), "yes") || foldsTo([]byte(level), "no"))
		}
	}
	if yesOrNo {
		all = strings.ToLower(all)
	}
	slices.SortFunc(order, func(a, b sortKey) int {
		switch {
		case a.start < b.start:
			return -1
		case a.start > b.start:
			return 1
		}
		return CompareLevels(spelling(a.entry), spelling(b.entry))
	})
	levels, recoded := make([]string, 0, len(order)), slices.Repeat([]int32{-1}, len(missing))
	for i, key := range order {
		if i == 0 || key.start != order[i-1].start || spelling(key.entry) != levels[len(levels)-1] {
			levels = append(levels, spelling(key.entry))
		}
		recoded[key.entry] = int32(len(levels) - 1)
	}
	for row, old := range codes {
		codes[row] = recoded[old]
	}
	return levels
}
