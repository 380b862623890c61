package job

import (
	"context"
	"runtime"
	"sync"
)

// rangesPerWorker cuts a round finely enough for even loads, a smooth progress line and a prompt cancel.
const rangesPerWorker = 200

// Goroutines runs rounds in this process.
type Goroutines struct {
	// Workers is the number of goroutines; zero means one per processor.
	Workers int
	// Progress, if set, is called after each range of draws, never concurrently.
	Progress func(round string, done, total int)
}

// Run implements Runner. It reports no partial records.
func (g Goroutines) Run(ctx context.Context, round Round, _ func(*Records)) (*Records, error) {
	workers := g.Workers
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	workers = max(1, min(workers, round.Draws))
	shared := &sharedRound{
		Round:    round,
		records:  NewRecords(round.Draws, round.Task.Width()),
		step:     max(1, round.Draws/(workers*rangesPerWorker)),
		progress: g.Progress,
	}
	var others sync.WaitGroup
	for range workers - 1 {
		others.Go(func() { shared.fail(shared.work(ctx)) })
	}
	shared.fail(shared.work(ctx))
	others.Wait()
	if shared.err != nil {
		return nil, shared.err
	}
	return shared.records, nil
}

// sharedRound hands out the ranges of one round.
type sharedRound struct {
	Round
	records  *Records
	step     int
	progress func(round string, done, total int)

	mutex      sync.Mutex
	next, done int
	err        error
}

func (s *sharedRound) work(ctx context.Context) (err error) {
	defer Recover(&err)
	draw := s.Task.NewDrawer()
	for from, to := s.take(0); from < to; from, to = s.take(to - from) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := s.records.Range(from, to).Fill(draw, from); err != nil {
			return err
		}
	}
	return nil
}

// take records that finished draws are done and returns the next range, which is empty at the end or after a failure.
func (s *sharedRound) take(finished int) (from, to int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.done += finished
	if s.progress != nil && finished > 0 {
		s.progress(s.Name, s.done, s.Draws)
	}
	if s.err != nil {
		return 0, 0
	}
	from, s.next = s.next, min(s.next+s.step, s.Draws)
	return from, s.next
}

func (s *sharedRound) fail(err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.err == nil {
		s.err = err
	}
}
