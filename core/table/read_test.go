package table

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// dump writes a table's columns as "name:kind=values", with ? for a question and _ for a missing value.
func dump(t *Table) string {
	var columns []string
	for _, column := range t.Columns {
		values := make([]string, t.Rows)
		for i := range values {
			switch {
			case column.Missing(i):
				values[i] = "_"
			case column.Kind == Text:
				values[i] = column.Levels[column.Codes[i]]
			default:
				values[i] = fmt.Sprint(column.Numbers[i])
			}
		}
		if column.Problem != nil {
			values = []string{"?"}
		}
		columns = append(columns, fmt.Sprintf("%s:%c=%s", column.Name, column.Kind[0], strings.Join(values, "/")))
	}
	return strings.Join(columns, " ")
}

// said joins all that a table warns of or asks.
func said(t *Table) string {
	all := append([]string{}, t.Warnings...)
	for _, column := range t.Columns {
		all = append(all, column.Warnings...)
		if column.Problem != nil {
			all = append(all, column.Problem.Error())
		}
	}
	return strings.Join(all, "\n")
}

// checkResolved reads the file again with the options that a link would carry.
func checkResolved(tb testing.TB, file []byte, first *Table) {
	tb.Helper()
	encoded, err := json.Marshal(first.Read)
	var options Options
	if err := errors.Join(err, json.Unmarshal(encoded, &options)); err != nil {
		tb.Fatal(err)
	}
	second, err := Read(file, options)
	if err != nil {
		tb.Fatalf("with %s: %v", encoded, err)
	}
	describe := func(t *Table) string { return fmt.Sprint(dump(t), "\n", said(t), "\n", t.runs, t.Read) }
	if describe(first) != describe(second) {
		tb.Fatalf("with %s the table changes from\n%s\nto\n%s", encoded, describe(first), describe(second))
	}
}

type readCase struct {
	name, file string
	options    Options
	want       string
	// says is part of a warning or question. If it is empty, there must be none.
	says string
}

func checkCases(t *testing.T, cases []readCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			data, err := Read([]byte(c.file), c.options)
			if err != nil {
				t.Fatal(err)
			}
			if got := dump(data); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			if got := said(data); !strings.Contains(got, c.says) || c.says == "" && got != "" {
				t.Errorf("said %q, want %q", got, c.says)
			}
			checkResolved(t, []byte(c.file), data)
		})
	}
}

const xy = "x:n=1/3 y:n=2/4"

