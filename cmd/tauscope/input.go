package main

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf16"

	"tauscope/core/analysis"
	"tauscope/core/table"
	"tauscope/internal/app/dataset"
	"tauscope/internal/app/dataset/load"
	"tauscope/internal/app/link"
	"tauscope/internal/examples/data"
	"tauscope/internal/limit"
)

// dataFlags say which file to read, and how.
type dataFlags struct {
	path string
	read table.Options
}

func addDataFlags(flags *flag.FlagSet) *dataFlags {
	d := &dataFlags{}
	flags.StringVar(&d.path, "data", "", "the data `file`: text (CSV and the like, gzipped or not), .xlsx or .dta; - for standard input")
	flags.StringVar(&d.read.Separator, "separator", "", "the `mark` between cells: comma, semicolon, tab, bar, space, spaces (two or more) or one character")
	flags.StringVar(&d.read.Decimal, "decimal", "", "the decimal `mark`: point or comma")
	flags.StringVar(&d.read.Encoding, "encoding", "", "the `encoding`: utf-8, utf-16le, utf-16be, windows-1252, windows-1250, windows-1251 or macintosh")
	flags.IntVar(&d.read.HeaderRow, "header-row", 0, "the `line` with the columns' names, or -1 if there is none")
	flags.IntVar(&d.read.LastRow, "last-row", 0, "the last `line` of the table")
	flags.StringVar(&d.read.Sheet, "sheet", "", "the `name` of a workbook's sheet, or its number")
	flags.StringVar(&d.read.Dates, "dates", "", "the `order` of dates such as 01/02/2024: dmy or mdy")
	collect := func(into *[]string) func(string) error {
		return func(mark string) error { *into = append(*into, mark); return nil }
	}
	flags.Func("missing", "a further `mark` of a missing value, such as -99; may be repeated", collect(&d.read.Missing))
	flags.Func("not-missing", "a usual `mark` of a missing value that is a value here, such as NA; may be repeated", collect(&d.read.NotMissing))
	flags.Func("type", "a column's type, as `NAME=KIND` with number, text, logical or date; may be repeated", func(setting string) error {
		equals := strings.LastIndex(setting, "=")
		if equals < 1 {
			return errors.New("write NAME=KIND, such as zip=text")
		}
		d.read = d.read.With(table.Options{Types: map[string]table.Kind{setting[:equals]: table.Kind(setting[equals+1:])}})
		return nil
	})
	return d
}

// A workbook is a document with its data at hand.
type workbook struct {
	// Document's Data describes file as it was read. file and table are nil if there is no data.
	analysis.Document
	file  []byte
	table *table.Table
	// warning says that the file is not the one the document was made with, or is empty.
	warning string
}

// open reads the one operand, ANALYSIS, and its data.
func (c console) open(operands []string, flags *dataFlags) (*workbook, error) {
	if len(operands) != 1 {
		return nil, usagef("one ANALYSIS is needed (a JSON file, - for standard input, or a share link), not %d; see: tauscope help", len(operands))
	}
	if operands[0] == "-" && flags.path == "-" {
		return nil, usagef("the analysis and the data cannot both come from standard input")
	}
	document, err := c.readDocument(operands[0])
	if err != nil {
		return nil, err
	}
	if len(document.Analyses) == 0 {
		return nil, errors.New("the workbook holds no analysis")
	}
	book := &workbook{Document: document}
	// A mistyped option should not have to wait for a large file.
	for i, a := range book.Analyses {
		if _, _, err := analysis.Resolve(a); err != nil {
			return nil, book.blame(i, err)
		}
	}
	return book, c.loadData(book, flags)
}

