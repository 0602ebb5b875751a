package table

import (
	"bytes"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// maxSize is the size of the largest table, which is held whole.
const maxSize = 512 << 20

// Text returns all of a file as UTF-8, with a note if its encoding had to be guessed.
func Text(file *field.File) (string, note.List, error) {
	if file.Size > maxSize {
		return "", nil, file.Fault(fault.TooLarge, `is a table of more than 512 MiB: split it by date, or convert it to NetCDF, of which "bbox" and "coarsen" read only a part`)
	}
	data, err := file.Bytes(0, file.Size)
	if err != nil {
		return "", nil, err
	}
	if unitOf(data).Size > 1 || utf8.Valid(data) {
		return Decode(data), nil, nil
	}
	text, encoding := "", ""
	if file.Recode != nil {
		text, encoding = file.Recode(data)
	}
	if encoding == "" {
		text, encoding = Decode(data), "Windows-1252"
	}
	return text, note.List{note.New(note.TextEncoding, "encoding", encoding)}, nil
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

// Detect reports whether head is text, which has few control characters or none.
func Detect(head []byte) bool {
	text, controls := Decode(head), 0
	for _, b := range []byte(text) {
		if b < '\t' || b > '\r' && b < ' ' {
			controls++
		}
	}
	return controls <= len(text)/50
}
