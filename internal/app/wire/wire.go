// Package wire is what the page and its workers say to each other.
//
// The page sends the lead worker one request at a time. The lead holds the table and runs the analysis; when a round
// of draws is long it asks the page for helpers, and sends them ranges of draws over ports of their own.
package wire

import (
	"time"

	"tauscope/core/analysis"
	"tauscope/internal/app/browser"
	"tauscope/internal/app/convert/handover"
	"tauscope/internal/app/preview"
)

// Page is the page's address. Workers have positive ones.
const Page = 0

// A Role is what a worker is started for.
type Role string

// The roles.
const (
	Lead   Role = "lead"
	Helper Role = "helper"
	Reader Role = "reader"
)

// A Kind says what a message means, and so which of its fields are set.
type Kind string

// From the page to a worker.
const (
	Open     Kind = "open"     // File, Data; Converted if a reader made the file
	Estimate Kind = "estimate" // Analysis, HasData
	Run      Kind = "run"      // Analysis, HasData, Provisional, Attachments, Budget
	Cancel   Kind = "cancel"
	Join     Kind = "join"  // Peer can now be written to
	Leave    Kind = "leave" // Peer is gone
)

// From a worker to the page.
const (
	Ready    Kind = "ready"
	Done     Kind = "done"     // Preview, Cost or Result; from a reader, File and Converted; or Refusal
	Stopped  Kind = "stopped"  // the answer to Cancel
	Advanced Kind = "advanced" // Progress
	Partial  Kind = "partial"  // Result
	Hire     Kind = "hire"     // Helpers
	Grown    Kind = "grown"    // Memory, which any other message may also give
	Died     Kind = "died"     // Refusal; made by the page's side of the connection
)

// Between the lead and a helper.
const (
	Task    Kind = "task"    // Round, and the packed task in Payload
	Draw    Kind = "draw"    // Round, Span
	Drawn   Kind = "drawn"   // Round, Span, Took, and the records in Payload; or Refusal
	Release Kind = "release" // the round is over
)

// A Message travels as JSON, with its File and Payload beside it.
type Message struct {
	Kind Kind
	// Call numbers the page's request that the message belongs to, so that a late one is not taken for a new one.
	Call int `json:",omitzero"`
	// From is the sender's address, which the receiver fills in.
	From int `json:"-"`
	Peer int `json:",omitzero"`

	File        *browser.File      `json:"-"`
	Data        *analysis.Data     `json:",omitzero"`
	Converted   *Converted         `json:",omitzero"`
	Analysis    *analysis.Analysis `json:",omitzero"`
	HasData     bool               `json:",omitzero"` // the analysis is of the table last opened
	Provisional bool               `json:",omitzero"` // partial results are wanted
	Attachments bool               `json:",omitzero"`
	Budget      Budget             `json:",omitzero"`

	Preview  *preview.Table   `json:",omitzero"`
	Cost     Cost             `json:",omitzero"`
	Progress Progress         `json:",omitzero"`
	Result   *analysis.Result `json:",omitzero"`
	Refusal  *Refusal         `json:",omitzero"`
	Helpers  int              `json:",omitzero"`
	// Memory is the size of the sender's wasm memory in bytes. It never shrinks, so it is also the peak.
	Memory int `json:",omitzero"`

	Round   int           `json:",omitzero"`
	Span    Span          `json:",omitzero"`
	Took    time.Duration `json:",omitzero"`
	Payload []byte        `json:"-"`
}

// Converted describes the text that a reader made of a workbook or a Stata file.
type Converted struct {
	Origin preview.Origin
	CSV    handover.CSV
}

// A Budget is the most that a run may use.
type Budget struct {
	// Workers includes the lead.
	Workers int
	// Bytes is the memory of all workers together.
	Bytes int
}

// A Span is draws From to To-1.
type Span struct{ From, To int }

// Len is the number of draws.
func (s Span) Len() int { return s.To - s.From }

// Cost is a rough forecast of what an analysis needs on one core.
type Cost struct{ Seconds, Bytes float64 }

// Progress says how far the current round of draws has come.
type Progress struct {
	// Round says what is being computed: "bootstrap draws".
	Round       string
	Done, Total int
	// Left is the time that the rest of this round should take.
	Left time.Duration
}
