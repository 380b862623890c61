package widget

import "github.com/maxence-charriere/go-app/v9/pkg/app"

// A Checkbox is a labelled yes or no.
type Checkbox struct {
	app.Compo
	ID, Label string
	Checked   bool
	Set       func(bool)
}

// Render implements app.Composer.
func (c *Checkbox) Render() app.UI {
	return app.Label().Class("check").Body(
		Attributes(app.Elem("input"), "type", "checkbox", "id", c.ID).Attr("checked", c.Checked).OnChange(c.onChange),
		app.Text(c.Label),
	)
}

// OnUpdate shows the value.
func (c *Checkbox) OnUpdate(app.Context) { c.JSValue().Get("firstChild").Set("checked", c.Checked) }

func (c *Checkbox) onChange(ctx app.Context, _ app.Event) {
	c.Checked = ctx.JSSrc().Get("checked").Bool()
	c.Set(c.Checked)
	Redraw(ctx)
}