var layoutCases = []readCase{
	{name: "plain", file: "x,y\n1,2\n3,4", want: xy},
	{name: "one row", file: "x,y\n1,2\n", want: "x:n=1 y:n=2"},
	{name: "line ends", file: "x,y\r1,2\r\r\n3,4\r\n\n\x1a", want: xy},
	{name: "bars", file: "x|y\n1|2\n3|4\n", want: xy},
	{name: "markdown", file: "| x | y |\n|---|--:|\n| 1 | 2 |\n| 3 | 4 |\n", want: xy, says: "line 2"},
	{name: "aligned", file: "  x    y\n  1    2 \n  3 \t  4\n", want: xy},
	{name: "aligned names with spaces", file: "home town   y\nNew York    2\nRome        4\nLa Paz      5\n", want: "home town:t=New York/Rome/La Paz y:n=2/4/5"},
	{name: "spaces and decimal commas", file: "x y\n1,5 2,5\n3,5 4,5\n", want: "x:n=1.5/3.5 y:n=2.5/4.5"},
	{name: "tabs and spaced text", file: "area\ty\nZone 1\t2\nZone 2\t4\n", want: "area:t=Zone 1/Zone 2 y:n=2/4"},
	{name: "semicolons in text", file: "g,y\na;b,2\nc;d,4\n", want: "g:t=a;b/c;d y:n=2/4"},
	{name: "sep line", file: "sep=:\nx:y\n1:2\n3:4\n", want: xy},
	{name: "one column", file: "x\n1\n\n3\n\n", want: "x:n=1/_/3"},
	{name: "one column of decimal commas", file: "x\n1,5\n3,25\n", want: "x:n=1.5/3.25"},
	{name: "one column of text", file: "city\nNew York\nLa Paz\n", want: "city:t=New York/La Paz"},
	{name: "only text", file: "a,b\nu,v\nw,\n", want: "a:t=u/w b:t=v/_"},
	{name: "quotes", file: "g,y\n\"a,\r\n\"\"b\"\"\",2\n 5\" disk , \"4\"\n\"so\" it is,6\n", want: "g:t=a,\n\"b\"/5\" disk/\"so\" it is y:n=2/4/6"},
	{name: "R row names", file: "\"\",\"x\",\"y\"\n\"1\",1,2\n\"2\",3,4\n", want: "V1:n=1/2 " + xy},
	{name: "write.table", file: "\"x\" \"y\"\n\"a\" 1 2\n\"b \\\"c\\\"\" 3 4\n", want: "V1:t=a/b \"c\" " + xy, says: "row names"},
	{name: "write.table with trailing separators", file: "x,y,\n1,1,2,\n2,3,4,\n", want: "V1:n=1/2 " + xy, says: "row names"},
	{name: "write.table with trailing separators and units", file: "x,y,\n,kg,m,\n1,1,2,\n2,3,4,\n", want: "V1:n=1/2 " + xy, says: "row names"},
	{name: "write.table after an empty column", file: ",x,y,\n,1,1,2,\n,2,3,4,\n", want: "V2:n=1/2 " + xy, says: "row names"},
	{name: "write.table with separators after its rows", file: "x,y\na,1,2,\nb,3,4,\n", want: "V1:t=a/b " + xy, says: "row names"},
	{name: "names that may be shifted", file: "x,\n1,2\n3,4\n5,6\n", options: Options{HeaderRow: 1}, want: "x:n=1/3/5 V2:n=2/4/6", says: "its own column"},
	{name: "savetxt", file: "# x y\n1 2\n3 4\n", want: xy},
	{name: "trailing separators", file: "x,y,\n1,2,\n3,4\n,,\n", want: xy},
	{name: "trailing separators under the header", file: "x,y\n1,2,\n3,4,\n", want: xy},
	{name: "names", file: "x,,x,\" a\n b \",x_2\n1,2,3,4,5\n", want: "x:n=1 V2:n=2 x_3:n=3 a b:n=4 x_2:n=5", says: `column 3 is called "x_3"`},
	{name: "names T and F", file: "T,F\n1,2\n3,4\n", want: "T:n=1/3 F:n=2/4"},
	{name: "years as names", file: "country,1990,2000\nPeru,1,2\nChad,3,4\n", want: "country:t=Peru/Chad 1990:n=1/3 2000:n=2/4"},
	{
		name: "years under details", file: "Data Source,WDI,\n\nUpdated,2024-06-28,\n\nName,Code,2019,2020,\nPeru,PE,1,2,\nChad,TD,3,4,\nMali,ML,5,6,\n",
		want: "Name:t=Peru/Chad/Mali Code:t=PE/TD/ML 2019:n=1/3/5 2020:n=2/4/6", says: "line 3",
	},
	{
		name: "years beside flags", file: "Dataset: ,GDP,,\nUnit,,Euro,\n\nTIME,2020,,2019\nPeru,1,p,2\nChad,:,,4\n",
		want: "TIME:t=Peru/Chad 2020:n=1/_ V3:t=p/_ 2019:n=2/4", says: `":" (line 6) was read as missing`,
	},
	{name: "values like years", file: "g,low pay,high pay\na,1900,2000\nb,3,4\n", want: "g:t=a/b low pay:n=1900/3 high pay:n=2000/4"},
	{name: "pandas's statistics", file: ",x,y\n,mean,mean\nyear,,\n1,1,2\n2,3,4\n", want: "V1:n=1/2 " + xy, says: "line 3"},
	{name: "kinds of answer", file: "id,g\n,Response\n1,a\n2,b\n", want: "id:n=1/2 g:t=a/b", says: "line 2"},
	{name: "decimal commas in text", file: "x;g\n1,5;R 2,50\n2,5;R 3,50\n3,5;R 3,50\n4,5;R 2,50\n5,5;R 2,50\n6,5;R 2,50\n7,5;R 2,50\n8,5;R 2,50\n", want: "x:n=1.5/2.5/3.5/4.5/5.5/6.5/7.5/8.5 g:t=R 2,50/R 3,50/R 3,50/R 2,50/R 2,50/R 2,50/R 2,50/R 2,50"},
	{name: "no header", file: "1,2\n3,4\n", want: "V1:n=1/3 V2:n=2/4", says: "no header"},
	{name: "chosen header", file: "1,2\n3,4\n", options: Options{HeaderRow: 1}, want: "1:n=3 2:n=4"},
	{name: "title", file: "Survey, 2020\n\nx,y\n1,2\n3,4\n", want: xy, says: `line 1 ("Survey, 2020")`},
	{name: "title of whole numbers", file: "Survey\nx,y\n1,2\n3,4\n", want: xy, says: "line 1"},
	{name: "details", file: "Exported by,me\nRows,2\n\ng,y\na,2\nb,4\n", want: "g:t=a/b y:n=2/4", says: "line 2"},
	{name: "group names", file: "Inputs,,Output\nw,x,y\n0,1,2\n0,3,4\n", want: "w:n=0/0 " + xy, says: "Inputs"},
	{name: "units", file: "x,y\nkg,(m)\n1,2\n3,4\n", want: xy, says: `line 2 ("kg, (m)")`},
	{name: "one unit", file: "x,y\n,kg\n1,2\n3,4\n", want: xy, says: "line 2"},
	{name: "labels", file: "x,y\nAge in years,Hourly wage\n1,2\n3,4\n", want: xy, says: "line 2"},
	{name: "empty rows", file: "\n,\nx,y\n\n1,2\n,\n  \n3,4\n", want: xy, says: "2 empty rows, first at line 6"},
	{name: "note inside", file: "x,y\n1,2\nSecond wave,\n# a, 5, b\n3,4\n", want: xy, says: "line 3"},
	{name: "header again", file: "x,y\n1,2\nx,y\n3,4\n", want: xy, says: "--last-row 2"},
	{name: "notes below", file: "x,y\n1,2\n3,4\n\nCompiled by,me\nSource: Smith, 2020\n", want: xy, says: "line 6"},
	{name: "short note below", file: "g,x,y\na,1,2\nb,3,4\nOwn data,,\n", want: "g:t=a/b " + xy, says: "line 4"},
	{name: "statistics below", file: "g,y\nMax,2\nb,4\nMean,3\nStd. dev.,1\n", want: "g:t=Max/b y:n=2/4", says: "line 5"},
	{name: "notes that start with numbers", file: "x,y\n1,2\n3,4\n(2 rows)\n2020 data are provisional,\n", want: xy, says: "line 5"},
	{name: "units with numbers", file: "x,y\n(1000),1000 t\n1,2\n3,4\n", want: xy, says: "line 2"},
	{name: "units with and without numbers", file: "x,y\n(kg),(1000 t)\n1,2\n3,4\n", want: xy, says: "line 2"},
	{name: "ordinals as names", file: "1st,2nd\n1,2\n", want: "1st:n=1 2nd:n=2"},
	{name: "title over one column", file: "Counts of things\ny\n1\n2\n", want: "y:n=1/2", says: "line 1"},
	{name: "quoted lines", file: "\"x,y\"\n\"a,2\"\n", want: "x:t=a y:n=2"},
	{name: "quoted lines with quotes", file: "\"x;\"\"y\"\"\"\r\n\"1;2\"\r\n\"3;4\"", want: xy},
	{name: "one quoted column", file: "\"x\"\n\"1,5\"\n\"2,25\"\n", want: "x:n=1.5/2.25"},
	{name: "one column of quoted names", file: "\"last, first\"\n\"Lee, Ann\"\n", want: "last, first:t=Lee, Ann", says: "take the quotes off"},
	{name: "one column beside row names", file: ",y\n0,2\n1,4\n", want: "V1:n=0/1 y:n=2/4"},
	{name: "one column between row names and separators", file: ",y,\n0,2,\n1,4,\n", want: "V1:n=0/1 y:n=2/4"},
	{name: "details below", file: "g,w,x,y\na,0,1,2\nb,0,3,4\n,,,\nRows,2,,\nExported,2024-03-01,,\n", want: "g:t=a/b w:n=0/0 " + xy, says: "line 5"},
	{name: "garbled byte order mark", file: "ï»¿x,y\n1,2\n3,4\n", want: xy},
	{name: "total", file: "g,y\na,2\nb,4\nTotal,6\n", want: "g:t=a/b y:n=2/4", says: `line 4 ("Total, 6")`},
	{name: "total kept", file: "g,y\na,2\nTotal,6\n", options: Options{LastRow: 3}, want: "g:t=a/Total y:n=2/6", says: "ordinary value"},
	{name: "total as a level", file: "g,y\ntotal,2\nb,4\ntotal,6\n", want: "g:t=total/b/total y:n=2/4/6", says: "ordinary value"},
	{name: "bare total", file: "x\n1\n2\n3\n5\n11\n", want: "x:n=1/2/3/5/11", says: "--last-row 5"},
	{name: "rows of missing values", file: "g,x,y\na,1,2\nb,,\nNA,NA,NA\nb,,\n", want: "g:t=a/b/_/b x:n=1/_/_/_ y:n=2/_/_/_"},
	{name: "last row", file: "x,y\n1,2\n3,4\n5", options: Options{LastRow: 3}, want: xy, says: "line 4"},
	{name: "byte order mark", file: "\uFEFF\"x\",y\n1,2\n3,4\n", want: xy},
	{name: "windows", file: "Dur\xe9e;prix\n1;2\xa0000,5 \x80\n", want: "Durée:n=1 prix:n=2000.5"},
	{name: "cyrillic", file: "\xe0,y\n1,2\n", options: Options{Encoding: "Windows-1251"}, want: "а:n=1 y:n=2"},
	{name: "decomposed accents", file: "e\u0301,y\ne\u0301,1\né\u00a0,2\n", want: "é:t=é/é y:n=1/2"},
}

