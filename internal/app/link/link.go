// Package link packs a document into a URL's fragment, which no server sees, and unpacks it again.
//
// The fragment is "tauscope=1.PAYLOAD.CHECKSUM": the version of this packing, the document's JSON deflated and in
// URL-safe base64, and the CRC-32 of that text in hexadecimal. It ends in a letter or digit because mail programs
// drop trailing punctuation from links.
package link

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"net/url"
	"strconv"
	"strings"

	"tauscope/core/analysis"
	"tauscope/internal/limit"
)

const (
	prefix  = "tauscope="
	version = 1
	// Long is the length past which some mail and chat programs cut a link.
	Long = 2000
	// longest is the most that Chromium takes as an address.
	longest = 2 << 20
)

// ErrDamaged is the refusal of a link that was cut short or changed on its way.
var ErrDamaged = errors.New("this link is damaged: it was cut short or changed, as mail and chat programs do to long links; " +
	"copy the whole link again, or ask for the workbook as a file")

// Encode returns the fragment that holds a document, without the leading #.
func Encode(document analysis.Document) (string, error) {
	document.Version = analysis.Version
	if document.Analyses == nil {
		document.Analyses = []analysis.Analysis{}
	}
	text, err := json.Marshal(document)
	if err != nil {
		return "", fmt.Errorf("writing the link: %w", err)
	}
	tooLarge := errors.New("this is too large for a link; leave the data out of it, or share the workbook as a file")
	if len(text) > limit.LinkBytes {
		return "", tooLarge
	}
	var packed bytes.Buffer
	writer, _ := flate.NewWriter(&packed, flate.DefaultCompression) // fails only on an unknown level
	_, err = writer.Write(text)
	if err = errors.Join(err, writer.Close()); err != nil {
		return "", fmt.Errorf("writing the link: %w", err)
	}
	payload := base64.RawURLEncoding.EncodeToString(packed.Bytes())
	if len(payload) > longest-Long {
		return "", tooLarge
	}
	return fmt.Sprintf("%s%d.%s.%s", prefix, version, payload, checksum(payload)), nil
}

// URL returns the link to a document on the page at base.
func URL(base string, document analysis.Document) (string, error) {
	fragment, err := Encode(document)
	if err != nil {
		return "", err
	}
	page, _, _ := strings.Cut(base, "#")
	return page + "#" + fragment, nil
}

func checksum(payload string) string { return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(payload))) }

// Is reports whether a URL or a bare fragment claims to hold a document. Other fragments are none of our business.
func Is(link string) bool {
	_, found := content(link)
	return found
}

// content returns what follows the prefix, without the line breaks, escapes and punctuation that mail adds.
func content(link string) (string, bool) {
	if _, fragment, found := strings.Cut(link, "#"); found {
		link = fragment
	}
	if unescaped, err := url.PathUnescape(link); err == nil {
		link = unescaped
	}
	rest, found := strings.CutPrefix(strings.Join(strings.Fields(link), ""), prefix)
	return strings.TrimRight(rest, `.,;:!?)]>"'`), found
}

// Decode returns the document in a URL or a bare fragment.
func Decode(link string) (analysis.Document, error) {
	rest, found := content(link)
	if !found {
		return analysis.Document{}, errors.New("this link holds no analysis: it has no #" + prefix + " part; copy the whole link again")
	}
	parts := strings.Split(rest, ".")
	if claimed, err := strconv.Atoi(parts[0]); err == nil && claimed > version {
		return analysis.Document{}, fmt.Errorf("this link was made by a newer Tauscope (link version %d, while this one reads up to %d); "+
			"reload the page or update the program", claimed, version)
	}
	if len(parts) != 3 || parts[0] != strconv.Itoa(version) || parts[2] != checksum(parts[1]) {
		return analysis.Document{}, ErrDamaged
	}
	unpacked := flate.NewReader(base64.NewDecoder(base64.RawURLEncoding, strings.NewReader(parts[1])))
	text, err := io.ReadAll(io.LimitReader(unpacked, limit.LinkBytes+1))
	switch {
	case err != nil:
		return analysis.Document{}, ErrDamaged
	case len(text) > limit.LinkBytes:
		return analysis.Document{}, fmt.Errorf("this link unpacks to more than %d MB, which is the limit; ask for the workbook as a file", limit.LinkBytes>>20)
	}
	return analysis.ParseDocument(text)
}
