package analysis

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"tauscope/internal/limit"
	"tauscope/internal/nearest"
)

// decode checks a value against the option and returns it in its one canonical form, or nil if it is empty.
func (o Option) decode(raw json.RawMessage) (json.RawMessage, error) {
	switch o.Kind {
	case KindNumber, KindInteger:
		return decodeOne(o, raw, "a number", o.checkNumber)
	case KindNumbers, KindIntegers:
		return decodeList(o, raw, "a list of numbers", o.checkNumber)
	case KindChoice:
		return decodeOne(o, raw, "one of "+strings.Join(o.choiceValues(), ", "), o.checkChoice)
	case KindExpression:
		if string(raw) == `""` {
			return nil, nil
		}
		return decodeOne(o, raw, "an expression in quotes", checkText)
	case KindExpressions, KindTerms, KindEquations:
		return decodeList(o, raw, "a list of texts in quotes", checkText)
	case KindPairs:
		return decodeList(o, raw, "a list of pairs of numbers, such as [[0.9, 0.1]]", o.checkPair)
	case KindNamedNumbers:
		return o.decodeNamed(raw)
	}
	return nil, fmt.Errorf("unknown kind %q", o.Kind)
}

func wrongType(raw json.RawMessage, want string) error {
	return fmt.Errorf("%.80s is not %s", strings.Join(strings.Fields(string(raw)), " "), want)
}

// elements reads a list of T, or one T, and checks each.
func elements[T comparable](o Option, raw json.RawMessage, want string, check func(T) (T, error)) ([]T, error) {
	var given []*T
	if json.Unmarshal(raw, &given) != nil {
		given = []*T{new(T)}
		if json.Unmarshal(raw, given[0]) != nil {
			return nil, wrongType(raw, want)
		}
	}
	most := limit.ListLength
	if o.MaxLength > 0 {
		most = o.MaxLength
	}
	if len(given) > most {
		return nil, fmt.Errorf("it has %d entries but takes at most %d", len(given), most)
	}
	list := make([]T, 0, len(given))
	for _, element := range given {
		if element == nil {
			return nil, wrongType(raw, want)
		}
		checked, err := check(*element)
		if err != nil {
			return nil, err
		}
		if slices.Contains(list, checked) {
			return nil, fmt.Errorf("%v is listed twice; remove one", checked)
		}
		list = append(list, checked)
	}
	return list, nil
}

func decodeList[T comparable](o Option, raw json.RawMessage, want string, check func(T) (T, error)) (json.RawMessage, error) {
	list, err := elements(o, raw, want, check)
	switch {
	case err != nil:
		return nil, err
	case len(list) > 0:
		return json.Marshal(list)
	case o.Default != nil:
		return nil, fmt.Errorf("the list is empty; give at least one entry, or leave the option out for %s", o.Default)
	}
	return nil, nil
}

func decodeOne[T comparable](o Option, raw json.RawMessage, want string, check func(T) (T, error)) (json.RawMessage, error) {
	list, err := elements(o, raw, want, check)
	if err != nil {
		return nil, err
	}
	if len(list) != 1 {
		return nil, fmt.Errorf("it takes one value, not the list %.80s", raw)
	}
	return json.Marshal(list[0])
}

func (o Option) decodeNamed(raw json.RawMessage) (json.RawMessage, error) {
	const want = `a set of names with numbers, such as {"b1": 0.5}`
	var named map[string]*float64
	if json.Unmarshal(raw, &named) != nil {
		return nil, wrongType(raw, want)
	}
	if len(named) > limit.ListLength {
		return nil, fmt.Errorf("it has %d entries but takes at most %d", len(named), limit.ListLength)
	}
	for _, x := range named {
		if x == nil {
			return nil, wrongType(raw, want)
		}
	}
	if len(named) == 0 {
		return nil, nil
	}
	return json.Marshal(named)
}

func (o Option) checkNumber(x float64) (float64, error) {
	if (o.Kind == KindInteger || o.Kind == KindIntegers) && (x != math.Trunc(x) || math.Abs(x) > math.MaxInt32) {
		return x, fmt.Errorf("%v is not a whole number below two billion", x)
	}
	if o.Range == nil || o.Range.contains(x) {
		return x, nil
	}
	if o.Range.Max == 1 && x > 1 && x < 100 {
		return x, fmt.Errorf("%v is not %s; write %v%% as %.10g", x, o.Range, x, x/100)
	}
	return x, fmt.Errorf("%.10g is not %s", x, o.Range)
}

func (o Option) checkPair(pair [2]float64) ([2]float64, error) {
	_, first := o.checkNumber(pair[0])
	_, second := o.checkNumber(pair[1])
	return pair, errors.Join(first, second)
}

func (o Option) choiceValues() []string {
	values := make([]string, len(o.Choices))
	for i, choice := range o.Choices {
		values[i] = choice.Value
	}
	return values
}

func (o Option) checkChoice(typed string) (string, error) {
	values := o.choiceValues()
	for _, known := range values {
		if strings.EqualFold(known, typed) {
			return known, nil
		}
	}
	if guess := nearest.Likely(typed, values); guess != "" {
		return "", fmt.Errorf("%q is not one of %s; did you mean %q?", typed, strings.Join(values, ", "), guess)
	}
	return "", fmt.Errorf("%q is not one of %s", typed, strings.Join(values, ", "))
}

func checkText(text string) (string, error) {
	if text = strings.TrimSpace(text); text == "" {
		return "", errors.New("an entry is empty; remove it")
	}
	return text, nil
}

func (r *Range) contains(x float64) bool {
	if r.Open {
		return r.Min < x && x < r.Max
	}
	return r.Min <= x && x <= r.Max
}

// String describes the range in words.
func (r *Range) String() string {
	switch unbounded := math.IsInf(r.Max, 1); {
	case unbounded && r.Open:
		return fmt.Sprintf("above %.10g", r.Min)
	case unbounded:
		return fmt.Sprintf("at least %.10g", r.Min)
	case r.Open:
		return fmt.Sprintf("strictly between %.10g and %.10g", r.Min, r.Max)
	}
	return fmt.Sprintf("between %.10g and %.10g", r.Min, r.Max)
}
