//go:build !js

package ui

import (
	"errors"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/internal/app/browser"
)

func copyFile(app.Value) (*browser.File, error) {
	return nil, errors.New("picking a file needs a web browser")
}
