// Package note defines what a result says about itself: a stable code and named
// values for programs, and a text for people. No code reads the text.
//
// The codes are declared beside this file, by subject, each with the template of its
// text (see package message). One that has been released keeps its meaning, and each
// is listed in the docs.
package note

import (
	"slices"

	"github.com/rastercast/rastercast/core/internal/message"
)

// Code names a kind of note.
type Code string

// Other is the code of a note that came without one: from a cube built by hand, or an early export.
const Other Code = "other"

// Templates holds the English of every code but Other.
var Templates = map[Code]string{}

func define(code Code, template string) Code {
	if Templates[code] != "" {
		panic("two notes have the code " + code)
	}
	Templates[code] = template
	return code
}

// Note is one remark on a result.
type Note struct {
	Code   Code
	Text   string
	Values message.Values
}

// New returns a note, given the name and then the value of each placeholder of its template.
func New(code Code, pairs ...any) Note {
	values := message.Pairs(pairs)
	return Note{code, message.Format(Templates[code], values), values}
}

// With returns the note with some values added or changed, and worded again.
func (n Note) With(pairs ...any) Note {
	var own []any
	for name, value := range n.Values {
		own = append(own, name, value)
	}
	return New(n.Code, append(own, pairs...)...)
}

// List is the notes of one result, in the order that they are shown.
type List []Note

// Zip pairs texts with their codes and values. If the numbers differ, as when a caller
// has added a text, no pairing can be trusted: every code is Other, or no note has values.
func Zip(texts, codes []string, values []message.Values) List {
	var l List
	for i, text := range texts {
		n := Note{Code: Other, Text: text}
		if len(codes) == len(texts) {
			n.Code = Code(codes[i])
			if len(values) == len(texts) {
				n.Values = values[i]
			}
		}
		l = append(l, n)
	}
	return l
}

// Add appends a note as New makes it, unless the list holds it already.
func (l *List) Add(code Code, pairs ...any) { l.Extend(New(code, pairs...)) }

// Extend appends those of notes that the list does not hold.
func (l *List) Extend(notes ...Note) {
	for _, n := range notes {
		if !slices.ContainsFunc(*l, func(held Note) bool { return held.Code == n.Code && held.Text == n.Text }) {
			*l = append(*l, n)
		}
	}
}

// Has reports whether any note has that code.
func (l List) Has(code Code) bool {
	return slices.ContainsFunc(l, func(n Note) bool { return n.Code == code })
}

// Split returns the texts, the codes and copies of the values, as the public APIs give them.
// All are nil for no notes.
func (l List) Split() (texts, codes []string, values []message.Values) {
	for _, n := range l {
		own := message.Values{}
		for name, value := range n.Values {
			own[name] = message.Plain(value)
		}
		texts, codes, values = append(texts, n.Text), append(codes, string(n.Code)), append(values, own)
	}
	return texts, codes, values
}
