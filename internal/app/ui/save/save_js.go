package save

import (
	"context"
	"errors"
	"fmt"
	"syscall/js"
	"time"

	"tauscope/internal/app/browser"
	"tauscope/internal/app/export"
	"tauscope/internal/app/figure"
)

// File downloads bytes as a file.
func File(name, mediaType string, content []byte) {
	address := addressOf(blob(mediaType, browser.ToJS(content)))
	anchor := element("a")
	anchor.Set("href", address)
	anchor.Set("download", name)
	anchor.Call("click")
	// Nothing says when the browser has read the file; it may be asking the user where to put it.
	time.AfterFunc(time.Minute, func() { revoke(address) })
}

// CopyRich puts HTML on the clipboard, with a plain text for programs that take no other.
func CopyRich(ctx context.Context, html, plain string) error {
	clipboard, item := js.Global().Get("navigator").Get("clipboard"), js.Global().Get("ClipboardItem")
	if clipboard.Truthy() && item.Truthy() {
		forms := browser.Object(export.HTMLType, blob(export.HTMLType, js.ValueOf(html)), "text/plain", blob("text/plain", js.ValueOf(plain)))
		if _, err := browser.Await(ctx, clipboard.Call("write", []any{item.New(forms)})); err == nil {
			return nil
		}
	}
	return errors.New("the browser did not let the page copy; select the preview and copy it, or download the file")
}

// rasterise has the browser paint the scene's SVG as a PNG.
func rasterise(ctx context.Context, scene *figure.Scene) (png []byte, err error) {
	width, height := export.Pixels(scene)
	defer func() {
		if err != nil {
			err = fmt.Errorf("the browser could not make a picture of %d by %d pixels; choose fewer panels, or save an SVG (%w)", width, height, err)
		}
	}()
	defer browser.Catch(&err)

	image, address := element("img"), addressOf(blob(export.SVGType, js.ValueOf(scene.SVG())))
	defer revoke(address)
	image.Set("src", address)
	if _, err := browser.Await(ctx, image.Call("decode")); err != nil {
		return nil, err
	}
	canvas := js.Global().Get("OffscreenCanvas").New(width, height)
	canvas.Call("getContext", "2d").Call("drawImage", image, 0, 0, width, height)
	file, err := browser.Await(ctx, canvas.Call("convertToBlob"))
	if err != nil {
		return nil, err
	}
	return browser.FileOf("", file).Bytes(ctx)
}

func element(name string) js.Value { return js.Global().Get("document").Call("createElement", name) }

func blob(mediaType string, content js.Value) js.Value {
	return js.Global().Get("Blob").New([]any{content}, browser.Object("type", mediaType))
}

func addressOf(blob js.Value) string {
	return js.Global().Get("URL").Call("createObjectURL", blob).String()
}

func revoke(address string) { js.Global().Get("URL").Call("revokeObjectURL", address) }
