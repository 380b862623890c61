//go:build !js

package browser

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
)

type content = []byte

var errNoBrowser = errors.New("this needs a web browser")

// NewFile copies bytes into a file.
func NewFile(name string, bytes []byte) *File {
	return &File{Name: name, Size: len(bytes), content: slices.Clone(bytes)}
}

// Head returns the start of the file, at most size bytes.
func (f *File) Head(size int) *File { return NewFile(f.Name, f.content[:min(size, f.Size)]) }

// Bytes returns a copy of the file's bytes.
func (f *File) Bytes(context.Context) ([]byte, error) { return slices.Clone(f.content), nil }

// SHA256 returns the file's hash in hexadecimal.
func (f *File) SHA256(context.Context) (string, error) {
	return fmt.Sprintf("%x", sha256.Sum256(f.content)), nil
}

// Asset returns the URL of a file of this release of the site.
func Asset(path string) string { return path }

// FetchAsset downloads a file of this release of the site.
func FetchAsset(context.Context, string) (*File, error) { return nil, errNoBrowser }

// Fetch downloads a data file from any host.
func Fetch(context.Context, string) (*File, error) { return nil, errNoBrowser }

// Copy puts text on the clipboard.
func Copy(context.Context, string) error { return errNoBrowser }
