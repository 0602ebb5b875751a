// Package note defines what a result says about itself: a stable code for
// programs, and a text for people. No code reads the text.
//
// The codes are declared beside this file, by subject. One that has been
// released keeps its meaning, and each is listed in the docs.
package note

import (
	"fmt"
	"slices"
)

// Code names a kind of note.
type Code string

// Other is the code of a note that came without one: from a cube built by hand, or an early export.
const Other Code = "other"

// Note is one remark on a result.
type Note struct {
	Code Code
	Text string
}

// New returns a note whose text is formatted as by fmt.Sprintf.
func New(code Code, format string, args ...any) Note {
	return Note{code, fmt.Sprintf(format, args...)}
}

// List is the notes of one result, in the order that they are shown.
type List []Note

// Zip pairs texts with their codes. If their numbers differ, as when a caller
// has added a text, no pairing can be trusted and every code is Other.
func Zip(texts, codes []string) List {
	var l List
	for i, text := range texts {
		n := Note{Other, text}
		if len(codes) == len(texts) {
			n.Code = Code(codes[i])
		}
		l = append(l, n)
	}
	return l
}

// Add appends a note, unless the list holds it already.
func (l *List) Add(code Code, format string, args ...any) { l.Extend(New(code, format, args...)) }

// Extend appends those of notes that the list does not hold.
func (l *List) Extend(notes ...Note) {
	for _, n := range notes {
		if !slices.Contains(*l, n) {
			*l = append(*l, n)
		}
	}
}

// Has reports whether any note has that code.
func (l List) Has(code Code) bool {
	return slices.ContainsFunc(l, func(n Note) bool { return n.Code == code })
}

// Split returns the texts and the codes, as the public APIs give them. Both are nil for no notes.
func (l List) Split() (texts, codes []string) {
	for _, n := range l {
		texts, codes = append(texts, n.Text), append(codes, string(n.Code))
	}
	return texts, codes
}
