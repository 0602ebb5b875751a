package geotiff

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/pam"
)

// readMetadata reads the <Item> elements of GDAL's tag. Bands without any have nil.
func readMetadata(xml string, bands int) (whole pam.Items, byBand []pam.Items) {
	whole, byBand = pam.Items{}, make([]pam.Items, bands)
	for _, element := range strings.Split(xml, "<Item ")[1:] {
		tag, text := pam.TagAndText(element)
		name := cmp.Or(pam.Attribute(tag, "role"), pam.Attribute(tag, "name"))
		switch band, err := strconv.Atoi(pam.Attribute(tag, "sample")); {
		case err != nil:
			whole[name] = text
		case band >= 0 && band < bands:
			if byBand[band] == nil {
				byBand[band] = pam.Items{}
			}
			byBand[band][name] = text
		}
	}
	return whole, byBand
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
	return "<Item " + attributes + ">" + pam.Escape(text) + "</Item>\n"
}
