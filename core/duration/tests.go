package duration

import "tauscope/core/resample"

// A NamedTest is a test with the label of its row in a table.
type NamedTest struct {
	Name string
	resample.Test
}

// Tests lists the tests that apply to a fit.
type Tests []NamedTest

// Find returns the test with the given name, if it was made.
func (t Tests) Find(name string) (test resample.Test, found bool) {
	for _, named := range t {
		if named.Name == name {
			return named.Test, true
		}
	}
	return test, false
}
