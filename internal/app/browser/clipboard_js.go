package browser

import (
	"context"
	"errors"
	"syscall/js"
)

// Copy puts text on the clipboard. Call it soon after a click or a key press.
func Copy(ctx context.Context, text string) error {
	if clipboard := js.Global().Get("navigator").Get("clipboard"); clipboard.Truthy() {
		if _, err := Await(ctx, clipboard.Call("writeText", text)); err == nil {
			return nil
		}
	}
	// A page served over plain http has only the old command, whose event can be given any text.
	document, copied := js.Global().Get("document"), false
	fill := js.FuncOf(func(_ js.Value, args []js.Value) any {
		args[0].Get("clipboardData").Call("setData", "text/plain", text)
		args[0].Call("preventDefault")
		copied = true
		return nil
	})
	defer fill.Release()
	document.Call("addEventListener", "copy", fill)
	defer document.Call("removeEventListener", "copy", fill)
	if document.Call("execCommand", "copy"); !copied {
		return errors.New("the browser did not let the page copy; select the text and copy it yourself")
	}
	return nil
}
