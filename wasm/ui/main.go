//go:build js && wasm

// Command ui is the page. It holds no estimator: the workers compute.
package main

import "tauscope/internal/app/ui"

func main() { ui.Run() }
