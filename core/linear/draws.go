package linear

import (
	"math"

	"tauscope/core/resample"
	"tauscope/internal/job"
)

func init() {
	job.Register(&bootstrapTask{})
	job.Register(&pairsSampler{})
	job.Register(&clusterSampler{})
	job.Register(&rowSampler{})
}

// A sampler holds what one scheme's draws need.
type sampler interface {
	newRefitter() refitter
}

// A refitter is one worker's scratch space for a sampler.
type refitter interface {
	// draw makes the random choices of draw i, which all its nulls share.
	draw(i int) job.Failure
	// under fits the sample made from a null. Only that null's Columns are valid, and only until the next call.
	under(null int) (b []float64, roots [][]float64)
}

// A target is a coefficient or function with its estimate in the sample.
type target struct {
	Estimate, SE float64
	Zero         hypothesis
}

// targetWidth is a target's part of a record: its estimate, its t ratio about the sample's, and |t| under its null.
const targetWidth = 3

// undefined stands in a record for a value that does not exist, where NaN would fail the whole draw.
const undefined = math.MaxFloat64

// collapsedShare is a draw's standard error, as a share of the sample's, below which it is rounding.
const collapsedShare = 1e-7

// bootstrapTask's record holds each target's values and then, if there is a Joint hypothesis, its Wald / q.
type bootstrapTask struct {
	Sampler sampler
	K       int
	Targets []target
	Joint   *hypothesis
}

func (t *bootstrapTask) Width() int {
	if t.Joint != nil {
		return targetWidth*len(t.Targets) + 1
	}
	return targetWidth * len(t.Targets)
}

func (t *bootstrapTask) NewDrawer() job.Drawer {
	refit, d := t.Sampler.newRefitter(), newDelta(t.K, t.K)
	return func(i int, record []float64) job.Failure {
		if failure := refit.draw(i); failure != job.OK {
			return failure
		}
		t.fill(record, refit, d)
		for j, x := range record {
			if x-x != 0 {
				record[j] = undefined
			}
		}
		return job.OK
	}
}

func (t *bootstrapTask) fill(record []float64, refit refitter, d *delta) {
	var b []float64
	var roots [][]float64
	fitted := -1
	under := func(null int) {
		if null != fitted {
			b, roots = refit.under(null)
			fitted = null
		}
	}
	for j := range t.Targets {
		under(0)
		cells := record[targetWidth*j:]
		cells[0], cells[1] = t.Targets[j].ratio(d, b, roots, t.Targets[j].Estimate)
		cells[2] = math.Abs(cells[1])
	}
	for j := range t.Targets {
		if zero := &t.Targets[j].Zero; zero.Null > 0 {
			under(zero.Null)
			_, ratio := t.Targets[j].ratio(d, b, roots, zero.Centre[0])
			record[targetWidth*j+2] = math.Abs(ratio)
		}
	}
	if t.Joint != nil {
		under(t.Joint.Null)
		record[len(record)-1] = d.wald(t.Joint.List, b, roots, t.Joint.Centre) / float64(len(t.Joint.List))
	}
}

func (t *target) ratio(d *delta, b []float64, roots [][]float64, centre float64) (value, ratio float64) {
	f := &t.Zero.List[0]
	value, se := d.estimate(f, b, roots)
	if f.Linear() && se <= collapsedShare*t.SE {
		return value, math.NaN()
	}
	return value, (value - centre) / se
}

// multipliers makes the wild bootstrap's factors, one per unit: a row or a cluster.
type multipliers struct {
	Seed  uint64
	Law   resample.Law
	Units int
	// Enumerate reads the signs from the bits of the draw's number.
	Enumerate bool
}

func (m multipliers) fill(draw int, factors []float64) {
	if !m.Enumerate {
		resample.Multiplier{Seed: m.Seed, Law: m.Law}.Fill(draw, factors)
		return
	}
	for g := range factors {
		factors[g] = float64(1 - 2*(draw>>g&1))
	}
}
