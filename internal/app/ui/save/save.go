// Package save hands files and rich text from the page to the user. Calls that take a context block, so make them from
// a goroutine.
package save

import (
	"context"

	"tauscope/internal/app/export"
	"tauscope/internal/app/figure"
)

// Text downloads a text as a file.
func Text(name, mediaType, text string) { File(name, mediaType, []byte(text)) }

// SVG downloads a scene as an SVG file named after the title.
func SVG(title string, scene *figure.Scene) {
	Text(export.FileName(title, "svg"), export.SVGType, scene.SVG())
}

// PNG downloads a scene at print resolution, as a file named after the title.
func PNG(ctx context.Context, title string, scene *figure.Scene) error {
	png, err := rasterise(ctx, scene)
	if err == nil {
		png, err = export.ForPrint(png)
	}
	if err == nil {
		File(export.FileName(title, "png"), "image/png", png)
	}
	return err
}
