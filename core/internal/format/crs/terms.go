package crs

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Terms are those of a PROJ string, by name. Nil is a system that is not known.
type Terms map[string]string

// codes defines the systems of common gridded products, besides UTM on WGS 84.
// The JavaScript package has a table of all the others.
var codes = [...][2]string{
	{"EPSG:3857", "+proj=merc +R=6378137 +nadgrids=@null"},
	{"EPSG:3035", "+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +ellps=GRS80"},
	{"EPSG:5070", "+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 +ellps=GRS80"},
	{"EPSG:3413", "+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45 +ellps=WGS84"},
	{"EPSG:3976", "+proj=stere +lat_0=-90 +lat_ts=-70 +ellps=WGS84"},
	{"EPSG:3031", "+proj=stere +lat_0=-90 +lat_ts=-71 +ellps=WGS84"},
	{"EPSG:6931", "+proj=laea +lat_0=90 +ellps=WGS84"},
	{"EPSG:6932", "+proj=laea +lat_0=-90 +ellps=WGS84"},
	{"EPSG:6933", "+proj=cea +lat_ts=30 +ellps=WGS84"},
}

// ellipsoids gives the semi-major axis and inverse flattening of the usual ones, and the datums on them.
var ellipsoids = [...]struct {
	names string
	a, rf float64
}{
	{"WGS84", 6378137, 298.257223563}, {"GRS80 NAD83", 6378137, 298.257222101}, {"clrk66 NAD27", 6378206.4, 294.978698213898},
	{"intl", 6378388, 297}, {"krass", 6378245, 298.3}, {"bessel", 6377397.155, 299.1528128}, {"airy", 6377563.396, 299.3249646},
	{"WGS72", 6378135, 298.26}, {"aust_SA", 6378160, 298.25}, {"clrk80ign", 6378249.2, 293.4660212936269},
}

// units gives the metres in each of PROJ's usual units, and CF's name for it.
var units = [...]struct {
	proj, cf string
	metres   float64
}{{"m", "m", 1}, {"km", "km", 1000}, {"ft", "ft", 0.3048}, {"us-ft", "US_survey_foot", 1200.0 / 3937}}

// TermsOf returns the terms of a projected system that is given by a PROJ string, by WKT
// or by a code that is known here. UTM is spelt out as a transverse Mercator.
func TermsOf(name string) Terms {
	for _, code := range codes {
		if code[0] == name {
			name = code[1]
		}
	}
	if !strings.Contains(name, "+proj=") || strings.Contains(name, "[") {
		return termsOfWKT(WKT(name))
	}
	t := Terms{}
	for term := range strings.FieldsSeq(name) {
		key, value, _ := strings.Cut(strings.TrimPrefix(term, "+"), "=")
		t[key] = value
	}
	if t["proj"] == "utm" {
		t["proj"], t["lon_0"], t["k"], t["x_0"] = "tmerc", number(6*t.Number("zone", 0)-183), "0.9996", "500000"
		if _, south := t["south"]; south {
			t["y_0"] = "10000000"
		}
		delete(t, "zone")
		delete(t, "south")
	}
	return t
}

// String returns the PROJ string.
func (t Terms) String() string {
	if t == nil {
		return ""
	}
	text := "+proj=" + t["proj"]
	for _, key := range slices.Sorted(maps.Keys(t)) {
		if key != "proj" {
			text += strings.TrimSuffix(" +"+key+"="+t[key], "=")
		}
	}
	return text
}

// WKT returns the system as WKT 1 under its EPSG code, or "" if its method or its ellipsoid is not known.
func (t Terms) WKT(code int) string {
	radius, inverseFlattening := t.Ellipsoid()
	_, rest, ok := strings.Cut(FromPROJ(t.String()+" +a="+number(radius)+" +rf="+number(inverseFlattening)), `",`)
	if !ok || radius == 0 {
		return ""
	}
	if shift := t["towgs84"]; shift != "" {
		rest = strings.Replace(rest, "]],PRIMEM", "],TOWGS84["+shift+"]],PRIMEM", 1)
	}
	return `PROJCS["EPSG:` + strconv.Itoa(code) + `",` + strings.TrimSuffix(rest, "]") + `,AUTHORITY["EPSG","` + strconv.Itoa(code) + `"]]`
}

// Number returns the value of a term, or otherwise if it has none.
func (t Terms) Number(key string, otherwise float64) float64 {
	if v, err := strconv.ParseFloat(t[key], 64); err == nil {
		return v
	}
	return otherwise
}

// Unit returns the metres in a unit of x and y.
func (t Terms) Unit() float64 {
	for _, u := range units {
		if u.proj == t["units"] {
			return u.metres
		}
	}
	return t.Number("to_meter", 1)
}

// Units returns that unit as CF spells it, or "" if it is not known.
func (t Terms) Units() string {
	for _, u := range units {
		if t != nil && u.proj == cmp.Or(t["units"], t["to_meter"], "m") {
			return u.cf
		}
	}
	if t["to_meter"] != "" {
		return t["to_meter"] + " m"
	}
	return ""
}

// Ellipsoid returns the semi-major axis, or 0 if it is not known, and the inverse flattening, or 0 for a sphere.
func (t Terms) Ellipsoid() (radius, inverseFlattening float64) {
	if radius = t.Number("a", t.Number("R", 0)); radius > 0 {
		if minor := t.Number("b", radius); minor < radius {
			return radius, radius / (radius - minor)
		}
		return radius, t.Number("rf", 0)
	}
	for _, e := range ellipsoids {
		if slices.Contains(strings.Fields(e.names), cmp.Or(t["ellps"], t["datum"])) {
			return e.a, e.rf
		}
	}
	return 0, 0
}
