package table

import (
	"bytes"
	"slices"
	"strings"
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

func (d *dictionary) add(text []byte, cell span, row int) int32 {
	if 2*len(d.entries) >= len(d.slots) {
		d.grow(text)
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

func (d *dictionary) grow(text []byte) {
	d.slots = make([]int32, max(16, 4*len(d.slots)))
	d.entries = slices.Grow(d.entries, len(d.slots)/2-len(d.entries))
	for i, e := range d.entries {
		*d.slot(text, text[e.cell.start:e.cell.end]) = int32(i + 1)
	}
}

// levels spells the entries, merges those that spell alike, and recodes the rows to match.
func (d *dictionary) levels(cells *cellReader, missing []bool, codes []int32) []string {
	spellings := make([]string, len(d.entries))
	order := make([]int32, 0, len(d.entries))
	yesOrNo := true
	for i, e := range d.entries {
		if !missing[i] {
			spellings[i], order = cells.spelling(e.cell), append(order, int32(i))
			yesOrNo = yesOrNo && (strings.EqualFold(spellings[i], "yes") || strings.EqualFold(spellings[i], "no"))
		}
	}
	if yesOrNo {
		for i := range spellings {
			spellings[i] = strings.ToLower(spellings[i])
		}
	}
	slices.SortFunc(order, func(a, b int32) int { return CompareLevels(spellings[a], spellings[b]) })
	levels, recoded := make([]string, 0, len(order)), slices.Repeat([]int32{-1}, len(d.entries))
	for _, i := range order {
		if len(levels) == 0 || levels[len(levels)-1] != spellings[i] {
			levels = append(levels, spellings[i])
		}
		recoded[i] = int32(len(levels) - 1)
	}
	for row, old := range codes {
		codes[row] = recoded[old]
	}
	return levels
}
