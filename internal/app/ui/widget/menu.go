package widget

import "github.com/maxence-charriere/go-app/v9/pkg/app"

// An Item is one entry of a menu. Neighbours with the same group stand under that heading.
type Item struct{ Value, Title, Group string }

func options(items []Item) []app.UI {
	rendered := make([]app.UI, len(items))
	for i, item := range items {
		rendered[i] = app.Option().Attr("value", item.Value).Text(item.Title)
	}
	return rendered
}

// An itemGroup is a component, so that a long list of columns is not drawn again while it stays the same.
type itemGroup struct {
	app.Compo
	Items []Item
}

func (g *itemGroup) Render() app.UI {
	return app.OptGroup().Attr("label", g.Items[0].Group).Body(options(g.Items)...)
}

// A Menu picks one of its items.
type Menu struct {
	app.Compo
	ID, Name, DescribedBy string
	Items                 []Item
	Value                 string
	Invalid               bool
	Set                   func(string)
}

// Render implements app.Composer.
func (m *Menu) Render() app.UI {
	var body []app.UI
	for rest := m.Items; len(rest) > 0; {
		size := 1
		for size < len(rest) && rest[size].Group == rest[0].Group {
			size++
		}
		if rest[0].Group == "" {
			body = append(body, options(rest[:size])...)
		} else {
			body = append(body, &itemGroup{Items: rest[:size]})
		}
		rest = rest[size:]
	}
	return Attributes(app.Elem("select"), "id", m.ID, "aria-label", m.Name, "aria-describedby", m.DescribedBy,
		"aria-invalid", flag(m.Invalid)).OnChange(m.onChange).Body(body...)
}

// OnMount shows the value.
func (m *Menu) OnMount(ctx app.Context) { m.OnUpdate(ctx) }

// OnUpdate and onChange go by position, because go-app trims the values of options.
func (m *Menu) OnUpdate(app.Context) {
	for i, candidate := range m.Items {
		if candidate.Value == m.Value && m.JSValue().Get("selectedIndex").Int() != i {
			m.JSValue().Set("selectedIndex", i)
		}
	}
}

func (m *Menu) onChange(ctx app.Context, _ app.Event) {
	if i := ctx.JSSrc().Get("selectedIndex").Int(); i >= 0 && m.Items[i].Value != m.Value {
		m.Value = m.Items[i].Value
		m.Set(m.Value)
		Redraw(ctx)
	}
}
