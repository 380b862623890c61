package main

import (
	"cmp"
	"fmt"
	"strings"
	"text/tabwriter"

	"tauscope/core/analysis"
)

const usage = `Usage:
  tauscope run ANALYSIS [--data FILE] [--json] [--workers N] [--figures DIR]
  tauscope link ANALYSIS [--data FILE] [--embed] [--base URL]
  tauscope serve [--addr 127.0.0.1:8080] [--site DIR]
  tauscope help [METHOD]

ANALYSIS is a JSON file, - for standard input, or a share link. For example:
  echo '{"method": "quantreg", "formula": "foodexp ~ income"}' | tauscope run - --data engel.csv
`

func (c console) help(args []string) error {
	page := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0)
	if len(args) == 0 {
		fmt.Fprintf(page, "%s\nMethods (tauscope help METHOD lists a method's options):\n", usage)
		for _, method := range analysis.Methods() {
			fmt.Fprintf(page, "  %s\t%s\n", method.ID, method.Title)
		}
		return page.Flush()
	}
	method, err := analysis.FindMethod(args[0])
	if err != nil {
		return err
	}
	fmt.Fprintf(page, "%s: %s\n%s\n\n", method.ID, method.Title, method.Help)
	if !method.Formula.None {
		fmt.Fprintf(page, "Formula: %s\n\n", method.Formula.Example)
	}
	for _, option := range method.Options {
		fmt.Fprintf(page, "%s (%s)\n    %s\n", option.Name, strings.Join(optionFacts(option), "; "), option.Help)
		for _, choice := range option.Choices {
			fmt.Fprintf(page, "      %s\t%s\n", choice.Value, choice.Title)
		}
	}
	fmt.Fprintf(page, "\nSources:\n  %s\n", strings.Join(method.Citations, "\n  "))
	return page.Flush()
}

func optionFacts(option analysis.Option) []string {
	facts := []string{string(option.Kind)}
	if option.Range != nil {
		facts = append(facts, option.Range.String())
	}
	if option.Required {
		facts = append(facts, "required")
	} else if fallback := cmp.Or(string(option.Default), option.Unset); fallback != "" {
		facts = append(facts, "default: "+fallback)
	}
	if option.When != nil {
		facts = append(facts, "with "+option.When.Option+" "+strings.Join(option.When.Values, " or "))
	}
	return facts
}
