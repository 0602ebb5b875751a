package cf

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/format/crs"
)

// definitions are the attributes that may hold a whole system: as WKT, a code or a PROJ string.
const definitions = "crs_wkt spatial_ref epsg_code srid esri_pe_string _CRS epsg crs proj4 proj4text proj4_params proj4string proj4_string"

// projection returns the system of v's x and y, or "". declared is what the file calls it,
// or "" if it gives none.
func (d *decoder) projection(v, x *Variable) (system, declared string) {
	unit := 1.0
	if units := x.lower("units"); units == "km" || strings.HasPrefix(units, "kilomet") {
		unit = 1000
	}
	mappings := d.named(v, "grid_mapping")
	for _, name := range []string{"spatial_ref", "crs"} {
		if mapping := d.find(v, name); mapping != nil {
			mappings = append(mappings, mapping)
		}
	}
	declared = v.Attributes.Text("grid_mapping")
	if len(mappings) > 0 {
		a := mappings[0].Attributes
		system, declared = a.mapping(unit), cmp.Or(a.Text("grid_mapping_name"), a.definition(), declared)
	}
	for _, a := range []Attributes{v.Attributes, d.Attributes} {
		if system == "" && !strings.HasPrefix(declared, "rotated") {
			system, declared = a.defined(unit), cmp.Or(declared, a.definition())
		}
	}
	return system, declared
}

// definition returns the start of the first of the definitions, or "".
func (a Attributes) definition() string {
	for name := range strings.FieldsSeq(definitions) {
		if text := a.Text(name); text != "" {
			return strings.ToValidUTF8(text[:min(len(text), 60)], "")
		}
	}
	return ""
}

// defined returns the first of the definitions that is understood and in that unit, or "".
// A code or WKT speaks of metres, so kilometres need a definition of their own.
func (a Attributes) defined(unit float64) string {
	for name := range strings.FieldsSeq(definitions) {
		text := a.Text(name)
		if code := a.Number(0, name); code > 0 && strings.HasPrefix(name, "epsg") {
			text = "EPSG:" + strconv.Itoa(int(code))
		}
		switch {
		case strings.HasPrefix(text, "+") && unit != 1 && !strings.Contains(text, "+init"):
			text = crs.FromPROJ(text + " +units=km")
		case strings.HasPrefix(text, "+"):
			text = crs.FromPROJ(text)
		case name == "crs" && !strings.ContainsAny(text, ":["):
			continue // The name of a variable, or prose.
		}
		if text != "" && (unit == 1 || strings.Contains(text, ",1000")) {
			return crs.Name(text)
		}
	}
	return ""
}

// mapping returns the system of a grid mapping, or "".
func (a Attributes) mapping(unit float64) string {
	method := strings.ToLower(a.Text("grid_mapping_name"))
	switch method {
	case "latitude_longitude":
		return cube.LonLat
	case "rotated_latitude_longitude":
		return ""
	}
	if system := a.defined(unit); system != "" {
		return system
	}
	p := crs.Projection{
		Method:    method,
		Longitude: a.Number(0, "longitude_of_central_meridian", "straight_vertical_longitude_from_pole", "longitude_of_projection_origin"),
		Latitude:  a.Number(0, "latitude_of_projection_origin"),
		Parallels: a.Numbers("standard_parallel"),
		Scale:     a.Number(1, "scale_factor_at_central_meridian", "scale_factor_at_projection_origin"),
		Easting:   a.Number(0, "false_easting"),
		Northing:  a.Number(0, "false_northing"),
		Radius:    a.Number(0, "semi_major_axis", "earth_radius"),
		Minor:     a.Number(0, "semi_minor_axis"),
		Unit:      unit,

		InverseFlattening: a.Number(0, "inverse_flattening"),
	}
	if zone := int(a.Number(0, "utm_zone_number")); method == "universal_transverse_mercator" && zone > 0 && unit == 1 {
		p = crs.UTM(zone, p.Northing > 0)
	}
	return p.WKT()
}
