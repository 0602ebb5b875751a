package geotiff

import (
	"cmp"
	"strconv"
	"strings"
)

// items is GDAL's metadata of an image or of one band, by lower-case name.
type items map[string]string

// entities are replaced in this order, and restored in the opposite one.
var entities = [...][2]string{{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {`"`, "&quot;"}}

// GDAL escapes an item's text, and then the XML around it escapes it again.
func escape(text string) string {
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

// readMetadata reads the <Item> elements of GDAL's tag. Bands without any have nil.
func readMetadata(xml string, bands int) (whole items, byBand []items) {
	whole, byBand = items{}, make([]items, bands)
	for _, element := range strings.Split(xml, "<Item ")[1:] {
		tag, text := tagAndText(element)
		name := cmp.Or(attribute(tag, "role"), attribute(tag, "name"))
		switch band, err := strconv.Atoi(attribute(tag, "sample")); {
		case err != nil:
			whole[name] = text
		case band >= 0 && band < bands:
			if byBand[band] == nil {
				byBand[band] = items{}
			}
			byBand[band][name] = text
		}
	}
	return whole, byBand
}

// tagAndText splits an element, from after its name, into its attributes and its text.
func tagAndText(element string) (tag, text string) {
	tag, rest, _ := strings.Cut(element, ">")
	text, _, _ = strings.Cut(rest, "<")
	return tag, unescape(strings.TrimSpace(text))
}

// attribute returns the value of one of a tag's attributes, in lower case.
func attribute(tag, name string) string {
	_, rest, _ := strings.Cut(tag, name+`="`)
	value, _, _ := strings.Cut(rest, `"`)
	return strings.ToLower(value)
}

func (m items) number(name string, otherwise float64) float64 {
	if v, err := strconv.ParseFloat(m[name], 64); err == nil {
		return v
	}
	return otherwise
}

// item returns one element. A role, such as "description", also names it; band -1 is the image.
func item(name string, band int, text string) string {
	attributes := `name="` + name + `"`
	if band >= 0 {
		attributes = `name="` + strings.ToUpper(name) + `" sample="` + strconv.Itoa(band) + `" role="` + name + `"`
	}
	if text == "" {
		return ""
	}
	return "<Item " + attributes + ">" + escape(text) + "</Item>\n"
}
