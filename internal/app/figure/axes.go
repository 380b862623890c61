package figure

import "math"

// An axis is the text along one side of the plot.
type axis struct {
	ticks []tick
	title []string
	// slanted marks labels too wide to stand side by side.
	slanted bool
}

// verticalAxis chooses the ticks, and with them the plot's left edge.
func (d *drawing) verticalAxis(whole bool) axis {
	a := axis{title: wrap(d.fig.Y.Label, axisSize, d.Plot.Height()+2*padding, 2)}
	if names := d.fig.Y.Categories; len(names) > 0 {
		a.ticks = categoryTicks(d.Window.Y, names, d.Plot.Height()/(smallSize*leading))
		for i := range a.ticks {
			a.ticks[i].label = shorten(a.ticks[i].label, smallSize, 0.3*d.Width)
		}
	} else {
		a.ticks = numberTicks(d.Window.Y, d.Plot.Height()/45, whole)
	}
	// The least room for labels keeps neighbouring panels aligned, and a plot still while it is zoomed.
	labels := max(widestLabel(a.ticks, smallSize), 31)
	d.Plot.Left = math.Round(padding + float64(len(a.title))*axisSize*leading + labels + tickSize + 6)
	return a
}

func (d *drawing) horizontalAxis(whole bool) axis {
	a := axis{title: wrap(d.fig.X.Label, axisSize, d.Plot.Width(), 2)}
	if names := d.fig.X.Categories; len(names) > 0 {
		a.ticks = categoryTicks(d.Window.X, names, d.Plot.Width()/(smallSize*1.6))
		a.slanted = d.crowded(a.ticks)
		return a
	}
	for wanted := d.Plot.Width() / 55; ; wanted /= 1.5 {
		if a.ticks = numberTicks(d.Window.X, wanted, whole); !d.crowded(a.ticks) || wanted < 1 {
			break
		}
	}
	a.slanted = d.crowded(a.ticks)
	return a
}

// crowded reports whether level labels under the ticks would touch.
func (d *drawing) crowded(ticks []tick) bool {
	room := d.Plot.Width()
	if len(ticks) > 1 {
		room *= (ticks[1].at - ticks[0].at) / d.Window.X.Length()
	}
	return widestLabel(ticks, smallSize)+8 > room
}

func (d *drawing) across(t tick) float64 { return crisp(d.Place(t.at, 0).X) }
func (d *drawing) down(t tick) float64   { return crisp(d.Place(0, t.at).Y) }

func (d *drawing) grid(horizontal, vertical axis) {
	for _, t := range vertical.ticks {
		d.add(hairline(d.colours.grid, Point{d.Plot.Left, d.down(t)}, Point{d.Plot.Right, d.down(t)}))
	}
	for _, t := range horizontal.ticks {
		d.add(hairline(d.colours.grid, Point{d.across(t), d.Plot.Top}, Point{d.across(t), d.Plot.Bottom}))
	}
}

func (d *drawing) drawVertical(a axis) {
	x := crisp(d.Plot.Left)
	d.add(hairline(d.colours.muted, Point{x, d.Plot.Top}, Point{x, d.Plot.Bottom + 1}))
	for _, t := range a.ticks {
		y := d.down(t)
		d.add(hairline(d.colours.muted, Point{d.Plot.Left - tickSize, y}, Point{d.Plot.Left, y}),
			label(t.label, Point{d.Plot.Left - tickSize - 3, y + 0.35*smallSize}, smallSize, End, d.colours.muted))
	}
	for i, line := range a.title {
		at := Point{padding + axisSize*(0.8+leading*float64(i)), d.Plot.Top + d.Plot.Height()/2}
		title := label(line, at, axisSize, Middle, d.colours.ink)
		title.Angle = -90
		d.add(title)
	}
}

// drawHorizontal returns the bottom of what it drew.
func (d *drawing) drawHorizontal(a axis) float64 {
	y := crisp(d.Plot.Bottom)
	d.add(hairline(d.colours.muted, Point{d.Plot.Left, y}, Point{d.Plot.Right, y}))
	top := d.Plot.Bottom + 1 + tickSize
	bottom := top + smallSize*leading
	for _, t := range a.ticks {
		x := d.across(t)
		name := d.levelName(t.label, Point{x, top})
		if a.slanted {
			name = d.slantedName(t.label, Point{x, top})
			bottom = max(bottom, top+smallSize+textWidth(name.Text, smallSize)*math.Sin(slant*math.Pi/180))
		}
		d.add(hairline(d.colours.muted, Point{x, y}, Point{x, top}), name)
	}
	for _, line := range a.title {
		bottom += axisSize * leading
		d.add(label(line, Point{d.Plot.Left + d.Plot.Width()/2, bottom}, axisSize, Middle, d.colours.ink))
	}
	return bottom
}

// levelName centres a label under its tick, as far as the figure's edges allow.
func (d *drawing) levelName(text string, tickEnd Point) Mark {
	half := textWidth(text, smallSize)/2 + 2
	return label(text, Point{min(max(tickEnd.X, half), d.Width-half), tickEnd.Y + smallSize + 1}, smallSize, Middle, d.colours.muted)
}

func (d *drawing) slantedName(text string, tickEnd Point) Mark {
	room := min((tickEnd.X-4)/math.Cos(slant*math.Pi/180), 130)
	name := label(shorten(text, smallSize, room), Point{tickEnd.X + 3, tickEnd.Y + 8}, smallSize, End, d.colours.muted)
	name.Angle = -slant
	return name
}
