package convert

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/xml"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tauscope/core/table"
	"tauscope/internal/app/convert/handover"
	"tauscope/internal/app/convert/xlsxtest"
)

func read(file []byte, options table.Options) (*table.Table, error) {
	converted, err := ToCSV(file, options)
	if err != nil {
		return nil, err
	}
	return converted.Table()
}

// expect compares a file's columns, written "name:kind=values" with _ for a missing value, and looks for a warning.
func expect(t *testing.T, file []byte, options table.Options, want, warning string) *table.Table {
	t.Helper()
	data, err := read(file, options)
	if err != nil {
		t.Fatal(err)
	}
	again, err := read(file, data.Read)
	if err != nil {
		t.Fatal(err)
	}
	if got := dump(data); got != want || dump(again) != want {
		t.Errorf("got   %s\nagain %s\nwant  %s", got, dump(again), want)
	}
	if got := strings.Join(data.Warnings, "\n"); !strings.Contains(got, warning) || warning == "" && got != "" {
		t.Errorf("warned %q, want %q", got, warning)
	}
	return data
}

func dump(data *table.Table) string {
	var columns []string
	for _, column := range data.Columns {
		values := make([]string, data.Rows)
		for i := range values {
			switch {
			case column.Problem != nil:
				values[i] = "?"
			case column.Missing(i):
				values[i] = "_"
			case column.Kind == table.Text:
				values[i] = column.Levels[column.Codes[i]]
			default:
				values[i] = fmt.Sprint(column.Numbers[i])
			}
		}
		columns = append(columns, fmt.Sprintf("%s:%c=%s", column.Name, column.Kind[0], strings.Join(values, "/")))
	}
	return strings.Join(columns, " ")
}

func refuse(t *testing.T, file []byte, options table.Options, says string) {
	t.Helper()
	if _, err := read(file, options); err == nil || !strings.Contains(err.Error(), says) {
		t.Errorf("got %v, want %q", err, says)
	}
}

func fixture(tb testing.TB, name string) []byte {
	file, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		tb.Fatal(err)
	}
	return file
}

const stataColumns = `wage:n=1.234/0.1/_/-2e+20 age:n=30/_/-5/100000 name:t=Zoë/say "hi", twice/_/007 day:d=1/-3654/_/18321 time:d=1.25/0.5/_/_ `

func TestStataReleases(t *testing.T) {
	for _, version := range []int{8, 12, 13, 14, 15} {
		t.Run(fmt.Sprint(version), func(t *testing.T) {
			file := fixture(t, fmt.Sprintf("stata%d.dta", version))
			data := expect(t, file, table.Options{}, stataColumns+"union:t=Member/Outside/_/Member hours:n=40/99/35/20", `Only some values of "hours"`)
			if got := data.Columns[5].LevelNumbers; !slices.Equal(got, []float64{1, 0}) {
				t.Errorf("Member and Outside stand for %v", got)
			}
			swapped := table.Options{Types: map[string]table.Kind{"union": table.Number, "hours": table.Text}}
			expect(t, file, swapped, stataColumns+"union:n=1/0/_/1 hours:t=40/Refused/35/20", "")
			refuse(t, file[:len(file)-40], table.Options{}, "cut off")
		})
	}
	expect(t, fixture(t, "stata7.dta"), table.Options{}, "x:n=1.5/_ n:n=_/2 g:t=b/a s:t=u/vw", "")
}

// bigEndianStata has the types that R does not write: a byte, an int and a float.
func bigEndianStata(rows uint32, data []byte) []byte {
	file := binary.BigEndian.AppendUint32([]byte{114, 1, 1, 0, 0, 3}, rows)
	file = append(append(file, make([]byte, 81+18)...), 251, 252, 254)
	for _, name := range "bif" {
		file = append(append(file, byte(name)), make([]byte, 32)...)
	}
	return slices.Concat(file, make([]byte, 2*4+3*(49+33+81)+5), data)
}

func TestStataSmallTypes(t *testing.T) {
	data := binary.BigEndian.AppendUint32([]byte{100, 0x7f, 0xe4}, math.Float32bits(0.1))
	data = append(data, 101, 0x7f, 0xe5, 0x7f, 0, 0, 0, 0xff, 0xff, 0xfe)
	data = binary.BigEndian.AppendUint32(data, math.Float32bits(46014968))
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, _ = packer.Write(bigEndianStata(3, data))
	packer.Close()
	expect(t, packed.Bytes(), table.Options{}, "b:n=100/_/-1 i:n=32740/_/-2 f:n=0.1/_/4.6014968e+07", "")
	refuse(t, bigEndianStata(1<<31, data), table.Options{}, "5,000,000 rows")
	refuse(t, []byte{105, 2, 1, 0}, table.Options{}, "format 105")
}

