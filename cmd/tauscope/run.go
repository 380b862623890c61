package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"time"

	"tauscope/core/analysis"
	"tauscope/core/run"
	"tauscope/internal/app/terminal"
	"tauscope/internal/expr"
)

// mostWorkers keeps a mistyped --workers from allocating scratch space without end.
const mostWorkers = 1024

func (c console) run(ctx context.Context, args []string) error {
	flags := flag.NewFlagSet("run", flag.ContinueOnError)
	source := addDataFlags(flags)
	asJSON := flags.Bool("json", false, "print the Result as JSON; for a workbook of several analyses, a list of them")
	workers := flags.Int("workers", 0, "the `number` of cores to use (default all); it changes no result")
	figures := flags.String("figures", "", "write each figure as SVG into this `folder`")
	operands, err := c.parse(flags, args)
	if err != nil {
		return err
	}
	if *workers < 0 || *workers > mostWorkers {
		return usagef("--workers %d is not between 1 and %d", *workers, mostWorkers)
	}
	book, err := c.open(operands, source)
	if err != nil {
		return err
	}
	if err := book.checkData(); err != nil {
		return err
	}
	results := make([]*analysis.Result, len(book.Analyses))
	for i, a := range book.Analyses {
		if results[i], err = c.compute(ctx, book, a, *workers); err != nil {
			return book.blame(i, err)
		}
	}
	if *figures != "" {
		if err := writeFigures(*figures, results); err != nil {
			return err
		}
	}
	return c.print(results, *asJSON)
}

func (c console) compute(ctx context.Context, book *workbook, a analysis.Analysis, workers int) (*analysis.Result, error) {
	options := run.Options{Workers: workers}
	if c.interactive {
		const clearLine = "\r\x1b[K"
		defer fmt.Fprint(c.err, clearLine)
		shown := time.Now()
		options.Progress = func(round string, done, total int) {
			if time.Since(shown) > 100*time.Millisecond {
				fmt.Fprintf(c.err, "%s%s: %d of %d", clearLine, round, done, total)
				shown = time.Now()
			}
		}
	}
	result, err := run.Run(ctx, a, book.table, options)
	if err == nil && book.warning != "" && needsData(a) {
		result.Warnings = slices.Insert(result.Warnings, 0, book.warning)
	}
	// A column that is not found may be on another sheet, or in a line that was left out.
	if spot, ok := errors.AsType[*expr.Error](err); ok && strings.HasPrefix(spot.Message, "there is no column") && book.table != nil {
		for _, warning := range book.table.Warnings {
			err = fmt.Errorf("%w\n%s", err, warning)
		}
	}
	return result, err
}

func (c console) print(results []*analysis.Result, asJSON bool) error {
	if asJSON {
		encoder := json.NewEncoder(c.out)
		encoder.SetEscapeHTML(false)
		if len(results) == 1 {
			return encoder.Encode(results[0])
		}
		return encoder.Encode(results)
	}
	for _, result := range results {
		if _, err := fmt.Fprintln(c.out, terminal.Result(result)); err != nil {
			return err
		}
	}
	return nil
}
