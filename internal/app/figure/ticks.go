package figure

import (
	"math"
	"strconv"
	"strings"

	"tauscope/internal/words"
)

type tick struct {
	at    float64
	label string
}

// numberTicks returns round values in the interval: as near to the wanted number as steps of 1, 2 and 5 allow, and
// never fewer than two.
func numberTicks(span Interval, wanted float64, whole bool) []tick {
	rough := span.Length() / max(wanted, 1)
	if whole && span.Length() >= 2 {
		rough = max(rough, 1)
	}
	// Rung 3k of the ladder is a step of 10^k; the two above it are twice and five times that.
	for rung := int(math.Round(3 * math.Log10(rough))); ; rung-- {
		power := int(math.Floor(float64(rung) / 3))
		step := [...]float64{1, 2, 5}[rung-3*power] * math.Pow10(power)
		first, last := math.Ceil(span.Low/step-1e-9), math.Floor(span.High/step+1e-9)
		if last <= first {
			continue
		}
		size := max(math.Abs(first), math.Abs(last)) * step
		ticks := make([]tick, int(last-first)+1)
		for i := range ticks {
			at := (first + float64(i)) * step
			ticks[i] = tick{at, tickLabel(at, power, size)}
		}
		return ticks
	}
}

// tickLabel writes x down to the digit of 10^power, in the form that suits an axis whose largest tick is size.
func tickLabel(x float64, power int, size float64) string {
	var text string
	switch scientific := size >= 1e9 || size < 1e-4; {
	case x == 0 && (scientific || power >= 0):
		text = "0"
	case scientific:
		digits := int(math.Floor(math.Log10(math.Abs(x))+1e-13)) - power
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', max(digits, 0), 64), "e")
		tens, _ := strconv.Atoi(exponent)
		text = mantissa + "e" + strconv.Itoa(tens)
	case size >= 1e4 && power >= 0: // years stay without a comma
		text = words.Count(int(math.Round(x)))
	default:
		text = strconv.FormatFloat(x, 'f', max(-power, 0), 64)
	}
	return strings.ReplaceAll(text, "-", "−")
}

// categoryTicks names the positions in the interval, or every second, third, ... of them if there is room for fewer.
func categoryTicks(span Interval, names []string, room float64) []tick {
	first, last := int(min(max(math.Ceil(span.Low), 0), float64(len(names)))), int(max(min(math.Floor(span.High), float64(len(names)-1)), -1))
	stride := max(int(math.Ceil(float64(last-first+1)/max(room, 1))), 1)
	var ticks []tick
	for i := first; i <= last; i += stride {
		ticks = append(ticks, tick{float64(i), printable(names[i])})
	}
	return ticks
}

func widestLabel(ticks []tick, size float64) float64 {
	widest := 0.0
	for _, t := range ticks {
		widest = max(widest, textWidth(t.label, size))
	}
	return widest
}
