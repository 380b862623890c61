package vertex

// weighting holds the rows' weights, merged into the points of an outcome.
type weighting struct {
	// weights is padded with zeros to whole blocks.
	weights []float64
	// cumulative sums the weights within each cell: cell c's sums start at place First[c] + c, with a zero.
	cumulative  []float64
	totalWeight float64
	// live counts the points whose weight is above zero.
	live int
}

// Weigh sets the rows' weights for the solves that follow. Each is finite and zero or more; nil stands for all ones.
// The slice is not kept.
func (s *Solver) Weigh(weights []float64) {
	o, rows := s.anchor.outcome, s.problem.Rows
	s.weights = resize(s.weights, padded(len(o.Y)))
	switch {
	case weights == nil:
		clear(s.weights)
		for row := range rows {
			s.weights[o.ofRow(row)]++
		}
	case o.OfRow == nil:
		copy(s.weights, weights[:rows])
		clear(s.weights[rows:])
	default:
		clear(s.weights)
		merge(s.weights, o.OfRow, weights[:rows])
	}
	s.totalWeight, s.live = sumAndCount(s.weights)
	if o.First != nil {
		s.cumulative = resize(s.cumulative, len(o.Y)+s.problem.cells())
		for cell, from := range o.First[:s.problem.cells()] {
			runningSums(s.cumulative[int(from)+cell:], s.weights[from:o.First[cell+1]])
		}
	}
}

// These three run once for each row of each draw, so they take four at a time: Go's wasm pays for each turn of a loop.

func merge(sums []float64, places []int32, values []float64) {
	for ; len(places) >= 4; places, values = places[4:], values[4:] {
		p, v := (*[4]int32)(places), (*[4]float64)(values)
		sums[p[0]] += v[0]
		sums[p[1]] += v[1]
		sums[p[2]] += v[2]
		sums[p[3]] += v[3]
	}
	for i, place := range places {
		sums[place] += values[i]
	}
}

// sumAndCount takes whole blocks, and counts the values above zero.
func sumAndCount(values []float64) (sum float64, count int) {
	for i := 0; i < len(values); i += 4 {
		v := (*[4]float64)(values[i : i+4])
		sum += (v[0] + v[1]) + (v[2] + v[3])
		count += int(isNegative(0-v[0]) + isNegative(0-v[1]) + isNegative(0-v[2]) + isNegative(0-v[3]))
	}
	return sum, count
}

// runningSums writes zero, and then the sum up to each value.
func runningSums(dst, values []float64) {
	sum, i := 0.0, 0
	for dst[0] = 0; i+4 <= len(values); i += 4 {
		v, out := (*[4]float64)(values[i:i+4]), (*[4]float64)(dst[i+1:i+5])
		two := v[0] + v[1]
		out[0], out[1], out[2] = sum+v[0], sum+two, sum+(two+v[2])
		sum += two + v[2] + v[3]
		out[3] = sum
	}
	for ; i < len(values); i++ {
		sum += values[i]
		dst[i+1] = sum
	}
}

// measurePull sets the pull at the anchor: the sum of weight (tau - 1[below]) q, which is minus the gradient.
func (s *Solver) measurePull() {
	p, a, scores := s.problem, &s.anchor, s.spare
	if first := a.outcome.First; first == nil {
		for i := 0; i < len(scores); i += 4 {
			out, w, score := (*[4]float64)(scores[i:i+4]), (*[4]float64)(s.weights[i:i+4]), (*[4]float64)(a.score[i:i+4])
			out[0], out[1], out[2], out[3] = w[0]*score[0], w[1]*score[1], w[2]*score[2], w[3]*score[3]
		}
	} else {
		for cell, below := range a.below {
			sums := s.cumulative[cell:]
			scores[cell] = a.tau*(sums[first[cell+1]]-sums[a.above[cell]]) + (a.tau-1)*sums[below]
		}
		clear(scores[p.cells():])
	}
	clear(s.pull)
	accumulate(s.pull, p.Q, p.Terms, scores)
}
