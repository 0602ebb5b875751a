package field

import (
	"strings"
	"unicode/utf8"
)

// windows1252 is that code page from 0x80 to 0x9f; the rest is Latin-1.
const windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ"

// Text decodes UTF-8, and any bytes that are not that as Windows-1252.
func Text(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	special := []rune(windows1252)
	text := make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if b := data[0]; size == 1 && b >= 0x80 && b < 0xa0 {
			r = special[b-0x80]
		} else if size == 1 {
			r = rune(b)
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return string(text)
}

// Words is a list with a space before and after each word. It costs the wasm far
// less than a map does.
type Words string

// Has reports whether word is in the list.
func (w Words) Has(word string) bool { return strings.Contains(string(w), " "+word+" ") }
