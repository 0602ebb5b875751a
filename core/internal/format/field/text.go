package field

import "unicode/utf8"

// windows1252 is that code page from 0x80 to 0x9f; the rest is Latin-1.
const windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ"

// Text decodes UTF-8 or, if it is not that, Windows-1252.
func Text(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	special := []rune(windows1252)
	text := make([]byte, 0, len(data)+len(data)/8)
	for _, b := range data {
		r := rune(b)
		if b >= 0x80 && b < 0xa0 {
			r = special[b-0x80]
		}
		text = utf8.AppendRune(text, r)
	}
	return string(text)
}
