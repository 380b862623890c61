// Package prose prepares text for reading: the light markup of notes, the lead of a summary, and errors as sentences.
// The markup has paragraphs, lists, **bold** and `code` but no links, images or HTML, so a stranger's note stays text.
package prose

import (
	"regexp"
	"strings"
)

// A Kind is the type of a block.
type Kind int

// The kinds of block.
const (
	Paragraph Kind = iota
	Bullets
	Steps
)

// A Block is a paragraph, which has one item, or a list.
type Block struct {
	Kind  Kind
	Items []string
}

var (
	bullet = regexp.MustCompile(`^[-*] +`)
	step   = regexp.MustCompile(`^\d{1,2}[.)] +`)
	marked = regexp.MustCompile("`[^`]+`|\\*\\*[^*\\s](?:[^*]|\\*[^*])*\\*\\*")
)

// Blocks splits a note at its empty lines and where a list starts. Any other line goes on from the one before.
func Blocks(note string) []Block {
	var blocks []Block
	open := false
	for line := range strings.Lines(note) {
		line = strings.TrimSpace(line)
		var marker string
		kind := Paragraph
		if marker = bullet.FindString(line); marker != "" {
			kind = Bullets
		} else if marker = step.FindString(line); marker != "" {
			kind = Steps
		}
		switch last := len(blocks) - 1; {
		case line == "":
		case open && kind == Paragraph:
			blocks[last].Items[len(blocks[last].Items)-1] += " " + line
		case last >= 0 && kind != Paragraph && blocks[last].Kind == kind:
			blocks[last].Items = append(blocks[last].Items, line[len(marker):])
		default:
			blocks = append(blocks, Block{Kind: kind, Items: []string{line[len(marker):]}})
		}
		open = line != ""
	}
	return blocks
}

// A Span is a stretch of text in one style.
type Span struct {
	Text       string
	Bold, Code bool
}

// Spans splits an item by style. A mark that is never closed is plain text.
func Spans(item string) []Span { return spans(item, false) }

func spans(text string, bold bool) (parts []Span) {
	for text != "" {
		at := marked.FindStringIndex(text)
		if at == nil {
			return append(parts, Span{Text: text, Bold: bold})
		}
		if at[0] > 0 {
			parts = append(parts, Span{Text: text[:at[0]], Bold: bold})
		}
		if text[at[0]] == '`' {
			parts = append(parts, Span{Text: text[at[0]+1 : at[1]-1], Bold: bold, Code: true})
		} else {
			parts = append(parts, spans(text[at[0]+2:at[1]-2], true)...)
		}
		text = text[at[1]:]
	}
	return parts
}
