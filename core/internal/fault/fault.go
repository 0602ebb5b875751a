// Package fault defines the one error type that reaches users. A message names
// the thing, the cause and the cure.
//
// An error that people meet in opening files or asking questions is of a Kind. The kinds are
// declared beside this file, by subject, each with its ID and the template of its message
// (see package message). An error that only a programmer meets comes from New.
package fault

import (
	"errors"
	"fmt"
	"maps"

	"github.com/rastercast/rastercast/core/internal/message"
)

// Code classifies a failure. The values are those of the JavaScript API.
type Code string

// The classes of failure.
const (
	BadFile     Code = "bad-file"
	Unsupported Code = "unsupported"
	Ambiguous   Code = "ambiguous"
	BadOption   Code = "bad-option"
	TooShort    Code = "too-short"
	TooLarge    Code = "too-large"
	Internal    Code = "internal"

	// inherited is the code of a kind that takes its cause's.
	inherited Code = ""
)

// Error is a failure with a code for programs and a message for people.
type Error struct {
	Code    Code
	Message string
	// ID names the message, so that it can be said in other words. It is empty
	// for an error that only a programmer meets.
	ID string
	// A pointer keeps the type comparable.
	values *message.Values
}

func (e *Error) Error() string { return e.Message }

// Values returns the numbers, dates and names that the message of an ID holds.
// Each is a string or a float64.
func (e *Error) Values() map[string]any {
	if e.values == nil {
		return nil
	}
	return maps.Clone(*e.values)
}

// Kind is an error that has an ID. One that has been released keeps its meaning.
type Kind struct {
	Code         Code
	ID, Template string
}

// Kinds holds every kind, by its ID.
var Kinds = map[string]*Kind{}

func define(code Code, id, template string) *Kind {
	if Kinds[id] != nil {
		panic("two errors have the ID " + id)
	}
	Kinds[id] = &Kind{code, id, template}
	return Kinds[id]
}

// Of returns an *Error, given the name and then the value of each placeholder of its template.
func Of(kind *Kind, pairs ...any) error {
	values := message.Pairs(pairs)
	return &Error{kind.Code, message.Format(kind.Template, values), kind.ID, &values}
}

// Within says where an error arose, as in which file. The template of place holds the cause's
// message as its "detail". The result keeps the cause's code, and its ID and values too, to which
// those of place are added. Only a cause without an ID takes that of place.
// Anything but an *Error, such as a cancellation, is returned as it is.
func Within(cause error, place *Kind, pairs ...any) error {
	inner, ok := errors.AsType[*Error](cause)
	if !ok {
		return cause
	}
	values := message.Pairs(append(pairs, "detail", cause.Error()))
	outer := &Error{inner.Code, message.Format(place.Template, values), place.ID, &values}
	if inner.ID != "" {
		outer.ID = inner.ID
		delete(values, "detail")
		maps.Copy(values, inner.Values())
	}
	return outer
}

// New returns an *Error without an ID, whose message is formatted as by fmt.Sprintf.
func New(code Code, format string, args ...any) error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// Restore returns an error that was worded elsewhere, as in JavaScript.
func Restore(code Code, text, id string, values message.Values) *Error {
	return &Error{code, text, id, &values}
}

// From returns the first *Error in err's chain, with the whole of err's message.
// If there is none, the code is Internal.
func From(err error) *Error {
	whole := Error{Code: Internal}
	if e, ok := errors.AsType[*Error](err); ok {
		whole = *e
	}
	whole.Message = err.Error()
	return &whole
}

// CodeOf returns the code of the first *Error in err's chain, or Internal.
func CodeOf(err error) Code {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Code
	}
	return Internal
}
