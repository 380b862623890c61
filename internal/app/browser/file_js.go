package browser

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"syscall/js"

	"tauscope/internal/limit"
)

// content is a Blob.
type content = js.Value

// pieceBytes is how much of a file is in transit at once, so that reading it does not hold it twice.
const pieceBytes = 8 << 20

// NewFile copies bytes into a file.
func NewFile(name string, bytes []byte) *File {
	return FileOf(name, js.Global().Get("Blob").New([]any{ToJS(bytes)}))
}

// FileOf wraps a Blob that cannot change.
func FileOf(name string, blob js.Value) *File {
	return &File{Name: name, Size: blob.Get("size").Int(), content: blob}
}

// Picked copies a file that the user picked or dropped. The original stops being readable once it changes on disk.
func Picked(ctx context.Context, file js.Value) (*File, error) {
	name := file.Get("name").String()
	if err := checkSize(name, file.Get("size").Float()); err != nil {
		return nil, err
	}
	buffer, err := Await(ctx, file.Call("arrayBuffer"))
	if err != nil {
		return nil, fmt.Errorf("%s could not be read; check that it is a file, not a folder, and pick it again (%w)", name, err)
	}
	return FileOf(name, js.Global().Get("Blob").New([]any{buffer})), nil
}

func checkSize(name string, size float64) error {
	if size > limit.FileBytes {
		return fmt.Errorf("%s is larger than the limit of %d MB; keep only the rows and columns that you need", name, limit.FileBytes>>20)
	}
	return nil
}

// Blob returns the file as JavaScript knows it.
func (f *File) Blob() js.Value { return f.content }

// Head returns the start of the file, at most size bytes.
func (f *File) Head(size int) *File { return FileOf(f.Name, f.content.Call("slice", 0, size)) }

// Bytes returns a copy of the file's bytes.
func (f *File) Bytes(ctx context.Context) ([]byte, error) {
	bytes := make([]byte, f.Size)
	for from := 0; from < f.Size; from += pieceBytes {
		piece, err := Await(ctx, f.content.Call("slice", from, from+pieceBytes).Call("arrayBuffer"))
		if err != nil {
			return nil, fmt.Errorf("the browser no longer has %s; pick it again (%w)", f.Name, err)
		}
		js.CopyBytesToGo(bytes[from:], js.Global().Get("Uint8Array").New(piece))
	}
	return bytes, nil
}

// SHA256 returns the file's hash in hexadecimal. The browser's own hash is several times faster than Go's, but a page
// served over plain http does not have it.
func (f *File) SHA256(ctx context.Context) (string, error) {
	subtle := js.Global().Get("crypto").Get("subtle")
	if !subtle.Truthy() {
		bytes, err := f.Bytes(ctx)
		return fmt.Sprintf("%x", sha256.Sum256(bytes)), err
	}
	buffer, err := Await(ctx, f.content.Call("arrayBuffer"))
	if err != nil {
		return "", fmt.Errorf("the browser no longer has %s; pick it again (%w)", f.Name, err)
	}
	digest, err := Await(ctx, subtle.Call("digest", "SHA-256", buffer))
	if err != nil {
		return "", err
	}
	return hex.EncodeToString(ToGo(js.Global().Get("Uint8Array").New(digest))), nil
}

// ToJS copies bytes into a Uint8Array.
func ToJS(bytes []byte) js.Value {
	array := js.Global().Get("Uint8Array").New(len(bytes))
	js.CopyBytesToJS(array, bytes)
	return array
}

// ToGo copies the bytes of a Uint8Array.
func ToGo(array js.Value) []byte {
	bytes := make([]byte, array.Length())
	js.CopyBytesToGo(bytes, array)
	return bytes
}
