package state

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"path"
	"reflect"
	"slices"
	"strings"

	"tauscope/core/analysis"
	"tauscope/core/table"
	"tauscope/internal/app/browser"
	"tauscope/internal/app/dataset"
	"tauscope/internal/app/engine"
	"tauscope/internal/app/preview"
	"tauscope/internal/examples"
)

// A Source is the workbook's data, and how far it has got.
type Source struct {
	// Origin says where the file comes from. Its Read holds the reading options that were asked for.
	Origin analysis.Data
	File   *browser.File
	// Set is the file as it was last read, or nil.
	Set *engine.Dataset
	// Fault is why the file could not be had or read.
	Fault *Fault
	// Wanted is the data that a link or a saved workbook names, until the right file has come.
	Wanted *analysis.Data
	Need   Need
	Match  Match
	// Kept says that the user has chosen to keep this file in the browser.
	Kept bool
	// ComputedFault is why the last computed column was not added.
	ComputedFault *Fault

	loading context.CancelFunc
}

// A Need is what the reader must do before the data is there.
type Need int

// The needs.
const (
	NoNeed Need = iota
	// NeedFile asks for a file that only the reader can supply.
	NeedFile
	// NeedConsent asks before fetching Wanted.URL.
	NeedConsent
	// NeedDownload asks the reader to fetch Wanted.URL, because its host refuses the page.
	NeedDownload
	// NeedApproval asks before using a download that is not the file that was named.
	NeedApproval
)

// A Match says whether the file is the one that a link names.
type Match int

// The matches. Unchecked is for a link that names none, or no link.
const (
	Unchecked Match = iota
	Same
	Different
)

// Loading reports whether the file is being fetched or read.
func (s *Source) Loading() bool { return s.loading != nil }

// Arriving reports whether a new file is being fetched or read, as against the open one being read again.
func (s *Source) Arriving() bool {
	return s.Loading() && (s.Set == nil || s.Wanted != nil && s.Match != Different)
}

// Ready reports whether analyses can run.
func (s *Source) Ready() bool { return s.Set != nil && !s.Loading() && s.Need == NoNeed }

// Preview returns what was read, or nil.
func (s *Source) Preview() *preview.Table {
	if s.Set == nil {
		return nil
	}
	return s.Set.Preview
}

// Columns returns the columns that were read or computed.
func (s *Source) Columns() []preview.Column {
	if s.Set == nil {
		return nil
	}
	return s.Set.Preview.Columns
}

// Example returns the shipped data set that is open, if one is.
func (s *Source) Example() (examples.DataSet, bool) {
	i := slices.IndexFunc(dataSets(), func(set examples.DataSet) bool { return set.Name == s.Origin.Example })
	if i < 0 {
		return examples.DataSet{}, false
	}
	return dataSets()[i], true
}

// data describes the file for a link, with everything that was detected filled in.
func (s *Source) data() *analysis.Data {
	if s.Set == nil {
		return nil
	}
	data := s.Origin
	data.SHA256, data.Read, data.Computed = s.Set.Preview.SHA256, s.Set.Preview.Read, s.Set.Data.Computed
	return &data
}

func (s *Session) dataFor(form Form) *analysis.Data {
	if !form.NeedsData() {
		return nil
	}
	return s.Source.data()
}

// bring runs one step of getting the data, in place of any that is under way.
func bring[T any](s *Session, work func(context.Context) (T, error), done func(T, error)) {
	s.interrupt()
	stop(&s.Source.loading)
	s.Source.Fault, s.Source.ComputedFault = nil, nil
	s.Source.loading = background(s, work, func(outcome T, err error) {
		s.Source.loading = nil
		done(outcome, err)
	})
}

// abandonLoad gives up on the file that is arriving, and goes back to the one before if that is still there.
func (s *Session) abandonLoad() {
	if s.Source.Set == nil {
		s.closeData()
		return
	}
	stop(&s.Source.loading)
	s.KeepOpenData()
}

// seek gets the data that a document names, as far as that needs no word from the reader.
func (s *Session) seek(wanted analysis.Data) {
	previous := s.Source
	stop(&s.Source.loading)
	s.Source = Source{Wanted: &wanted}
	elsewhere := wanted.Example != "" || wanted.URL != "" || wanted.Inline != ""
	switch open := previous.data(); {
	case open != nil && open.SHA256 == wanted.SHA256 && reflect.DeepEqual(open.Read, wanted.Read) && slices.Equal(open.Computed, wanted.Computed):
		wanted.Name = fileName(wanted)
		s.Source = Source{Origin: wanted, File: previous.File, Set: previous.Set, Match: Same, Kept: previous.Kept}
	case open != nil && open.SHA256 == wanted.SHA256:
		s.read(previous.File, wanted)
	case open != nil && wanted.SHA256 == "" && !elsewhere && open.Example == "":
		s.read(previous.File, analysis.Data{Name: open.Name, Read: previous.Origin.Read})
	case wanted.Inline != "":
		bytes, err := dataset.Embedded(wanted)
		s.arrive(browser.NewFile(fileName(wanted), bytes), wanted, err)
	case wanted.Example != "":
		s.fetchExample(wanted)
	default:
		s.seekKept(wanted)
	}
}

