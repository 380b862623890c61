package main

import (
	"context"
	"flag"
	"fmt"

	"tauscope/core/analysis"
	"tauscope/core/run"
	"tauscope/internal/app/dataset"
	"tauscope/internal/app/link"
	"tauscope/internal/app/terminal"
	"tauscope/internal/limit"
	"tauscope/internal/words"
)

func (c console) link(ctx context.Context, args []string) error {
	flags := flag.NewFlagSet("link", flag.ContinueOnError)
	source := addDataFlags(flags)
	embed := flags.Bool("embed", false, "put the data in the link, for anyone who has the link to read")
	base := flags.String("base", "http://"+defaultAddress+"/", "the `URL` of the page")
	operands, err := c.parse(flags, args)
	if err != nil {
		return err
	}
	book, err := c.open(operands, source)
	if err != nil {
		return err
	}
	if *embed {
		if err := book.checkData(); err != nil {
			return err
		}
		if book.file != nil {
			*book.Data = dataset.Embed(*book.Data, book.file)
		}
	}
	for i, a := range book.Analyses {
		if book.Analyses[i], err = c.settle(ctx, book, a); err != nil {
			return book.blame(i, err)
		}
	}
	url, err := link.URL(*base, book.Document)
	if err != nil {
		return err
	}
	if book.warning != "" {
		fmt.Fprintln(c.err, "Warning:", terminal.Printable(book.warning))
	}
	if len(url) > link.Long {
		fmt.Fprintf(c.err, "Warning: the link has %s characters; some mail and chat programs cut links past %s.\n", words.Count(len(url)), words.Count(link.Long))
	}
	_, err = fmt.Fprintln(c.out, url)
	return err
}

// settle fills in an analysis's defaults. Those chosen from the data are known only from running it, which is done
// unless it would take long.
func (c console) settle(ctx context.Context, book *workbook, a analysis.Analysis) (analysis.Analysis, error) {
	resolved, _, err := analysis.Resolve(a)
	if err != nil || book.table == nil || !needsData(a) {
		return resolved, err
	}
	cost, err := run.Estimate(a, book.table)
	if err != nil {
		return a, err
	}
	if cost.Seconds > limit.AskSeconds {
		fmt.Fprintln(c.err, "Note: this analysis is long, so it was not run; defaults that depend on the data will be chosen when the link is opened.")
		return resolved, nil
	}
	result, err := c.compute(ctx, book, a, 0)
	if err != nil {
		return a, err
	}
	return result.Analysis, nil
}
