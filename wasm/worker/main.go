//go:build js && wasm

// Command worker is the program of the web workers that read and estimate. Its argument is its role.
package main

import (
	"os"

	"tauscope/internal/app/wire"
	"tauscope/internal/app/worker"
)

func main() {
	if wire.Role(os.Args[1]) == wire.Lead {
		worker.Lead(wire.Connect())
	} else {
		worker.Help(wire.Connect())
	}
}
