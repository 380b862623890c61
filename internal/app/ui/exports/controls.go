package exports

import (
	"context"
	"fmt"
	"strconv"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/internal/app/export"
	"tauscope/internal/app/ui/widget"
)

func help(text string) app.UI { return app.P().Class("help").Text(text) }

func field(label string, input app.UI) app.UI {
	return app.Label().Class("field").Body(app.Span().Class("label").Text(label), input)
}

func textField(label string, value *string) app.UI {
	return field(label, &widget.TextBox{Value: *value, Words: true, Set: func(text string) { *value = text }})
}

func checkbox(label string, value *bool) app.UI {
	return &widget.Checkbox{Label: label, Checked: *value, Set: func(on bool) { *value = on }}
}

// menu sets value to the place of the chosen name.
func menu(label string, names []string, value *int) app.UI {
	items := make([]widget.Item, len(names))
	for i, name := range names {
		items[i] = widget.Item{Value: strconv.Itoa(i), Title: name}
	}
	return field(label, &widget.Menu{Items: items, Value: strconv.Itoa(*value), Set: func(place string) { *value, _ = strconv.Atoi(place) }})
}

// button's scope names whatever its action depends on: go-app keeps a handler while that stays the same.
func button(text string, act app.EventHandler, scope ...any) app.HTMLButton {
	return app.Button().Type("button").Class("button").Text(text).OnClick(act, append(scope, text)...)
}

// mostListed is how many items a chooser lists.
const mostListed = 200

// chooser lets each item be left out or given another label.
func chooser(summary string, items []export.Item, choices *export.Choices) app.UI {
	if *choices == nil {
		*choices = export.Choices{}
	}
	address := fmt.Sprintf("%p", choices) // go-app would print the map itself, and take two empty ones for the same
	change := func(key string, edit func(*export.Choice)) {
		choice := (*choices)[key]
		edit(&choice)
		(*choices)[key] = choice
	}
	all := func(text string, omit bool) app.UI {
		return button(text, func(app.Context, app.Event) {
			for _, item := range items {
				change(item.Key, func(c *export.Choice) { c.Omit = omit })
			}
		}, address, items).Class("quiet small")
	}
	return app.Details().Class("exports-chooser").Body(
		app.Summary().Text(summary+share(items, *choices)),
		app.Div().Class("row").Body(all("All", false), all("None", true)),
		app.Ul().Body(app.Range(items[:min(len(items), mostListed)]).Slice(func(i int) app.UI {
			key, label := items[i].Key, items[i].Label
			return app.Li().Body(
				app.Input().Type("checkbox").Aria("label", "Include "+label).Checked(!(*choices)[key].Omit).
					OnChange(func(ctx app.Context, _ app.Event) {
						change(key, func(c *export.Choice) { c.Omit = !ctx.JSSrc().Get("checked").Bool() })
					}, address, key),
				&widget.TextBox{Name: "Label for " + label, Placeholder: label, Value: (*choices)[key].Label, Words: true, Set: func(text string) {
					change(key, func(c *export.Choice) { c.Label = text })
				}},
			)
		})),
		app.If(len(items) > mostListed, help(fmt.Sprintf("These are the first %d. All and None apply to the rest too.", mostListed))),
	)
}

// share says how many items are chosen, unless all are.
func share(items []export.Item, choices export.Choices) string {
	if chosen := len(choices.Apply(items)); chosen < len(items) {
		return fmt.Sprintf(" (%d of %d)", chosen, len(items))
	}
	return ""
}

// preview is a region that the keyboard can scroll.
func preview(label string, content app.UI) app.UI {
	return app.Div().Class("exports-preview scroll").TabIndex(0).Role("group").Aria("label", label).Body(content)
}

// A status says how the last copy or download went.
type status struct {
	message string
	failed  bool
}

func (s *status) render() app.UI {
	class := "help"
	if s.failed {
		class = "notice error"
	}
	return app.P().Class(class).Role("status").Text(s.message)
}

func (s *status) report(success string, err error) {
	if *s = (status{message: success}); err != nil {
		*s = status{"That did not work: " + err.Error() + ".", true}
	}
}

// attempt does work that blocks, and reports on it.
func (s *status) attempt(ctx app.Context, success string, work func(context.Context) error) {
	*s = status{}
	go func() {
		err := work(ctx)
		ctx.Dispatch(func(app.Context) { s.report(success, err) })
	}()
}
