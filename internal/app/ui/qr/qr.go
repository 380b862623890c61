// Package qr shows a link as a QR code, for a room to scan from a screen.
package qr

import (
	"fmt"
	"strings"

	"github.com/maxence-charriere/go-app/v9/pkg/app"
	qrcode "github.com/skip2/go-qrcode"

	"tauscope/internal/app/export"
	"tauscope/internal/app/ui/save"
	"tauscope/internal/words"
)

const (
	// capacity is the bytes that the largest code holds, with the least error correction (ISO/IEC 18004, table 7).
	capacity = 2953
	// dense is the length past which the squares get too small for the back of a room.
	dense = 1000
)

// Fits reports whether a link is short enough for a QR code.
func Fits(link string) bool { return len(link) <= capacity }

// SVG draws a link's code, black on white whatever the theme, since not every camera reads the reverse.
func SVG(link string) (string, error) {
	// A screen is neither torn nor stained, so larger squares help more than error correction would.
	code, err := qrcode.New(link, qrcode.Low)
	if err != nil {
		return "", err
	}
	modules := code.Bitmap()
	var path strings.Builder
	for y, row := range modules {
		for x := 0; x < len(row); x++ {
			from := x
			for x < len(row) && row[x] {
				x++
			}
			if x > from {
				fmt.Fprintf(&path, "M%d %dh%dv1H%[1]dz", from, y, x-from)
			}
		}
	}
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %[1]d %[1]d" shape-rendering="crispEdges" role="img" aria-label="QR code of the link">`+
		`<rect width="%[1]d" height="%[1]d" fill="#fff"/><path d="%[2]s"/></svg>`, len(modules), path.String()), nil
}

// A Code is a link's QR code, or the reason why there is none.
type Code struct {
	app.Compo
	Link string

	// drawn is the link that svg and err are of: a long link takes a noticeable time.
	drawn, svg string
	err        error
}

// Render draws the code.
func (c *Code) Render() app.UI {
	return app.Div().Class("qr stack").Body(c.body()...)
}

func (c *Code) body() []app.UI {
	switch {
	case c.Link == "":
		return nil
	case !Fits(c.Link):
		return []app.UI{app.P().Class("notice warning").Text(fmt.Sprintf(
			"This link has %s characters, and a QR code holds %s. Share the workbook file instead.", words.Count(len(c.Link)), words.Count(capacity)))}
	case c.drawn != c.Link:
		c.drawn = c.Link
		c.svg, c.err = SVG(c.Link)
	}
	if c.err != nil {
		return []app.UI{app.P().Class("notice error").Text("The QR code could not be made: " + c.err.Error() + ".")}
	}
	return []app.UI{
		app.Div().Class("qr-code").Body(app.Raw(c.svg)),
		app.Div().Class("row").Body(
			app.If(document().Truthy() && document().Get("fullscreenEnabled").Truthy(),
				app.Button().Type("button").Class("button small").Text("Fill the screen").OnClick(c.enlarge)),
			app.Button().Type("button").Class("button small").Text("Save as SVG").
				OnClick(func(app.Context, app.Event) { save.Text("qr-code.svg", export.SVGType, c.svg) }),
		),
		app.If(len(c.Link) > dense, app.P().Class("help").Text("The link is long, so the code is fine-grained: show it as large as you can.")),
	}
}

func document() app.Value { return app.Window().Get("document") }

func (c *Code) enlarge(app.Context, app.Event) {
	c.JSValue().Call("querySelector", ".qr-code").Call("requestFullscreen")
}
