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
	} else if h.given[0] = strings.TrimPrefix(h.given[0], "# "); len(h.given) < width {
		h.fitShortHeader(cells, rows, usedWidth(spans), line)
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

// fitShortHeader deals with a header that has fewer cells than the rows, and names up to the given place.
func (h *header) fitShortHeader(cells *cellReader, rows []record, named, line int) {
	width := usualWidth(rows)
	rows = slices.DeleteFunc(slices.Clone(rows), func(r record) bool { return len(r.cells) != width })
	if valued := slices.IndexFunc(rows, func(r record) bool { return slices.ContainsFunc(r.shapes, shape.isValue) }); valued > 0 {
		rows = rows[valued:] // units have no row name
	}
	first, used, longer := width, 0, 0
	for _, r := range rows {
		if usedWidth(r.cells) > named {
			longer++
		}
		first, used = min(first, slices.IndexFunc(r.cells, func(cell span) bool { return !cell.blank() })), max(used, usedWidth(r.cells))
	}
	switch {
	case longer == 0:
	case used == named+1 && 2*longer > len(rows) && first < named && hasRowNames(cells, rows, first):
		h.given = slices.Insert(h.given, first, "")
		h.warnings = append(h.warnings, fmt.Sprintf("Line %d has one name fewer than the rows have cells, so the first column was taken for row names, as R writes them.", line))
	default:
		// A separator after the last name must not make room for the extra cell: the rows are refused as ragged.
		h.given = h.given[:named]
	}
}

// hasRowNames reports whether a column holds distinct labels or counts.
func hasRowNames(cells *cellReader, rows []record, column int) bool {
	seen := map[string]bool{"": true}
	for _, r := range rows {
		name := cells.spelling(r.cells[column])
		if seen[name] || markedShapes.has(r.shapes[column]) {
			return false
		}
		seen[name] = true
	}
	return true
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
