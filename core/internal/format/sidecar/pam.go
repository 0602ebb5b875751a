package sidecar

import (
	"strconv"
	"strings"
)

// readPAM reads GDAL's "persistent auxiliary metadata".
func (c *Contents) readPAM(xml string, bands int) bool {
	if !strings.Contains(xml, "<PAMDataset") || !strings.Contains(xml, "</PAMDataset>") && !strings.Contains(xml, "<PAMDataset />") {
		return false
	}
	sections := strings.Split(xml, "<PAMRasterBand")
	var outside strings.Builder
	outside.WriteString(sections[0])
	for _, section := range sections[1:] {
		own, after, _ := strings.Cut(section, "</PAMRasterBand>")
		outside.WriteString(after)
		tag, _, _ := strings.Cut(own, ">")
		n, err := strconv.Atoi(Attribute(tag, "band"))
		if err != nil || n < 1 || n > bands {
			continue
		}
		items := c.band(n - 1)
		items.read(own, NoData)
		for _, name := range []string{"Description", "Scale", "Offset", "UnitType"} {
			items.set(strings.ToLower(name), element(own, name))
		}
	}
	c.Whole.read(outside.String(), System, Transform)
	return true
}

// read takes the metadata in a part of the file, and the named elements.
func (m Items) read(xml string, elements ...string) {
	for _, entry := range strings.Split(xml, "<MDI ")[1:] {
		tag, text := TagAndText(entry)
		m.set(Attribute(tag, "key"), text)
	}
	for _, name := range elements {
		m.set(name, element(xml, name))
	}
}
