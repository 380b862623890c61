package quantile

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/formula"
	"tauscope/core/internal/vertex"
	"tauscope/core/resample"
	"tauscope/internal/job"
)

// powellProblem is the minimisation of the sum of rho(y - max(limit, x'b)). An outcome censored from above is
// reflected first, and its quantile with it.
type powellProblem struct {
	Vertex        *vertex.Problem
	Rows, ToTerms []float64
	// Excess is how far each outcome is clear of the limit. Resolution is the excess that rounding could explain.
	Excess     []float64
	Resolution float64
	// Sign is -1 after a reflection, and otherwise 1.
	Tau, Sign float64
	// Start is the full sample's solution, once known.
	Start *powellPoint
}

// A powellPoint is a vertex of the objective.
type powellPoint struct {
	Objective    float64
	Coefficients []float64
	// Residuals are y - x'b, without the censoring. They are zero in the rows of Basis.
	Residuals []float64
	Basis     []int
	polished  bool
}

func newPowellProblem(design *formula.Design, options CensoredOptions) (*powellProblem, error) {
	p := &powellProblem{Tau: options.Tau, Sign: 1, Excess: make([]float64, len(design.Y))}
	if options.Above {
		p.Tau, p.Sign = 1-options.Tau, -1
	}
	p.Resolution = 100 * outcomeResolution(design.Y)
	beyond := &BeyondLimitError{}
	for i, y := range slices.Backward(design.Y) {
		// A limit typed in decimals, such as log(100) as 4.60517018598809, may miss the data's own by rounding.
		if excess := p.Sign * (y - options.Limit); excess < -p.Resolution {
			beyond.Count, beyond.First = beyond.Count+1, i
		} else if excess > p.Resolution {
			p.Excess[i] = excess
		}
	}
	if beyond.Count > 0 {
		return nil, beyond
	}
	var err error
	if p.Vertex, err = vertex.Prepare(rowsOf(design.X), p.inOriginalSign(design.Y)); err != nil {
		return nil, err
	}
	p.Rows, p.ToTerms = p.Vertex.Coordinates()
	return p, nil
}

// inOriginalSign applies the reflection, which is its own inverse, to a copy.
func (p *powellProblem) inOriginalSign(values []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(values)), p.Sign, values)
}

// isClear reports whether row i, with residual u, has a fit more than margin clear of the limit.
func (p *powellProblem) isClear(i int, u, margin float64) bool {
	return p.Excess[i]-u > margin+p.Resolution
}

// clearRows returns the coordinates and residuals of the rows that are clear of the limit at Start.
func (p *powellProblem) clearRows(margin float64) (rows, residuals []float64) {
	for i, u := range p.Start.Residuals {
		if p.isClear(i, u, margin) {
			rows, residuals = append(rows, p.Rows[i*p.Vertex.Terms:][:p.Vertex.Terms]...), append(residuals, u)
		}
	}
	return rows, residuals
}

// powellSearch looks for the lowest of the objective's many local minima. From each start it iterates quantile
// regressions on the rows whose fit is clear of the limit, which is quick but stops at the first
// minimum; the best points are then improved along whole lines.
type powellSearch struct {
	*powellProblem
	solver *vertex.Solver
	// weights are the sample's or a draw's; trial are those of the next regression.
	weights, trial          []float64
	coefficients, residuals []float64
	// visited holds a hash of each set of rows already fitted, so that no path is followed twice.
	visited map[uint64]bool
	// leaders are the lowest distinct points so far, in order, and at most keep of them.
	leaders []*powellPoint
	keep    int
	kinks   []powellKink
}

func newPowellSearch(problem *powellProblem) *powellSearch {
	n := len(problem.Excess)
	return &powellSearch{
		powellProblem: problem, solver: problem.Vertex.NewSolver(), visited: map[uint64]bool{}, keep: 1,
		weights: slices.Repeat([]float64{1}, n), trial: make([]float64, n), residuals: make([]float64, n), coefficients: make([]float64, problem.Vertex.Terms),
	}
}

// affordable is the number of times that a pass over the rows fits in a budget of rows, kept within bounds.
// Local minima are deep in small samples, which is just where many restarts are cheap.
func (s *powellSearch) affordable(budget, fewest, most int) int {
	return min(max(budget/len(s.weights), fewest), most)
}

// powellSeed fixes the restarts, so that the estimate does not depend on an analysis's seed.
const powellSeed = 1984

