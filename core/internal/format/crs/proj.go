package crs

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
)

// The lengths of the feet, in metres.
const (
	Foot   = 0.3048
	USFoot = 1200.0 / 3937
)

// FromPROJ returns the cube's name for a PROJ string such as "+proj=utm +zone=33", or "" if
// its method is unknown. An ellipsoid that is given by name is taken for WGS 84's.
func FromPROJ(text string) string {
	words := map[string]string{}
	for _, word := range strings.Fields(text) {
		key, value, _ := strings.Cut(strings.TrimPrefix(word, "+"), "=")
		words[key] = value
	}
	if code := strings.ToUpper(words["init"]); Code(code) > 0 {
		return code
	}
	sound := words["pm"] == "" && words["axis"] == ""
	number := func(keys ...string) float64 {
		for _, key := range keys {
			if word, ok := words[key]; ok {
				v, err := strconv.ParseFloat(word, 64)
				sound = sound && err == nil
				return v
			}
		}
		return 0
	}
	p := Projection{Longitude: number("lon_0"), Latitude: number("lat_0"), Scale: number("k_0", "k"), Easting: number("x_0"), Northing: number("y_0")}
	if words["lat_1"]+words["lat_ts"] != "" {
		p.Parallels = []float64{number("lat_1", "lat_ts"), number("lat_2", "lat_1", "lat_ts")}
	}
	switch name := words["proj"]; {
	case name == "longlat" || name == "latlong":
		return cube.LonLat
	case name == "utm":
		_, south := words["south"]
		p = UTM(int(number("zone")), south)
	case name == "stere" && math.Abs(p.Latitude) == 90:
		p.Method = "polar_stereographic"
	case name != "":
		if i := slices.IndexFunc(methods[:], func(m method) bool { return m.proj == name }); i >= 0 {
			p.Method = methods[i].name
		}
	}
	p.Radius, p.Minor, p.InverseFlattening = number("a", "R"), number("b"), number("rf")
	switch words["units"] {
	case "", "m":
		p.Unit = cmp.Or(number("to_meter"), 1)
	case "km":
		p.Unit = 1000
	case "ft":
		p.Unit = Foot
	case "us-ft":
		p.Unit = USFoot
	default:
		return ""
	}
	if !sound {
		return ""
	}
	// PROJ's false origin is in metres, and WKT's in the system's own unit.
	p.Easting, p.Northing = p.Easting/p.Unit, p.Northing/p.Unit
	return p.WKT()
}
