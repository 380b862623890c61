package state

import (
	"cmp"
	"context"
	"errors"
	"regexp"
	"strings"
)

// Manual is the page of the manual that is open.
type Manual struct {
	Page string
	// Anchor is the id of the heading asked for, or "".
	Anchor string
	// HTML is the page, which is part of the site and so is trusted. It is "" until it has come.
	HTML string
	Err  error

	loading context.CancelFunc
}

// pageName keeps an address from reaching outside the manual's folder.
var pageName = regexp.MustCompile(`^[\w-]+(/[\w-]+)*$`)

// openManual shows the place written PAGE or PAGE:anchor.
func (s *Session) openManual(place string) {
	page, _, hasAnchor := strings.Cut(cmp.Or(place, "index"), ":")
	if s.View, s.Manual.Anchor = ManualView, ""; hasAnchor {
		s.Manual.Anchor = "manual/" + place
	}
	if page == s.Manual.Page && s.Manual.Err == nil {
		return
	}
	stop(&s.Manual.loading)
	s.Manual = Manual{Page: page, Anchor: s.Manual.Anchor}
	if !pageName.MatchString(page) {
		s.Manual.Err = errors.New("the manual has no such page")
		return
	}
	s.Manual.loading = background(s, func(ctx context.Context) ([]byte, error) {
		file, err := s.host.FetchAsset(ctx, "manual/"+page+".html")
		if err != nil {
			return nil, err
		}
		return file.Bytes(ctx)
	}, func(html []byte, err error) { s.Manual.HTML, s.Manual.Err = string(html), err })
}