func (s *Session) seekKept(wanted analysis.Data) {
	bring(s, func(ctx context.Context) (*browser.File, error) { return s.kept(ctx, wanted.SHA256) }, func(file *browser.File, _ error) {
		switch {
		case file != nil:
			s.read(file, wanted)
		case wanted.URL != "":
			s.Source.Need = NeedConsent
			if err := checkAddress(wanted.URL); err != nil {
				s.arrive(nil, wanted, err)
			}
		default:
			s.Source.Need = NeedFile
		}
	})
}

func (s *Session) fetchExample(origin analysis.Data) {
	if !slices.ContainsFunc(dataSets(), func(set examples.DataSet) bool { return set.Name == origin.Example }) {
		s.arrive(nil, origin, fmt.Errorf("this release of Tauscope has no example data %q; open the file yourself", origin.Example))
		return
	}
	bring(s, func(ctx context.Context) (*browser.File, error) {
		return s.host.FetchAsset(ctx, "data/"+origin.Example+".csv")
	}, func(file *browser.File, err error) { s.arrive(file, origin, err) })
}

// arrive reads a file that has come, or asks the reader for it if it has not.
func (s *Session) arrive(file *browser.File, origin analysis.Data, err error) {
	if err == nil {
		s.read(file, origin)
		return
	}
	if s.Source.Fault = faultOf(err, Form{}); s.Source.Set == nil {
		s.Source.Need = NeedFile
	}
}

// Fetch downloads the data that a link names by its address. It is the reader's agreement.
func (s *Session) Fetch() {
	if s.Source.Wanted == nil {
		return
	}
	wanted := *s.Source.Wanted
	s.Source.Need = NoNeed
	bring(s, func(ctx context.Context) (*browser.File, error) { return s.host.Fetch(ctx, wanted.URL) }, func(file *browser.File, err error) {
		if err != nil {
			s.Source.Need, s.Source.Fault = NeedDownload, faultOf(err, Form{})
			return
		}
		s.read(file, wanted)
	})
}

// OpenAddress takes the data from a web address that the user has typed. Links then carry that address.
func (s *Session) OpenAddress(address string) {
	address = strings.TrimSpace(address)
	s.enterWorkbook()
	if err := checkAddress(address); err != nil {
		s.Source.Fault = faultOf(err, Form{})
		return
	}
	wanted := analysis.Data{URL: address}
	if named := s.Source.Wanted; named != nil {
		wanted.SHA256, wanted.Read = named.SHA256, named.Read
	}
	s.Source.Wanted = &wanted
	s.Fetch()
}

// OpenExampleData takes the data from a set that ships.
func (s *Session) OpenExampleData(name string) {
	s.enterWorkbook()
	s.fetchExample(analysis.Data{Example: name})
}

// KeepOpenData goes on with the file that has been read, though another was asked for.
func (s *Session) KeepOpenData() {
	s.Source.Wanted, s.Source.Need, s.Source.Fault = nil, NoNeed, nil
	s.advance()
}

// SetReading reads the file again with other options, and tries again the analyses that were refused.
func (s *Session) SetReading(options table.Options) {
	s.Source.Origin.Read, s.saving.off = options, false
	s.reread()
	for i := range s.Book.Entries {
		if entry := &s.Book.Entries[i]; entry.Fault != nil && !entry.Fault.Passing && !entry.Form.Blank() {
			s.enqueue(entry, true)
		}
	}
}

// MarkMissing reads the file again with one more missing-value mark, and runs again the analyses that have a result.
func (s *Session) MarkMissing(mark string) {
	s.SetReading(s.Source.Origin.Read.With(table.Options{Missing: []string{mark}}))
	for i := range s.Book.Entries {
		if entry := &s.Book.Entries[i]; entry.Shown != nil && entry.Shown.Data != nil {
			entry.Form = entry.Form.parsed()
			s.enqueue(entry, true)
		}
	}
}

func checkAddress(address string) error {
	if parsed, err := url.Parse(address); err != nil || parsed.Host == "" || parsed.Scheme != "https" && parsed.Scheme != "http" {
		return errors.New("the data's address must start with https:// or http://")
	}
	return nil
}

// fileName is the name under which a document's data is shown.
func fileName(data analysis.Data) string {
	address, err := url.Parse(data.URL)
	switch {
	case data.Name != "":
		return data.Name
	case data.Example != "":
		return data.Example + ".csv"
	case err == nil && strings.Trim(address.Path, "/") != "":
		return path.Base(address.Path)
	}
	return "data.csv"
}
