package widget

import "github.com/maxence-charriere/go-app/v9/pkg/app"

// A TextBox is a field of text. It sets its own value, because go-app would trim it under the user's fingers.
type TextBox struct {
	app.Compo
	ID, Class, Value, Placeholder string
	// Name stands for a label, and DescribedBy lists the ids of its help.
	Name, DescribedBy string
	// Lines, above zero, makes it a text area.
	Lines   int
	Invalid bool
	// Words marks a field for prose, which the browser may correct.
	Words bool
	Set   func(string)
	// Enter, if set, is what that key does.
	Enter func()
}

// Render implements app.Composer.
func (t *TextBox) Render() app.UI {
	element := app.Elem("input").Attr("type", "text")
	if t.Lines > 0 {
		element = app.Elem("textarea").Attr("rows", t.Lines)
	}
	if !t.Words {
		Attributes(element, "spellcheck", "false", "autocapitalize", "off", "autocorrect", "off")
	}
	return Attributes(element, "id", t.ID, "aria-label", t.Name, "placeholder", t.Placeholder, "autocomplete", "off",
		"aria-describedby", t.DescribedBy, "aria-invalid", flag(t.Invalid)).
		Class(t.Class).OnInput(t.onInput).OnChange(t.onInput).OnKeyDown(t.onKey)
}

// OnMount shows the value.
func (t *TextBox) OnMount(app.Context) { show(t, t.Value) }

// OnUpdate shows the value.
func (t *TextBox) OnUpdate(app.Context) { show(t, t.Value) }

// show gives a control its value, leaving the caret alone if it has that value already.
func show(control app.UI, value string) {
	if element := control.JSValue(); element.Get("value").String() != value {
		element.Set("value", value)
	}
}

func (t *TextBox) onInput(ctx app.Context, _ app.Event) {
	if typed := ctx.JSSrc().Get("value").String(); typed != t.Value {
		t.Value = typed
		t.Set(typed)
		Redraw(ctx)
	}
}

func (t *TextBox) onKey(ctx app.Context, event app.Event) {
	held := event.Get("shiftKey").Truthy() || event.Get("ctrlKey").Truthy() || event.Get("metaKey").Truthy()
	if t.Enter != nil && event.Get("key").String() == "Enter" && !held && !event.Get("isComposing").Truthy() {
		event.PreventDefault()
		t.Enter()
		Redraw(ctx)
	}
}
