package netcdf

import (
	"math"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/format/crs"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// Write returns a CF file with 64-bit offsets. The first layer has the cube's name,
// and lists the others as its ancillary variables.
func Write(p *field.Product) ([]byte, error) {
	c := p.Layers[0].Cube
	f := &file{attributes: []attribute{
		text("Conventions", "CF-1.8"), text("source", "rastercast"), text(field.VersionKey, field.Version),
		text("model", p.Model), text("options", p.Options), text("comment", strings.Join(p.Notes, "\n")),
	}}
	if err := f.addTime(c); err != nil {
		return nil, err
	}
	dims, shared := f.addCells(c)
	name := legalName(c.Name)
	var others []string
	for _, layer := range p.Layers[1:] {
		others = append(others, name+layer.Suffix)
	}
	for _, layer := range p.Layers {
		code := typeDouble
		if layer.Float32 != nil {
			code = typeFloat
		}
		attributes := append([]attribute{
			{name: "_FillValue", code: code, numbers: []float64{math.NaN()}},
			text("long_name", layer.About), text("units", c.Units), text(field.NameKey, c.Name+layer.Suffix),
			text("ancillary_variables", strings.Join(others, " ")),
		}, shared...)
		others = nil
		f.variables = append(f.variables, outVariable{name + layer.Suffix, dims, code, attributes, func(out []byte) []byte {
			for i := range c.Steps() * c.Cells() {
				out = layer.AppendValue(out, i, true)
			}
			return out
		}})
	}
	return f.encode(), nil
}

// legalName returns a name that NetCDF allows, that a list of names can hold, and
// that no coordinate has.
func legalName(name string) string {
	legal := []byte(name[:min(len(name), 200)])
	for i, b := range legal {
		if (b|32 < 'a' || b|32 > 'z') && (b < '0' || b > '9') && (b != '-' && b != '.' || i == 0) {
			legal[i] = '_'
		}
	}
	name = strings.TrimLeft(string(legal), "_-.")
	if name == "" || field.Words(" time x y lon lat crs station station_name name_length ").Has(name) {
		return "value" + strings.TrimSuffix("_"+name, "_")
	}
	return name
}

// addTime counts in the longest unit that gives whole numbers.
func (f *file) addTime(c *cube.Cube) error {
	f.dimension("time", c.Steps())
	if c.Time == nil {
		f.attributes = append(f.attributes, text("calendar", string(c.Calendar)))
		return nil
	}
	dates, err := c.Calendar.ParseAll(c.Time)
	unit, length := "days", calendar.Day
	for _, d := range dates {
		if d.Second%3600 != 0 {
			unit, length = "seconds", 1
		} else if d.Second%length != 0 {
			unit, length = "hours", 3600
		}
	}
	epoch, values := c.Calendar.Seconds(calendar.Date{Year: 1970, Month: 1, Day: 1}), make([]float64, len(dates))
	for i, d := range dates {
		values[i] = float64((c.Calendar.Seconds(d) - epoch) / int64(length))
	}
	f.doubles("time", "time", values, text("standard_name", "time"), text("axis", "T"),
		text("units", unit+" since 1970-01-01 00:00:00"), text("calendar", string(c.Calendar)))
	return err
}

// addCells returns the dimensions of a layer, and the attributes that tie it to its cells.
func (f *file) addCells(c *cube.Cube) (dims []string, shared []attribute) {
	x, y := "x", "y"
	xAbout := []attribute{text("standard_name", "projection_x_coordinate"), text("units", crs.Units(c.CRS))}
	yAbout := []attribute{text("standard_name", "projection_y_coordinate"), text("units", crs.Units(c.CRS))}
	if c.CRS == cube.LonLat {
		x, y = "lon", "lat"
		xAbout = []attribute{text("standard_name", "longitude"), text("units", "degrees_east")}
		yAbout = []attribute{text("standard_name", "latitude"), text("units", "degrees_north")}
	}
	if c.CRS != "" {
		f.addMapping(c.CRS)
		shared = []attribute{text("grid_mapping", "crs")}
	}
	if c.Layout == cube.Grid {
		f.dimension(y, len(c.Y))
		f.dimension(x, len(c.X))
		f.doubles(y, y, c.Y, append(yAbout, text("axis", "Y"))...)
		f.doubles(x, x, c.X, append(xAbout, text("axis", "X"))...)
		return []string{"time", y, x}, shared
	}
	f.attributes = append(f.attributes, text("featureType", "timeSeries"))
	f.dimension("station", len(c.X))
	f.doubles(y, "station", c.Y, yAbout...)
	f.doubles(x, "station", c.X, xAbout...)
	coordinates := y + " " + x
	if c.Labels != nil {
		f.addLabels(c.Labels)
		coordinates += " station_name"
	}
	return []string{"time", "station"}, append(shared, text("coordinates", coordinates))
}

func (f *file) addMapping(system string) {
	var attributes []attribute
	if system == cube.LonLat {
		attributes = append(attributes, text("grid_mapping_name", "latitude_longitude"))
	}
	if crs.Code(system) > 0 {
		attributes = append(attributes, text("epsg_code", system))
	}
	// GDAL looks a code up only under "srid", and only if there is no "crs_wkt".
	if wkt := crs.WKT(system); strings.Contains(wkt, "[") {
		attributes = append(attributes, text("crs_wkt", wkt))
	} else {
		attributes = append(attributes, text("srid", system))
	}
	f.variables = append(f.variables, outVariable{"crs", nil, typeInt, attributes, func(out []byte) []byte { return appendInts(out, 0) }})
}

func (f *file) addLabels(labels []string) {
	width := 1
	for _, label := range labels {
		width = max(width, len(label))
	}
	f.dimension("name_length", width)
	attributes := []attribute{text("cf_role", "timeseries_id"), text("_Encoding", "utf-8")}
	f.variables = append(f.variables, outVariable{"station_name", []string{"station", "name_length"}, typeChar, attributes, func(out []byte) []byte {
		for _, label := range labels {
			out = append(append(out, label...), make([]byte, width-len(label))...)
		}
		return out
	}})
}
