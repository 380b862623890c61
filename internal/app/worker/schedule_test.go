package worker

import (
	"slices"
	"testing"
	"time"

	"tauscope/internal/app/wire"
)

// A model plays a schedule out on a made-up clock. As in the browser, the lead hears helpers only between its own ranges.
type model struct {
	*schedule
	perDraw []time.Duration // by worker; the lead is the first
	now     time.Duration
	// free is when each helper ends the ranges that it has been given; due holds those ranges.
	free    map[int]time.Duration
	due     []delivery
	counts  []int
	longest time.Duration
}

type delivery struct {
	worker int
	span   wire.Span
	at     time.Duration
}

func play(draws int, perDraw ...time.Duration) *model {
	m := &model{schedule: newSchedule(draws), perDraw: perDraw, free: map[int]time.Duration{}, counts: make([]int, draws)}
	for joined := false; m.done < draws; joined = true {
		if span, ok := m.assign(self); ok {
			m.now += m.cost(self, span)
			m.deliver(delivery{self, span, m.now})
		} else {
			m.now = max(m.now, slices.MinFunc(m.due, func(a, b delivery) int { return int(a.at - b.at) }).at)
		}
		m.due = slices.DeleteFunc(m.due, func(d delivery) bool { return d.at <= m.now && m.deliver(d) })
		for id := 1; id < len(perDraw) && !joined; id++ {
			m.join(id)
		}
		for m.deal() {
		}
	}
	return m
}

func (m *model) cost(worker int, span wire.Span) time.Duration {
	return time.Duration(span.Len()) * m.perDraw[worker]
}

func (m *model) deliver(d delivery) bool {
	for i := d.span.From; i < d.span.To; i++ {
		m.counts[i]++
	}
	m.longest = max(m.longest, m.cost(d.worker, d.span))
	return m.finish(d.worker, d.span, m.cost(d.worker, d.span))
}

func (m *model) deal() (dealt bool) {
	for id := 1; id < len(m.perDraw); id++ {
		if span, ok := m.assign(id); ok {
			m.free[id] = max(m.free[id], m.now) + m.cost(id, span)
			m.due, dealt = append(m.due, delivery{id, span, m.free[id]}), true
		}
	}
	return dealt
}

func TestScheduleKeepsEveryWorkerBusy(t *testing.T) {
	const ms = time.Millisecond
	for name, c := range map[string]struct {
		draws   int
		perDraw []time.Duration
	}{
		"alone":          {999, []time.Duration{3 * ms}},
		"two":            {999, []time.Duration{3 * ms, 3 * ms}},
		"eight":          {499, slices.Repeat([]time.Duration{40 * ms}, 8)},
		"tiny draws":     {999_999, slices.Repeat([]time.Duration{10 * time.Microsecond}, 4)},
		"huge draws":     {99, slices.Repeat([]time.Duration{2000 * ms}, 4)},
		"a slow helper":  {4999, []time.Duration{2 * ms, 2 * ms, 7 * ms}},
		"a slow leader":  {4999, []time.Duration{7 * ms, 2 * ms, 2 * ms}},
		"sixteen, short": {9999, slices.Repeat([]time.Duration{2 * ms}, 16)},
	} {
		t.Run(name, func(t *testing.T) {
			m := play(c.draws, c.perDraw...)
			if slices.Min(m.counts) != 1 || slices.Max(m.counts) != 1 {
				t.Fatal("a draw was missed or computed twice")
			}
			perSecond := 0.0
			for _, d := range c.perDraw {
				perSecond += 1 / d.Seconds()
			}
			if efficiency := float64(c.draws) / perSecond / m.now.Seconds(); efficiency < 0.9 {
				t.Errorf("the workers were busy for only %.0f%% of %v", 100*efficiency, m.now)
			}
			if limit := max(rangeTime*11/10, slices.Max(c.perDraw)); m.longest > limit {
				t.Errorf("a range took %v, past %v", m.longest, limit)
			}
		})
	}
}

func TestScheduleTakesBackTheRangesOfAWorkerThatLeft(t *testing.T) {
	s := newSchedule(100)
	first, _ := s.assign(self)
	s.finish(self, first, time.Millisecond)
	s.join(1)
	lost, _ := s.assign(1)
	later, _ := s.assign(self)
	s.finish(self, later, time.Millisecond)
	if s.leading() != lost.From {
		t.Errorf("%d leading draws, though %v is out", s.leading(), lost)
	}

	s.leave(1)
	if s.finish(1, lost, time.Millisecond) {
		t.Error("a range that was taken back still counted")
	}
	if again, _ := s.assign(self); again != lost {
		t.Errorf("the next range is %v, not the lost %v", again, lost)
	}
}

func TestHelpersFitTheMemoryBudget(t *testing.T) {
	const mb = 1 << 20
	for _, c := range []struct{ spare, task, heap, want int }{
		{2000 * mb, 1 * mb, 8 * mb, 40},
		{1300 * mb, 100 * mb, 400 * mb, 2},
		{500 * mb, 100 * mb, 400 * mb, 0},
		{-900 * mb, 1 * mb, 8 * mb, 0},
	} {
		if got := affordableHelpers(c.spare, c.task, c.heap); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
