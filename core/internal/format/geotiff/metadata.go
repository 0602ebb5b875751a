package geotiff

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/sidecar"
)

// readMetadata reads the <Item> elements of GDAL's tag. Bands without any have nil.
func readMetadata(xml string, bands int) (whole sidecar.Items, byBand []sidecar.Items) {
	whole, byBand = sidecar.Items{}, make([]sidecar.Items, bands)
	for _, element := range strings.Split(xml, "<Item ")[1:] {
		tag, text := sidecar.TagAndText(element)
		name := cmp.Or(sidecar.Attribute(tag, "role"), sidecar.Attribute(tag, "name"))
		switch band, err := strconv.Atoi(sidecar.Attribute(tag, "sample")); {
		case err != nil:
			whole[name] = text
		case band >= 0 && band < bands:
			if byBand[band] == nil {
				byBand[band] = sidecar.Items{}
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
	return "<Item " + attributes + ">" + sidecar.Escape(text) + "</Item>\n"
}
