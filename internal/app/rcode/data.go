package rcode

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"tauscope/core/analysis"
	"tauscope/core/table"
)

// computedColumns defines those that the analysis uses, under each spelling that it has for them.
func (s *script) computedColumns() []string {
	var lines []string
	s.bound = nil
	for _, column := range slices.Backward(s.data.Computed) {
		for _, name := range distinct(s.names) {
			if strings.EqualFold(name, column.Name) {
				lines = append(lines, fmt.Sprintf("data$%s <- with(data, %s)", symbol(name), s.code(s.parse(column.Expression))))
			}
		}
	}
	slices.Reverse(lines)
	return lines
}

func (s *script) fileName() string {
	if s.data.Example != "" {
		return s.data.Example + ".csv"
	}
	// A link's author chooses the name, and R would fetch one that is a web address.
	return cmp.Or(s.data.Name[strings.LastIndexAny(s.data.Name, `/\`)+1:], "data.csv")
}

func (s *script) isStata() bool {
	return strings.HasSuffix(strings.TrimSuffix(strings.ToLower(s.fileName()), ".gz"), ".dta")
}

// reading takes the cells as the file has them, and then the columns used, each as its kind.
func (s *script) reading() []string {
	var lines []string
	switch read := s.data.Read; {
	case s.isStata():
		lines = append(lines, fmt.Sprintf("cells <- haven::read_dta(%s)", text(s.fileName())))
	case read.Sheet != "":
		last := "NA"
		if read.LastRow > 0 {
			last = strconv.Itoa(read.LastRow)
		}
		lines = append(lines, fmt.Sprintf("cells <- readxl::read_excel(%s, %s, readxl::cell_rows(c(%d, %s)), col_names = %s, guess_max = 1e6, .name_repair = \"minimal\")",
			text(s.fileName()), text(read.Sheet), max(read.HeaderRow, 1), last, truth(read.HeaderRow != table.NoHeader)))
	default:
		lines = s.textReading()
	}
	marks := slices.DeleteFunc([]string{"", "NA", "N/A", "n/a", "#N/A", "NaN", "NULL", "."}, func(mark string) bool { return slices.Contains(s.data.Read.NotMissing, mark) })
	lines = append(lines,
		`names(cells) <- distinct_names(gsub("\\s+", " ", trimws(names(cells))))`,
		"missing_marks <- "+vector(append(marks, s.data.Read.Missing...), text),
		"data <- data.frame(row.names = seq_len(nrow(cells)))")
	for _, name := range distinct(s.names) {
		if slices.ContainsFunc(s.data.Computed, func(c analysis.Computed) bool { return strings.EqualFold(c.Name, name) }) {
			continue
		}
		line := fmt.Sprintf("data$%s <- %s", symbol(name), s.converted(name))
		if name == "T" || name == "F" || name == "pi" {
			line = fmt.Sprintf("if (%s %%in%% names(cells)) %s", text(name), line)
		}
		lines = append(lines, line)
	}
	return lines
}

func (s *script) textReading() []string {
	read := s.data.Read
	encoding := strings.ToUpper(cmp.Or(read.Encoding, "utf-8"))
	if encoding == "UTF-8" {
		encoding = "UTF-8-BOM"
	}
	lines := []string{
		fmt.Sprintf("input <- file(%s, encoding = %s)", text(s.fileName()), text(encoding)),
		"lines <- readLines(input, warn = FALSE)",
		"close(input)",
	}
	if read.LastRow > 0 {
		lines = append(lines, fmt.Sprintf("lines <- head(lines, %d)", read.LastRow))
	}
	if read.HeaderRow > 1 {
		lines = append(lines, fmt.Sprintf("lines <- tail(lines, -%d)", read.HeaderRow-1))
	}
	separator := cmp.Or(read.Separator, ",")
	switch separator {
	case " ":
		separator = ""
	case "  ":
		lines, separator = append(lines, `lines <- gsub("\\s{2,}", "\t", trimws(lines))`), "\t"
	}
	return append(lines, fmt.Sprintf("cells <- read_cells(lines, %s, header = %s)", text(separator), truth(read.HeaderRow != table.NoHeader)))
}

func (s *script) converted(name string) string {
	cells := "column(" + text(name) + ")"
	switch s.columnKind(name) {
	case table.Text:
		if s.isStata() {
			return "as_labelled(" + cells + ")"
		}
		return "as_text(" + cells + ")"
	case table.Logical:
		return "as_truth(" + cells + ")"
	case table.Date:
		order := map[string]string{"mdy": `"%m-%d"`, "dmy": `"%d-%m"`}[s.data.Read.Dates]
		return fmt.Sprintf("as_date(%s, %s)", cells, cmp.Or(order, "NA"))
	}
	decimal := "NA" // the columns differ in their marks
	if s.data.Read.Decimal != "" {
		decimal = text(s.data.Read.Decimal)
	}
	return fmt.Sprintf("as_number(%s, decimal = %s)", cells, decimal)
}
