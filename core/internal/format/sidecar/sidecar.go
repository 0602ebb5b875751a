// Package sidecar reads the files in which GDAL (.aux.xml) and R's terra (.aux.json) keep
// what a raster's own format has no room for.
package sidecar

import (
	"cmp"
	"strconv"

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

// Label returns a band's date as text or, failing that, its name.
func (m Items) Label() string {
	return cmp.Or(m["date"], m["time"], terraTime(m["date_time"], ""), m["description"])
}

// Units returns a band's.
func (m Items) Units() string { return cmp.Or(m["unittype"], m["units"], m["unit"]) }

// Contents is what the files say, which overrules the raster's own header.
type Contents struct {
	Whole Items
	// Bands are numbered from 0.
	Bands map[int]Items
	Notes note.List
}

func (c *Contents) band(i int) Items {
	if c.Bands[i] == nil {
		c.Bands[i] = Items{}
	}
	return c.Bands[i]
}

// Beside reads the sidecars of a raster with so many bands, if it has any.
func Beside(raster *field.File, bands int) *Contents {
	c := &Contents{Whole: Items{}, Bands: map[int]Items{}}
	for _, kind := range []struct {
		extension string
		read      func(text string, bands int) bool
	}{{".aux.xml", c.readPAM}, {".aux.json", c.readTerra}} {
		// R's format is the only one whose sidecars are named for the header.
		file := cmp.Or(raster.Sibling(kind.extension), raster.Sibling(".grd"+kind.extension))
		if file == nil {
			continue
		}
		if data, err := file.Bytes(0, file.Size); err != nil || !kind.read(field.Text(data), bands) {
			c.Notes.Extend(Unfit(file, raster))
		}
	}
	return c
}

// Unfit is the note for any sidecar that cannot be applied.
func Unfit(sidecar, raster *field.File) note.Note {
	return note.New(note.SidecarPassedOver, "case", "unfit", "sidecar", sidecar.Base(), "file", raster.Base())
}
