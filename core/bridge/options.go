package bridge

import (
	"bytes"
	"encoding/json"
	"errors"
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
