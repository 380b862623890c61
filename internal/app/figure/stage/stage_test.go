package stage

import (
	"image/color"
	"reflect"
	"testing"

	"tauscope/internal/app/figure"
)

func TestAViewSurvivesItsEncoding(t *testing.T) {
	view := View{Arrangement: 7, Panels: []Panel{{
		Picture: 3, Box: figure.Box{Left: 1, Top: 2, Right: 300.5, Bottom: 400},
		Marks:   []figure.Mark{{Kind: figure.Stroke, Points: []figure.Point{{X: 1, Y: 2}, {X: 3.25, Y: -4}}, Size: 1.5, Dash: []float64{6, 4}, Colour: color.NRGBA{1, 2, 3, 4}}},
		Overlay: []figure.Mark{{Kind: figure.Label, Points: []figure.Point{{X: 5, Y: 6}}, Text: "τ = 0.5", Anchor: figure.End, Bold: true, Angle: -90}},
	}, {Picture: 4}}}
	encoded := Encode(view)
	if got, err := Decode(encoded); err != nil || !reflect.DeepEqual(got, view) {
		t.Errorf("got %+v, %v", got, err)
	}
	for length := range encoded {
		if _, err := Decode(encoded[:length]); err == nil {
			t.Fatalf("the first %d bytes pass for a view", length)
		}
	}
}

func TestTheFrameFollowsTheReaderWithinWebGLsLimits(t *testing.T) {
	for _, screen := range []struct{ width, height, density float64 }{{1400, 900, 1}, {1100, 900, 2}, {360, 640, 3}} {
		site := Site{Width: screen.width, Height: 100 * 340, Density: screen.density}
		for top := 0.0; top < site.Height; top += 340 {
			site.Panels = append(site.Panels, figure.Box{Top: top + 4, Right: screen.width, Bottom: top + 300})
		}
		frame, moves := site.Frame(0), 0
		for scroll := -500.0; scroll < site.Height; scroll += 50 {
			site.Visible = figure.Interval{Low: scroll, High: scroll + screen.height}
			if next := site.Frame(frame.Top); next != frame {
				frame, moves = next, moves+1
			}
			if width, height := frame.Width()*site.Density, frame.Height()*site.Density; max(width, height) > mostSide || width*height > mostPixels {
				t.Fatalf("%v: the frame is %v", screen, frame)
			}
			for _, panel := range site.Panels {
				if site.Sees(panel) && !Covers(frame, panel) {
					t.Fatalf("%v: %v is in sight but outside %v", screen, panel, frame)
				}
			}
		}
		if moves > len(site.Panels) {
			t.Errorf("%v: the frame moved %d times", screen, moves)
		}
	}
}
