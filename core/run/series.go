package run

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"tauscope/core/table"
	"tauscope/internal/expr"
)

// A series is the rows used, as consecutive periods.
type series struct {
	// lines holds each period's line in the file.
	lines []int
	// positions place the periods on an axis with the given label.
	positions []float64
	axis      string
}

// series puts the frame's rows in the order of the option "time", if set, and refuses a gap or a repeat: either would
// silently shift every lag.
func (in *input) series() (*series, error) {
	s := &series{axis: "Period"}
	rows := in.frame.Rows
	times := make([]float64, in.data.Rows)
	for row := range times {
		times[row] = float64(row - rows[0] + 1)
	}
	if in.options.Has("time") {
		s.axis = in.options.Text("time")
		var err error
		if times, err = in.times(); err != nil {
			return nil, err
		}
		slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
	}
	for _, row := range rows {
		s.lines, s.positions = append(s.lines, in.data.Line(row)), append(s.positions, times[row])
	}
	if row := rowInGap(rows, s.positions, times); row >= 0 {
		return nil, fmt.Errorf("the series has a gap: row %d lies inside it, but has a missing value or is outside the subset, which would shift every lag; "+
			"fill that row in, or keep one unbroken stretch with a subset", in.data.Line(row))
	}
	return s, s.checkSpacing()
}

// rowInGap returns a row whose time falls between those of the rows used, or -1. In a panel every unit has such a
// row, so it takes the one that stands nearest its neighbour in the series.
func rowInGap(rows []int, positions, times []float64) int {
	found, nearest := -1, len(times)
	for row, when := range times {
		if place, used := slices.BinarySearch(positions, when); !used && place > 0 && place < len(rows) {
			if distance := max(row-rows[place-1], rows[place-1]-row); distance < nearest {
				found, nearest = row, distance
			}
		}
	}
	return found
}

func (s *series) checkSpacing() error {
	// Months and years differ a little in length, and decimal years are rounded.
	const widestStep = 1.4
	step := math.Inf(1)
	for t := 1; t < len(s.positions); t++ {
		if step = min(step, s.positions[t]-s.positions[t-1]); step == 0 {
			return refuse("time", "%s repeats a period in rows %d and %d; keep one series with a subset, or add up the counts of each period",
				s.axis, s.lines[t-1], s.lines[t])
		}
	}
	for t := 1; t < len(s.positions); t++ {
		if s.positions[t]-s.positions[t-1] > widestStep*step {
			return refuse("time", "%s skips a period between rows %d and %d, a gap that would shift every lag; "+
				"add the missing periods (with a count of 0 if nothing happened), or keep one unbroken stretch with a subset", s.axis, s.lines[t-1], s.lines[t])
		}
	}
	return nil
}

// times evaluates the option "time" on every row of the table. Calendar periods come as years with a fraction.
func (in *input) times() ([]float64, error) {
	node, err := expr.Parse(in.options.Text("time"))
	if err != nil {
		return nil, err
	}
	column, err := (&expr.Scope{Columns: in.data.Columns}).Eval(node)
	if err != nil {
		return nil, err
	}
	if expr.Length(column) != in.data.Rows {
		return nil, refuse("time", "%s is the same in every row; name the column that holds the periods", node.Typed())
	}
	labels := expr.AsText(column)
	byLevel, unread := calendarPeriods(labels.Levels)
	switch {
	case unread == "":
	case column.Kind == table.Text:
		return nil, refuse("time", "%s holds %q, which is not a period; use numbers, dates, or labels such as 1990Q1 or 1990M12", node.Typed(), unread)
	default:
		return column.Numbers, nil
	}
	times := make([]float64, in.data.Rows)
	for row, code := range labels.Codes {
		if times[row] = math.NaN(); code >= 0 {
			times[row] = byLevel[code]
		}
	}
	return times, nil
}

// calendarPeriods reads labels that all follow one calendar spelling, or returns a label that does not.
func calendarPeriods(labels []string) (years []float64, unread string) {
	spellings := []func(string) (float64, bool){
		dated(time.DateOnly), dated(time.DateTime), dated("20060102"), dated("200601"), dated("2006-01"), dated("2006M1"), dated("2006m1"), quarter,
	}
	for _, read := range spellings {
		years = years[:0]
		for _, label := range labels {
			year, ok := read(label)
			if !ok {
				unread = label
				break
			}
			years = append(years, year)
		}
		if len(years) == len(labels) {
			return years, ""
		}
	}
	return nil, unread
}

func dated(layout string) func(string) (float64, bool) {
	return func(label string) (float64, bool) {
		const secondsPerYear = 365.2425 * 24 * 60 * 60
		when, err := time.Parse(layout, label)
		if err != nil && layout == time.DateTime {
			when, err = time.Parse(time.DateOnly, label) // midnight is spelled without its time
		}
		return 1970 + float64(when.Unix())/secondsPerYear, err == nil
	}
}

// quarter reads 1990Q1, with or without a space or a dash.
func quarter(label string) (float64, bool) {
	before, after, _ := strings.Cut(strings.ToUpper(label), "Q")
	year, badYear := strconv.Atoi(strings.TrimRight(before, " -"))
	number, badNumber := strconv.Atoi(after)
	return float64(year) + float64(number-1)/4, badYear == nil && badNumber == nil && number >= 1 && number <= 4
}
