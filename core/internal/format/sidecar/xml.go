package sidecar

import "strings"

// GDAL's XML is regular enough to be cut at its tags, and encoding/xml would add to the download.

// entities are replaced in this order, and restored in the opposite one.
var entities = [...][2]string{{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {`"`, "&quot;"}}

// Escape writes an item of a TIFF's tag: GDAL escapes its text, and then the XML around it escapes it again.
func Escape(text string) string {
	for i := range 2 * len(entities) {
		e := entities[i%len(entities)]
		text = strings.ReplaceAll(text, e[0], e[1])
	}
	return strings.ReplaceAll(text, "\x00", "")
}

func unescape(text string) string {
	for i := 2*len(entities) - 1; i >= 0; i-- {
		e := entities[i%len(entities)]
		text = strings.ReplaceAll(text, e[1], e[0])
	}
	return text
}

// TagAndText splits an element, from after its name, into its attributes and its text.
func TagAndText(element string) (tag, text string) {
	tag, rest, _ := strings.Cut(element, ">")
	text, _, _ = strings.Cut(rest, "<")
	return tag, unescape(strings.TrimSpace(text))
}

// Attribute returns the value of one of a tag's attributes, in lower case.
func Attribute(tag, name string) string {
	_, rest, _ := strings.Cut(tag, name+`="`)
	value, _, _ := strings.Cut(rest, `"`)
	return strings.ToLower(value)
}

// element returns the text of the first element of that name, or "".
func element(xml, name string) string {
	for _, rest := range strings.Split(xml, "<"+name)[1:] {
		if tag, text := TagAndText(rest); tag == "" || tag[0] == ' ' {
			return text
		}
	}
	return ""
}
