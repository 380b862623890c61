// Package dataset ties a document's Data to a file's bytes: its hash, and the copy that can travel inside the
// document. It is light enough for the page's UI thread; package load makes the table.
package dataset

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"unicode/utf8"

	"tauscope/core/analysis"
)

// Hash returns the SHA-256 of a file, as Data holds it.
func Hash(file []byte) string {
	sum := sha256.Sum256(file)
	return hex.EncodeToString(sum[:])
}

// Embed returns data with the file inside it, byte for byte, in place of any other source.
func Embed(data analysis.Data, file []byte) analysis.Data {
	data.Example, data.URL = "", ""
	if data.Base64 = !utf8.Valid(file); data.Base64 {
		data.Inline = base64.StdEncoding.EncodeToString(file)
	} else {
		data.Inline = string(file)
	}
	return data
}

// Embedded returns the file inside data, or nil if there is none.
func Embedded(data analysis.Data) ([]byte, error) {
	if data.Inline == "" {
		return nil, nil
	}
	if !data.Base64 {
		return []byte(data.Inline), nil
	}
	file, err := base64.StdEncoding.DecodeString(data.Inline)
	if err != nil {
		return nil, errors.New("the data inside this workbook is damaged; ask for the data file itself")
	}
	return file, nil
}

// ForOtherFile returns data as it applies to a file with another hash. What the first file's layout decided
// (separator, decimal mark, encoding, first and last row) is detected again; the rest still holds.
func ForOtherFile(data analysis.Data) analysis.Data {
	read := data.Read
	read.Separator, read.Decimal, read.Encoding, read.HeaderRow, read.LastRow = "", "", "", 0, 0
	return analysis.Data{Read: read, Computed: data.Computed}
}
