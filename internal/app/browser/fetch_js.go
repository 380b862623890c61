package browser

import (
	"context"
	"errors"
	"fmt"
	"path"
	"strconv"
	"strings"
	"syscall/js"
	"time"
)

// stallTime is how long a download may bring nothing before it counts as dropped.
const stallTime = 30 * time.Second

// Asset returns the URL of a file of this release of the site.
func Asset(path string) string { return js.Global().Get("tauscope").Get("base").String() + path }

// FetchAsset downloads a file of this release of the site.
func FetchAsset(ctx context.Context, asset string) (*File, error) {
	file, err := download(ctx, Asset(asset), path.Base(asset), "same-origin")
	if failure, ok := errors.AsType[transferError](err); ok {
		return nil, fmt.Errorf("%s could not be loaded: %w; check the connection and reload the page", path.Base(asset), failure)
	}
	return file, err
}

// Fetch downloads a data file from any host, without cookies and without saying who asks.
// Call it only once the user has agreed.
func Fetch(ctx context.Context, address string) (*File, error) {
	url, err := parseURL(address)
	if err != nil || url.Get("protocol").String() != "https:" && url.Get("protocol").String() != "http:" {
		return nil, fmt.Errorf("%q is not a web address; it should start with https://", address)
	}
	host, name := url.Get("host").String(), path.Base(url.Get("pathname").String())
	if name == "/" {
		name = host
	}
	file, err := download(ctx, address, name, "omit")
	if failure, ok := errors.AsType[transferError](err); ok {
		return nil, fmt.Errorf("%s could not be fetched from %s: %w; %w", name, host, failure, ErrRefused)
	}
	return file, err
}

func parseURL(address string) (url js.Value, err error) {
	defer Catch(&err)
	return js.Global().Get("URL").New(address), nil
}

// A transferError is a fault of the network or of the host.
type transferError string

func (e transferError) Error() string { return string(e) }

func download(ctx context.Context, url, name, credentials string) (*File, error) {
	controller := js.Global().Get("AbortController").New()
	defer controller.Call("abort")
	options := Object("signal", controller.Get("signal"), "credentials", credentials, "referrerPolicy", "no-referrer")
	response, err := awaitTransfer(ctx, js.Global().Call("fetch", url, options), "the host did not answer, or does not let other sites read the file")
	if err != nil {
		return nil, err
	}
	header := func(name string) string { return response.Get("headers").Call("get", name).String() }
	if !response.Get("ok").Bool() || response.Get("body").IsNull() {
		return nil, transferError(fmt.Sprintf("the host answered with status %d", response.Get("status").Int()))
	}
	if strings.HasPrefix(header("Content-Type"), "text/html") && path.Ext(name) != ".html" {
		return nil, transferError("a web page came in its place, perhaps one that asks you to sign in")
	}
	announced, _ := strconv.ParseFloat(header("Content-Length"), 64) // without it, the pieces are counted
	if err := checkSize(name, announced); err != nil {
		return nil, err
	}
	return readBody(ctx, response.Get("body").Call("getReader"), name)
}

func readBody(ctx context.Context, reader js.Value, name string) (*File, error) {
	pieces, size := js.Global().Get("Array").New(), 0.0
	for {
		piece, err := awaitTransfer(ctx, reader.Call("read"), "the download broke off")
		if err != nil {
			return nil, err
		}
		if piece.Get("done").Bool() {
			return FileOf(name, js.Global().Get("Blob").New(pieces)), nil
		}
		size += piece.Get("value").Get("length").Float()
		if err := checkSize(name, size); err != nil {
			return nil, err
		}
		pieces.Call("push", piece.Get("value"))
	}
}

// awaitTransfer waits for a step of a download. Browsers keep the cause of a failure to themselves, so the caller names it.
func awaitTransfer(ctx context.Context, promise js.Value, failure transferError) (js.Value, error) {
	step, cancel := context.WithTimeout(ctx, stallTime)
	defer cancel()
	value, err := Await(step, promise)
	if err != nil && ctx.Err() == nil {
		err = failure
	}
	return value, err
}
