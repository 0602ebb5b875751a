package netcdf

import (
	"cmp"
	"math"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/format/crs"
)

// mapping is a CRS in the terms of CF: its axes, and the attributes of its grid mapping.
type mapping struct {
	x, y       coordinate
	attributes []attribute
}

type coordinate struct{ name, standardName, units string }

func (c coordinate) attributes() []attribute {
	return []attribute{text("standard_name", c.standardName), text("units", c.units)}
}

// gridMappings gives CF's name for each of PROJ's projections, and for the longitude
// of its origin, its latitude and its scale. See appendix F of the conventions.
var gridMappings = [...][5]string{
	{"tmerc", "transverse_mercator", "longitude_of_central_meridian", "latitude_of_projection_origin", "scale_factor_at_central_meridian"},
	{"lcc", "lambert_conformal_conic", "longitude_of_central_meridian", "latitude_of_projection_origin"},
	{"aea", "albers_conical_equal_area", "longitude_of_central_meridian", "latitude_of_projection_origin"},
	{"laea", "lambert_azimuthal_equal_area", "longitude_of_projection_origin", "latitude_of_projection_origin"},
	{"aeqd", "azimuthal_equidistant", "longitude_of_projection_origin", "latitude_of_projection_origin"},
	{"ortho", "orthographic", "longitude_of_projection_origin", "latitude_of_projection_origin"},
	{"cea", "lambert_cylindrical_equal_area", "longitude_of_central_meridian", "", "scale_factor_at_projection_origin"},
	{"merc", "mercator", "longitude_of_projection_origin", "", "scale_factor_at_projection_origin"},
	{"sinu", "sinusoidal", "longitude_of_projection_origin"},
	{"stere", "stereographic", "longitude_of_projection_origin", "latitude_of_projection_origin", "scale_factor_at_projection_origin"},
}

// mappingOf describes a system. definition is its PROJ string, or empty.
func mappingOf(system, definition string) mapping {
	m, wkt := mapping{}, crs.WKT(system)
	if cube.IsGeographic(system) && !strings.Contains(system, "DERIVINGCONVERSION") {
		m.x, m.y = coordinate{"lon", "longitude", "degrees_east"}, coordinate{"lat", "latitude", "degrees_north"}
		m.attributes = []attribute{text("grid_mapping_name", "latitude_longitude")}
	} else {
		p := crs.TermsOf(cmp.Or(crs.TermsOf(system).String(), definition))
		units := cmp.Or(p.Units(), crs.Units(system))
		m.x, m.y = coordinate{"x", "projection_x_coordinate", units}, coordinate{"y", "projection_y_coordinate", units}
		m.attributes = parametersOf(p)
		if code := crs.Code(system); code > 0 && m.attributes != nil && wkt == system {
			wkt = p.WKT(code) // GDAL would take the parameters alone, and lose the code.
		}
		// CDO knows few grid mappings by their parameters, and any by this. It turns kilometres into metres itself.
		m.attributes = append(m.attributes, text("proj_params", strings.Replace(p.String(), " +units=km", " +units=m", 1)))
	}
	if crs.Code(system) > 0 {
		m.attributes = append(m.attributes, text("epsg_code", system))
	}
	// GDAL looks a code up only under "srid", and only if there is nothing else.
	if strings.Contains(wkt, "[") {
		m.attributes = append(m.attributes, text("crs_wkt", wkt))
	} else {
		m.attributes = append(m.attributes, text("srid", system))
	}
	return m
}

// parametersOf returns nothing for a projection that CF has no name or no parameter for.
func parametersOf(p crs.Terms) (attributes []attribute) {
	var names [5]string
	for _, row := range gridMappings {
		if row[0] == p["proj"] {
			names = row
		}
	}
	scale := p.Number("k", p.Number("k_0", 1))
	if names[0] == "" || p["pm"] != "" || scale != 1 && names[4] == "" {
		return nil
	}
	if names[0] == "stere" && math.Abs(p.Number("lat_0", 0)) == 90 {
		names[1], names[2] = "polar_stereographic", "straight_vertical_longitude_from_pole"
	}
	attributes = []attribute{text("grid_mapping_name", names[1])}
	add := func(name string, values ...float64) {
		if name != "" {
			attributes = append(attributes, attribute{name: name, code: typeDouble, numbers: values})
		}
	}
	add(names[2], p.Number("lon_0", 0))
	add(names[3], p.Number("lat_0", 0))
	switch first := p.Number("lat_1", p.Number("lat_ts", math.NaN())); {
	case math.IsNaN(first):
		add(names[4], scale)
	case p.Number("lat_2", first) == first:
		add("standard_parallel", first)
	default:
		add("standard_parallel", first, p.Number("lat_2", first))
	}
	add("false_easting", p.Number("x_0", 0)/p.Unit())
	add("false_northing", p.Number("y_0", 0)/p.Unit())
	switch radius, inverseFlattening := p.Ellipsoid(); {
	case radius == 0:
	case inverseFlattening == 0:
		add("earth_radius", radius)
	default:
		add("semi_major_axis", radius)
		add("inverse_flattening", inverseFlattening)
	}
	return attributes
}
