package analysis

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"tauscope/internal/limit"
	"tauscope/internal/nearest"
)

// ParseDocument reads the JSON of a Document, or of a bare Analysis, which is a document of one.
// It checks the format only; Resolve checks each analysis against the catalogue.
func ParseDocument(text []byte) (Document, error) {
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	// The version comes first: a newer format's fields must not be reported as mistakes.
	var head struct {
		Version  int             `json:"version"`
		Analyses json.RawMessage `json:"analyses"`
	}
	if err := json.Unmarshal(text, &head); err != nil {
		return Document{}, explainJSON(text, err)
	}
	if err := checkVersion(head.Version); err != nil {
		return Document{}, err
	}
	var document Document
	var err error
	if head.Analyses == nil {
		document.Analyses = make([]Analysis, 1)
		err = decodeStrictly(text, &document.Analyses[0])
	} else {
		err = decodeStrictly(text, &document)
	}
	if err != nil {
		return Document{}, explainJSON(text, err)
	}
	if len(document.Analyses) > limit.Analyses {
		return Document{}, fmt.Errorf("the workbook has %d analyses, past the limit of %d; split it", len(document.Analyses), limit.Analyses)
	}
	document.Version = Version
	return document, nil
}

func decodeStrictly[T Document | Analysis](text []byte, into *T) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	return decoder.Decode(into)
}

// explainJSON words the decoder's errors for someone who wrote the JSON by hand.
func explainJSON(text []byte, err error) error {
	var syntax *json.SyntaxError
	var mistyped *json.UnmarshalTypeError
	quoted, isUnknown := strings.CutPrefix(err.Error(), "json: unknown field ")
	switch {
	case errors.As(err, &syntax):
		line := 1 + bytes.Count(text[:min(int(syntax.Offset), len(text))], []byte("\n"))
		return fmt.Errorf("the analysis is not valid JSON at line %d: %w", line, err)
	case errors.As(err, &mistyped) && mistyped.Field == "":
		return errors.New(`an analysis is a JSON object, such as {"version": 1, "method": "quantreg", "formula": "y ~ x"}`)
	case errors.As(err, &mistyped):
		return fmt.Errorf("field %q of the analysis must be %s; found %s", mistyped.Field, describeType(mistyped.Type), mistyped.Value)
	case isUnknown && quoted == `"data"`:
		return errors.New(`a lone analysis has no field "data"; give the file beside it, or write a workbook: {"data": {...}, "analyses": [...]}`)
	case isUnknown:
		field, _ := strconv.Unquote(quoted)
		return fmt.Errorf(`the analysis has an unknown field %q; the nearest is %q, and a method's settings go inside "options"`,
			field, nearest.Name(field, fieldNames(reflect.TypeFor[Document]())))
	}
	return fmt.Errorf("the analysis cannot be read: %w", err)
}

func describeType(t reflect.Type) string {
	switch t.Kind() {
	case reflect.String:
		return "a text in quotes"
	case reflect.Bool:
		return "true or false"
	case reflect.Slice:
		return "a list"
	case reflect.Map, reflect.Struct:
		return "an object in braces"
	}
	return "a whole number from 0 up"
}

// fieldNames lists the JSON names of a type's fields, at every depth.
func fieldNames(t reflect.Type) (names []string) {
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice:
		return fieldNames(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			names = append(append(names, name), fieldNames(field.Type)...)
		}
	}
	return names
}
