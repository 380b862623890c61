package run

import (
	"fmt"
	"time"

	"tauscope/core/analysis"
	"tauscope/core/table"
	"tauscope/internal/job"
	"tauscope/internal/limit"
	"tauscope/internal/words"
)

// Cost is a rough forecast of what an analysis needs on one core in a browser.
type Cost struct {
	Seconds float64
	// Bytes is the peak memory beyond the table itself.
	Bytes float64
}

// size is what a cost depends on.
type size struct {
	// rows counts the rows used; terms the columns of the design, instruments included.
	rows, terms float64
	// in lets a cost look at the data. It is nil for a simulated sample.
	in *input
	// clusters counts those of the first cluster column, and is zero without one.
	clusters float64
	options  analysis.Options
}

// Estimate forecasts the cost of an analysis without computing it. It refuses what Run would refuse before starting,
// a job past the budget included.
func Estimate(a analysis.Analysis, data *table.Table) (cost Cost, err error) {
	defer job.Recover(&err)
	in, err := newInput(a, data, Options{})
	if err != nil {
		return Cost{}, err
	}
	return in.cost()
}

// secondsPerProduct is the time of one multiply-add in plain wasm code.
const secondsPerProduct = 1.2e-9

func (in *input) cost() (Cost, error) {
	s := size{options: in.options, in: in}
	if in.frame != nil {
		width, err := in.frame.Width()
		if err != nil {
			return Cost{}, err
		}
		s.rows, s.terms = float64(len(in.frame.Rows)), float64(width)
		if expressions := in.clusterExpressions(); expressions != nil {
			_, count, err := in.clustersBy(expressions[0])
			if err != nil {
				return Cost{}, in.blameOption(err)
			}
			s.clusters = float64(count)
		}
	} else if !in.method.Formula.None {
		s.rows = float64(in.data.Rows)
	}
	cost := adapters[in.method.ID].cost(s)
	// Every method first builds the design and checks it for collinearity.
	cost.Seconds += 2 * secondsPerProduct * s.rows * s.terms * s.terms
	cost.Bytes += 8 * s.rows * (s.terms + 2)

	advice := "use fewer draws, quantiles, terms or rows"
	if in.frame != nil {
		advice = fmt.Sprintf("it has %s and %s: %s", words.Counted(int(s.rows), "row"), words.Counted(int(s.terms), "term"), advice)
	}
	switch {
	case cost.Bytes > limit.JobBytes:
		return cost, fmt.Errorf("this analysis would need about %.1f GB of memory, past the limit of %d GB; %s", cost.Bytes/(1<<30), limit.JobBytes>>30, advice)
	case cost.Seconds > limit.JobSeconds:
		return cost, fmt.Errorf("this analysis would take about %.0f hours, past the limit of %.0f; %s",
			cost.Seconds/time.Hour.Seconds(), limit.JobSeconds/time.Hour.Seconds(), advice)
	}
	return cost, nil
}
