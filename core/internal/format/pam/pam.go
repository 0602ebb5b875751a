// Package pam reads GDAL's "persistent auxiliary metadata": the .aux.xml file in which
// it keeps what a raster's own format has no room for.
package pam

import (
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// Items is GDAL's metadata of an image or of one band, by lower-case name.
type Items map[string]string

// The items that only a sidecar gives. No name in a file's own metadata is in upper case.
const (
	NoData    = "NoDataValue"
	System    = "SRS"
	Transform = "GeoTransform"
)

// Number returns an item that is one.
func (m Items) Number(name string, otherwise float64) float64 {
	if v, err := strconv.ParseFloat(m[name], 64); err == nil {
		return v
	}
	return otherwise
}

func (m Items) set(name, text string) {
	if text != "" {
		m[name] = text
	}
}

// Sidecar is what the file says, which overrules the raster's own header. Without a file it says nothing.
type Sidecar struct {
	Whole Items
	// Bands are numbered from 0.
	Bands map[int]Items
	Notes note.List
}

// Beside reads the sidecar of a raster with so many bands.
func Beside(raster *field.File, bands int) Sidecar {
	file := raster.Sibling(".aux.xml")
	if file == nil {
		return Sidecar{}
	}
	data, err := file.Bytes(0, file.Size)
	xml := field.Text(data)
	if err != nil || !strings.Contains(xml, "<PAMDataset") || !strings.Contains(xml, "</PAMDataset>") && !strings.Contains(xml, "<PAMDataset />") {
		return Sidecar{Notes: note.List{Unfit(file, raster)}}
	}
	s, sections := Sidecar{Bands: map[int]Items{}}, strings.Split(xml, "<PAMRasterBand")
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
		items := entries(own, NoData)
		for _, name := range []string{"Description", "Scale", "Offset", "UnitType"} {
			items.set(strings.ToLower(name), element(own, name))
		}
		s.Bands[n-1] = items
	}
	s.Whole = entries(outside.String(), System, Transform)
	return s
}

// entries returns the metadata in a part of the file, and the named elements.
func entries(xml string, elements ...string) Items {
	items := Items{}
	for _, entry := range strings.Split(xml, "<MDI ")[1:] {
		tag, text := TagAndText(entry)
		items.set(Attribute(tag, "key"), text)
	}
	for _, name := range elements {
		items.set(name, element(xml, name))
	}
	return items
}

// Unfit is the note for any sidecar that cannot be applied.
func Unfit(sidecar, raster *field.File) note.Note {
	return note.New(note.SidecarPassedOver, "%s is damaged or does not fit %s, so nothing in it was applied.", sidecar.Base(), raster.Base())
}
