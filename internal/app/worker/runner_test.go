package worker

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"tauscope/internal/app/wire"
	"tauscope/internal/job"
)

// nap is a task whose draws take time on synctest's clock, and no processor.
type nap struct {
	Each    time.Duration
	PanicAt int
}

func init() { job.Register(&nap{}) }

func (*nap) Width() int { return 2 }

func (n *nap) NewDrawer() job.Drawer {
	return func(i int, record []float64) job.Failure {
		if i > 0 && i == n.PanicAt {
			panic("a fault")
		}
		time.Sleep(n.Each)
		record[0], record[1] = float64(i), 1/float64(i+3)
		return job.Failure(i % 3)
	}
}

const leadID = 1

// A switchboard joins a lead and its helpers, and records who said what.
type switchboard struct {
	mailboxes map[int]*wire.Mailbox
	mutex     sync.Mutex
	sent      []wire.Message
	// deaf is a helper whose messages get lost.
	deaf int
}

type line struct {
	*switchboard
	id int
}

const hangUp wire.Kind = "hang up"

func (l line) Memory() int { return 1 }

func (l line) Send(to int, m wire.Message) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	m.From = l.id
	l.sent = append(l.sent, m)
	if to != l.deaf && to != wire.Page {
		l.mailboxes[to].Put(m)
	}
}

func (l line) Receive(patience time.Duration) []wire.Message {
	l.mailboxes[l.id].Wait(patience)
	messages := l.mailboxes[l.id].Take()
	if slices.ContainsFunc(messages, func(m wire.Message) bool { return m.Kind == hangUp }) {
		runtime.Goexit()
	}
	return messages
}

func (s *switchboard) count(kind wire.Kind) (count int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, m := range s.sent {
		if m.Kind == kind {
			count++
		}
	}
	return count
}

// after has the page say something to the lead.
func (s *switchboard) after(delay time.Duration, m wire.Message) {
	time.AfterFunc(delay, func() { s.mailboxes[leadID].Put(m) })
}

func withWorkers(t *testing.T, workers int, test func(*testing.T, *runner, *switchboard)) {
	synctest.Test(t, func(t *testing.T) {
		board := &switchboard{mailboxes: map[int]*wire.Mailbox{}}
		for id := leadID; id <= workers; id++ {
			board.mailboxes[id] = wire.NewMailbox()
		}
		r := &runner{lead: &lead{network: line{board, leadID}}, call: 1, budget: wire.Budget{Workers: workers, Bytes: 8 << 30}}
		for id := leadID + 1; id <= workers; id++ {
			r.helpers = append(r.helpers, id)
			go Help(line{board, id})
			defer board.mailboxes[id].Put(wire.Message{Kind: hangUp})
		}
		t.Cleanup(func() { time.Sleep(time.Minute) }) // helpers end their ranges
		test(t, r, board)
	})
}

// runNaps runs a round, checks every record, and returns the time that it took.
func runNaps(t *testing.T, r *runner, draws int, each time.Duration, partial func(*job.Records)) time.Duration {
	t.Helper()
	started := time.Now()
	records, err := r.Run(t.Context(), job.Round{Name: "naps", Task: &nap{Each: each}, Draws: draws}, partial)
	if err != nil || records.Len() != draws {
		t.Fatal(records, err)
	}
	checkNaps(t, records)
	return time.Since(started)
}

func checkNaps(t *testing.T, records *job.Records) {
	t.Helper()
	for i := range records.Len() {
		if !slices.Equal(records.At(i), []float64{float64(i), 1 / float64(i+3)}) || records.Failures[i] != job.Failure(i%3) {
			t.Fatalf("draw %d is %v, %v", i, records.At(i), records.Failures[i])
		}
	}
}

func TestLongRoundsAreSharedWithoutGaps(t *testing.T) {
	for _, workers := range []int{1, 2, 7} {
		withWorkers(t, workers, func(t *testing.T, r *runner, _ *switchboard) {
			for range 2 {
				if took, ideal := runNaps(t, r, 1999, 5*time.Millisecond, nil), 10*time.Second/time.Duration(workers); took > ideal*11/10 {
					t.Errorf("%d workers took %v of the made-up clock, against %v at best", workers, took, ideal)
				}
			}
		})
	}
}

func TestShortRoundsStayWithTheLead(t *testing.T) {
	withWorkers(t, 4, func(t *testing.T, r *runner, board *switchboard) {
		for _, draws := range []int{0, 1, 2, 99} {
			runNaps(t, r, draws, time.Millisecond, nil)
		}
		if tasks := board.count(wire.Task); tasks > 0 {
			t.Errorf("%d tasks were shipped", tasks)
		}
	})
}

func TestProvisionalResultsComeEarlyAndSeldom(t *testing.T) {
	withWorkers(t, 2, func(t *testing.T, r *runner, board *switchboard) {
		var times []time.Duration
		started := time.Now()
		runNaps(t, r, 1999, 20*time.Millisecond, func(first *job.Records) {
			checkNaps(t, first)
			times = append(times, time.Since(started))
		})
		if len(times) < 8 || len(times) > 20 || times[0] > 700*time.Millisecond {
			t.Errorf("provisional results came at %v", times)
		}
		for _, m := range board.sent {
			if p := m.Progress; m.Kind == wire.Advanced && p.Done > 100 {
				if want := time.Duration(p.Total-p.Done) * 10 * time.Millisecond; (p.Left - want).Abs() > time.Millisecond {
					t.Fatalf("%+v, but %v is left", p, want)
				}
			}
		}
	})
}

func TestARoundOutlivesItsHelpers(t *testing.T) {
	withWorkers(t, 3, func(t *testing.T, r *runner, board *switchboard) {
		board.deaf = 3 // never answers, and nobody says that it is gone
		board.after(time.Second, wire.Message{Kind: wire.Leave, Peer: 2})
		runNaps(t, r, 999, 5*time.Millisecond, nil)
	})
}

func TestCancelEndsARoundWithinARange(t *testing.T) {
	withWorkers(t, 2, func(t *testing.T, r *runner, board *switchboard) {
		board.after(time.Second, wire.Message{Kind: wire.Cancel, Call: 1})
		started := time.Now()
		_, err := r.Run(t.Context(), job.Round{Task: &nap{Each: time.Millisecond}, Draws: 99_999}, nil)
		if late := time.Since(started) - time.Second; !errors.Is(err, context.Canceled) || late > rangeTime {
			t.Errorf("%v, %v after the Cancel", err, late)
		}
		drawn := board.count(wire.Drawn)
		time.Sleep(time.Second)
		if more := board.count(wire.Drawn) - drawn; more > 2 {
			t.Errorf("the helper went on for %d ranges", more)
		}
	})
}

func TestAPanicInAnyWorkerBecomesAnError(t *testing.T) {
	for _, at := range []int{1, 100, 300, 500, 700} {
		withWorkers(t, 3, func(t *testing.T, r *runner, _ *switchboard) {
			_, err := r.Run(t.Context(), job.Round{Task: &nap{Each: time.Millisecond, PanicAt: at}, Draws: 999}, nil)
			if err == nil || !strings.Contains(err.Error(), "a fault") {
				t.Errorf("draw %d: %v", at, err)
			}
		})
	}
}
