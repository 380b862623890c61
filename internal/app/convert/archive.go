package convert

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"tauscope/core/table"
	"tauscope/internal/app/convert/handover"
	"tauscope/internal/limit"
)

var errDamagedWorkbook = errors.New("the workbook is damaged or cut off; open it in a spreadsheet program and save it again, or save it as CSV")

// The most that the parts of a workbook may unpack to. A sheet's XML is several times its text, but is not kept.
const (
	sheetBytes   = 2 * limit.FileBytes
	stringsBytes = limit.FileBytes / 2
	indexBytes   = 32 << 20
	// No real part larger than indexBytes packs by more than greatestRatio.
	greatestRatio = 200
)

// An archive is a zip file's entries, by their names in lower case.
type archive map[string]*zip.File

func fromZip(file []byte, options table.Options) (*handover.CSV, error) {
	zipped, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return nil, errDamagedWorkbook
	}
	parts := archive{}
	var tables []string
	for _, entry := range zipped.File {
		name := strings.ToLower(strings.ReplaceAll(entry.Name, `\`, "/"))
		parts[name] = entry
		// The World Bank packs each table with files of metadata.
		if slices.Contains([]string{".csv", ".tsv", ".txt"}, path.Ext(name)) && !strings.HasPrefix(name, "__macosx/") && !strings.Contains(path.Base(name), "metadata") {
			tables = append(tables, name)
		}
	}
	switch {
	case parts["xl/workbook.bin"] != nil:
		return nil, errors.New("the file is a binary workbook (.xlsb); save it as .xlsx or CSV")
	case parts["_rels/.rels"] != nil || parts["xl/workbook.xml"] != nil:
		return fromWorkbook(parts, options)
	case parts["content.xml"] != nil:
		return nil, errors.New("the file is an OpenDocument file (.ods); save it as .xlsx or CSV")
	case len(tables) == 1:
		text, err := parts.read(tables[0], limit.FileBytes)
		return &handover.CSV{Bytes: text, Options: options}, err
	}
	return nil, errors.New("the file is a zip archive, but not of one table; unpack it and open the file that holds the data")
}

// open refuses a part by its stated size, which package zip holds it to.
func (a archive) open(name string, most uint64) (io.ReadCloser, error) {
	entry := a[strings.ToLower(name)]
	if entry == nil {
		return nil, errDamagedWorkbook
	}
	if size := entry.UncompressedSize64; size > most || size > indexBytes && size/greatestRatio > entry.CompressedSize64 {
		return nil, fmt.Errorf("a part of the file unpacks to %d MB, which is past the limit; save the rows and columns that you need as CSV", size>>20)
	}
	part, err := entry.Open()
	if err != nil {
		return nil, errDamagedWorkbook
	}
	return part, nil
}

func (a archive) read(name string, most uint64) ([]byte, error) {
	part, err := a.open(name, most)
	if err != nil {
		return nil, err
	}
	defer part.Close()
	text, err := io.ReadAll(part)
	if err != nil {
		return nil, errDamagedWorkbook
	}
	return text, nil
}

// decode reads one of the small parts. One that is absent leaves dst as it is.
func decode[T any](a archive, name string, dst *T) error {
	if a[strings.ToLower(name)] == nil {
		return nil
	}
	text, err := a.read(name, indexBytes)
	if err == nil && xml.Unmarshal(text, dst) != nil {
		return errDamagedWorkbook
	}
	return err
}

// A relation points from one part to another (ECMA-376 part 2, section 9.3).
type relation struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// relations returns those of a part, with their targets as names in the archive.
func (a archive) relations(part string) ([]relation, error) {
	var list struct {
		Relations []relation `xml:"Relationship"`
	}
	folder, name := path.Split(part)
	err := decode(a, folder+"_rels/"+name+".rels", &list)
	for i, r := range list.Relations {
		target, absolute := strings.CutPrefix(r.Target, "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		list.Relations[i].Target, list.Relations[i].Type = target, path.Base(r.Type)
	}
	return list.Relations, err
}

// targetOf returns the part that the first relation of a type points to, or "".
func targetOf(relations []relation, kind string) string {
	if i := slices.IndexFunc(relations, func(r relation) bool { return r.Type == kind }); i >= 0 {
		return relations[i].Target
	}
	return ""
}
