package cf

import (
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/format/crs"
)

// projection returns the system of v's x and y from its grid mapping, or "".
func (d *decoder) projection(v, x *Variable) string {
	mappings := d.named(v, "grid_mapping")
	for _, name := range []string{"spatial_ref", "crs"} {
		if mapping := d.find(v, name); mapping != nil {
			mappings = append(mappings, mapping)
		}
	}
	if len(mappings) == 0 {
		return crs.Name(v.Attributes.Text("esri_pe_string"))
	}
	a := mappings[0].Attributes
	method := strings.ToLower(a.Text("grid_mapping_name"))
	switch method {
	case "latitude_longitude":
		return cube.LonLat
	case "rotated_latitude_longitude":
		return ""
	}
	unit := 1.0
	if units := x.lower("units"); units == "km" || strings.HasPrefix(units, "kilomet") {
		unit = 1000
	}
	// A code or WKT speaks of metres, so kilometres need a definition of their own.
	for _, name := range []string{"crs_wkt", "spatial_ref", "epsg_code", "srid", "esri_pe_string"} {
		if text := a.Text(name); text != "" && (unit == 1 || strings.Contains(text, ",1000")) {
			return crs.Name(text)
		}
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
	return p.WKT()
}
