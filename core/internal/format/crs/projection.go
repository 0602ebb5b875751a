package crs

import (
	"slices"
	"strconv"
)

// Projection is a projected system given by its parameters.
type Projection struct {
	// Method is the name of a CF grid mapping, or of one of the others in methods.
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

// method is a projection's name in CF, PROJ and WKT, its number in GeoTIFF, and WKT's names
// for the longitude and the latitude of its origin.
type method struct {
	name, proj, wkt     string
	geoTIFF             int
	longitude, latitude string
}

var methods = [...]method{
	{"transverse_mercator", "tmerc", "Transverse_Mercator", 1, "central_meridian", "latitude_of_origin"},
	{"mercator", "merc", "Mercator_1SP", 7, "central_meridian", ""},
	{"lambert_conformal_conic", "lcc", "Lambert_Conformal_Conic_2SP", 8, "central_meridian", "latitude_of_origin"},
	{"lambert_conformal_conic", "lcc", "Lambert_Conformal_Conic_1SP", 9, "central_meridian", "latitude_of_origin"},
	{"lambert_azimuthal_equal_area", "laea", "Lambert_Azimuthal_Equal_Area", 10, "longitude_of_center", "latitude_of_center"},
	{"albers_conical_equal_area", "aea", "Albers_Conic_Equal_Area", 11, "longitude_of_center", "latitude_of_center"},
	{"azimuthal_equidistant", "aeqd", "Azimuthal_Equidistant", 12, "longitude_of_center", "latitude_of_center"},
	{"stereographic", "stere", "Stereographic", 14, "central_meridian", "latitude_of_origin"},
	{"polar_stereographic", "", "Polar_Stereographic", 15, "central_meridian", "latitude_of_origin"},
	{"oblique_stereographic", "sterea", "Oblique_Stereographic", 16, "central_meridian", "latitude_of_origin"},
	{"equirectangular", "eqc", "Equirectangular", 17, "central_meridian", "latitude_of_origin"},
	{"orthographic", "ortho", "Orthographic", 21, "central_meridian", "latitude_of_origin"},
	{"robinson", "robin", "Robinson", 23, "longitude_of_center", ""},
	{"sinusoidal", "sinu", "Sinusoidal", 24, "longitude_of_center", ""},
	{"lambert_cylindrical_equal_area", "cea", "Cylindrical_Equal_Area", 28, "central_meridian", ""},
	{"mollweide", "moll", "Mollweide", -1, "central_meridian", ""},
}

// MethodInGeoTIFF returns the Method that a GeoTIFF gives by number, or "".
func MethodInGeoTIFF(number int) string {
	if i := slices.IndexFunc(methods[:], func(m method) bool { return m.geoTIFF == number }); i >= 0 {
		return methods[i].name
	}
	return ""
}

// UTM returns a zone's projection, on WGS 84 until it is given another ellipsoid.
func UTM(zone int, south bool) Projection {
	p := Projection{Method: "transverse_mercator", Longitude: float64(6*zone - 183), Scale: 0.9996, Easting: 500_000}
	if south {
		p.Northing = 10_000_000
	}
	return p
}

// method chooses among the variants that WKT tells apart.
func (p *Projection) method() (method, bool) {
	i := slices.IndexFunc(methods[:], func(m method) bool { return m.name == p.Method })
	if i < 0 {
		return method{}, false
	}
	m, scaled := methods[i], p.Scale != 0 && p.Scale != 1
	switch {
	case m.proj == "merc" && len(p.Parallels) > 0:
		m.wkt, p.Scale = "Mercator_2SP", 1
	case m.proj == "lcc" && (len(p.Parallels) == 0 || scaled && p.Parallels[0] == p.Latitude):
		m, p.Parallels = methods[i+1], nil
	case m.proj == "cea" && scaled && len(p.Parallels) == 0:
		return m, false // WKT 1 has no way to say so.
	}
	return m, true
}

// WKT returns the projection as WKT 1, or "" if its method is unknown.
func (p Projection) WKT() string {
	m, ok := p.method()
	if !ok {
		return ""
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
		`]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["` + m.wkt + `"]` + p.parameters(m) + ",UNIT[" + unit + "]]"
}

func (p Projection) parameters(m method) string {
	text := ""
	add := func(name string, value float64) { text += `,PARAMETER["` + name + `",` + number(value) + "]" }
	switch {
	case len(p.Parallels) == 0:
	case p.Method == "polar_stereographic":
		p.Latitude = p.Parallels[0]
	default:
		if add("standard_parallel_1", p.Parallels[0]); m.proj == "lcc" || m.proj == "aea" {
			add("standard_parallel_2", p.Parallels[len(p.Parallels)-1])
		}
	}
	if m.latitude != "" {
		add(m.latitude, p.Latitude)
	}
	add(m.longitude, p.Longitude)
	if p.Scale != 0 && p.Scale != 1 {
		add("scale_factor", p.Scale)
	}
	add("false_easting", p.Easting)
	add("false_northing", p.Northing)
	return text
}

func number(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