func TestLayouts(t *testing.T) { checkCases(t, layoutCases) }

// oneColumn makes a file of one column, x, with tabs for separators.
func oneColumn(cells ...string) string { return "sep=\t\nx\n" + strings.Join(cells, "\n") + "\n" }

func typed(kind Kind) Options { return Options{Types: map[string]Kind{"X": kind}} }

var cellCases = []readCase{
	{name: "plain", file: oneColumn("+1", "-.5", "5.", "1e3", "1.5E-2", "-Inf", "−2", "3-"), want: "x:n=1/-0.5/5/1000/0.015/-Inf/-2/-3"},
	{name: "thousands commas", file: oneColumn("1,234", "1,234,567", "12,34,567.5", "12"), want: "x:n=1234/1.234567e+06/1.2345675e+06/12"},
	{name: "thousands points", file: oneColumn("1.234", "1.234,5", "0,5"), want: "x:n=1234/1234.5/0.5"},
	{name: "thousands spaces", file: oneColumn("1 234,5", "1\u202f234", "1'234"), want: "x:n=1234.5/1234/1234"},
	{name: "currency", file: oneColumn("$1,234", "-$5", "$ -", "$(2.50)"), want: "x:n=1234/-5/0/-2.5", says: `"$(2.50)" (line 6) was read as -2.5`},
	{name: "pounds beside decimal commas", file: "x;y\n£2,558;0,5\n", want: "x:n=2.558 y:n=0.5", says: "was read as 2.558"},
	{name: "pounds among decimal commas", file: oneColumn("£2,558", "£3,25"), want: "x:n=2.558/3.25"},
	{name: "pounds and a chosen mark", file: oneColumn("£2,558"), options: Options{Decimal: "comma"}, want: "x:n=2.558", says: "was read as 2.558"},
	{name: "pounds and semicolons", file: "x;y\n£2,558;1\n", want: "x:n=? y:n=1", says: "two ways"},
	{name: "pounds beside a list", file: "x,y\n\"£2,558\",\"1,2\"\n", want: "x:n=? y:n=1.2", says: "two ways"},
	{name: "dollars settle another column", file: "x\ty\n$2,558\t1,234\n", want: "x:n=2558 y:n=1234", says: "was read as 1234"},
	{name: "currencies with a point", file: oneColumn("kr. 1.200,50", "3,50 kr."), want: "x:n=1200.5/3.5"},
	{name: "flags", file: oneColumn("1", "2 p", "3"), want: "x:n=?", says: "without any unit or flag"},
	{name: "currency codes", file: oneColumn("CHF 1'200.50", "3 CHF"), want: "x:n=1200.5/3"},
	{name: "currencies", file: oneColumn("$1", "2 €"), want: "x:n=1/2", says: "mixes currencies"},
	{name: "percent", file: oneColumn("12.5%", "3 %"), want: "x:n=12.5/3", says: "read as 12.5"},
	{name: "two ways", file: oneColumn("1,234", "12"), want: "x:n=?", says: `line 3: "1,234" can be read two ways; correct the file, or read it as 1234 (--decimal .), or read it as 1.234 (--decimal ',')`},
	{name: "two ways answered", file: oneColumn("1,234", "12"), options: Options{Decimal: "comma"}, want: "x:n=1.234/12"},
	{name: "points among whole numbers", file: oneColumn("1.234", "987"), want: "x:n=?", says: "two ways"},
	{name: "three places", file: oneColumn("1.234", "2.345"), want: "x:n=1.234/2.345"},
	{name: "three places and semicolons", file: "x;y\n1.234;1\n", want: "x:n=? y:n=1", says: "two ways"},
	{name: "settled by another column", file: "x;y\n1.234;0,5\n", want: "x:n=1234 y:n=0.5", says: "was read as 1234"},
	{name: "lists prove nothing", file: "x,y\n1.234,\"1,2\"\n", want: "x:n=1.234 y:n=1.2"},
	{name: "a slip proves nothing", file: oneColumn("1.234", "2.345", "3,25"), want: "x:n=?", says: "two ways"},
	{name: "mixed marks", file: oneColumn("1.5", "2.5", "3,5"), want: "x:n=?", says: `line 5: "3,5" has another decimal mark`},
	{name: "bad grouping", file: oneColumn("1", "2", "1,23,4"), want: "x:n=?", says: "is not a number"},
	{name: "marks", file: oneColumn("1", "NA", "#N/A", ".", ".a", "#DIV/0!", "#NULL!", "NaN", "null", "None"), want: "x:n=1/_/_/_/_/_/_/_/_/_"},
	{name: "dash", file: oneColumn("1", "-"), want: "x:n=1/_", says: "stands for zero"},
	{name: "marks among words", file: oneColumn("Some", "None", "NA"), want: "x:t=Some/None/_"},
	{name: "a dash among words", file: oneColumn("Some", "?"), want: "x:t=Some/?", says: "--missing '?'"},
	{name: "marks among yes and no", file: oneColumn("Yes", "-", "no", "null"), want: "x:t=yes/_/no/_"},
	{name: "Namibia", file: oneColumn("ZA", "NA"), options: Options{NotMissing: []string{"NA"}}, want: "x:t=ZA/NA"},
	{name: "own marks", file: oneColumn("1", "-99", "-99.00", "refused"), options: Options{Missing: []string{"-99", "refused"}}, want: "x:n=1/_/_/_"},
	{name: "stray word", file: oneColumn("1", "see note", "3"), want: "x:n=?", says: `column "x", line 4: "see note" is not a number; correct the file, or add it to the missing-value marks (--missing 'see note')`},
	{name: "stray word first", file: "g,x\na,lost\nb,1\nc,2\n", want: "g:t=a/b/c x:n=?", says: `line 2: "lost"`},
	{name: "stray word after missing values", file: "g,x\na,NA\nb,lost\nc,1\nd,2\n", want: "g:t=a/b/c/d x:n=?", says: `line 3: "lost"`},
	{name: "stray word last", file: "g,x\na,1\nb,2\nc,lost\n", want: "g:t=a/b/c x:n=?", says: `line 4: "lost"`},
	{name: "stray word as missing", file: oneColumn("1", "lost", "3 kg"), options: typed(Number), want: "x:n=1/_/3", says: "read as missing"},
	{name: "stray word as text", file: oneColumn("1", "lost", "3"), options: typed(Text), want: "x:t=1/lost/3"},
	{name: "units", file: oneColumn(strings.Split("1 m,2 m,3 m,4 m,5 m,6 m,7 m,8 m,9 m,10 m,11 m", ",")...), want: "x:t=?", says: "with a unit"},
	{name: "units dropped", file: oneColumn("1,5 m", "2 m"), options: typed(Number), want: "x:n=1.5/2", says: "read as 1.5"},
	{name: "doses", file: oneColumn("5mg", "10mg"), want: "x:t=5mg/10mg"},
	{name: "leading zeros", file: oneColumn("7", "007", `="07"`), want: "x:t=7/007/07"},
	{name: "leading zeros as numbers", file: oneColumn("01", "12"), options: typed(Number), want: "x:n=1/12"},
	{name: "long ids", file: oneColumn("90071992547409921", "90071992547409922"), want: "x:t=90071992547409921/90071992547409922", says: "--type x=number"},
	{name: "low spike", file: oneColumn("500", "-99", "20", "-99"), want: "x:n=500/-99/20/-99", says: "is -99 in 2 rows (first at line 4)"},
	{name: "high spike", file: oneColumn("500", "999999", "20"), want: "x:n=500/999999/20", says: "--missing=999999"},
	{name: "no spike", file: oneColumn("99", "90", "20", "-30"), want: "x:n=99/90/20/-30"},
	{name: "yes and no", file: oneColumn("Yes", "NO", "yes"), want: "x:t=yes/no/yes"},
	{name: "truth", file: oneColumn("TRUE", "false", "True", "F"), want: "x:l=1/0/1/0"},
	{name: "women", file: "x,y\nF,1\nF,2\n", want: "x:t=F/F y:n=1/2"},
	{name: "chosen truth", file: oneColumn("y", "0", "No"), options: typed(Logical), want: "x:l=1/0/0"},
	{name: "twin levels", file: oneColumn("male", "Male"), want: "x:t=male/Male", says: `"Male" (line 4) and "male"`},
	{name: "dates", file: oneColumn("1970-02-03", "1970/2/3", "3.2.1970", "03feb1970", "3-Feb-70", "February 3rd, 1970", "Tue, 3 Feb 1970"), want: "x:d=33/33/33/33/33/33/33"},
	{name: "times", file: oneColumn("1970-01-02 06:00", "1970-01-02T07:00:00.0+01:00", "2 Jan 1970 6:00 PM", "1970-01-02T12:00:00Z"), want: "x:d=1.25/1.25/1.75/1.5"},
	{name: "day first", file: oneColumn("03/02/1970", "13/01/1970"), want: "x:d=33/12"},
	{name: "month first", file: oneColumn("2/3/70", "1/13/70"), want: "x:d=33/12"},
	{name: "either first", file: oneColumn("03/02/1970"), want: "x:d=?", says: "--dates mdy"},
	{name: "order answered", file: oneColumn("02/03/1970"), options: Options{Dates: "mdy"}, want: "x:d=33"},
	{name: "no such day", file: oneColumn("2023-02-27", "2023-02-28", "2023-02-29"), want: "x:d=?", says: `"2023-02-29" is not a date`},
	{name: "SAS times", file: oneColumn("02JAN1970:06:00:00"), want: "x:d=1.25"},
	{name: "serial dates", file: "StartDate,y\n25570,25570\nNA,1\n45292.5,2\n", want: "StartDate:d=1/_/19723.5 y:n=25570/1/2", says: "Excel's numbers for dates"},
	{name: "chosen serial dates", file: oneColumn("25568"), options: typed(Date), want: "x:d=-1", says: "Excel's numbers for dates"},
	{name: "years named date", file: "date\n1990\n1991\n", want: "date:n=1990/1991"},
	{name: "packed dates", file: "date\n19700203\n", want: "date:n=1.9700203e+07", says: "--type date=date"},
	{name: "chosen packed dates", file: oneColumn("19700203", "19700101"), options: typed(Date), want: "x:d=33/0"},
	{name: "numbers that are no dates", file: oneColumn("-3", "4"), options: typed(Date), want: "x:n=?", says: "not all dates"},
	{name: "Excel's mark of text", file: oneColumn("'1.5", "'-2"), want: "x:n=1.5/-2"},
	{name: "not dates", file: oneColumn("1.2.3", "2020-01", "18-24"), want: "x:t=1.2.3/2020-01/18-24"},
}

