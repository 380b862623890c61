package convert

import (
	"bufio"
	"bytes"
	"html"
	"io"
	"strconv"
	"unicode/utf8"
)

// tags walks the XML of a sheet or of the shared strings without allocating, which encoding/xml does for every
// token. It knows only as much XML as those parts use.
type tags struct {
	scanner *bufio.Scanner
	// before is the text between the previous tag and this one, still escaped.
	before []byte
	// name has no namespace prefix.
	name, attributes []byte
	// A tag such as <c/> both opens and closes.
	opens, closes bool
}

// longestTag is far above a cell's 32,767 characters, each escaped.
const longestTag = 1 << 20

func newTags(part io.Reader) *tags {
	scanner := bufio.NewScanner(part)
	scanner.Buffer(make([]byte, 64<<10), longestTag)
	scanner.Split(splitTag)
	return &tags{scanner: scanner}
}

// splitTag cuts after each tag, so that a token is some text and the tag that ends it.
func splitTag(text []byte, _ bool) (advance int, token []byte, err error) {
	start := bytes.IndexByte(text, '<')
	if start < 0 {
		return 0, nil, nil
	}
	end := bytes.IndexByte(text[start:], '>')
	if end < 0 {
		return 0, nil, nil
	}
	return start + end + 1, text[:start+end], nil
}

func (t *tags) next() bool {
	if !t.scanner.Scan() {
		return false
	}
	token := t.scanner.Bytes()
	start := bytes.IndexByte(token, '<')
	tag := token[start+1:]
	t.before, t.opens, t.closes = token[:start], true, false
	if len(tag) > 0 && tag[0] == '/' {
		tag, t.opens, t.closes = tag[1:], false, true
	} else if len(tag) > 0 && tag[len(tag)-1] == '/' {
		tag, t.closes = tag[:len(tag)-1], true
	}
	from, to := 0, 0
	for ; to < len(tag) && tag[to] > ' '; to++ {
		if tag[to] == ':' {
			from = to + 1
		}
	}
	t.name, t.attributes = tag[from:to], tag[to:]
	return true
}

// attribute returns the value of the attribute with the given one-letter name, or nil.
func (t *tags) attribute(name byte) []byte {
	a := t.attributes
	for i := 0; i+4 < len(a); i++ {
		if a[i] <= ' ' && a[i+1] == name && a[i+2] == '=' {
			if end := bytes.IndexByte(a[i+4:], a[i+3]); end >= 0 {
				return a[i+4 : i+4+end]
			}
		}
	}
	return nil
}

// appendRuns reads on to the end of the element that just opened, and appends the text of its t elements, but for
// those that only give a pronunciation.
func (t *tags) appendRuns(dst []byte, element string) []byte {
	phonetic := false
	for !(t.closes && string(t.name) == element) && t.next() {
		switch name := string(t.name); {
		case name == "rPh":
			phonetic = !t.closes
		case name == "t" && !t.opens && !phonetic:
			dst = appendUnescaped(dst, t.before)
		}
	}
	return dst
}

// appendUnescaped undoes XML's entities, and Excel's _x000D_ for control characters.
func appendUnescaped(dst, text []byte) []byte {
	if bytes.IndexByte(text, '&') >= 0 {
		text = []byte(html.UnescapeString(string(text)))
	}
	for {
		i := bytes.Index(text, []byte("_x"))
		if i < 0 || len(text) < i+7 {
			return append(dst, text...)
		}
		if r, err := strconv.ParseUint(string(text[i+2:i+6]), 16, 16); err == nil && text[i+6] == '_' {
			dst, text = utf8.AppendRune(append(dst, text[:i]...), rune(r)), text[i+7:]
		} else {
			dst, text = append(dst, text[:i+2]...), text[i+2:]
		}
	}
}
