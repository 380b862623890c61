package export

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math"

	"tauscope/internal/app/figure"
)

// PrintResolution is the dots to an inch that journals ask for.
const PrintResolution = 300

// Pixels returns the size of a scene at print resolution.
func Pixels(scene *figure.Scene) (width, height int) {
	const scale = float64(PrintResolution) / figure.PixelsPerInch
	return int(math.Round(scale * scene.Width)), int(math.Round(scale * scene.Height))
}

// ForPrint records the print resolution in a PNG file, so that it is placed at its true size. The pixels come from the
// browser, whose fonts cover every script.
func ForPrint(png []byte) ([]byte, error) {
	const signature, frame = "\x89PNG\r\n\x1a\n", 12 // a chunk's length, type and checksum
	rest, ok := bytes.CutPrefix(png, []byte(signature))
	out := []byte(signature)
	for ok && len(rest) >= frame {
		size, kind := frame+int64(binary.BigEndian.Uint32(rest)), string(rest[4:8])
		if size > int64(len(rest)) {
			break
		}
		if kind != "pHYs" {
			out = append(out, rest[:size]...)
		}
		switch rest = rest[size:]; kind {
		case "IHDR":
			out = append(out, resolutionChunk()...)
		case "IEND":
			return out, nil
		}
	}
	return nil, errors.New("the picture is not a whole PNG file")
}

// resolutionChunk is the chunk pHYs of the PNG specification, in pixels to a metre.
func resolutionChunk() []byte {
	perMetre := uint32(math.Round(PrintResolution / 0.0254))
	body := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32([]byte("pHYs"), perMetre), perMetre)
	body = append(body, 1)
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(body)-4)), body...)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(body))
}
