package job_test

import (
	"reflect"
	"runtime"
	"testing"

	"tauscope/internal/job"
)

// bulky has lists of numbers in each kind of place.
type bulky struct {
	Long, Short []float64
	Inner       *bulky
	Held        job.Task
	Nested      [][]float64
}

func init() { job.Register(&bulky{}) }

func (*bulky) Width() int            { return 0 }
func (*bulky) NewDrawer() job.Drawer { return nil }

func bulkyTask(length int) *bulky {
	list := func(step float64) []float64 {
		values := make([]float64, length)
		for i := range values {
			values[i] = step * float64(i)
		}
		return values
	}
	return &bulky{Long: list(0.1), Short: []float64{1, 2, 3}, Inner: &bulky{Long: list(-3)}, Held: &bulky{Short: list(1e-300)}, Nested: [][]float64{{4}}}
}

func TestLongListsTravelIntactAndCheaply(t *testing.T) {
	task := bulkyTask(100_000)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	packed, err := job.Encode(task)
	if err != nil {
		t.Fatal(err)
	}
	got, err := job.Decode(packed)
	runtime.ReadMemStats(&after)
	if want := bulkyTask(100_000); err != nil || !reflect.DeepEqual(got, job.Task(want)) || !reflect.DeepEqual(task, want) {
		t.Errorf("the task, or its copy, has changed (error %v)", err)
	}
	if allocated := int(after.TotalAlloc - before.TotalAlloc); allocated > 3*len(packed) {
		t.Errorf("a task of %d bytes took %d to pack and unpack", len(packed), allocated)
	}
	if _, err := job.Decode(packed[:len(packed)-1]); err == nil {
		t.Error("a task cut short was unpacked")
	}
}
