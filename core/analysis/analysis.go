// Package analysis defines what can be asked of Tauscope and what it answers: the Analysis, the Result, the Document
// that links and files hold, and the catalogue of methods. It computes nothing; package run does.
package analysis

// Version is the version of the JSON formats that this release writes, and the newest that it reads.
const Version = 1

// Engine is the release of Tauscope.
const Engine = "0.1.0"

// An Analysis says what to compute.
type Analysis struct {
	Version int     `json:"version"`
	Method  string  `json:"method"`
	Formula string  `json:"formula,omitempty"`
	Options Options `json:"options,omitempty"`
	// Seed fixes the random draws. Nil means 1.
	Seed *uint64 `json:"seed,omitempty"`
	// Automatic names the options whose values were chosen from the data, not by the user. They count as given;
	// a form clears them when the analysis is changed, so that they are chosen again.
	Automatic []string `json:"automatic,omitempty"`

	// Title and Note are the user's own words. They change no number.
	Title string `json:"title,omitempty"`
	Note  string `json:"note,omitempty"`
}
