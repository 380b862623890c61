package analysis

import "tauscope/core/table"

// A Document is what a link or a saved file holds: a workbook of analyses of one data set.
type Document struct {
	Version  int        `json:"version"`
	Title    string     `json:"title,omitempty"`
	Note     string     `json:"note,omitempty"`
	Data     *Data      `json:"data,omitempty"`
	Analyses []Analysis `json:"analyses"`
}

// Data says which file the analyses are of. With none of Example, URL and Inline, the reader must supply it.
type Data struct {
	Name string `json:"name,omitempty"`
	// SHA256 is the hash of the file's bytes, in hexadecimal.
	SHA256 string `json:"sha256,omitempty"`
	// Example names a data set that ships with Tauscope, such as "engel".
	Example string `json:"example,omitempty"`
	URL     string `json:"url,omitempty"`
	// Inline is the file itself: its text, or its bytes in base64 if Base64 is set.
	Inline string        `json:"inline,omitempty"`
	Base64 bool          `json:"base64,omitempty"`
	Read   table.Options `json:"read,omitzero"`
	// Computed columns are added to the table in order, so each may use the ones before it.
	Computed []Computed `json:"computed,omitempty"`
}

// Computed is a named column made from others.
type Computed struct {
	Name       string `json:"name"`
	Expression string `json:"expression"`
}
