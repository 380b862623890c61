package convert

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"tauscope/core/table"
	"tauscope/internal/app/convert/handover"
	"tauscope/internal/words"
)

// A workbook is what the sheets of an .xlsx file share (ECMA-376 part 1, section 18).
type workbook struct {
	parts  archive
	sheets []sheetEntry
	shared sharedStrings
	// dateStyles tells which cell styles show a number as a date.
	dateStyles []bool
	from1904   bool
}

type sheetEntry struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	ID    string `xml:"id,attr"`
	part  string
}

func fromWorkbook(parts archive, options table.Options) (*handover.CSV, error) {
	book, err := openWorkbook(parts)
	if err != nil {
		return nil, err
	}
	converted := &handover.CSV{Options: options}
	for _, entry := range book.sheets {
		converted.Sheets = append(converted.Sheets, entry.Name)
	}
	var chosen *sheet
	if options.Sheet == "" {
		chosen, err = book.likeliestSheet()
	} else {
		chosen, err = book.namedSheet(options.Sheet, converted.Sheets)
	}
	if err != nil {
		return nil, err
	}
	if chosen.filled == 0 {
		return nil, fmt.Errorf("sheet %q is empty; the workbook has %s", chosen.name, quotedList(converted.Sheets))
	}
	if options.Sheet == "" && len(book.sheets) > 1 {
		converted.Warnings = append(converted.Warnings, fmt.Sprintf("Of the workbook's sheets %s, %q was read; you can choose another (--sheet).", quotedList(converted.Sheets), chosen.name))
	}
	if chosen.uncomputed > 0 {
		converted.Warnings = append(converted.Warnings, fmt.Sprintf("The workbook holds no result for %s, read as missing; open it in a spreadsheet program and save it again.", words.Counted(chosen.uncomputed, "formula")))
	}
	converted.Bytes = chosen.csv()
	converted.Options.Sheet, converted.Options.Encoding = chosen.name, "utf-8"
	if chosen.width > 1 || chosen.numbers > 0 { // a lone column of text may hold whole rows, with any separator
		converted.Options.Separator = ","
	}
	return converted, nil
}

// quotedList names the first few of a list.
func quotedList(names []string) string {
	const most = 8
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, strconv.Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, words.Count(len(names)-most)+" more")
	}
	return words.List(quoted)
}

func openWorkbook(parts archive) (*workbook, error) {
	top, err := parts.relations("")
	if err != nil {
		return nil, err
	}
	name := cmp.Or(targetOf(top, "officeDocument"), "xl/workbook.xml")
	var index struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []sheetEntry `xml:"sheets>sheet"`
	}
	relations, err := parts.relations(name)
	if err := cmp.Or(err, decode(parts, name, &index)); err != nil {
		return nil, err
	}
	worksheets := map[string]string{}
	for _, r := range relations {
		if r.Type == "worksheet" {
			worksheets[r.ID] = r.Target
		}
	}
	book := &workbook{parts: parts, from1904: index.Properties.From1904}
	for _, entry := range index.Sheets {
		if entry.part = worksheets[entry.ID]; entry.part != "" {
			book.sheets = append(book.sheets, entry)
		}
	}
	if len(book.sheets) == 0 {
		return nil, errors.New("the file is not a workbook with sheets of cells; save the data as .xlsx or CSV")
	}
	if book.dateStyles, err = readDateStyles(parts, targetOf(relations, "styles")); err != nil {
		return nil, err
	}
	book.shared, err = readSharedStrings(parts, targetOf(relations, "sharedStrings"))
	return book, err
}

// namedSheet takes a sheet's name in any letter case, or its place from 1.
func (b *workbook) namedSheet(name string, names []string) (*sheet, error) {
	i := slices.IndexFunc(names, func(have string) bool { return strings.EqualFold(have, name) })
	if place, err := strconv.Atoi(name); i < 0 && err == nil && place <= len(names) {
		i = place - 1
	}
	if i < 0 {
		return nil, fmt.Errorf("there is no sheet %q; the workbook has %s", name, quotedList(names))
	}
	return b.readSheet(b.sheets[i])
}

// sheetsTried bounds the search for a sheet with data.
const sheetsTried = 8

// plentyOfNumbers is more than a cover sheet or a list of variables has.
const plentyOfNumbers = 200

// likeliestSheet is the first that is visible and has plenty of numbers, or mostly numbers. Failing that, an earlier
// sheet gives way only to one with several times its numbers.
func (b *workbook) likeliestSheet() (*sheet, error) {
	visible := slices.DeleteFunc(slices.Clone(b.sheets), func(entry sheetEntry) bool { return entry.State != "" && entry.State != "visible" })
	if len(visible) == 0 {
		visible = b.sheets
	}
	var best *sheet
	for _, entry := range visible[:min(len(visible), sheetsTried)] {
		s, err := b.readSheet(entry)
		if err != nil {
			return nil, err
		}
		if best == nil || s.numbers > 4*best.numbers || best.numbers <= 3 && s.filled > best.filled {
			best = s
		}
		if best.numbers >= plentyOfNumbers || best.numbers > 3 && 2*best.numbers > best.filled*best.width {
			break
		}
	}
	return best, nil
}

func readDateStyles(parts archive, name string) ([]bool, error) {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Cells   []format `xml:"cellXfs>xf"`
	}
	if err := decode(parts, name, &styles); err != nil {
		return nil, err
	}
	isDate := map[int]bool{}
	for _, id := range []int{14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58} { // section 18.8.30
		isDate[id] = true
	}
	for _, f := range styles.Formats {
		isDate[f.ID] = showsDate(f.Code)
	}
	dates := make([]bool, len(styles.Cells))
	for i, style := range styles.Cells {
		dates[i] = isDate[style.ID]
	}
	return dates, nil
}

// showsDate reports whether a number format has a day, a month's name or a year, outside its literal text.
func showsDate(code string) bool {
	code = strings.ToLower(code)
	for i := 0; i < len(code); i++ {
		switch code[i] {
		case '\\', '_', '*':
			i++
		case '"':
			i += 1 + strings.IndexByte(code[i+1:], '"')
		case '[':
			i += 1 + strings.IndexByte(code[i+1:], ']')
		case 'd', 'y':
			return true
		case 'm':
			if strings.HasPrefix(code[i:], "mmm") {
				return true
			}
		}
	}
	return false
}
