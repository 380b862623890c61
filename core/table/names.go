package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"tauscope/internal/limit"
)

// spareColumns is how many columns without a name are kept after the last with one, in case they hold something.
const spareColumns = 8

// A header is the names of the columns.
type header struct {
	names []string
	// given holds the names as the file has them, "" where it has none.
	given []string
	// needed is how many cells a row must have.
	needed   int
	warnings []string
}

// readHeader names the columns from the header's cells, given a sample of the rows under it.
func readHeader(cells *cellReader, spans []span, line int, rows []record) (header, error) {
	var h header
	for _, cell := range spans {
		h.given = append(h.given, strings.Join(strings.Fields(cells.spelling(cell)), " "))
	}
	width := usualWidth(rows)
	if line == NoHeader {
		h.given = make([]string, width)
		h.warnings = append(h.warnings, "The file has no header row, so its columns are called V1, V2 and so on; "+
			"if a line holds their names, say which (--header-row).")
	} else if h.given[0] == "#" && len(h.given) == width+1 { // as NumPy writes it
		h.given = h.given[1:]
	} else if h.given[0] = strings.TrimPrefix(h.given[0], "# "); len(h.given) == width-1 && hasRowNames(cells, rows, width, usedWidth(spans)) {
		h.given = slices.Insert(h.given, 0, "")
		h.warnings = append(h.warnings, fmt.Sprintf("Line %d has one name fewer than the rows have cells, so the first column was taken for row names, as R writes them.", line))
	}
	h.needed = len(h.given)
	for line != NoHeader && h.needed > 0 && h.given[h.needed-1] == "" {
		h.needed--
	}
	used := h.needed
	for _, r := range rows {
		used = max(used, min(usedWidth(r.cells), len(h.given)))
	}
	if used > limit.Columns {
		return h, errTooWide
	}
	h.given = h.given[:min(len(h.given), used+spareColumns, limit.Columns)]
	if len(h.given) == 1 && strings.ContainsAny(h.given[0], ",;|") {
		h.warnings = append(h.warnings, fmt.Sprintf("The file was read as the one column %q; if it holds several, take the quotes off its lines or choose the separator (--separator).", shortened(h.given[0])))
	}
	h.names = distinctNames(h.given)
	return h, nil
}

// hasRowNames reports whether the rows start with distinct labels or counts, and fill more cells than are named.
func hasRowNames(cells *cellReader, rows []record, width, named int) bool {
	seen, ended := map[string]bool{"": true}, true
	for _, r := range rows {
		if len(r.cells) != width {
			continue
		}
		name := cells.spelling(r.cells[0])
		if seen[name] || markedShapes.has(r.shapes[0]) {
			return false
		}
		seen[name], ended = true, ended && usedWidth(r.cells) <= named
	}
	return !ended
}

// distinctNames calls a column without a name V and its place, and repeats of a name x_2, x_3 and so on.
func distinctNames(given []string) []string {
	names := make([]string, len(given))
	taken, repeats := map[string]bool{}, map[string]int{}
	for _, name := range given {
		taken[name] = true
	}
	for j, name := range given {
		base := cmp.Or(name, fmt.Sprint("V", j+1))
		names[j] = base
		if repeats[name]++; name != "" && repeats[name] == 1 {
			continue
		}
		for n := max(2, repeats[base]); taken[names[j]]; n++ {
			names[j] = fmt.Sprint(base, "_", n)
		}
		taken[names[j]] = true
	}
	return names
}
