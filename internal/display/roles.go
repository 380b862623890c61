package display

import (
	"slices"

	"tauscope/core/analysis"
)

// Roles returns the options that give columns a part outside the formula, such as the treatment or a row filter.
func Roles(method analysis.Method, options analysis.Options) []analysis.Option {
	return slices.DeleteFunc(slices.Clone(method.Applicable(options)), func(option analysis.Option) bool {
		return !options.Has(option.Name) || option.Kind != analysis.KindExpression && option.Kind != analysis.KindExpressions
	})
}
