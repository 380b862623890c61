package job_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"tauscope/internal/job"
)

// squares records i squared. Every Singular-th draw fails, and draws Undefined and Panics misbehave.
type squares struct{ Singular, Undefined, Panics int }

func init() { job.Register(&squares{}) }

func (*squares) Width() int { return 1 }

func (s *squares) NewDrawer() job.Drawer {
	return func(i int, record []float64) job.Failure {
		record[0] = float64(i * i)
		switch {
		case s.Singular > 0 && i%s.Singular == 0:
			return job.Singular
		case i > 0 && i == s.Undefined:
			record[0] = math.NaN()
		case i > 0 && i == s.Panics:
			record[i] = 0
		}
		return job.OK
	}
}

func runWith(t *testing.T, workers int, task job.Task, draws int) (*job.Records, error) {
	return job.Run(job.WithRunner(t.Context(), job.Goroutines{Workers: workers}), job.Round{Task: task, Draws: draws})
}

func TestEveryDrawLandsInItsPlaceWhateverTheWorkers(t *testing.T) {
	packed, err := job.Encode(&squares{})
	if err != nil {
		t.Fatal(err)
	}
	task, err := job.Decode(packed)
	if err != nil {
		t.Fatal(err)
	}
	for _, draws := range []int{0, 1, 1003} {
		want := make([]float64, draws)
		for i := range want {
			want[i] = float64(i * i)
		}
		for _, workers := range []int{1, 2, 7} {
			if records, err := runWith(t, workers, task, draws); err != nil || !slices.Equal(records.Column(0), want) {
				t.Errorf("%d draws on %d workers: wrong records, or %v", draws, workers, err)
			}
		}
	}
}

func TestFailedDrawsAreCountedAndLeftOut(t *testing.T) {
	records, _ := runWith(t, 2, &squares{Singular: 10, Undefined: 7}, 100)
	warnings, err := records.Check("try more rows")
	want := "10 of 100 draws had a singular design and 1 of 100 draws had an undefined statistic and were left out."
	if err != nil || !slices.Equal(warnings, []string{want}) || len(records.Kept()) != 89 {
		t.Errorf("got %q, %v and %d records", warnings, err, len(records.Kept()))
	}
	records, _ = runWith(t, 2, &squares{Singular: 1}, 100)
	if _, err := records.Check("try more rows"); err == nil || !strings.HasSuffix(err.Error(), "try more rows") {
		t.Errorf("with every draw failed, got %v", err)
	}
}

func TestAPanicBecomesAnError(t *testing.T) {
	if _, err := runWith(t, 3, &squares{Panics: 50}, 100); err == nil || !strings.Contains(err.Error(), "internal error") {
		t.Errorf("got %v", err)
	}
}

func TestCancelStopsTheRound(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	last := 0
	runner := job.Goroutines{Workers: 1, Progress: func(_ string, done, _ int) { last = done; cancel() }}
	if _, err := runner.Run(ctx, job.Round{Task: &squares{}, Draws: 10_000}, nil); !errors.Is(err, context.Canceled) || last > 100 {
		t.Errorf("got %v after %d draws", err, last)
	}
}

type halfwayRunner struct{}

func (halfwayRunner) Run(ctx context.Context, round job.Round, partial func(*job.Records)) (*job.Records, error) {
	records, err := job.Goroutines{}.Run(ctx, round, nil)
	partial(records.Range(0, 2))
	partial(records.Range(0, 50))
	return records, err
}

func TestAWatcherSeesProvisionalResultsOfEnoughDraws(t *testing.T) {
	var seen []int
	ctx := job.Watch(job.WithRunner(t.Context(), halfwayRunner{}), func(count, done, total int) { seen = append(seen, count, done, total) })
	count, err := job.Reduce(ctx, job.Round{Task: &squares{}, Draws: 100}, func(r *job.Records) (int, error) { return r.Len(), nil })
	if err != nil || count != 100 || !slices.Equal(seen, []int{50, 50, 100}) {
		t.Errorf("got %d, %v; the watcher saw %v", count, err, seen)
	}
}
