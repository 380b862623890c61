package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"tauscope/core/analysis"
	"tauscope/core/run"
	"tauscope/core/table"
	"tauscope/internal/app/dataset"
	"tauscope/internal/browsertest"
	"tauscope/internal/testkit"
)

const (
	// longRun is the time in seconds past which a job is run only once: noise then matters little.
	longRun = 10.0
	// settling lets the page finish starting, or drawing its last result, before a run is timed.
	settling = time.Second
)

// measurements holds what has been measured of one job.
type measurements struct {
	bench *bench
	job   job
	path  string

	inR           peerTime
	nativeSeconds float64
	byWorkers     [3]browserTime
}

type peerTime struct {
	method  string
	seconds float64
}

type browserTime struct {
	// seconds is the best run; first is the run that a fresh page makes, on code not yet optimised.
	seconds, first                 float64
	firstBands, reading, peakBytes float64
}

// analysis is the job with the given seed. Each repeat has its own, so that no cache answers it.
func (m *measurements) analysis(seed int) analysis.Analysis {
	a := analysis.Analysis{Version: analysis.Version, Method: m.job.method, Formula: m.job.formula, Seed: new(uint64(seed))}
	m.bench.must(json.Unmarshal([]byte(m.job.options), &a.Options))
	return a
}

func (m *measurements) file() []byte {
	file, err := os.ReadFile(m.path)
	m.bench.must(err)
	return file
}

// fastest times a run with the seeds 1, 2, ..., and keeps the best, as the R scripts do: other work only ever adds time.
func fastest(once func(seed int) float64) float64 {
	runs := []float64{once(1)}
	for len(runs) < *repeats && runs[0] < longRun {
		runs = append(runs, once(len(runs)+1))
	}
	return slices.Min(runs)
}

// native is the time from the table to the Result, on one core.
func (m *measurements) native() float64 {
	if m.nativeSeconds > 0 {
		return m.nativeSeconds
	}
	data, err := table.Read(m.file(), table.Options{})
	m.bench.must(err)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	m.nativeSeconds = fastest(func(seed int) float64 {
		runtime.GC()
		start := time.Now()
		_, err := run.Run(context.Background(), m.analysis(seed), data, run.Options{Workers: 1})
		m.bench.must(err)
		return time.Since(start).Seconds()
	})
	return m.nativeSeconds
}

// browser is the time in the real page, from asking the workers to having the Result, in a fresh profile.
func (m *measurements) browser(workers int) browserTime {
	measured := &m.byWorkers[workers]
	if measured.seconds > 0 {
		return *measured
	}
	m.bench.must(browsertest.Do(func(t browsertest.T) {
		page := browsertest.NewPage(t, m.bench.site)
		page.Timeout = time.Hour
		page.WithoutWebGL() // with no graphics card it is emulated, on the cores that are being timed
		page.Open(fmt.Sprint("?workers=", workers))
		data := &analysis.Data{Name: filepath.Base(m.path), SHA256: dataset.Hash(m.file())}
		measured.seconds = fastest(func(seed int) float64 {
			link := browsertest.Link(t, analysis.Document{Data: data, Analyses: []analysis.Analysis{m.analysis(seed)}})
			time.Sleep(settling)
			page.Script("location.hash = " + browsertest.Quote(link))
			if seed == 1 {
				page.WaitText(data.Name)
				time.Sleep(settling)
				page.Upload(m.path)
			}
			awaitRun(page, seed)
			stats := page.Stats()
			if seed == 1 {
				measured.first, measured.firstBands, measured.reading = stats.RunSeconds, stats.FirstBandsSeconds, stats.ReadSeconds
				for _, worker := range stats.Workers {
					measured.peakBytes = max(measured.peakBytes, float64(worker.PeakBytes))
				}
			}
			return stats.RunSeconds
		})
	}))
	return *measured
}

// awaitRun waits for the page's given run to end, and agrees to a long job if the page asks.
func awaitRun(page *browsertest.Page, runs int) {
	ended := fmt.Sprintf(`JSON.parse(tauscope.stats ?? "{}").Runs >= %d`, runs)
	page.Wait(ended + ` || document.querySelector("#result[data-state=error], #run-long-job")`)
	if page.Has("#run-long-job") {
		page.Click("#run-long-job")
		page.Wait(ended + ` || document.querySelector("#result[data-state=error]")`)
	}
	page.WaitDone()
}

// r runs the job's script, which prints "method seconds" for each of R's ways to do it, and returns the fastest.
func (m *measurements) r() peerTime {
	if m.inR.seconds > 0 {
		return m.inR
	}
	root, err := testkit.Root()
	m.bench.must(err)
	script := filepath.Join(root, "internal", "tools", "bench", "r", m.job.peer[0])
	command := exec.Command("Rscript", slices.Concat([]string{script, m.path}, m.job.peer[1:])...)
	command.Env, command.Stderr = append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1"), os.Stderr
	output, err := command.Output()
	m.bench.must(err)
	m.inR.seconds = math.Inf(1)
	for line := range strings.Lines(string(output)) {
		if fields := strings.Fields(line); len(fields) >= 2 {
			if s, err := strconv.ParseFloat(fields[1], 64); err == nil && s < m.inR.seconds {
				m.inR = peerTime{method: fields[0], seconds: s}
			}
		}
	}
	if m.inR.method == "" {
		m.bench.t.Fatalf("%s timed nothing:\n%s", script, output)
	}
	return m.inR
}
