// Package xlsxtest makes small workbooks for tests.
package xlsxtest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A Sheet has a name and the XML of its rows.
type Sheet struct{ Name, XML string }

// FromCSV makes a sheet from comma-separated text that has no commas inside cells.
func FromCSV(name, text string) Sheet {
	var rows strings.Builder
	for i, line := range strings.Split(strings.TrimSpace(text), "\n") {
		fmt.Fprintf(&rows, `<row r="%d">`, i+1)
		for cell := range strings.SplitSeq(line, ",") {
			if _, err := strconv.ParseFloat(cell, 64); err == nil {
				fmt.Fprintf(&rows, `<c><v>%s</v></c>`, cell)
			} else {
				fmt.Fprintf(&rows, `<c t="inlineStr"><is><t>%s</t></is></c>`, html.EscapeString(strings.Trim(cell, `"`)))
			}
		}
		rows.WriteString("</row>")
	}
	return Sheet{name, rows.String()}
}

// Parts returns the files of a workbook, by name.
func Parts(sheets ...Sheet) map[string]string {
	const schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	relation := func(id, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id="%s" Type="%s/%s" Target="%s"/>`, id, schema, kind, target)
	}
	parts := map[string]string{
		"_rels/.rels":          "<Relationships>" + relation("a", "officeDocument", "/xl/workbook.xml") + "</Relationships>",
		"xl/sharedStrings.xml": "<sst/>",
	}
	index, relations := "", relation("a", "styles", "styles.xml")+relation("b", "sharedStrings", "sharedStrings.xml")
	for i, sheet := range sheets {
		id := fmt.Sprint("sheet", i+1)
		index += fmt.Sprintf(`<sheet name="%s" r:id="%s"/>`, html.EscapeString(sheet.Name), id)
		relations += relation(id, "worksheet", "worksheets/"+id+".xml")
		parts["xl/worksheets/"+id+".xml"] = "<worksheet><sheetData>" + sheet.XML + "</sheetData></worksheet>"
	}
	parts["xl/workbook.xml"] = `<workbook xmlns:r="` + schema + `"><sheets>` + index + "</sheets></workbook>"
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + relations + "</Relationships>"
	return parts
}

// Zip puts files into an archive, uncompressed.
func Zip(parts map[string]string) []byte {
	var file bytes.Buffer
	zipped := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		// Writing to memory cannot fail.
		part, _ := zipped.CreateHeader(&zip.FileHeader{Name: name})
		_, _ = part.Write([]byte(parts[name]))
	}
	zipped.Close()
	return file.Bytes()
}
