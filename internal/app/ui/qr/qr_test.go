package qr

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/maxence-charriere/go-app/v9/pkg/app"
	qrcode "github.com/skip2/go-qrcode"
)

func TestTheSVGHasTheCodesSquares(t *testing.T) {
	const link = "https://example.org/tauscope/#abc_DEF-123"
	svg, err := SVG(link)
	if err != nil {
		t.Fatal(err)
	}
	code, _ := qrcode.New(link, qrcode.Low)
	want := code.Bitmap()
	got := make([][]bool, len(want))
	for y := range got {
		got[y] = make([]bool, len(want))
	}
	for _, bar := range strings.Split(svg, "M")[1:] {
		var x, y, length int
		if _, err := fmt.Sscanf(bar, "%d %dh%d", &x, &y, &length); err != nil {
			t.Fatal(err)
		}
		copy(got[y][x:], slices.Repeat([]bool{true}, length))
	}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("the squares differ in %s", svg)
	}
}

func TestFitsAgreesWithTheEncoder(t *testing.T) {
	for _, length := range []int{capacity, capacity + 1} {
		link := strings.Repeat("x", length)
		if _, err := SVG(link); (err == nil) != Fits(link) {
			t.Errorf("%d characters: Fits is %v, and the error %v", length, Fits(link), err)
		}
	}
	if said := app.HTMLString((&Code{Link: strings.Repeat("x", 5000)}).Render()); !strings.Contains(said, "5,000 characters") || strings.Contains(said, "<svg") {
		t.Errorf("a long link gives %s", said)
	}
}
