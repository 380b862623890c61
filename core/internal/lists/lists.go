// Package lists selects from and converts slices, where the standard library has no way to. Nil stays nil, so that an
// optional list needs no special case.
package lists

// Pick returns the values at the given places.
func Pick[T any](values []T, places []int) []T {
	if values == nil {
		return nil
	}
	picked := make([]T, len(places))
	for i, place := range places {
		picked[i] = values[place]
	}
	return picked
}

// PickRows returns a copy of the given rows of a list of columns.
func PickRows(columns [][]float64, rows []int) [][]float64 {
	picked := make([][]float64, len(columns))
	for j, column := range columns {
		picked[j] = Pick(column, rows)
	}
	return picked
}

// Span lists the integers in [from, to).
func Span(from, to int) []int {
	places := make([]int, to-from)
	for i := range places {
		places[i] = from + i
	}
	return places
}

// Map converts each value.
func Map[From, To any](values []From, convert func(From) To) []To {
	if values == nil {
		return nil
	}
	converted := make([]To, len(values))
	for i, value := range values {
		converted[i] = convert(value)
	}
	return converted
}
