// Package browser is the little that the rest of the app needs of a web browser: files, downloads and the clipboard.
// Calls that take a context block, so make them from a goroutine, never from an event handler. Outside a browser a
// File is held in memory and the rest fails, which is enough for tests of the code that uses them.
package browser

import "errors"

// A File is a copy of a data file. The browser holds the bytes, outside Go's memory, and shares them with workers.
type File struct {
	Name string
	Size int

	content content
}

// ErrRefused is a download that the other host did not allow or answer. The user can still fetch the file by hand.
var ErrRefused = errors.New("download the file yourself, then drop it on this page")
