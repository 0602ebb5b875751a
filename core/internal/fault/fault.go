// Package fault defines the one error type that reaches users. A message names
// the thing, the cause and the cure.
package fault

import (
	"errors"
	"fmt"
)

// Code classifies a failure. The values are those of the JavaScript API.
type Code string

// The kinds of failure.
const (
	BadFile     Code = "bad-file"
	Unsupported Code = "unsupported"
	Ambiguous   Code = "ambiguous"
	BadOption   Code = "bad-option"
	TooShort    Code = "too-short"
	TooLarge    Code = "too-large"
	Internal    Code = "internal"
)

// Error is a failure with a code for programs and a message for people.
type Error struct {
	Code    Code
	Message string
}

func (e *Error) Error() string { return e.Message }

// New returns an *Error whose message is formatted as by fmt.Sprintf.
func New(code Code, format string, args ...any) error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// CodeOf returns the code of the first *Error in err's chain, or Internal.
func CodeOf(err error) Code {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Code
	}
	return Internal
}