const (
	sharedXML = `<sst><si><t>day</t></si><si><r><t xml:space="preserve">R&amp;D </t></r><r><t>cost</t></r><rPh><t>no</t></rPh></si><si><t/></si><si><t>a_x000D_b</t></si></sst>`
	stylesXML = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d/m/yy\ h:mm"/><numFmt numFmtId="165" formatCode="[Red]0.0&quot; days&quot;"/></numFmts>` +
		`<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`
	rowsXML = `<row r="1"><c r="A1" t="inlineStr"><is><t>Costs, 2020</t></is></c></row>
<row r="3"><c r="B3" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="str"><f>A1</f><v>ok</v></c><c t="inlineStr"><is><t>note</t></is></c></row>
<row r="4"><c r="B4" s="1"><v>25570</v></c><c r="C4" s="3"><v>1.234</v></c><c r="D4" t="b"><v>1</v></c><c r="E4" t="s"><v>3</v></c></row>
<row r="5"/><x:row r="6"><x:c r="B6" s="2"><x:v>25570.25</x:v></x:c><x:c r="C6" t="e"><x:v>#DIV/0!</x:v></x:c><x:c r="D6" s="1"/><x:c r="E6" t="s"><x:v>2</x:v></x:c></x:row>
<row><c r="B7" t="d"><v>1970-01-03T00:00:00Z</v></c><c r="C7"><v>12345678901234567</v></c><c r="D7"><f>NOT(D4)</f></c></row>`
)

func richWorkbook(rows, shared, styles string) map[string]string {
	parts := xlsxtest.Parts(xlsxtest.Sheet{Name: "Costs", XML: rows})
	parts["xl/sharedStrings.xml"], parts["xl/styles.xml"] = shared, styles
	return parts
}

func TestWorkbookCells(t *testing.T) {
	parts := richWorkbook(rowsXML, sharedXML, stylesXML)
	const rest = " R&D cost:n=1.234/_/1.2345678901234568e+16 ok:l=1/_/_ note:t=a\nb/_/_"
	data := expect(t, xlsxtest.Zip(parts), table.Options{Decimal: ","}, "day:d=1/1.25/2"+rest, "no result for 1 formula")
	if data.Line(1) != 6 || data.Read.HeaderRow != 3 || data.Read.Sheet != "Costs" {
		t.Errorf("the second row is on line %d, read with %+v", data.Line(1), data.Read)
	}
	parts["xl/workbook.xml"] = strings.Replace(parts["xl/workbook.xml"], "<sheets>", `<workbookPr date1904="1"/><sheets>`, 1)
	expect(t, xlsxtest.Zip(parts), table.Options{}, "day:d=1463/1463.25/2"+rest, "Costs, 2020")
}

func TestChoiceOfSheet(t *testing.T) {
	file := xlsxtest.Zip(xlsxtest.Parts(xlsxtest.FromCSV("About", "Made in\n2020"), xlsxtest.FromCSV("Men", "x,y\n1,2\n3,4"),
		xlsxtest.FromCSV("Women", "x,y\n5,6"), xlsxtest.Sheet{Name: "Spare"}))
	expect(t, file, table.Options{}, "x:n=1/3 y:n=2/4", `"Men" was read`)
	expect(t, file, table.Options{Sheet: "women"}, "x:n=5 y:n=6", "")
	expect(t, file, table.Options{Sheet: "3"}, "x:n=5 y:n=6", "")
	refuse(t, file, table.Options{Sheet: "Boys"}, `"About", "Men", "Women" and "Spare"`)
	refuse(t, file, table.Options{Sheet: "Spare"}, "is empty")
	refuse(t, file[:len(file)/2], table.Options{}, "cut off")
}

func TestAListOfVariablesIsPassedOver(t *testing.T) {
	codebook := xlsxtest.FromCSV("Variables", "no,name\n1,a\n2,b\n3,c\n4,d")
	data, err := read(xlsxtest.Zip(xlsxtest.Parts(codebook, xlsxtest.FromCSV("Data", "a,b\n"+strings.Repeat("1,2\n", 9)))), table.Options{})
	if err != nil || data.Read.Sheet != "Data" {
		t.Errorf("got %v, %v", data, err)
	}
}

