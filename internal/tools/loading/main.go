// Command loading times a first visit in Chromium: an empty cache, a slow line, and a host that compresses nothing.
//
//	go run ./internal/tools/loading [-megabits 20] [-visits 5]
//
// The visitor clicks the first example as soon as it is there.
package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"text/tabwriter"
	"time"

	"tauscope/internal/browsertest"
)

// watcher notes, in milliseconds since the navigation began, when each stage is first on the page.
const watcher = `window.stages = {};
new MutationObserver(() => {
	const example = document.querySelector('a[href^="#example/"]');
	if (!stages.Form && example && document.querySelector("input[type=file]")) {
		stages.Form = performance.now();
		setTimeout(() => example.click());
	}
	if (!stages.Plot && document.querySelector("#result .gallery svg")) stages.Plot = performance.now();
}).observe(document, {childList: true, subtree: true});`

// A visit holds the seconds until each stage, and the megabytes sent until the last.
type visit struct{ text, form, plot, megabytes float64 }

func main() {
	megabits := flag.Float64("megabits", 20, "the line's speed, in Mbit/s")
	latency := flag.Duration("latency", 20*time.Millisecond, "the delay of each request")
	count := flag.Int("visits", 5, "the number of visits")
	flag.Parse()
	visits := make([]visit, max(1, *count))
	for i := range visits {
		err := browsertest.Do(func(t browsertest.T) {
			visits[i] = measure(t, &line{bytesPerSecond: *megabits * 1e6 / 8, latency: *latency})
		})
		if err != nil {
			fmt.Fprintln(os.Stderr, "loading:", err)
			os.Exit(1)
		}
	}
	fmt.Printf("\nLoading at %g Mbit/s and %v a request, with an empty cache (%d visits)\n\n", *megabits, *latency, len(visits))
	report(visits)
}

func measure(t browsertest.T, slow *line) visit {
	site := browsertest.Serve(t, browsertest.Built(t))
	page := browsertest.NewPage(t, site)
	page.BeforeLoad(watcher)
	time.Sleep(2 * time.Second) // the browser's own start is no part of a visit
	site.Intercept(slow.carry)
	page.Visit("")
	page.Wait("stages.Plot")
	stages := browsertest.Eval[struct{ Origin, Text, Form, Plot float64 }](page,
		`({...stages, Origin: performance.timeOrigin, Text: performance.getEntriesByName("first-contentful-paint")[0].startTime})`)
	sent := slow.sentBy(time.UnixMilli(int64(stages.Origin + stages.Plot)))
	return visit{stages.Text / 1000, stages.Form / 1000, stages.Plot / 1000, float64(sent) / 1e6}
}

func report(visits []visit) {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', 0)
	defer table.Flush()
	fmt.Fprintln(table, "\tmedian\tbest\tworst\ttarget\t")
	for _, row := range []struct {
		name   string
		of     func(visit) float64
		target float64
	}{
		{"something to read, s", func(v visit) float64 { return v.text }, 0.5},
		{"a usable form, s", func(v visit) float64 { return v.form }, 3},
		{"the first example's plot, s", func(v visit) float64 { return v.plot }, 6},
		{"transferred by then, MB", func(v visit) float64 { return v.megabytes }, 8},
	} {
		var values []float64
		for _, v := range visits {
			values = append(values, row.of(v))
		}
		slices.Sort(values)
		median, verdict := values[len(values)/2], "met"
		if median > row.target {
			verdict = "MISSED"
		}
		fmt.Fprintf(table, "%s\t%.2f\t%.2f\t%.2f\t%g\t%s\n", row.name, median, values[0], values[len(values)-1], row.target, verdict)
	}
}
