package figure

import (
	"slices"
	"strconv"

	"tauscope/core/analysis"
)

const (
	keyWidth   = 20
	keyGap     = 5
	entryGap   = 12
	rowHeight  = 17
	mostLegend = 40
)

// A key is the sample that stands for a layer, drawn rightwards from the origin and centred on it in height.
type key []Mark

var (
	keyLine   = []Point{{0, 0}, {keyWidth, 0}}
	keyPatch  = Box{2, -5, keyWidth - 2, 5}
	keyCentre = Point{keyWidth / 2, 0}
)

func (t Theme) seriesKey(s analysis.Series) key {
	switch s.Shape {
	case analysis.Bars:
		return key{with(t.barPen(s), keyPatch.Corners()...)}
	case analysis.Points, analysis.Stems:
		return t.dots(t.dotPen(s.Colour, 1), s.Colour, keyCentre)
	}
	return key{with(t.linePen(s), keyLine...)}
}

// bandKey shows an inner band as it is seen: on top of the faint one around it.
func (t Theme) bandKey(b analysis.Band, all []analysis.Band) key {
	if b.Shape == analysis.Points || len(b.X) == 1 {
		return key{with(t.whiskerPen(b), Point{keyCentre.X, -6}, Point{keyCentre.X, 6})}
	}
	sample := key{with(t.bandPen(b), keyPatch.Corners()...)}
	if i := slices.IndexFunc(all, func(outer analysis.Band) bool { return outer.Faint && outer.Colour == b.Colour }); i >= 0 && !b.Faint {
		sample = append(sample, with(t.bandPen(all[i]), keyPatch.Corners()...))
	}
	return sample
}

func (t Theme) ruleKey(r analysis.Rule) key { return key{with(t.rulePen(r), keyLine...)} }

func (t Theme) spanKey() key {
	tint, strip := t.spanColours()
	foot := keyPatch
	foot.Top = foot.Bottom - stripHeight
	return key{{Kind: Area, Colour: tint, Points: keyPatch.Corners()}, {Kind: Area, Colour: strip, Points: foot.Corners()}}
}

type entry struct {
	label string
	key   key
}

// entries lists the labelled layers. Layers with one label share an entry, whose key shows each shape once.
func (d *drawing) entries() []entry {
	var entries []entry
	list := func(text string, sample key) {
		text = printable(text)
		switch i := slices.IndexFunc(entries, func(e entry) bool { return e.label == text }); {
		case text == "":
		case i < 0:
			entries = append(entries, entry{text, sample})
		case !slices.ContainsFunc(entries[i].key, func(m Mark) bool { return m.Kind == sample[0].Kind }):
			entries[i].key = append(entries[i].key, sample...)
		}
	}
	for _, series := range d.fig.Series {
		list(series.Label, d.theme.seriesKey(series))
	}
	for _, band := range d.fig.Bands {
		list(band.Label, d.theme.bandKey(band, d.fig.Bands))
	}
	for _, rule := range d.fig.Rules {
		list(rule.Label, d.theme.ruleKey(rule))
	}
	for _, span := range d.fig.Spans {
		list(span.Label, d.theme.spanKey())
	}
	if len(entries) > mostLegend {
		entries = append(entries[:mostLegend-1], entry{label: "and " + strconv.Itoa(len(entries)-mostLegend+1) + " more"})
	}
	return entries
}

// legend flows the entries in rows under top, where they hide no data, and returns the bottom of the last row.
func (d *drawing) legend(top float64) float64 {
	entries := d.entries()
	if len(entries) == 0 {
		return top
	}
	at := Point{padding, crisp(top + 10 + rowHeight/2)}
	for _, e := range entries {
		lines := wrap(e.label, smallSize, d.Width-2*padding-keyWidth-keyGap, 2)
		width := keyWidth + keyGap + textWidth(lines[0], smallSize)
		if at.X > padding && (len(lines) > 1 || at.X+width > d.Width-padding) {
			at = Point{padding, at.Y + rowHeight}
		}
		d.add(Moved(e.key, at)...)
		for i, line := range lines {
			if i > 0 {
				at.Y, width = at.Y+rowHeight-3, d.Width
			}
			d.add(label(line, Point{at.X + keyWidth + keyGap, at.Y + 0.35*smallSize}, smallSize, Start, d.colours.ink))
		}
		at.X += width + entryGap
	}
	return at.Y + rowHeight/2 - 4
}
