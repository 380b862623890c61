package expr

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// operator is the kind of a token that is punctuation. The end of the source is the operator "".
const operator Kind = -1

// levelToken is the operator that ends a label such as region[south], which is then one name.
const levelToken = "[]"

// operators lists each spelling, longest first, with its meaning. Word processors produce the last five.
var operators = [...][2]string{
	{"%in%", "%in%"}, {"%/%", "%/%"}, {"%%", "%%"}, {"**", "^"}, {"==", "=="}, {"!=", "!="}, {"<=", "<="}, {">=", ">="},
	{"&&", "&"}, {"||", "|"}, {"+", "+"}, {"-", "-"}, {"*", "*"}, {"/", "/"}, {"^", "^"}, {":", ":"}, {"<", "<"}, {">", ">"},
	{"!", "!"}, {"&", "&"}, {"|", "|"}, {"~", "~"}, {"=", "="}, {"(", "("}, {")", ")"}, {",", ","},
	{"−", "-"}, {"–", "-"}, {"≤", "<="}, {"≥", ">="}, {"≠", "!="},
}

func startsName(r rune) bool { return unicode.IsLetter(r) || r == '.' || r == '_' }

func endsName(r rune) bool { return !startsName(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) }

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func startsNumber(text string) bool {
	return isDigit(text[0]) || text[0] == '.' && len(text) > 1 && isDigit(text[1])
}

// closingQuote returns the mark that ends a quotation opened by r, or 0 if r opens none.
func closingQuote(r rune) rune {
	switch r {
	case '"', '\'', '`':
		return r
	case '“':
		return '”'
	case '‘':
		return '’'
	}
	return 0
}

// scan reads the token at or after byte from.
func scan(source string, from int) (*Node, error) {
	rest := strings.TrimLeftFunc(source[from:], unicode.IsSpace)
	start := len(source) - len(rest)
	token := &Node{Kind: operator, Source: source, Start: start, End: start}
	if rest == "" {
		return token, nil
	}
	first, size := utf8.DecodeRuneInString(rest)
	switch {
	case startsNumber(rest):
		return token, scanNumber(token, rest)
	case startsName(first):
		token.Kind, token.Name = Name, rest[:nameLength(rest)]
		token.End += len(token.Name)
		return token, nil
	case closingQuote(first) != 0:
		return token, scanQuoted(token, first, size)
	case first == '[' && strings.Contains(rest, "]"):
		token.Name, token.End = levelToken, start+strings.Index(rest, "]")+1
		return token, nil
	}
	for _, spelling := range operators {
		if strings.HasPrefix(rest, spelling[0]) {
			token.Name, token.End = spelling[1], start+len(spelling[0])
			return token, nil
		}
	}
	token.End += size
	return nil, strayMark(token)
}

func nameLength(text string) int {
	if length := strings.IndexFunc(text, endsName); length >= 0 {
		return length
	}
	return len(text)
}

func scanNumber(token *Node, rest string) error {
	length := nameLength(rest)
	if last := rest[length-1]; (last == 'e' || last == 'E') && length+1 < len(rest) && (rest[length] == '-' || rest[length] == '+') {
		length += 1 + nameLength(rest[length+1:])
	}
	token.Kind, token.End = Number, token.Start+length
	var err error
	if token.Value, err = strconv.ParseFloat(strings.TrimSuffix(rest[:length], "L"), 64); err != nil {
		return token.Errorf("%q is not a number; write a product as 2*x, and put a name that starts with a digit in backticks", rest[:length])
	}
	return nil
}

func scanQuoted(token *Node, opening rune, size int) error {
	token.Kind = Text
	if opening == '`' {
		token.Kind = Name
	}
	var content strings.Builder
	escaped := false
	inside := token.Start + size
	for place, r := range token.Source[inside:] {
		if !escaped && r == closingQuote(opening) {
			token.Name, token.End = content.String(), inside+place+utf8.RuneLen(r)
			return nil
		}
		if escaped = !escaped && r == '\\'; !escaped {
			content.WriteRune(r)
		}
	}
	token.End = inside
	return token.Errorf("this %c is never closed; add the closing %c", opening, closingQuote(opening))
}
