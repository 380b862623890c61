//go:build !js

package save

import (
	"context"
	"errors"

	"tauscope/internal/app/figure"
)

var errNoBrowser = errors.New("this needs a browser")

// File downloads bytes as a file.
func File(string, string, []byte) {}

// CopyRich puts HTML on the clipboard, with a plain text for programs that take no other.
func CopyRich(context.Context, string, string) error { return errNoBrowser }

func rasterise(context.Context, *figure.Scene) ([]byte, error) { return nil, errNoBrowser }
