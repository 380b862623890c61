package state

import "slices"

// A formula repeats its exogenous regressors after the bar. The pickers spare the user that: they ask which regressors
// are endogenous and which other columns are instruments, and the edits in this file write the rest.

// Endogenous returns the regressors' columns that are absent after the bar.
func (m Model) Endogenous() (columns []string) {
	for _, use := range m.Regressors.Uses() {
		if m.barred && !m.Instruments.mentions(use.Column) {
			columns = append(columns, use.Column)
		}
	}
	return columns
}

// Excluded returns the instruments that are not regressors.
func (m Model) Excluded() Side { return m.Instruments.less(m.Regressors) }

// WithRegressors replaces the regressors. A new term is exogenous, unless it is of an endogenous column.
func (m Model) WithRegressors(regressors Side) Model {
	if m.barred {
		added, removed := exogenous(regressors.less(m.Regressors), m.Endogenous()), m.Regressors.less(regressors)
		m.Instruments = slices.Concat(m.Instruments.less(removed), added.less(m.Instruments))
	}
	m.Regressors = regressors
	return m.tidied()
}

// WithEndogenous says whether a regressor's column is endogenous.
func (m Model) WithEndogenous(column string, endogenous bool) Model {
	if m = m.withBar(); endogenous {
		m.Instruments = m.Instruments.Without(column)
		return m
	}
	others := slices.DeleteFunc(m.Endogenous(), func(name string) bool { return name == column })
	own := m.Regressors.less(m.Regressors.Without(column))
	m.Instruments = slices.Concat(m.Instruments, exogenous(own, others).less(m.Instruments))
	return m.tidied()
}

// WithExcluded replaces the instruments that are not regressors.
func (m Model) WithExcluded(excluded Side) Model {
	m = m.withBar()
	m.Instruments = slices.Concat(excluded, m.Instruments.less(m.Excluded()))
	return m.tidied()
}

// withBar adds a bar, if there is none, after which each regressor is its own instrument.
func (m Model) withBar() Model {
	if !m.barred {
		m.Instruments, m.barred = m.Regressors, true
	}
	return m
}

// tidied drops a bar that only repeats the regressors.
func (m Model) tidied() Model {
	if len(m.Excluded())+len(m.Regressors.less(m.Instruments)) == 0 {
		m.Instruments, m.barred = nil, false
	}
	return m
}

func exogenous(terms Side, endogenous []string) Side {
	for _, column := range endogenous {
		terms = terms.Without(column)
	}
	return terms
}
