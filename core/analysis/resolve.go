package analysis

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"tauscope/internal/nearest"
)

// Resolve checks an analysis against the catalogue and returns it with its options in canonical form and every fixed
// default filled in. An option that the other choices make irrelevant is left out and named in a warning,
// or refused if its condition is strict.
func Resolve(a Analysis) (resolved Analysis, warnings []string, err error) {
	if err := checkVersion(a.Version); err != nil {
		return a, nil, err
	}
	method, err := FindMethod(a.Method)
	if err != nil {
		return a, nil, err
	}
	if err := method.checkFormula(a.Formula); err != nil {
		return a, nil, err
	}
	if err := method.checkNames(a.Options); err != nil {
		return a, nil, err
	}
	resolved = a
	resolved.Version, resolved.Options = Version, Options{}
	if a.Seed == nil {
		resolved.Seed = new(uint64(1))
	}
	unused := maps.Clone(a.Options)
	for _, option := range method.Applicable(a.Options) {
		delete(unused, option.Name)
		if err := option.resolve(a.Options, resolved.Options); err != nil {
			return a, nil, &OptionError{Option: option.Name, Err: err}
		}
	}
	for _, option := range method.Options {
		if !unused.Has(option.Name) || string(unused[option.Name]) == "[]" {
			continue
		}
		delete(unused, option.Name)
		condition := fmt.Sprintf("it applies only when %q is %s", option.When.Option, strings.Join(method.enabling(option.Name), " or "))
		if option.When.Strict {
			return a, nil, &OptionError{Option: option.Name, Err: errors.New(condition + "; change that, or leave this option out")}
		}
		warnings = append(warnings, fmt.Sprintf("Option %q was not used: %s.", option.Name, condition))
	}
	return resolved, warnings, nil
}

// enabling lists the choices under which some entry for the named option applies.
func (m Method) enabling(name string) (values []string) {
	for _, option := range m.Options {
		if option.Name == name && option.When != nil {
			values = append(values, option.When.Values...)
		}
	}
	return values
}

func checkVersion(version int) error {
	switch {
	case version > Version:
		return fmt.Errorf("this was made by a newer Tauscope (format version %d, while this one reads up to %d); "+
			"reload the page or update the program", version, Version)
	case version < 0:
		return fmt.Errorf("there is no format version %d; write \"version\": %d", version, Version)
	}
	return nil
}

func (m Method) checkFormula(formula string) error {
	switch given := strings.TrimSpace(formula) != ""; {
	case given && m.Formula.None:
		return fmt.Errorf("%s makes its own data and takes no formula; remove %q", m.ID, formula)
	case !given && !m.Formula.None:
		return fmt.Errorf("%s needs a formula, such as %s", m.ID, m.Formula.Example)
	}
	return nil
}

func (m Method) checkNames(given Options) error {
	var known []string
	for _, option := range m.Options {
		if !slices.Contains(known, option.Name) {
			known = append(known, option.Name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(known, name) {
			return &OptionError{Option: name, Err: fmt.Errorf("%s does not take it; the nearest of its options is %q (it takes %s)",
				m.ID, nearest.Name(name, known), strings.Join(known, ", "))}
		}
	}
	return nil
}

func (o Option) resolve(given, resolved Options) error {
	canonical := o.Default
	if given.Has(o.Name) {
		var err error
		if canonical, err = o.decode(given[o.Name]); err != nil {
			return err
		}
	}
	switch {
	case canonical != nil:
		resolved[o.Name] = canonical
	case o.Required:
		return errors.New("it is required. " + o.Help)
	}
	return nil
}
