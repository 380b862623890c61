package ui

import (
	"context"

	"github.com/maxence-charriere/go-app/v9/pkg/app"

	"tauscope/internal/app/browser"
)

func copyFile(picked app.Value) (*browser.File, error) {
	return browser.Picked(context.Background(), app.JSValue(picked))
}
