package bridge

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
)

// decode reads the request's options into the struct that options points to.
// Fields that the request leaves out keep their values, so set the defaults first.
func decode(r Request, options any) error {
	if len(r.Options) == 0 || string(r.Options) == "{}" {
		return nil // so a first call with the defaults does not wait for the decoder to compile
	}
	decoder := json.NewDecoder(bytes.NewReader(r.Options))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(options)
	if err == nil {
		return nil
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		name := wrong.Field[strings.LastIndexByte(wrong.Field, '.')+1:] // the path holds Go's names too
		subject := strconv.Quote(name)
		if wrong.Value != "array" && givesList(r, name) {
			subject = "each item of " + subject
		}
		return fault.New(fault.BadOption, "%s: %s must be %s, not %s", r.Method, subject, kindName(wrong.Type.Kind().String()), strings.TrimPrefix(wrong.Value, "number "))
	}
	if name, ok := strings.CutPrefix(err.Error(), "json: unknown field "); ok {
		return fault.New(fault.BadOption, "%s has no option %s: check its spelling against the API reference", r.Method, name)
	}
	return fault.New(fault.BadOption, "%s: %v", r.Method, err)
}

// givesList reports whether the request's option of that name is a list.
func givesList(r Request, name string) bool {
	var given map[string]json.RawMessage
	return json.Unmarshal(r.Options, &given) == nil && bytes.HasPrefix(given[name], []byte("["))
}

func kindName(kind string) string {
	switch kind {
	case "int", "int64", "uint64":
		return "a whole number"
	case "float64":
		return "a number"
	case "bool":
		return "true or false"
	case "string":
		return "a string"
	case "slice", "array":
		return "an array"
	default:
		return "an object"
	}
}

// inRange checks a numeric option, ends included.
func inRange[T int | float64](name string, value, low, high T) error {
	if value >= low && value <= high {
		return nil
	}
	return fault.New(fault.BadOption, "%q is %v: give a value from %v to %v", name, value, low, high)
}

// oneOf checks an option that is one of a few words.
func oneOf[T ~string](name string, value T, choices ...T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return fault.New(fault.BadOption, "%q is %q: use one of %s", name, value, strings.ReplaceAll(strings.Trim(fmt.Sprintf("%q", choices), "[]"), " ", ", "))
}

// countOrAuto reads an option that is "auto", which gives 0, or a whole number from 1.
func countOrAuto(name string, value any) (int, error) {
	if value == nil || value == "auto" {
		return 0, nil
	}
	if n, ok := wholeNumberIn(value, 1, math.MaxInt32); ok {
		return n, nil
	}
	return 0, fault.New(fault.BadOption, `%q is %v: give "auto" or a whole number from 1`, name, value)
}

func positive(name string, value float64) error {
	if value > 0 {
		return nil
	}
	return fault.New(fault.BadOption, "%q is %v: give a value above 0", name, value)
}

// valueOr reads an option that may be left out.
func valueOr[T any](option *T, otherwise T) T {
	if option == nil {
		return otherwise
	}
	return *option
}

// wholeNumberIn returns a decoded JSON value if it is a whole number from low to high.
func wholeNumberIn(value any, low, high int) (int, bool) {
	v, ok := value.(float64)
	if !ok || v != math.Trunc(v) || v < float64(low) || v > float64(high) {
		return 0, false
	}
	return int(v), true
}

// itemsOf reads an option that is one item or a list of them.
func itemsOf(value any) []any {
	if items, isList := value.([]any); isList {
		return items
	}
	return []any{value}
}

// wholePeriod rounds a seasonal period, with a note if that changes it.
func wholePeriod(value any) (period int, notes []string, err error) {
	exact, ok := value.(float64)
	if !ok || exact < 2 || exact > 1e9 {
		return 0, nil, fault.New(fault.BadOption, `"period" is %v: give the number of steps in a cycle, from 2`, value)
	}
	if period = int(math.Round(exact)); float64(period) != exact {
		notes = []string{fmt.Sprintf("The period %v was rounded to %d.", exact, period)}
	}
	return period, notes, nil
}
