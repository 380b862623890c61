package figure

import (
	"math"
	"strconv"
)

const (
	calloutPadding = 8
	calloutRow     = 16
	// calloutGap keeps the box clear of the line that it describes.
	calloutGap = 12
)

// Callout returns the marks that show a reading on top of the scene: a line at its x, a dot on each curve, and a box
// of the values.
func (s *Scene) Callout(r Reading) []Mark {
	colours := s.theme.palette()
	x := crisp(s.Place(r.X, 0).X)
	marks := []Mark{hairline(faded(colours.ink, 0.5), Point{x, s.Plot.Top}, Point{x, s.Plot.Bottom})}
	for _, line := range r.Lines {
		if line.dot != nil && s.Plot.grown(1).Contains(*line.dot) {
			at := []Point{*line.dot}
			marks = append(marks, Mark{Kind: Dots, Points: at, Size: 5, Colour: colours.paper}, Mark{Kind: Dots, Points: at, Size: 3.5, Colour: s.theme.colour(line.colour)})
		}
	}

	lines := r.Lines
	if room := int((s.Height-2*calloutPadding-4)/calloutRow) - 1; len(lines) > room {
		lines = append(lines[:room-1:room-1], ReadingLine{Label: "and " + strconv.Itoa(len(lines)-room+1) + " more"})
	}
	box := s.calloutBox(r, lines, x)
	left, right, y := box.Left+calloutPadding, box.Right-calloutPadding, box.Top+calloutPadding+calloutRow/2
	heading := label(shorten(r.Heading, smallSize*boldness, right-left), Point{left, y + 0.35*smallSize}, smallSize, Start, colours.ink)
	heading.Bold = true
	marks = append(marks, Mark{Kind: Area, Points: box.grown(1).Corners(), Colour: faded(colours.context, 0.6)},
		Mark{Kind: Area, Points: box.Corners(), Colour: colours.paper}, heading)
	for _, line := range lines {
		y += calloutRow
		room := right - left - keyWidth - keyGap - entryGap
		value := shorten(line.Value, smallSize, room-smallSize)
		name := shorten(line.Label, smallSize, room-textWidth(value, smallSize))
		marks = append(marks, Moved(line.key, Point{left, crisp(y)})...)
		marks = append(marks, label(name, Point{left + keyWidth + keyGap, y + 0.35*smallSize}, smallSize, Start, colours.muted),
			label(value, Point{right, y + 0.35*smallSize}, smallSize, End, colours.ink))
	}
	return marks
}

// calloutBox puts the box beside the line at x. Where there is no room, it goes over the legend, which it repeats, or
// over the title if that hides fewer of the values read.
func (s *Scene) calloutBox(r Reading, lines []ReadingLine, x float64) Box {
	width := textWidth(r.Heading, smallSize*boldness)
	for _, line := range lines {
		width = max(width, keyWidth+keyGap+textWidth(line.Label, smallSize)+entryGap+textWidth(line.Value, smallSize))
	}
	width = math.Ceil(min(width+2*calloutPadding+1, s.Width-4))
	height := float64(2*calloutPadding + calloutRow*(len(lines)+1))
	left := x + calloutGap
	if x > s.Width/2 {
		left = x - calloutGap - width
	}
	beside := left >= 2 && left+width <= s.Width-2
	left = math.Floor(min(max(left, 2), s.Width-width-2))
	at := func(top float64) Box {
		top = math.Floor(max(min(top, s.Height-height-2), 2))
		return Box{left, top, left + width, top + height}
	}
	if beside {
		return at(s.Plot.Top)
	}
	hidden := func(box Box) (dots int) {
		for _, line := range lines {
			if line.dot != nil && box.grown(5).Contains(*line.dot) {
				dots++
			}
		}
		return dots
	}
	if hidden(at(0)) < hidden(at(s.Height)) {
		return at(0)
	}
	return at(s.Height)
}

// Selection returns the marks that show the box which a drag will zoom to.
func (s *Scene) Selection(box Box) []Mark {
	accent, corners := s.theme.colour(0), box.Corners()
	return []Mark{{Kind: Area, Points: corners, Colour: faded(accent, 0.15)}, hairline(accent, append(corners, corners[0])...)}
}
