// Command bench times the same jobs in R, natively and in Chromium. docs/performance.md explains the method.
//
//	make bench [ARGS="WORD ..."]
//
// With words, it runs only the jobs whose group or name contains one of them.
package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"tauscope/internal/browsertest"
)

var repeats = flag.Int("repeats", 5, "how often to run a job that takes under ten seconds; the best is reported")

func main() {
	flag.Parse()
	err := browsertest.Do(func(t browsertest.T) {
		b := &bench{t: t, folder: browsertest.TempDir(t), site: browsertest.Serve(t, browsertest.Built(t))}
		for _, g := range groups() {
			b.runGroup(g, flag.Args())
		}
	})
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// A bench holds what all jobs share.
type bench struct {
	t browsertest.T
	// folder holds the generated data files.
	folder string
	site   *browsertest.Site
}

func (b *bench) must(err error) {
	if err != nil {
		b.t.Fatalf("%v", err)
	}
}

// runGroup prints a Markdown table, a row as each job ends.
func (b *bench) runGroup(g group, words []string) {
	jobs := slices.DeleteFunc(g.jobs, func(j job) bool {
		named := func(word string) bool {
			return strings.Contains(strings.ToLower(g.title+" "+j.name), strings.ToLower(word))
		}
		return len(words) > 0 && !slices.ContainsFunc(words, named)
	})
	if len(jobs) == 0 {
		return
	}
	titles := []string{"Job"}
	for _, c := range g.columns {
		titles = append(titles, c.title)
	}
	fmt.Printf("\n%s\n\n| %s |\n%s|\n", g.title, strings.Join(titles, " | "), strings.Repeat("|---", len(titles)))
	for _, j := range jobs {
		m := &measurements{bench: b, job: j, path: j.data.path(b)}
		cells := []string{j.name}
		for _, c := range g.columns {
			cells = append(cells, c.cell(m))
		}
		fmt.Printf("| %s |\n", strings.Join(cells, " | "))
	}
}
