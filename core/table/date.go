package table

import (
	"bytes"
	"math"
	"time"
)

const secondsPerDay = 24 * 60 * 60

// A datePart is a number or a month's name in a date.
type datePart struct {
	value int
	// digits is 0 for a name.
	digits int
}

// readDate returns a date's shape, and its days since 1970 in the given order or NaN if it has none.
func readDate(cell []byte, monthComesFirst bool) (float64, shape) {
	parts, mark, rest := splitDate(cell)
	clock, ok := readClock(rest)
	a, b, c := parts[0], parts[1], parts[2]
	if !ok || c.digits == 0 {
		return math.NaN(), word
	}
	var days float64
	switch {
	case a.digits == 4:
		days = civilDays(a, b, c)
	case a.digits == 0:
		days = civilDays(c, a, b)
	case b.digits == 0, mark == '.' && (c.digits == 4 || a.digits+b.digits == 4):
		days = civilDays(c, b, a)
	case mark == '/' || mark == '-':
		days, form := eitherOrder(civilDays(c, b, a), civilDays(c, a, b), monthComesFirst)
		return days + clock, form
	default:
		return math.NaN(), word
	}
	if math.IsNaN(days) {
		return days, word
	}
	return days + clock, date
}

func eitherOrder(dmy, mdy float64, monthComesFirst bool) (float64, shape) {
	days := dmy
	if monthComesFirst {
		days = mdy
	}
	switch {
	case dmy == mdy:
		return days, date
	case math.IsNaN(dmy) && math.IsNaN(mdy):
		return days, word
	case math.IsNaN(mdy):
		return days, dayFirst
	case math.IsNaN(dmy):
		return days, monthFirst
	}
	return days, twoWayDate
}

// splitDate reads three parts and the mark after the first. The last part is left empty if they are not there.
func splitDate(text []byte) (parts [3]datePart, mark byte, rest []byte) {
	for i := 0; i < len(parts); {
		size := countDigits(text)
		if size > 0 && size <= 4 {
			parts[i] = datePart{atoi(text[:size]), size}
			size += ordinalSuffix(text[size:])
		} else if size = countLetters(text); size >= 3 {
			parts[i] = datePart{value: monthNumber(text[:size])}
		} else {
			break
		}
		isWeekday := i == 0 && size >= 3 && parts[0] == datePart{} && isWeekdayName(text[:size])
		if text = text[size:]; i == 0 && len(text) > 0 {
			mark = text[0]
		}
		if !isWeekday {
			i++
		}
		for n := 0; i < len(parts) && n < 2 && len(text) > 0 && bytes.IndexByte([]byte("-/., "), text[0]) >= 0; n++ {
			text = text[1:]
		}
	}
	return parts, mark, text
}

func ordinalSuffix(text []byte) int {
	if countLetters(text) == 2 {
		switch string(text[:2]) {
		case "st", "nd", "rd", "th":
			return 2
		}
	}
	return 0
}

func monthNumber(name []byte) int {
	for month := time.January; month <= time.December; month++ {
		if abbreviates(name, month.String()) {
			return int(month)
		}
	}
	return 0
}

func isWeekdayName(name []byte) bool {
	for day := time.Sunday; day <= time.Saturday; day++ {
		if abbreviates(name, day.String()) {
			return true
		}
	}
	return false
}

func abbreviates(short []byte, name string) bool {
	return len(short) <= len(name) && foldsTo(short, name[:len(short)])
}

// civilDays is NaN for a date that does not exist. Years of two digits run from 1969 to 2068, as in POSIX and R.
func civilDays(year, month, day datePart) float64 {
	if year.digits == 2 {
		year.value = 1969 + (year.value+31)%100
	} else if year.digits != 4 {
		return math.NaN()
	}
	t := time.Date(year.value, time.Month(month.value), day.value, 0, 0, 0, 0, time.UTC)
	if month.value < 1 || month.value > 12 || month.digits > 2 || day.digits == 0 || day.digits > 2 || t.Day() != day.value {
		return math.NaN()
	}
	return float64(t.Unix() / secondsPerDay)
}

// readClock reads what may follow a date, such as T09:30:00+01:00 or 9:30 PM, as a fraction of a day in UTC.
func readClock(text []byte) (float64, bool) {
	if len(text) == 0 {
		return 0, true
	}
	if text[0] != 'T' && text[0] != ' ' && text[0] != ',' && text[0] != ':' { // SAS writes 31JAN2024:09:30:00
		return 0, false
	}
	seconds, rest, ok := readHours(bytes.TrimLeft(text[1:], " "))
	switch rest = bytes.TrimSpace(rest); {
	case len(rest) == 0, string(rest) == "Z", string(rest) == "UTC", string(rest) == "GMT":
	case foldsTo(rest, "am"):
		seconds = math.Mod(seconds, secondsPerDay/2)
	case foldsTo(rest, "pm"):
		seconds = math.Mod(seconds, secondsPerDay/2) + secondsPerDay/2
	case (rest[0] == '+' || rest[0] == '-') && countDigits(rest[1:]) >= 2:
		minutes := bytes.TrimPrefix(rest[3:], []byte(":"))
		offset := float64(3600*atoi(rest[1:3]) + 60*atoi(minutes))
		if rest[0] == '+' {
			offset = -offset
		}
		seconds, ok = seconds+offset, ok && len(minutes) <= 2 && countDigits(minutes) == len(minutes)
	default:
		ok = false
	}
	return seconds / secondsPerDay, ok
}

func readHours(text []byte) (seconds float64, rest []byte, ok bool) {
	size := countDigits(text)
	if size == 0 || size > 2 || !startsWithSixtieths(text[size:]) || atoi(text[:size]) > 24 {
		return 0, nil, false
	}
	seconds, rest = float64(3600*atoi(text[:size])+60*atoi(text[size+1:size+3])), text[size+3:]
	if startsWithSixtieths(rest) {
		size = 3
		if len(rest) > size && rest[size] == '.' {
			size += 1 + countDigits(rest[size+1:])
		}
		more, _ := readDigits(rest[1:size], '.')
		seconds, rest = seconds+more, rest[size:]
	}
	return seconds, rest, true
}

func startsWithSixtieths(text []byte) bool {
	return len(text) >= 3 && text[0] == ':' && countDigits(text[1:]) == 2 && atoi(text[1:3]) <= 60
}

func atoi(digits []byte) int {
	n := 0
	for _, c := range digits {
		n = n*10 + int(c-'0')
	}
	return n
}

func countLetters(text []byte) int {
	n := 0
	for n < len(text) && isLetter(text[n]) {
		n++
	}
	return n
}
