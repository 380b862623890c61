package ui

import (
	"github.com/maxence-charriere/go-app/v9/pkg/app"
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

// attributes sets the named attributes, each followed by its value, leaving out the empty ones.
func attributes(element app.HTMLElem, pairs ...string) app.HTMLElem {
	for i := 0; i < len(pairs); i += 2 {
		if pairs[i+1] != "" {
			element.Attr(pairs[i], pairs[i+1])
		}
	}
	return element
}

// redraw shows an action's effect before the browser's next event. Left to its timer, go-app would hand a quick second
// action to controls that still hold the state from before the first, and a script would read #result too early.
// Consume waits for any work begun with Context.Async, so the page starts its goroutines itself.
func redraw(ctx app.Context) {
	if loop, ok := ctx.Dispatcher().(app.ClientDispatcher); ok {
		loop.Dispatch(app.Dispatch{Mode: app.Next, Function: func(app.Context) { loop.Consume() }})
	}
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
	return attributes(app.Elem("button"), "type", "button", "id", b.ID, "aria-label", b.Name, "title", b.Name,
		"aria-pressed", b.Pressed, "aria-disabled", classIf(b.Disabled, "true")).
		Class("button", b.Class).OnClick(b.onClick).Body(
		when(b.Icon != "", b.Icon.render),
		when(b.Label != "", func() app.UI { return app.Span().Text(b.Label) }),
	)
}

func (b *button) onClick(ctx app.Context, _ app.Event) {
	if !b.Disabled {
		b.Do()
		redraw(ctx)
	}
}

// A textBox is a field of text. It sets its own value, because go-app would trim it under the user's fingers.
type textBox struct {
	app.Compo
	ID, Class, Value, Placeholder string
	// DescribedBy lists the ids of its help.
	DescribedBy string
	// Lines, above zero, makes it a text area.
	Lines   int
	Invalid bool
	// Words marks a field for prose, which the browser may correct.
	Words bool
	Set   func(string)
	// Enter, if set, is what that key does.
	Enter func()
}

func (t *textBox) Render() app.UI {
	element := app.Elem("input").Attr("type", "text")
	if t.Lines > 0 {
		element = app.Elem("textarea").Attr("rows", t.Lines)
	}
	if !t.Words {
		attributes(element, "spellcheck", "false", "autocapitalize", "off", "autocorrect", "off")
	}
	return attributes(element, "id", t.ID, "placeholder", t.Placeholder, "autocomplete", "off",
		"aria-describedby", t.DescribedBy, "aria-invalid", classIf(t.Invalid, "true")).
		Class(t.Class).OnInput(t.onInput).OnChange(t.onInput).OnKeyDown(t.onKey)
}

func (t *textBox) OnMount(app.Context)  { show(t, t.Value) }
func (t *textBox) OnUpdate(app.Context) { show(t, t.Value) }

// show gives a control its value, leaving the caret alone if it has that value already.
func show(control app.UI, value string) {
	if element := control.JSValue(); element.Get("value").String() != value {
		element.Set("value", value)
	}
}

func (t *textBox) onInput(ctx app.Context, _ app.Event) {
	if typed := ctx.JSSrc().Get("value").String(); typed != t.Value {
		t.Value = typed
		t.Set(typed)
		redraw(ctx)
	}
}

func (t *textBox) onKey(ctx app.Context, event app.Event) {
	held := event.Get("shiftKey").Truthy() || event.Get("ctrlKey").Truthy() || event.Get("metaKey").Truthy()
	if t.Enter != nil && event.Get("key").String() == "Enter" && !held && !event.Get("isComposing").Truthy() {
		event.PreventDefault()
		t.Enter()
		redraw(ctx)
	}
}

// An item is one entry of a menu. Neighbours with the same group stand under that heading.
type item struct{ Value, Title, Group string }

func (i item) render() app.UI { return app.Option().Attr("value", i.Value).Text(i.Title) }

// An itemGroup is a component, so that a long list of columns is not drawn again while it stays the same.
type itemGroup struct {
	app.Compo
	Items []item
}

func (g *itemGroup) Render() app.UI {
	return app.OptGroup().Attr("label", g.Items[0].Group).Body(each(g.Items, item.render)...)
}

// A menu picks one of its items.
type menu struct {
	app.Compo
	ID, Name, DescribedBy string
	Items                 []item
	Value                 string
	Invalid               bool
	Set                   func(string)
}

func (m *menu) Render() app.UI {
	var body []app.UI
	for rest := m.Items; len(rest) > 0; {
		size := 1
		for size < len(rest) && rest[size].Group == rest[0].Group {
			size++
		}
		if rest[0].Group == "" {
			body = append(body, each(rest[:size], item.render)...)
		} else {
			body = append(body, &itemGroup{Items: rest[:size]})
		}
		rest = rest[size:]
	}
	return attributes(app.Elem("select"), "id", m.ID, "aria-label", m.Name, "aria-describedby", m.DescribedBy,
		"aria-invalid", classIf(m.Invalid, "true")).OnChange(m.onChange).Body(body...)
}

func (m *menu) OnMount(ctx app.Context) { m.OnUpdate(ctx) }

// OnUpdate and onChange go by position, because go-app trims the values of options.
func (m *menu) OnUpdate(app.Context) {
	for i, candidate := range m.Items {
		if candidate.Value == m.Value && m.JSValue().Get("selectedIndex").Int() != i {
			m.JSValue().Set("selectedIndex", i)
		}
	}
}

func (m *menu) onChange(ctx app.Context, _ app.Event) {
	if i := ctx.JSSrc().Get("selectedIndex").Int(); i >= 0 && m.Items[i].Value != m.Value {
		m.Value = m.Items[i].Value
		m.Set(m.Value)
		redraw(ctx)
	}
}

// A checkbox is a labelled yes or no.
type checkbox struct {
	app.Compo
	ID, Label string
	Checked   bool
	Set       func(bool)
}

func (c *checkbox) Render() app.UI {
	return app.Label().Class("check").Body(
		app.Input().Type("checkbox").ID(c.ID).Checked(c.Checked).OnChange(c.onChange),
		app.Text(c.Label),
	)
}

func (c *checkbox) OnUpdate(app.Context) { c.JSValue().Get("firstChild").Set("checked", c.Checked) }

func (c *checkbox) onChange(ctx app.Context, _ app.Event) {
	c.Checked = ctx.JSSrc().Get("checked").Bool()
	c.Set(c.Checked)
	redraw(ctx)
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
	return attributes(app.Elem("details"), "id", f.ID).Class(f.Class).Attr("open", f.open).On("toggle", f.onToggle).Body(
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
