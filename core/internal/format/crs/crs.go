// Package crs names coordinate reference systems as a cube does: by an EPSG code
// where there is one, and by WKT otherwise. It transforms nothing.
package crs

import (
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
)

// Name returns the cube's name for WKT or a code. Every definition of plain longitudes
// and latitudes is cube.LonLat: datums differ by less than any cell that matters here.
// A bare code is kept, so that an export reads back as it was.
func Name(text string) string {
	text = strings.TrimSpace(text)
	upper := strings.ToUpper(text)
	if Code(upper) > 0 {
		return upper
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

// Code returns the number in "EPSG:32633", or 0.
func Code(name string) int {
	digits, ok := strings.CutPrefix(name, "EPSG:")
	if code, err := strconv.Atoi(digits); ok && err == nil && code > 0 {
		return code
	}
	return 0
}

// Projection is a projected system given by its parameters.
type Projection struct {
	// Method is the name of a CF grid mapping.
	Method string
	// Longitude and Latitude are those of the origin.
	Longitude, Latitude float64
	Parallels           []float64
	// Scale is 1 when 0.
	Scale             float64
	Easting, Northing float64
	// Radius is the semi-major axis; WGS 84 is used when it is 0. The semi-minor
	// one, Minor, serves when InverseFlattening is 0.
	Radius, Minor, InverseFlattening float64
	// Unit is in metres, and 1 when 0.
	Unit float64
}

// methods gives each grid mapping's name in WKT, and those of its origin's parameters.
var methods = [...][4]string{
	{"transverse_mercator", "Transverse_Mercator", "central_meridian", "latitude_of_origin"},
	{"lambert_conformal_conic", "Lambert_Conformal_Conic_2SP", "central_meridian", "latitude_of_origin"},
	{"albers_conical_equal_area", "Albers_Conic_Equal_Area", "longitude_of_center", "latitude_of_center"},
	{"lambert_azimuthal_equal_area", "Lambert_Azimuthal_Equal_Area", "longitude_of_center", "latitude_of_center"},
	{"polar_stereographic", "Polar_Stereographic", "central_meridian", "latitude_of_origin"},
	{"sinusoidal", "Sinusoidal", "longitude_of_center", ""},
}

// WKT returns the projection as WKT 1, or "" if its method is unknown.
func (p Projection) WKT() string {
	for _, method := range methods {
		if method[0] != p.Method {
			continue
		}
		if p.Radius == 0 {
			p.Radius, p.InverseFlattening = 6378137, 298.257223563
		}
		if p.InverseFlattening == 0 && p.Minor > 0 && p.Minor < p.Radius {
			p.InverseFlattening = p.Radius / (p.Radius - p.Minor)
		}
		unit := `"metre",1`
		if p.Unit != 0 && p.Unit != 1 {
			unit = `"unknown",` + number(p.Unit)
		}
		return `PROJCS["` + p.Method + `",GEOGCS["unknown",DATUM["unknown",SPHEROID["unknown",` + number(p.Radius) + "," + number(p.InverseFlattening) +
			`]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["` + method[1] + `"]` + p.parameters(method[2], method[3]) + ",UNIT[" + unit + "]]"
	}
	return ""
}

func (p Projection) parameters(longitude, latitude string) string {
	text := ""
	add := func(name string, value float64) { text += `,PARAMETER["` + name + `",` + number(value) + "]" }
	switch {
	case len(p.Parallels) == 0:
	case p.Method == "polar_stereographic":
		p.Latitude = p.Parallels[0]
	default:
		add("standard_parallel_1", p.Parallels[0])
		add("standard_parallel_2", p.Parallels[len(p.Parallels)-1])
	}
	if latitude != "" {
		add(latitude, p.Latitude)
	}
	add(longitude, p.Longitude)
	if p.Scale != 0 && p.Scale != 1 {
		add("scale_factor", p.Scale)
	}
	add("false_easting", p.Easting)
	add("false_northing", p.Northing)
	return text
}

func number(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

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
	p := Projection{Longitude: float64(6*zone - 183), Scale: 0.9996, Easting: 500_000, Northing: float64(south) * 10_000_000}
	return `PROJCS["WGS 84 / UTM zone ` + strconv.Itoa(zone) + "NS"[south:south+1] + `",` + wgs84 + `,PROJECTION["Transverse_Mercator"]` +
		p.parameters(methods[0][2], methods[0][3]) + `,UNIT["metre",1],AUTHORITY["EPSG","` + strconv.Itoa(code) + `"]]`
}
