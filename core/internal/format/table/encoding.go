package table

import (
	"bytes"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// maxSize is the size of the largest table, which is held whole.
const maxSize = 512 << 20

// Decoded is a text in UTF-8.
type Decoded struct {
	Text string
	// Encoding is the one that it came in. Notes say so, if that was a guess.
	Encoding string
	Notes    note.List
}

// Text decodes all of a file, in the encoding of that label or, without one, in the one that it seems to have.
func Text(file *field.File, label string) (Decoded, error) {
	if file.Size > maxSize {
		return Decoded{}, file.Fail(fault.TableTooLarge)
	}
	data, err := file.Bytes(0, file.Size)
	if err != nil {
		return Decoded{}, err
	}
	// A byte-order mark overrules a label, as in a browser.
	if unit := unitOf(data); label == "" && unit.Size > 1 {
		return Decoded{Text: Decode(data), Encoding: "utf-" + strconv.Itoa(8*unit.Size) + "lebe"[2*btoi(unit.BigEndian):][:2]}, nil
	} else if (label == "" || bytes.HasPrefix(data, []byte("\ufeff"))) && utf8.Valid(data) {
		return Decoded{Text: Decode(data), Encoding: "utf-8"}, nil
	}
	var d Decoded
	if d.Text, d.Encoding, err = file.Recode(data, label); err == nil && d.Encoding == "" {
		err = file.Fail(fault.TableEncoding, "encoding", label)
	}
	if d.Text = strings.TrimPrefix(d.Text, "\ufeff"); label == "" {
		d.Notes.Add(note.TextEncoding, "encoding", d.Encoding)
	}
	return d, err
}

// EndsLine reports whether text ends as a whole file does.
func EndsLine(text string) bool {
	return text == "" || strings.ContainsAny(text[len(text)-1:], "\r\n\x1a")
}

// unitOf returns the code unit of a text: 1 byte, or 2 or 4 for UTF-16 and UTF-32,
// which are known by their byte-order mark or by the zeros in Latin letters.
func unitOf(data []byte) field.Type {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case len(data) < 4:
	case starts("\x00\x00"):
		return field.Type{Size: 4, BigEndian: true}
	case data[2] == 0 && data[3] == 0:
		return field.Type{Size: 4}
	case starts("\xfe\xff") || data[0] == 0 && data[2] == 0:
		return field.Type{Size: 2, BigEndian: true}
	case starts("\xff\xfe") || data[1] == 0 && data[3] == 0:
		return field.Type{Size: 2}
	}
	return field.Type{Size: 1}
}

// Decode returns data as UTF-8 without a byte-order mark.
func Decode(data []byte) string {
	unit := unitOf(data)
	if unit.Size == 1 {
		return field.Text(bytes.TrimPrefix(data, []byte("\ufeff")))
	}
	text := make([]byte, 0, len(data)/unit.Size)
	for ; len(data) >= unit.Size; data = data[unit.Size:] {
		r := rune(unit.Bits(data))
		if utf16.IsSurrogate(r) && len(data) >= 2*unit.Size {
			data = data[unit.Size:]
			r = utf16.DecodeRune(r, rune(unit.Bits(data)))
		}
		text = utf8.AppendRune(text, r)
	}
	return strings.TrimPrefix(string(text), "\ufeff")
}

// Detect reports whether head is text, which has few control characters or none. Bare floats may have
// as few, but unlike a long text they have hardly any digits, spaces or punctuation.
func Detect(head []byte) bool {
	text, controls, signs := Decode(head), 0, 0
	for _, b := range []byte(text) {
		if b < '\t' || b > '\r' && b < ' ' {
			controls++
		} else if b < '@' || b == '|' {
			signs++
		}
	}
	return controls <= len(text)/50 && (len(head) < 1024 || signs > controls+len(head)/100)
}
