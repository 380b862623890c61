// Package gunzip unpacks data files within the limit on their size.
package gunzip

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"tauscope/internal/limit"
)

// ErrTooLarge refuses a file past limit.FileBytes.
var ErrTooLarge = fmt.Errorf("the file holds more than %d MB, which is the limit; keep only the rows and columns that you need", limit.FileBytes>>20)

var errDamaged = errors.New("the gzip file is damaged or cut off; download or pack it again")

// greatestRatio is the most that DEFLATE can expand (RFC 1951: 258 bytes from two bits).
const greatestRatio = 1032

// tablesRatio is far more than a real table packs by.
const tablesRatio = 200

// File returns the contents of a gzip file, and any other file as it is.
func File(file []byte) ([]byte, error) {
	if len(file) > limit.FileBytes {
		return nil, ErrTooLarge
	}
	if len(file) < 4 || file[0] != 0x1f || file[1] != 0x8b {
		return file, nil
	}
	// The trailer states the size, but only of the last member, modulo 4 GB, and only if the file is whole.
	if stated := int64(binary.LittleEndian.Uint32(file[len(file)-4:])); stated <= greatestRatio*int64(len(file)) {
		if stated > limit.FileBytes {
			return nil, fmt.Errorf("unless it is cut off, %w", ErrTooLarge)
		}
		if contents, err := unpack(file, stated); err == nil {
			return contents, nil
		}
	}
	size, err := measure(file)
	if err != nil {
		return nil, err
	}
	return unpack(file, size)
}

// unpack fails unless the contents have just the given size.
func unpack(file []byte, size int64) ([]byte, error) {
	packed, err := gzip.NewReader(bytes.NewReader(file))
	if err != nil {
		return nil, errDamaged
	}
	contents := make([]byte, size)
	if _, err := io.ReadFull(packed, contents); err != nil {
		return nil, errDamaged
	}
	if n, err := packed.Read(make([]byte, 1)); n > 0 || !errors.Is(err, io.EOF) {
		return nil, errDamaged
	}
	return contents, nil
}

func measure(file []byte) (int64, error) {
	packed, err := gzip.NewReader(bytes.NewReader(file))
	if err != nil {
		return 0, errDamaged
	}
	// Unpacking up to the limit takes seconds, so stop as soon as the file packs better than any table does.
	most := min(limit.FileBytes, max(32<<20, tablesRatio*int64(len(file))))
	size, err := io.Copy(io.Discard, io.LimitReader(packed, most+1))
	if err != nil {
		return 0, errDamaged
	}
	if size > limit.FileBytes {
		return 0, ErrTooLarge
	}
	if size > most {
		return 0, fmt.Errorf("the gzip file states a wrong size and unpacks to over %d times its own, which is the limit; unpack it, and open what it holds", tablesRatio)
	}
	return size, nil
}
