package ui

import (
	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/internal/app/ui/widget"
)

// when renders something only if it is wanted, and holds its place among its siblings if not.
func when(wanted bool, render func() app.UI) app.UI {
	if !wanted {
		return app.Text("")
	}
	return render()
}

func each[T any](items []T, render func(T) app.UI) []app.UI {
	rendered := make([]app.UI, len(items))
	for i, item := range items {
		rendered[i] = render(item)
	}
	return rendered
}

func classIf(wanted bool, class string) string {
	if wanted {
		return class
	}
	return ""
}

// A button does something when pressed.
type button struct {
	app.Compo
	ID, Class, Label string
	Icon             icon
	// Name is what a screen reader and the tooltip say, where the label is too short to.
	Name string
	// Pressed is "true" or "false" for a toggle.
	Pressed  string
	Disabled bool
	Do       func()
}

func iconButton(picture icon, name string, do func()) *button {
	return &button{Class: "quiet icon-only", Icon: picture, Name: name, Do: do}
}

func (b *button) disabledIf(disabled bool) *button {
	b.Disabled = disabled
	return b
}

// Render marks a disabled button with aria-disabled, which unlike disabled lets it keep the focus.
func (b *button) Render() app.UI {
	return widget.Attributes(app.Elem("button"), "type", "button", "id", b.ID, "aria-label", b.Name, "title", b.Name,
		"aria-pressed", b.Pressed, "aria-disabled", classIf(b.Disabled, "true")).
		Class("button", b.Class).OnClick(b.onClick).Body(
		when(b.Icon != "", b.Icon.render),
		when(b.Label != "", func() app.UI { return app.Span().Text(b.Label) }),
	)
}

func (b *button) onClick(ctx app.Context, _ app.Event) {
	if !b.Disabled {
		b.Do()
		widget.Redraw(ctx)
	}
}

// A fold shows its content on request, and renders it only then. It follows each change of Open; in between, the user.
type fold struct {
	app.Compo
	ID, Class string
	Summary   string
	// Aside follows the summary in a quieter style.
	Aside   string
	Open    bool
	Content func() app.UI

	open, followed bool
}

func (f *fold) Render() app.UI {
	if f.Open != f.followed {
		f.open, f.followed = f.Open, f.Open
	}
	return widget.Attributes(app.Elem("details"), "id", f.ID).Class(f.Class).Attr("open", f.open).On("toggle", f.onToggle).Body(
		app.Summary().Body(app.Text(f.Summary), when(f.Aside != "", func() app.UI { return app.Span().Class("aside").Text(" " + f.Aside) })),
		when(f.open, f.Content),
	)
}

func (f *fold) onToggle(ctx app.Context, _ app.Event) { f.open = ctx.JSSrc().Get("open").Bool() }

// field puts a label above a control and any help below. The help's id is the control's, followed by -help.
func field(id, label string, control app.UI, help string) app.HTMLDiv {
	return app.Div().Class("field").Body(app.Label().For(id).Text(label), control, helpText(id, help))
}

func helpText(id, help string) app.UI {
	return app.P().Class("help").ID(id + "-help").Hidden(help == "").Body(spans(help)...)
}
