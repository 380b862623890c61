package worker

import (
	"cmp"
	"math"
	"slices"
	"time"

	"tauscope/internal/app/wire"
)

const (
	// rangeTime is how long a range should take: a worker hears nothing meanwhile.
	rangeTime = 100 * time.Millisecond
	// shortestRangeTime bounds how small ranges get near the end of a round, where they shrink so that all finish together.
	shortestRangeTime = 10 * time.Millisecond
	// queueTime is the work that a helper has in hand, to last while the lead computes a range or combines draws.
	queueTime = 500 * time.Millisecond
	// longestQueue bounds the ranges in a helper's hands.
	longestQueue = 8
	// growth bounds a range by the last one that was timed, since clocks are coarse and draws uneven.
	growth = 8
)

// self is the lead's lane. No helper has that address.
const self = wire.Page

// A schedule decides who computes which draws of a round. It sends nothing and reads no clock.
type schedule struct {
	draws, done int
	// open holds the draws that are nobody's, in order.
	open  []wire.Span
	lanes map[int]*lane
}

// A lane is one worker's part.
type lane struct {
	// pace is the seconds that a draw takes there, as last seen in a range of timed draws.
	pace  float64
	timed int
	// queue holds the ranges that it has been given and has not finished.
	queue []wire.Span
}

func newSchedule(draws int) *schedule {
	s := &schedule{draws: draws, lanes: map[int]*lane{self: {pace: rangeTime.Seconds()}}}
	if draws > 0 {
		s.open = []wire.Span{{From: 0, To: draws}}
	}
	return s
}

// join adds a worker, presumed to be as fast as the lead.
func (s *schedule) join(id int) {
	s.lanes[id] = &lane{pace: s.lanes[self].pace, timed: s.lanes[self].timed}
}

// leave takes back a worker's ranges.
func (s *schedule) leave(id int) {
	s.open = append(s.open, s.lanes[id].queue...)
	slices.SortFunc(s.open, func(a, b wire.Span) int { return cmp.Compare(a.From, b.From) })
	delete(s.lanes, id)
}

// assign gives a worker its next range, unless it has enough in hand or none is left.
func (s *schedule) assign(id int) (wire.Span, bool) {
	if len(s.open) == 0 {
		return wire.Span{}, false
	}
	l, first := s.lanes[id], &s.open[0]
	left := s.left().Seconds()
	seconds := min(max(left/4, shortestRangeTime.Seconds()), rangeTime.Seconds())
	size := max(1, int(math.Min(seconds/l.pace, float64(min(growth*l.timed, first.Len())))))
	if len(l.queue) > 0 {
		inHand := float64(l.queued()) * l.pace
		enough := len(l.queue) == longestQueue || len(l.queue) > 1 && inHand >= queueTime.Seconds()
		// Past its share, the others would wait for it at the end.
		if enough || inHand+float64(size)*l.pace > left {
			return wire.Span{}, false
		}
	}
	span := wire.Span{From: first.From, To: first.From + size}
	if first.From = span.To; first.Len() == 0 {
		s.open = s.open[1:]
	}
	l.queue = append(l.queue, span)
	return span, true
}

// finish notes that a worker has computed its oldest range. It reports false for one that was taken back.
func (s *schedule) finish(id int, span wire.Span, took time.Duration) bool {
	l := s.lanes[id]
	if l == nil || len(l.queue) == 0 || l.queue[0] != span {
		return false
	}
	pace := max(took, time.Microsecond).Seconds() / float64(span.Len())
	if 2*span.Len() <= 3*l.timed {
		pace = (pace + l.pace) / 2 // a much longer range is better evidence alone
	}
	l.pace, l.timed, l.queue = pace, span.Len(), l.queue[1:]
	s.done += span.Len()
	return true
}

func (l *lane) queued() (draws int) {
	for _, span := range l.queue {
		draws += span.Len()
	}
	return draws
}

// left is the time that the unfinished draws should take.
func (s *schedule) left() time.Duration {
	perSecond := 0.0
	for _, l := range s.lanes {
		perSecond += 1 / l.pace
	}
	return time.Duration(float64(s.draws-s.done) / perSecond * float64(time.Second))
}

// longestWait is the time that the busiest worker should need for the ranges in its hands.
func (s *schedule) longestWait() time.Duration {
	seconds := 0.0
	for _, l := range s.lanes {
		seconds = max(seconds, float64(l.queued())*l.pace)
	}
	return time.Duration(seconds * float64(time.Second))
}

// leading is the number of draws, from the first on, that are finished without a gap.
func (s *schedule) leading() int {
	gap := s.draws
	if len(s.open) > 0 {
		gap = s.open[0].From
	}
	for _, l := range s.lanes {
		for _, span := range l.queue {
			gap = min(gap, span.From)
		}
	}
	return gap
}
