package main

import (
	"fmt"
	"os"

	"tauscope/internal/display"
)

// A column is one figure of a job. Each measurement is made once, when a column first needs it.
type column struct {
	title string
	cell  func(*measurements) string
}

const megabyte = 1 << 20

func seconds(s float64) string { return display.Significant(s, 3) + " s" }

func times(ratio float64) string { return fmt.Sprintf("%.1f×", ratio) }

var (
	inR = column{"R's fastest", func(m *measurements) string { return seconds(m.r().seconds) + " (" + m.r().method + ")" }}

	natively     = column{"Native", func(m *measurements) string { return seconds(m.native()) }}
	nativeOverR  = column{"Native against R", func(m *measurements) string { return times(m.r().seconds / m.native()) }}
	oneWorker    = column{"Chromium, one worker", func(m *measurements) string { return seconds(m.browser(1).seconds) }}
	twoWorkers   = column{"Chromium, two workers", func(m *measurements) string { return seconds(m.browser(2).seconds) }}
	twoOverOne   = column{"Two against one", func(m *measurements) string { return times(m.browser(1).seconds / m.browser(2).seconds) }}
	firstBands   = column{"First bands", func(m *measurements) string { return seconds(m.browser(2).firstBands) }}
	readingTime  = column{"Reading", func(m *measurements) string { return seconds(m.browser(1).reading) }}
	fileSize     = column{"File", func(m *measurements) string { return fmt.Sprintf("%.0f MB", m.megabytes()) }}
	readingSpeed = column{"Speed", func(m *measurements) string { return fmt.Sprintf("%.0f MB/s", m.megabytes()/m.browser(1).reading) }}
	target       = column{"Target", func(m *measurements) string { return m.job.target }}
)

func firstRun(workers int) column {
	return column{"Its first run", func(m *measurements) string { return seconds(m.browser(workers).first) }}
}

func browserOverR(workers int) column {
	return column{"Chromium against R", func(m *measurements) string { return times(m.r().seconds / m.browser(workers).seconds) }}
}

func memory(workers int) column {
	return column{"Largest worker", func(m *measurements) string { return fmt.Sprintf("%.0f MB", m.browser(workers).peakBytes/megabyte) }}
}

func (m *measurements) megabytes() float64 {
	info, err := os.Stat(m.path)
	m.bench.must(err)
	return float64(info.Size()) / megabyte
}
