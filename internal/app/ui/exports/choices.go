package exports

import "tauscope/internal/app/export"

// Choices are what an author has chosen for the exports of one workbook. They outlast the dialog and a new run.
// Rows' labels, digits and stars carry over from one table to the next. The zero value has chosen nothing.
type Choices struct {
	rows             export.Choices
	rounding, format int
	stars            bool
	tables           map[tableKey]*tableChoices
	// figures are by analysis.
	figures map[int]*figureChoices
}

// A tableKey names one table of one analysis.
type tableKey struct {
	analysis int
	id       string
}

// workbookTable is the regression table of all analyses, wherever it is shown.
var workbookTable = tableKey{id: "workbook"}

type tableChoices struct {
	title, note string
	columns     export.Choices
}

type figureChoices struct {
	options export.FigureOptions
	// perRow is a place in the menu of that name.
	perRow int
}

// held returns what a map holds under a key, adding a zero value the first time.
func held[K comparable, V any](values *map[K]*V, key K) *V {
	if *values == nil {
		*values = map[K]*V{}
	}
	if (*values)[key] == nil {
		(*values)[key] = new(V)
	}
	return (*values)[key]
}
