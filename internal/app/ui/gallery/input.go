package gallery

import (
	"math"
	"strconv"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/internal/app/figure"
	"tauscope/internal/app/figure/explore"
)

// listenToReader turns the events over a plot into gestures. It cancels only those that it uses.
func (s *surface) listenToReader() {
	s.on("pointerdown", func(p *panel, event app.Value) {
		if event.Get("button").Int() == 0 {
			p.element.Call("setPointerCapture", event.Get("pointerId"))
			s.leaveAllBut(p)
			p.viewer.Press(p.contact(event))
		}
	})
	s.on("pointermove", func(p *panel, event app.Value) { p.viewer.Move(p.contact(event)) })
	s.on("pointerup", func(p *panel, event app.Value) { p.viewer.Release(p.contact(event)) })
	s.on("pointercancel", func(p *panel, _ app.Value) { p.viewer.Leave() })
	s.on("focusout", func(p *panel, _ app.Value) { p.viewer.Leave() })
	s.on("pointerleave", func(p *panel, event app.Value) {
		if !p.contact(event).Finger {
			p.viewer.Leave()
		}
	})
	s.on("dblclick", func(p *panel, _ app.Value) { p.viewer.Reset() })
	s.on("touchmove", func(_ *panel, event app.Value) {
		if event.Get("targetTouches").Length() > 1 && event.Get("cancelable").Bool() {
			event.Call("preventDefault") // or the browser would take two fingers for a scroll
		}
	})
	s.on("wheel", wheel)
	s.on("keydown", s.key)
}

// on hands a panel the events whose target is its plot, and paints what they changed.
func (s *surface) on(name string, handle func(p *panel, event app.Value)) {
	s.listen(s.root, name, func(event app.Value) {
		target := event.Get("target")
		if !target.Call("matches", ".gallery-plot").Bool() {
			return
		}
		i, _ := strconv.Atoi(target.Get("dataset").Get("index").String())
		if p := s.panel(i); p != nil && p.scene != nil {
			handle(p, event)
			s.repaint()
		}
	})
}

// leaveAllBut clears the values that a lifted finger left on other panels.
func (s *surface) leaveAllBut(kept *panel) {
	for _, p := range s.panels {
		if p != kept {
			p.viewer.Leave()
		}
	}
}

func (p *panel) place(event app.Value) figure.Point {
	box := boxOf(p.element)
	return figure.Point{X: event.Get("clientX").Float() - box.Left, Y: event.Get("clientY").Float() - box.Top}
}

func (p *panel) contact(event app.Value) explore.Contact {
	return explore.Contact{
		At: p.place(event), ID: event.Get("pointerId").Int(),
		Finger: event.Get("pointerType").String() == "touch", Shift: event.Get("shiftKey").Bool(),
	}
}

// wheel zooms only when asked, so that the page scrolls past a plot. A pinch on a touchpad comes with Ctrl.
func wheel(p *panel, event app.Value) {
	if !event.Get("ctrlKey").Bool() && !event.Get("metaKey").Bool() {
		return
	}
	event.Call("preventDefault")
	turn := event.Get("deltaY").Float()
	if byLines := event.Get("deltaMode").Int() != 0; byLines {
		turn *= 16
	}
	p.viewer.Zoom(p.place(event), math.Exp(-min(max(turn, -30), 30)/100))
}

func (s *surface) key(p *panel, event app.Value) {
	if event.Get("ctrlKey").Bool() || event.Get("metaKey").Bool() || event.Get("altKey").Bool() {
		return
	}
	if !p.viewer.Key(event.Get("key").String(), event.Get("shiftKey").Bool()) {
		return
	}
	event.Call("preventDefault")
	spoken := p.viewer.Scene().Window.String()
	if reading, ok := p.viewer.Reading(); ok {
		spoken = reading.String()
	}
	find(s.root, ".gallery-voice").Set("textContent", spoken)
}
