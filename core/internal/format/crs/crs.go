// Package crs names coordinate reference systems as a cube does: by an EPSG code
// where there is one, and by WKT otherwise. It transforms nothing.
package crs

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/note"
)

// Name returns the cube's name for WKT, a PROJ string or a code. Every definition of plain
// longitudes and latitudes is cube.LonLat: datums differ by less than any cell that matters here.
// A bare code is kept, so that an export reads back as it was.
func Name(text string) string {
	text = strings.TrimSpace(text)
	upper := strings.ToUpper(text)
	if Code(upper) > 0 {
		return upper
	}
	if strings.HasPrefix(text, "+") {
		return cmp.Or(FromPROJ(text), text)
	}
	// The first edition of WKT 2 calls a geographic system geodetic. A derived one has a rotated pole.
	geographic := cube.IsGeographic(upper) || strings.HasPrefix(upper, "GEOD")
	if geographic && !strings.HasPrefix(upper, "OGC:") && !strings.Contains(upper, "DERIVINGCONVERSION") {
		return cube.LonLat
	}
	// The system's own identifier is its last child: ID["EPSG",32633]].
	if i := strings.LastIndex(upper, `["EPSG",`); i >= 0 && strings.Count(upper[i:], "]") == 2 {
		if code := "EPSG:" + strings.Trim(upper[i+len(`["EPSG",`):], "\" ]\r\n"); Code(code) > 0 {
			return code
		}
	}
	return text
}

// Unknown is the note for a system that a file defines in a way that is not understood.
func Unknown(what string) note.Note {
	return note.New(note.UnknownCRS, "case", "named", "name", what)
}

// Code returns the number in "EPSG:32633", or 0.
func Code(name string) int {
	digits, ok := strings.CutPrefix(name, "EPSG:")
	if code, err := strconv.Atoi(digits); ok && err == nil && code > 0 {
		return code
	}
	return 0
}

// Units returns those of a projected system's coordinates as CF spells them, or ""
// if its name does not tell.
func Units(name string) string {
	switch code := Code(name); {
	case strings.HasSuffix(name, ",1000]]"):
		return "km"
	case code/100 == 326 || code/100 == 327 || code == 3857 || code == 3035 || strings.Contains(name, `"metre",1`) && !strings.Contains(name, "oot"):
		return "m"
	}
	return ""
}

// WKT returns the definition of longitudes and latitudes or of a UTM zone on WGS 84.
// Any other name is returned as it is, since no table of codes is at hand.
func WKT(name string) string {
	const wgs84 = `GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],` +
		`UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]`
	code := Code(name)
	zone, south := code%100, code/100-326
	switch {
	case name == cube.LonLat:
		return wgs84
	case south < 0 || south > 1 || zone < 1 || zone > 60:
		return name
	}
	p := UTM(zone, south == 1)
	return `PROJCS["WGS 84 / UTM zone ` + strconv.Itoa(zone) + "NS"[south:south+1] + `",` + wgs84 + `,PROJECTION["Transverse_Mercator"]` +
		p.parameters(methods[0]) + `,UNIT["metre",1],AUTHORITY["EPSG","` + strconv.Itoa(code) + `"]]`
}
