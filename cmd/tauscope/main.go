// Command tauscope runs analyses, makes share links and serves the page. See docs/command-line.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"

	"tauscope/core/analysis"
	"tauscope/internal/app/terminal"
	"tauscope/internal/job"
	"tauscope/internal/nearest"
)

// The exit codes.
const (
	exitRefused     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// console is the program's three streams.
type console struct {
	in       io.Reader
	out, err io.Writer
	// interactive reports whether err is a terminal.
	interactive bool
}

// A usageError is a command line that makes no sense, as opposed to an analysis or file that is refused.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	context.AfterFunc(ctx, stop) // a second interrupt then ends a step that does not look at the context
	info, err := os.Stderr.Stat()
	c := console{in: os.Stdin, out: os.Stdout, err: os.Stderr, interactive: err == nil && info.Mode()&os.ModeCharDevice != 0}
	os.Exit(c.main(ctx, os.Args[1:]))
}

func (c console) main(ctx context.Context, args []string) int {
	err := c.dispatch(ctx, args)
	switch {
	case err == nil, errors.Is(err, flag.ErrHelp):
		return 0
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	}
	lines := strings.Split(err.Error(), "\n")
	for i, line := range lines {
		lines[i] = terminal.Printable(line)
	}
	fmt.Fprintln(c.err, "tauscope:", strings.Join(lines, "\n"))
	if errors.As(err, &usageError{}) {
		return exitUsage
	}
	return exitRefused
}

func (c console) dispatch(ctx context.Context, args []string) (err error) {
	defer job.Recover(&err)
	if len(args) == 0 {
		return usagef("a command is needed\n\n%s", usage)
	}
	switch command, rest := args[0], args[1:]; command {
	case "run":
		return c.run(ctx, rest)
	case "link":
		return c.link(ctx, rest)
	case "serve":
		return c.serve(ctx, rest)
	case "help", "-h", "-help", "--help":
		if len(rest) > 0 && slices.Contains([]string{"run", "link", "serve"}, rest[0]) {
			return c.dispatch(ctx, []string{rest[0], "--help"})
		}
		return c.help(rest)
	case "version", "-version", "--version":
		_, err := fmt.Fprintln(c.out, "tauscope", analysis.Engine)
		return err
	default:
		return usagef("there is no command %q; did you mean %q? See: tauscope help", command, nearest.Name(command, []string{"run", "link", "serve", "help", "version"}))
	}
}

// parse reads flags before and after the operands, and returns the operands.
func (c console) parse(flags *flag.FlagSet, args []string) (operands []string, err error) {
	flags.SetOutput(io.Discard)
	for {
		if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
			fmt.Fprintf(c.out, "%s\nFlags of %s:\n", usage, flags.Name())
			flags.SetOutput(c.out)
			flags.PrintDefaults()
			return nil, err
		} else if err != nil {
			return nil, usagef("%v; see: tauscope %s --help", err, flags.Name())
		}
		if flags.NArg() == 0 {
			return operands, nil
		}
		operands, args = append(operands, flags.Arg(0)), flags.Args()[1:]
	}
}
