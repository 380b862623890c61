// Package display writes numbers as people read them, alike in sentences, the page, the terminal and exports.
package display

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"tauscope/core/analysis"
)

// Digits is the usual number of significant digits.
const Digits = 4

// Null stands in a table for a value that does not exist.
const Null = "–"

// smallestP is the p value below which only a bound is shown.
const smallestP = 0.0001

// Number writes x to the usual significant digits.
func Number(x float64) string { return Significant(x, Digits) }

// Significant writes x to the given significant digits. A whole number is written whole.
func Significant(x float64, digits int) string {
	size := math.Abs(x)
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return Null
	case x == 0:
		return "0"
	case size < 1e-4 || size >= 1e10:
		return strconv.FormatFloat(x, 'e', digits-1, 64)
	case x == math.Trunc(x):
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	// The exponent is read after rounding, so that 9.99996 gives 10.00.
	_, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return strconv.FormatFloat(x, 'f', max(0, digits-1-power), 64)
}

// Exact writes a number that a user chose, such as a quantile in a row label, without trailing zeros or float noise.
func Exact(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }

// Percent writes a share as a percentage, to three significant digits at most: 0.95 gives "95%".
func Percent(share float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(100*share, 'g', 3, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64) + "%"
}

// P writes a p value. With draws above zero it is a share of that many draws, and zero is written "< 1/draws".
func P(p float64, draws int) string {
	switch {
	case math.IsNaN(p):
		return Null
	case p == 0 && draws > 0:
		return "< 1/" + strconv.Itoa(draws)
	case p < smallestP:
		return "< 0.0001"
	}
	return strconv.FormatFloat(p, 'f', 4, 64)
}

// PClause writes a p value for a sentence: "p = 0.0312" or "p < 1/999".
func PClause(p float64, draws int) string {
	text := P(p, draws)
	if strings.HasPrefix(text, "<") {
		return "p " + text
	}
	return "p = " + text
}

// Cell writes one value of a result's table.
func Cell(row analysis.Row, column string, digits int) string {
	value := row.Values[column]
	x, isNumber := value.Number()
	switch {
	case value.Text() != "":
		return value.Text()
	case !isNumber:
		return Null
	case column == "p":
		return P(x, row.Draws)
	case strings.HasPrefix(column, "p-"):
		return P(x, 0)
	}
	return Significant(x, digits)
}

// Columns returns the columns that hold anything, or all of them if none does.
func Columns(table analysis.Table) []analysis.Column {
	filled := slices.DeleteFunc(slices.Clone(table.Columns), func(column analysis.Column) bool {
		return !slices.ContainsFunc(table.Rows, func(row analysis.Row) bool { return row.Values[column.ID] != analysis.Value{} })
	})
	if len(filled) == 0 {
		return table.Columns
	}
	return filled
}
