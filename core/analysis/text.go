package analysis

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"tauscope/internal/limit"
)

// Format writes a value as people type it into a form. Parse reads it back.
//
//	numbers          0.25, 0.5, 0.75     or, evenly spaced, 0.05 to 0.95 by 0.05
//	lists of texts   one per line
//	named numbers    b1 = 0, b2 = 1
//	pairs            0.9 0.1, 0.75 0.25
func (o Option) Format(raw json.RawMessage) string {
	canonical, err := o.decode(raw)
	if len(raw) == 0 || string(raw) == "null" || err == nil && canonical == nil {
		return ""
	}
	if err != nil {
		return strings.Trim(string(raw), `"[]`) // shown as it came, so that nothing is lost
	}
	given := Options{o.Name: canonical}
	var parts []string
	switch o.Kind {
	case KindNumber, KindInteger:
		return formatNumber(given.Number(o.Name))
	case KindNumbers, KindIntegers:
		return formatNumbers(given.Numbers(o.Name))
	case KindChoice, KindExpression:
		return given.Text(o.Name)
	case KindExpressions, KindTerms, KindEquations:
		return strings.Join(given.Texts(o.Name), "\n")
	case KindNamedNumbers:
		named := given.NamedNumbers(o.Name)
		for _, name := range slices.Sorted(maps.Keys(named)) {
			parts = append(parts, name+" = "+formatNumber(named[name]))
		}
	case KindPairs:
		for _, pair := range given.Pairs(o.Name) {
			parts = append(parts, formatNumber(pair[0])+" "+formatNumber(pair[1]))
		}
	}
	return strings.Join(parts, ", ")
}

// Parse reads what a user typed, checks it, and returns the value in JSON. An empty text gives nil: the option is unset.
func (o Option) Parse(text string) (json.RawMessage, error) {
	if text = strings.TrimSpace(text); text == "" {
		return nil, nil
	}
	raw, err := o.parse(text)
	if err == nil {
		raw, err = o.decode(raw)
	}
	if err != nil {
		return nil, &OptionError{Option: o.Name, Err: err}
	}
	return raw, nil
}

func (o Option) parse(text string) (json.RawMessage, error) {
	switch o.Kind {
	case KindNumber, KindInteger:
		x, err := parseNumber(text)
		return value(x), err
	case KindNumbers, KindIntegers:
		numbers, err := parseNumbers(text)
		return value(numbers), err
	case KindExpressions, KindTerms, KindEquations:
		return value(slices.DeleteFunc(strings.Split(text, "\n"), func(line string) bool { return strings.TrimSpace(line) == "" })), nil
	case KindNamedNumbers:
		named, err := parseNamed(text)
		return value(named), err
	case KindPairs:
		numbers, err := parseNumbers(text)
		if err == nil && len(numbers)%2 == 1 {
			err = fmt.Errorf("%q has an odd count of numbers; write pairs, such as 0.9 0.1, 0.75 0.25", text)
		}
		var pairs [][2]float64
		for i := 0; i+1 < len(numbers); i += 2 {
			pairs = append(pairs, [2]float64(numbers[i:]))
		}
		return value(pairs), err
	}
	return value(text), nil
}

func formatNumber(x float64) string {
	if size := math.Abs(x); size >= 1e-6 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

func formatNumbers(numbers []float64) string {
	const shortestRange = 6
	if len(numbers) >= shortestRange {
		first, last, step := numbers[0], numbers[len(numbers)-1], tidy(numbers[1]-numbers[0])
		if even, err := steps(first, last, step); err == nil && slices.Equal(even, numbers) {
			return formatNumber(first) + " to " + formatNumber(last) + " by " + formatNumber(step)
		}
	}
	parts := make([]string, len(numbers))
	for i, x := range numbers {
		parts[i] = formatNumber(x)
	}
	return strings.Join(parts, ", ")
}

// tidy removes the noise that sums of decimals leave, so that 0.05 + 0.1 is 0.15.
func tidy(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	return x
}

func steps(first, last, step float64) ([]float64, error) {
	count := math.Floor((last-first)/step+1e-9) + 1
	if !(count >= 1 && count <= limit.ListLength) {
		return nil, fmt.Errorf("%v to %v by %v must give between 1 and %d values", first, last, step, limit.ListLength)
	}
	numbers := make([]float64, int(count))
	for i := range numbers {
		if x := first + float64(i)*step; math.Abs(x) > 1e-9*math.Abs(step) {
			numbers[i] = tidy(x)
		}
	}
	return numbers, nil
}

func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSpace(text), "−", "-"), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%q is not a number; write decimals with a point, and no thousands separator", text)
	}
	return x, nil
}

// parseNumbers reads numbers, and ranges written "first to last by step", between commas, semicolons or spaces.
func parseNumbers(text string) ([]float64, error) {
	fields := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;[]()", r) })
	numbers := []float64{}
	for len(fields) > 0 && len(numbers) <= limit.ListLength {
		parts, taken := []string{fields[0], fields[0], "1"}, 1
		if len(fields) >= 3 && fields[1] == "to" {
			parts[1], taken = fields[2], 3
			if len(fields) >= 5 && fields[3] == "by" {
				parts[2], taken = fields[4], 5
			}
		}
		var ends [3]float64
		var err error
		for i, part := range parts {
			if ends[i], err = parseNumber(part); err != nil {
				return nil, err
			}
		}
		more := ends[:1]
		if taken > 1 {
			if more, err = steps(ends[0], ends[1], ends[2]); err != nil {
				return nil, err
			}
		}
		numbers, fields = append(numbers, more...), fields[taken:]
	}
	return numbers, nil
}

func parseNamed(text string) (map[string]float64, error) {
	named := map[string]float64{}
	for _, entry := range strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",;\n", r) }) {
		equals := strings.LastIndex(entry, "=")
		name := strings.TrimSpace(entry[:max(equals, 0)])
		if name == "" {
			return nil, fmt.Errorf("%q is not of the form name = number; write, for example, b1 = 0, b2 = 1.5", strings.TrimSpace(entry))
		}
		if _, repeated := named[name]; repeated {
			return nil, fmt.Errorf("%s is given twice; remove one", name)
		}
		var err error
		if named[name], err = parseNumber(entry[equals+1:]); err != nil {
			return nil, err
		}
	}
	return named, nil
}