// minimise searches the full sample, in rounds of restarts, until two rounds running have found nothing lower.
func (s *powellSearch) minimise(ctx context.Context) error {
	const patience, mostRounds = 2, 8
	s.keep = s.affordable(20_000, 1, 30)
	if s.regress(s.Tau, s.weights) {
		s.iterate()
	}
	restarts, lowest := s.affordable(150_000, 3, 200), math.MaxFloat64
	for round, idle := 0, 0; idle < patience && round < mostRounds; round++ {
		for k := round * restarts; k < (round+1)*restarts; k++ {
			if err := ctx.Err(); err != nil {
				return err
			}
			random := resample.NewRand(powellSeed, k)
			s.restart(k, &random)
		}
		s.polishLeaders()
		if idle++; s.best() != nil && compareObjectives(s.best().Objective, lowest) < 0 {
			lowest, idle = s.best().Objective, 0
		}
	}
	return nil
}

func (s *powellSearch) best() *powellPoint {
	if len(s.leaders) == 0 {
		return nil
	}
	return s.leaders[0]
}

// restart iterates from the k-th start. In turn, that is a random reweighting of the best point's rows, a random
// higher quantile of all rows, and a fit through a handful of uncensored rows.
func (s *powellSearch) restart(k int, random *resample.Rand) {
	// A slight weight on the other rows keeps the regression from being singular.
	const slight = 1e-4
	tau, best := s.Tau, s.best()
	handful := float64(len(s.coefficients)) * (1 + 4*random.Uniform()) / float64(len(s.weights))
	for i, weight := range s.weights {
		factor := slight
		switch noise := random.Exponential(); {
		case k%3 == 0 && best != nil && s.isClear(i, best.Residuals[i], 0), k%3 == 1:
			factor += noise * noise
		case k%3 == 2 && s.Excess[i] > 0 && noise < 2*handful:
			factor++
		}
		s.trial[i] = weight * factor
	}
	if k%3 == 1 {
		tau += (1 - tau) * random.Uniform()
	}
	if s.regress(tau, s.trial) {
		s.iterate()
	}
}

// regress runs a quantile regression from the last one, and offers its vertex to the leaders.
func (s *powellSearch) regress(tau float64, weights []float64) (ok bool) {
	if s.solver.Weigh(weights); s.solver.Solve(tau, s.coefficients) != job.OK {
		return false
	}
	s.solver.Coefficients(s.coefficients)
	s.solver.Residuals(s.residuals)
	s.offer(s.solver.Basis)
	return true
}

// offer makes the present coefficients a leader, if they are low enough and new.
func (s *powellSearch) offer(basis func() []int) {
	objective := s.objective(s.residuals)
	place, known := slices.BinarySearchFunc(s.leaders, objective, func(leader *powellPoint, objective float64) int {
		return compareObjectives(leader.Objective, objective)
	})
	if !known && place < s.keep {
		point := &powellPoint{Objective: objective, Coefficients: slices.Clone(s.coefficients), Residuals: slices.Clone(s.residuals), Basis: basis()}
		s.leaders = slices.Insert(s.leaders, place, point)
		s.leaders = s.leaders[:min(len(s.leaders), s.keep)]
	}
}

// compareObjectives counts values that differ by rounding as equal, so that the first found stays ahead everywhere.
func compareObjectives(a, b float64) int {
	if math.Abs(a-b) <= 1e-11*max(a, b) {
		return 0
	}
	return cmp.Compare(a, b)
}

func (s *powellSearch) objective(residuals []float64) (sum float64) {
	for i, u := range residuals {
		if u > s.Excess[i] {
			u = s.Excess[i]
		}
		score := s.Tau
		if u < 0 {
			score--
		}
		sum += s.weights[i] * u * score
	}
	return sum
}

// iterate refits on the rows that the last regression left clear of the limit, until those repeat.
func (s *powellSearch) iterate() {
	const mostIterations = 100
	for range mostIterations {
		hash := s.selectClear(s.residuals, 0)
		if s.visited[hash] {
			return
		}
		if s.visited[hash] = true; !s.regress(s.Tau, s.trial) {
			return
		}
	}
}

// selectClear gives the trial weights to the rows that are clear of the limit, and returns a hash of which those are.
func (s *powellSearch) selectClear(residuals []float64, margin float64) (hash uint64) {
	for i, u := range residuals {
		if s.trial[i] = 0; s.weights[i] > 0 && s.isClear(i, u, margin) {
			s.trial[i], hash = s.weights[i], (hash^hash>>29+uint64(i+1))*0x9e3779b97f4a7c15
		}
	}
	return hash
}

// identifies reports whether the rows more than margin clear of the limit determine every coefficient.
func (s *powellSearch) identifies(residuals []float64, margin float64) bool {
	s.selectClear(residuals, margin)
	s.solver.Weigh(s.trial)
	return s.solver.Solve(s.Tau, s.best().Coefficients) == job.OK
}
