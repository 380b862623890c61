package table

import (
	"testing"

	"golang.org/x/text/encoding/charmap"
)

func TestCharsetsAreThoseOfCharmap(t *testing.T) {
	for name, want := range map[string]*charmap.Charmap{
		windows1252: charmap.Windows1252, windows1250: charmap.Windows1250, windows1251: charmap.Windows1251, macintosh: charmap.Macintosh,
	} {
		upper := []rune(upperHalf(name))
		for i := range byte(128) {
			if upper[i] != want.DecodeByte(128+i) {
				t.Errorf("%s: byte %d is %q", name, 128+i, upper[i])
			}
		}
	}
}