func TestWholeRowsInTheFirstColumn(t *testing.T) {
	expect(t, xlsxtest.Zip(xlsxtest.Parts(xlsxtest.FromCSV("S", "x;y\n1;2\n3;4"))), table.Options{}, "x:n=1/3 y:n=2/4", "")
}

func TestOtherArchives(t *testing.T) {
	expect(t, xlsxtest.Zip(map[string]string{"data/x.csv": "x;y\n1,5;2\n", "__MACOSX/x.csv": "", "Metadata_Country_x.csv": ""}), table.Options{}, "x:n=1.5 y:n=2", "")
	refuse(t, xlsxtest.Zip(map[string]string{"a.csv": "", "b.csv": ""}), table.Options{}, "unpack it")
	refuse(t, xlsxtest.Zip(map[string]string{"content.xml": ""}), table.Options{}, ".ods")
}

func TestWorkbookLimits(t *testing.T) {
	for rows, says := range map[string]string{
		`<row r="900000000"><c><v>1</v></c></row>`:                            "5,000,000 rows",
		`<row><c r="XFD1"><v>1</v></c></row>`:                                 "5,000 columns",
		strings.Repeat(`<row><c r="FAA1"><v>1</v></c></row>`, 15_000):         "50,000,000 cells",
		`<row><c t="s"><v>9</v></c></row>`:                                    "damaged",
		`<row r="2"><c><v>1</v></c></row><row r="1"><c><v>1</v></c></row>`:    "damaged",
		`<row><c r="B1"><v>1</v></c><c r="A1"><v>1</v></c></row></sheetData>`: "damaged",
	} {
		refuse(t, xlsxtest.Zip(xlsxtest.Parts(xlsxtest.Sheet{Name: "S", XML: rows})), table.Options{}, says)
	}
	var bomb bytes.Buffer
	zipped := zip.NewWriter(&bomb)
	_, _ = zipped.CreateRaw(&zip.FileHeader{Name: "x.csv", Method: zip.Deflate, UncompressedSize64: 400 << 20})
	zipped.Close()
	refuse(t, bomb.Bytes(), table.Options{}, "unpacks to 400 MB")
}

func checkFuzzed(t *testing.T, file []byte) {
	if handover.FormatOf(file) == handover.Text {
		return
	}
	data, err := read(file, table.Options{})
	if err != nil {
		return
	}
	for _, column := range data.Columns {
		if len(column.Numbers)+len(column.Codes) != data.Rows {
			t.Fatalf("column %q is not %d long", column.Name, data.Rows)
		}
	}
}

// FuzzWorkbook changes the parts, since a change to the packed file would only break its checksums.
func FuzzWorkbook(f *testing.F) {
	parts := richWorkbook(rowsXML, sharedXML, stylesXML)
	names := slices.Sorted(maps.Keys(parts))
	for i, name := range names {
		f.Add(uint8(i), parts[name])
	}
	f.Add(uint8(len(names)), string(xlsxtest.Zip(parts)))
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		if int(which) >= len(names) {
			checkFuzzed(t, []byte(text))
			return
		}
		changed := maps.Clone(parts)
		changed[names[which]] = text
		checkFuzzed(t, xlsxtest.Zip(changed))
	})
}

func FuzzStata(f *testing.F) {
	for _, version := range []int{7, 8, 12, 13, 14, 15} {
		f.Add(fixture(f, fmt.Sprintf("stata%d.dta", version)))
	}
	f.Add(bigEndianStata(1, make([]byte, 7)))
	f.Fuzz(checkFuzzed)
}

func BenchmarkWorkbook(b *testing.B) {
	sheet := xlsxtest.FromCSV("S", strings.Repeat("12,3.25,100.125,7,0.001,12,3.25,100.125,7,0.001\n", 100_000))
	file := xlsxtest.Zip(xlsxtest.Parts(sheet))
	b.Run("converted", func(b *testing.B) {
		for b.Loop() {
			if _, err := ToCSV(file, table.Options{}); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("only tokenised by encoding-xml", func(b *testing.B) {
		for b.Loop() {
			decoder := xml.NewDecoder(strings.NewReader(sheet.XML))
			for _, err := decoder.RawToken(); err == nil; {
				_, err = decoder.RawToken()
			}
		}
	})
}
