package link

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"tauscope/core/analysis"
	"tauscope/internal/limit"
)

const sample = `{"version":1,"title":"Durée \u003cb\u003e","data":{"name":"a.csv","inline":"y;x\r\n1,5;2\r\n","read":{"separator":";"}},` +
	`"analyses":[{"version":1,"method":"ols","formula":"y ~ x","options":{"se":"hc1"},"seed":18446744073709551615}]}`

func sampleURL(tb testing.TB) string {
	document, err := analysis.ParseDocument([]byte(sample))
	if err != nil {
		tb.Fatal(err)
	}
	url, err := URL("https://example.org/course/#old", document)
	if err != nil {
		tb.Fatal(err)
	}
	return url
}

// pack makes a fragment with a sound checksum around any content.
func pack(content []byte) string {
	var packed bytes.Buffer
	writer, _ := flate.NewWriter(&packed, flate.BestSpeed)
	_, _ = writer.Write(content)
	writer.Close()
	payload := base64.RawURLEncoding.EncodeToString(packed.Bytes())
	return "tauscope=1." + payload + "." + checksum(payload)
}

func TestALinkSurvivesMail(t *testing.T) {
	url := sampleURL(t)
	_, fragment, _ := strings.Cut(url, "#")
	for _, received := range []string{url, fragment, "<" + url + ">.", url[:70] + "\r\n " + url[70:], strings.Replace(url, "=", "%3D", 1)} {
		document, err := Decode(received)
		if text, _ := json.Marshal(document); err != nil || string(text) != sample {
			t.Errorf("%s gave %s, %v", received, text, err)
		}
	}
}

func TestEveryCutAndEveryChangeIsNoticed(t *testing.T) {
	url := sampleURL(t)
	for place := strings.Index(url, "=") + 2; place < len(url); place++ {
		changed := []byte(url)
		changed[place] ^= 1
		for _, damaged := range []string{url[:place], string(changed)} {
			if _, err := Decode(damaged); !Is(damaged) || !errors.Is(err, ErrDamaged) {
				t.Fatalf("%s gave %v", damaged, err)
			}
		}
	}
}

func TestNewerAndOversizedLinksAreRefused(t *testing.T) {
	for fragment, want := range map[string]string{
		"tauscope=2.anything":                              "newer Tauscope",
		pack([]byte(`{"version": 2, "sheets": []}`)):       "newer Tauscope",
		pack(bytes.Repeat([]byte(" "), limit.LinkBytes+1)): "limit",
	} {
		if _, err := Decode(fragment); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if Is("https://example.org/?tauscope=1#manual/data") {
		t.Error("another fragment was taken for a link")
	}
}

// FuzzDecode tries each input as a link and, to get past the checksum, as a link's content.
func FuzzDecode(f *testing.F) {
	f.Add(sampleURL(f))
	f.Add(sample)
	f.Add(`{"method": "quantreg", "formula": "y ~ x", "options": {"tau": [0.1, 0.9], "contrasts": [[0.9, 0.1]], "draws": 9}}`)
	f.Add(`{"method": "nls", "formula": "y ~ a*x", "options": {"start": {"a": 1}, "subset": "x > 0"}, "automatic": ["se"]}`)
	f.Fuzz(func(t *testing.T, text string) {
		for _, link := range []string{text, pack([]byte(text))} {
			document, err := Decode(link)
			if err != nil {
				continue
			}
			for _, a := range document.Analyses {
				if resolved, _, err := analysis.Resolve(a); err == nil {
					if _, _, err := analysis.Resolve(resolved); err != nil {
						t.Errorf("a resolved analysis is refused: %v", err)
					}
				}
			}
			if fragment, err := Encode(document); err == nil {
				if _, err := Decode(fragment); err != nil {
					t.Errorf("a link that we wrote is refused: %v", err)
				}
			}
		}
	})
}
