package main

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"tauscope/core/resample"
	"tauscope/internal/testkit"
)

// A source is a file of ../shared/data or, if it has rows, one that is generated.
type source struct {
	name    string
	rows    int
	columns []string
	// fill draws row i. It sees the row before, as a time series needs.
	fill func(random *resample.Rand, i int, row []float64)
}

func (s source) path(b *bench) string {
	if s.rows == 0 {
		path, err := testkit.SharedPath("data", s.name)
		if err != nil {
			b.t.Fatalf("the benchmark needs %s from ../shared/data: %v", s.name, err)
		}
		return path
	}
	path := filepath.Join(b.folder, fmt.Sprintf("%s-%d-by-%d.csv", s.name, s.rows, len(s.columns)))
	if _, err := os.Stat(path); err != nil {
		b.must(s.write(path))
	}
	return path
}

func (s source) write(path string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(file)
	fmt.Fprintln(out, strings.Join(s.columns, ","))
	random, row, cells := resample.NewRand(1, 0), make([]float64, len(s.columns)), make([]string, len(s.columns))
	for i := range s.rows {
		s.fill(&random, i, row)
		for j, x := range row {
			cells[j] = strconv.FormatFloat(x, 'g', 8, 64)
		}
		fmt.Fprintln(out, strings.Join(cells, ","))
	}
	return errors.Join(out.Flush(), file.Close())
}

func numbered(prefix string, count int) []string {
	names := make([]string, count)
	for j := range names {
		names[j] = prefix + strconv.Itoa(j+1)
	}
	return names
}

// continuous has y and standard normal regressors x1, x2, ..., with an error whose spread depends on x1.
func continuous(rows, regressors int) source {
	return source{"continuous", rows, append([]string{"y"}, numbered("x", regressors)...), func(random *resample.Rand, _ int, row []float64) {
		row[0] = 1
		for j := range regressors {
			row[1+j] = random.Normal()
			row[0] += row[1+j]
		}
		row[0] += math.Exp(row[1]/4) * random.Normal()
	}}
}

// durations has a censored time, a treatment that depends on x1, and three covariates.
func durations(rows int) source {
	return source{"durations", rows, []string{"time", "exit", "treated", "x1", "x2", "x3"}, func(random *resample.Rand, _ int, row []float64) {
		row[3], row[4], row[5] = random.Uniform(), random.Normal(), random.Normal()
		row[2] = math.Floor(0.25 + row[3]/2 + random.Uniform())
		spell, window := (1+row[3]+row[2]/2)*random.Exponential(), 6*random.Exponential()
		if row[0], row[1] = min(spell, window), 0; spell <= window {
			row[1] = 1
		}
	}}
}

// clustered has 50 clusters, whose effects enter both the first regressor and the error.
func clustered(rows int) source {
	return source{"clustered", rows, []string{"y", "g", "x1", "x2", "x3"}, func(random *resample.Rand, i int, row []float64) {
		g := float64(i % 50)
		row[1], row[2], row[3], row[4] = g, math.Sin(g)+random.Normal(), random.Normal(), random.Normal()
		row[0] = row[2] + row[3] + math.Cos(g*g) + random.Normal()
	}}
}

// counts is a log-linear Poisson autoregression with one regressor.
func counts(rows int) source {
	return source{"counts", rows, []string{"y", "x"}, func(random *resample.Rand, _ int, row []float64) {
		row[1] = row[1]/2 + random.Normal()
		mean := math.Exp(0.7+0.3*row[1]) * math.Pow(1+row[0], 0.3)
		row[0] = 0
		for waited := random.Exponential(); waited < mean; waited += random.Exponential() {
			row[0]++
		}
	}}
}