func TestCells(t *testing.T) { checkCases(t, cellCases) }

func TestEveryAnswerSettlesItsQuestion(t *testing.T) {
	asked := 0
	for _, c := range cellCases {
		data, err := Read([]byte(c.file), c.options)
		if err != nil {
			t.Fatal(err)
		}
		for j, column := range data.Columns {
			var question *Question
			if !errors.As(column.Problem, &question) {
				continue
			}
			for _, answer := range question.Answers {
				asked++
				again, err := Read([]byte(c.file), data.Read.With(answer.Change))
				if err != nil || again.Columns[j].Problem != nil && again.Columns[j].Problem.Error() == question.Error() {
					t.Errorf("%s: %q settles nothing (%v)", c.name, answer.Label, err)
				}
			}
		}
	}
	if asked == 0 {
		t.Error("no case asks a question")
	}
}

func TestTheRestOfTheFileOverrulesTheSample(t *testing.T) {
	for _, c := range []struct {
		early, late string
		kind        Kind
		first       string
	}{
		{"1,234", "0,5", Number, "1.234"},
		{"1,234", "1,234.5", Number, "1234"},
		{"7", "007", Text, "7"},
		{"", "word", Text, "_"},
		{"02/03/1970", "01/13/1970", Date, "33"},
	} {
		file := "y\tx\n" + strings.Repeat("1\t"+c.early+"\n", 2*sampleRecords) + "\nA note\n1\t" + c.late + "\n"
		data, err := Read([]byte(file), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if want := fmt.Sprintf(" x:%c=%s/", c.kind[0], c.first); !strings.Contains(dump(data), want) || data.Columns[1].Missing(data.Rows-1) {
			t.Errorf("%q after many %q: want %s, said %q", c.late, c.early, want, said(data))
		}
	}
}

func TestLinesAreThoseOfASpreadsheet(t *testing.T) {
	data, err := Read([]byte("Title\n\ng,y\n\"a\nb\",1\nc,2\n\nd,3\n"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := [3]int{data.Line(0), data.Line(1), data.Line(2)}; got != [3]int{4, 5, 7} {
		t.Errorf("lines %v", got)
	}
	if got := (&Table{}).Line(3); got != 5 {
		t.Errorf("row 3 of a table made by hand is on line %d", got)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		file    string
		options Options
		says    string
	}{
		{file: " \n,,\n", says: "empty"},
		{file: "x,y\n", says: "no rows"},
		{file: "#", says: "no rows"},
		{file: "x,y\n1,2\n3\n5,6\n", says: "line 3 has 1 cell where the table has 2 columns"},
		{file: "x,y\n1,2\n3,4,5\n5,6\n", says: "line 3 has 3 cells"},
		{file: "x,y\n1,234,5\n12,6\n13,7\n", says: "line 2 has 3 cells"},
		{file: "x,y,\n1,1,2,\n1,3,4,\n", says: "line 2 has 3 cells where the table has 2 columns"},
		{file: "id,y\n1,2,\n2,4,note\n3,6,\n", says: "line 3 has 3 cells"},
		{file: "a,b,\n\nc,d,\n\ne,f,2019,2020,\ng,2024", says: "line 5 has 4 cells"},
		{file: "x,y\n1,5,2,5\n3,5,4,5\n", says: "line 2 has 4 cells"},
		{file: "x,y,z\n1,2,3\n4,5,6\n7,", says: "line 4 has 2 cells where the table has 3 columns, so the file may be cut off"},
		{file: "g,y\nPeru,2\nChad,3\nMal", says: "cut off"},
		{file: "g,y\na,1\n\"b,2\nc,3\n", says: "line 3 opens a quote"},
		{file: "g,y\n\"a\",1\n\"b,2\n\"c\",3\n", says: "line 3 opens a quote"},
		{file: "<!DOCTYPE html><p>Sign in", says: "web page"},
		{file: "\xd0\xcf\x11\xe0\xa1\xb1", says: ".xls"},
		{file: "\x01\x02\x03\x04\x05", says: "not text"},
		{file: "\x1f\x8b\x08\x00\x00\x00", says: "damaged"},
		{file: "wage\n1\n", options: Options{Types: map[string]Kind{"wge": Text}}, says: `did you mean "wage"`},
		{file: "x\n1\n", options: typed("factor"), says: "number, text"},
		{file: "x\n1\n", options: Options{HeaderRow: 9}, says: "ends at line 2"},
		{file: "x\n1\n", options: Options{Separator: "ab"}, says: "separator"},
		{file: "x\n1\n", options: Options{Decimal: ";"}, says: "decimal mark"},
		{file: "x\n1\n", options: Options{Encoding: "klingon"}, says: "windows-1252"},
	} {
		if _, err := Read([]byte(c.file), c.options); err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%q: got %v, want %q", c.file, err, c.says)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range slices.Concat(layoutCases, cellCases) {
		f.Add([]byte(c.file), int8(0), "")
	}
	f.Add([]byte("\xff\xfex\x00\n\x001\x00"), int8(1), ";")
	f.Fuzz(func(t *testing.T, file []byte, headerRow int8, separator string) {
		data, err := Read(file, Options{HeaderRow: int(headerRow), Separator: separator})
		if err != nil {
			return
		}
		names := map[string]bool{"": true}
		for _, column := range data.Columns {
			if names[column.Name] || len(column.Numbers)+len(column.Codes) != data.Rows {
				t.Fatalf("column %q is unnamed, repeated or not %d long", column.Name, data.Rows)
			}
			names[column.Name] = true
			if !slices.IsSortedFunc(column.Levels, CompareLevels) || len(slices.Compact(slices.Clone(column.Levels))) != len(column.Levels) {
				t.Fatalf("the levels %q are repeated or out of order", column.Levels)
			}
		}
		checkResolved(t, file, data)
	})
}
