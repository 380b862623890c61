package table

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tauscope/internal/limit"
)

func TestNumbersAreThoseOfStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var cells []string
	for range 20_000 {
		x := random.NormFloat64() * math.Pow(10, float64(random.IntN(24)-12))
		cells = append(cells, strconv.FormatFloat(x, "fge"[random.IntN(3)], random.IntN(20)-1, 64))
	}
	for range 20_000 { // halfway between two floats, or nearly
		x := math.Ldexp(1+random.Float64(), random.IntN(70)-10)
		tie := new(big.Float).SetPrec(60).Add(big.NewFloat(x), big.NewFloat((math.Nextafter(x, 2*x)-x)/2))
		cells = append(cells, tie.Text('e', 16+random.IntN(4)))
	}
	cells = append(cells, "-0", "-0.00000000000000000", "9999999999999999.999", "18446744073709551616.5", "0.1", "999999999999999", "9007199254740993.0", "4.9e-324", "1.7976931348623157e308")
	points := oneColumn(cells...)
	for _, file := range []string{points, strings.ReplaceAll(points, ".", ",")} {
		data, err := Read([]byte(file), Options{})
		if err != nil || data.Columns[0].Problem != nil {
			t.Fatal(err, said(data))
		}
		for i, got := range data.Columns[0].Numbers {
			if want, _ := strconv.ParseFloat(cells[i], 64); math.Float64bits(got) != math.Float64bits(want) {
				t.Fatalf("%s was read as %v", cells[i], got)
			}
		}
	}
}

func allocatedBy(work func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc - before.TotalAlloc)
}

func TestLimitsAreRefusedBeforeAllocating(t *testing.T) {
	var bomb bytes.Buffer
	packer := gzip.NewWriter(&bomb)
	_, _ = packer.Write([]byte("x\n1\n"))
	packer.Close()
	// What counts is the stated size, and enough packed bytes to make it possible.
	bomb.Write(binary.LittleEndian.AppendUint32(make([]byte, 1<<20), limit.FileBytes+1))
	wide := strings.Repeat("1,", 999) + "1\n"
	for says, file := range map[string][]byte{
		"5,000,000 rows":   []byte("x\n" + strings.Repeat("1\n", limit.Rows) + "1"),
		"5,000 columns":    []byte(strings.Repeat("x,", limit.Columns) + "x\n" + strings.Repeat("1,", limit.Columns) + "1\n"),
		"50,000,000 cells": []byte(strings.Repeat("x,", 999) + "x\n" + strings.Repeat(wide, 100) + strings.Repeat("1\n", 60_000)),
		"512 MB":           bomb.Bytes(),
	} {
		var err error
		size := allocatedBy(func() { _, err = Read(file, Options{}) })
		if err == nil || !strings.Contains(err.Error(), says) || size > 8<<20 {
			t.Errorf("%s: got %v after allocating %d bytes", says, err, size)
		}
	}
}

// A writer of cells makes the cell of one row and column.
type cellWriter func(cell []byte, random *rand.Rand, row, column int) []byte

func survey(cell []byte, random *rand.Rand, row, column int) []byte {
	switch {
	case column == 0:
		return strconv.AppendInt(cell, int64(row), 10)
	case column < 4:
		return strconv.AppendQuote(cell, []string{"north", "south", "east", "far west"}[random.IntN(4)])
	case random.IntN(50) == 0:
		return append(cell, "NA"...)
	case column < 10:
		return strconv.AppendInt(cell, random.Int64N(100), 10)
	}
	return strconv.AppendFloat(cell, 100*random.NormFloat64(), 'f', 4, 64)
}

func generate(rows int, separator byte, write cellWriter) []byte {
	const columns = 20
	random := rand.New(rand.NewPCG(3, 4))
	var file []byte
	for row := -1; row < rows; row++ {
		if row == 1000 {
			file = append(make([]byte, 0, len(file)*(rows/900)), file...)
		}
		for column := range columns {
			if row < 0 {
				file = fmt.Append(file, "x", column)
			} else {
				file = write(file, random, row, column)
			}
			file = append(file, separator)
		}
		file[len(file)-1] = '\n'
	}
	return file
}

func TestReadingAllocatesEightBytesACell(t *testing.T) {
	const rows = 50_000
	file := generate(rows, ',', survey)
	size := allocatedBy(func() {
		if data, err := Read(file, Options{}); err != nil || data.Rows != rows {
			t.Error(err)
		}
	})
	if size > 8*20*rows+1<<20 {
		t.Errorf("allocated %d bytes", size)
	}
}

func TestManyIDsStayDistinct(t *testing.T) {
	ids := make([]string, 3*manyIDs)
	for i := range ids {
		ids[i] = fmt.Sprint("Person ", i*7919%(len(ids)-5))
	}
	data, err := Read([]byte(oneColumn(ids...)), Options{})
	if err != nil {
		t.Fatal(err)
	}
	column := data.Columns[0]
	if len(column.Levels) != len(ids)-5 || !slices.IsSortedFunc(column.Levels, CompareLevels) {
		t.Errorf("%d levels, perhaps out of order", len(column.Levels))
	}
	for i, id := range ids {
		if got := column.Levels[column.Codes[i]]; got != id {
			t.Fatalf("row %d is %q, want %q", i, got, id)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	for _, kind := range []struct {
		name      string
		separator byte
		write     cellWriter
	}{
		{"survey", ',', survey},
		{"ids", ',', func(cell []byte, random *rand.Rand, row, column int) []byte {
			if column == 0 {
				return strconv.AppendUint(append(cell, 'p'), random.Uint64()>>20, 36)
			}
			return survey(cell, random, row, column)
		}},
		{"full-precision", ',', func(cell []byte, random *rand.Rand, _, _ int) []byte {
			return strconv.AppendFloat(cell, random.NormFloat64(), 'g', -1, 64)
		}},
		{"digits", ',', func(cell []byte, random *rand.Rand, _, _ int) []byte { return append(cell, '0'+byte(random.IntN(10))) }},
		{"thousands", ';', func(cell []byte, random *rand.Rand, _, _ int) []byte {
			return fmt.Appendf(cell, "%d.%03d,%02d", 1+random.IntN(999), random.IntN(1000), random.IntN(100))
		}},
	} {
		for _, rows := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprint(kind.name, "/", rows), func(b *testing.B) {
				file := generate(rows, kind.separator, kind.write)
				b.SetBytes(int64(len(file)))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := Read(file, Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func FuzzPlainNumber(f *testing.F) {
	f.Add("-12.5")
	f.Add("0.00012345678901234567e+03")
	f.Fuzz(func(t *testing.T, text string) {
		if got, form := plainNumber([]byte(text), '.'); form != word {
			if want, err := strconv.ParseFloat(text, 64); err != nil || math.Float64bits(got) != math.Float64bits(want) {
				t.Errorf("%q was read as %v", text, got)
			}
		}
	})
}
