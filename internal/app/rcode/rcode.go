// Package rcode writes the R code that repeats an analysis.
package rcode

import "tauscope/core/analysis"

// Script returns R code for the analysis of a result, or false if R has no such method.
// The data's Read options should be the resolved ones of its table.
func Script(_ *analysis.Data, _ *analysis.Result) (code string, ok bool) { return "", false }