func (c console) readDocument(source string) (analysis.Document, error) {
	if link.Is(source) || strings.Contains(source, "://") {
		return link.Decode(source)
	}
	text, err := c.readFile(source)
	if err != nil {
		return analysis.Document{}, err
	}
	// Windows PowerShell saves what it redirects as UTF-16.
	if wide, marked := bytes.CutPrefix(text, []byte("\xff\xfe")); marked {
		units := make([]uint16, len(wide)/2)
		for i := range units {
			units[i] = binary.LittleEndian.Uint16(wide[2*i:])
		}
		text = []byte(string(utf16.Decode(units)))
	}
	if start := strings.TrimLeft(string(text[:min(len(text), link.Long)]), "\uFEFF \t\r\n"); !strings.HasPrefix(start, "{") && link.Is(start) {
		return link.Decode(string(text))
	}
	return analysis.ParseDocument(text)
}

// readFile reads a file, or standard input for "-", up to the limit on bytes.
func (c console) readFile(path string) ([]byte, error) {
	tooLarge := fmt.Errorf("%s is larger than %d MB, which is the limit; keep only the columns or rows that you need", path, limit.FileBytes>>20)
	source := c.in
	if path != "-" {
		info, err := os.Stat(path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return nil, fmt.Errorf("there is no file %q", path)
		case err != nil:
			return nil, err
		case info.IsDir():
			return nil, fmt.Errorf("%q is a folder; name a file", path)
		case info.Size() > limit.FileBytes:
			return nil, tooLarge
		case info.Mode().IsRegular():
			return os.ReadFile(path)
		}
		pipe, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer pipe.Close()
		source = pipe
	}
	file, err := io.ReadAll(io.LimitReader(source, limit.FileBytes+1))
	if len(file) > limit.FileBytes {
		return nil, tooLarge
	}
	return file, err
}

func (c console) loadData(book *workbook, flags *dataFlags) (err error) {
	described := *cmp.Or(book.Data, &analysis.Data{})
	switch {
	case flags.path != "":
		book.file, err = c.readFile(flags.path)
	case described.Example != "":
		book.file, err = data.File(described.Example)
	case described.Inline != "":
		book.file, err = dataset.Embedded(described)
	default:
		return nil
	}
	if err != nil {
		return err
	}
	hash, readings := dataset.Hash(book.file), []table.Options{described.Read}
	if described.SHA256 != "" && !strings.EqualFold(described.SHA256, hash) {
		book.warning = fmt.Sprintf("This is not the same file as the one that the analysis was made with (%s): its hash differs, and so may the numbers.", cmp.Or(described.Name, "unnamed"))
		described = dataset.ForOtherFile(described)
		readings = []table.Options{described.Read, {}} // it may lack the first file's sheet or columns
	}
	if flags.path != "" {
		described.Name, described.Example, described.Inline, described.Base64 = filepath.Base(flags.path), "", "", false
	}
	for _, reading := range readings {
		described.Read = reading.With(flags.read)
		if book.table, err = load.Table(book.file, described); err == nil {
			break
		}
	}
	if err != nil {
		return fmt.Errorf("%s: %w", cmp.Or(described.Name, described.Example, "the data"), err)
	}
	described.SHA256, described.Read = hash, book.table.Read
	book.Data = &described
	return nil
}

// needsData reports whether an analysis, which must have been checked, runs on a file.
func needsData(a analysis.Analysis) bool {
	method, _ := analysis.FindMethod(a.Method)
	return !method.Formula.None
}

// checkData says which file to supply, if one is needed and absent. The command line fetches nothing.
func (w *workbook) checkData() error {
	switch {
	case w.table != nil || !slices.ContainsFunc(w.Analyses, needsData):
		return nil
	case w.Data != nil && w.Data.URL != "":
		return fmt.Errorf("the data is at %s; download it and give it with --data FILE", w.Data.URL)
	case w.Data != nil && w.Data.Name != "":
		return fmt.Errorf("this analysis is of the file %q; give it with --data FILE", w.Data.Name)
	}
	return errors.New("this analysis needs a data file; give it with --data FILE")
}

// blame says which of several analyses an error belongs to.
func (w *workbook) blame(i int, err error) error {
	if len(w.Analyses) == 1 {
		return err
	}
	return fmt.Errorf("analysis %d: %w", i+1, err)
}
