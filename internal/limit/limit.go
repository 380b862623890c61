// Package limit states the sizes past which Tauscope refuses an input. The manual lists them in docs/limits.md.
package limit

// Limits on a data file.
const (
	FileBytes = 512 << 20 // after unpacking
	Rows      = 5_000_000
	Columns   = 5_000
	Cells     = 50_000_000
)

// Limits on an analysis.
const (
	FormulaBytes = 20_000
	FormulaDepth = 64
	FactorLevels = 1_000
	PolyDegree   = 20
	Terms        = 2_000 // columns of a design matrix
	ListLength   = 1_000 // entries in an option that takes a list
	Draws        = 999_999
	Analyses     = 100      // in one workbook
	LinkBytes    = 16 << 20 // a link's document, unpacked
)

// Limits on one job, which legal sizes can pass when they multiply.
const (
	JobBytes   = 2 << 30
	JobSeconds = 24 * 60 * 60
	// AskSeconds is the most work that a link starts without asking.
	AskSeconds = 60
)
