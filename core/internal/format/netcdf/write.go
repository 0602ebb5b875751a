package netcdf

import (
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

const referenceTime = "forecast_reference_time"

// writer is a file, and the axes that it has so far. Groups share those that are equal.
type writer struct {
	file
	product      *field.Product
	times, cells []axes
}

// axes are the dates or the cells of a cube, as the file holds them.
type axes struct {
	*cube.Cube
	dims, coordinates []string
	mapping           string
	// asLevels says that the points lie on an axis that is marked as vertical.
	asLevels bool
}

// Write returns a CF file with 64-bit offsets. The first layer has the cube's name,
// and lists the others on its cells as its ancillary variables.
func Write(p *field.Product) ([]byte, error) {
	c := p.Layers[0].Cube
	w := &writer{product: p}
	w.attributes = []attribute{text("Conventions", "CF-1.8"), text("source", "rastercast"), text(field.VersionKey, p.Version)}
	for _, setting := range p.Settings() {
		w.attributes = append(w.attributes, text(setting[0], setting[1]))
	}
	w.attributes = append(w.attributes, text(field.StatisticKey, c.Statistic), text("comment", strings.Join(p.Notes, "\n")), text(field.ManifestKey, p.Manifest))
	if c.Time == nil {
		w.attributes = append(w.attributes, text("calendar", string(c.Calendar)))
	}
	if c.Layout == cube.Points {
		w.attributes = append(w.attributes, text("featureType", "timeSeries"))
	}
	if c.CRS != cube.LonLat && cube.IsGeographic(c.CRS) {
		w.attributes = append(w.attributes, text(field.CRSKey, c.CRS))
	}

	groups := append([][]field.Layer{p.Layers}, p.Groups...)
	times, cells := make([]axes, len(groups)), make([]axes, len(groups))
	for i, layers := range groups {
		// The axes of "_area" are area_lat and so on.
		prefix := strings.TrimPrefix(layers[0].Suffix+"_", "_")
		var err error
		if times[i], err = w.addTime(layers[0].Cube, prefix); err != nil {
			return nil, err
		}
		cells[i] = w.addCells(layers[0].Cube, prefix)
	}
	name := w.legalName(c.Name)
	for i, layers := range groups {
		w.addLayers(name, layers, times[i], cells[i])
	}
	return w.encode(), nil
}

// cellMethods are CF's words for a cube's statistics. An onset is the first of some days, and a count their sum.
var cellMethods = map[string]string{
	"mean": "mean", "sum": "sum", "min": "minimum", "max": "maximum", "count": "sum", "dry-spell": "maximum", "onset": "minimum",
}

func (w *writer) addLayers(name string, layers []field.Layer, time, cells axes) {
	var others []string
	for _, layer := range layers[1:] {
		others = append(others, name+layer.Suffix)
	}
	// CDO takes a variable with positions for a grid. Without them it carries the points along as levels.
	coordinatesKey := "coordinates"
	if cells.asLevels && time.dims[0] == "time" {
		coordinatesKey = field.CoordinatesKey
	}
	for _, layer := range layers {
		code := typeDouble
		if layer.Float32 != nil {
			code = typeFloat
		}
		attributes := []attribute{
			{name: "_FillValue", code: code, numbers: []float64{math.NaN()}},
			text("standard_name", layer.StandardName), text("long_name", layer.LongName), text("units", layer.Units),
			text(field.NameKey, layer.Name), text("ancillary_variables", strings.Join(others, " ")),
			text("grid_mapping", cells.mapping), text(coordinatesKey, strings.Join(slices.Concat(time.coordinates, cells.coordinates), " ")),
		}
		if method := cellMethods[layer.Statistic]; method != "" && time.Time != nil {
			attributes = append(attributes, text("cell_methods", time.dims[0]+": "+method))
		}
		others = nil
		w.variables = append(w.variables, outVariable{name + layer.Suffix, slices.Concat(time.dims, cells.dims), code, attributes, func(out []byte) []byte {
			for i := range layer.Steps() * layer.Cells() {
				out = layer.AppendValue(out, i, true)
			}
			return out
		}})
	}
}

// legalName returns a name that NetCDF allows, that a list of names can hold, and
// that no coordinate has or could be taken to have.
func (w *writer) legalName(name string) string {
	legal := []byte(name[:min(len(name), 180)])
	for i, b := range legal {
		if (b|32 < 'a' || b|32 > 'z') && (b < '0' || b > '9') && (b != '-' && b != '.' || i == 0) {
			legal[i] = '_'
		}
	}
	name = strings.TrimLeft(string(legal), "_-.")
	taken := slices.Contains(w.dimNames, name) || slices.ContainsFunc(w.variables, func(v outVariable) bool { return v.name == name })
	if name == "" || taken || field.Words(" time x y lon lat crs station station_name name_length ").Has(name) {
		return "value" + strings.TrimSuffix("_"+name, "_")
	}
	return name
}

func (w *writer) addTime(c *cube.Cube, prefix string) (axes, error) {
	for _, a := range w.times {
		if c.Time != nil && slices.Equal(a.Time, c.Time) && slices.Equal(a.TimeBounds, c.TimeBounds) && a.Calendar == c.Calendar {
			return a, nil
		}
	}
	a := axes{Cube: c, dims: []string{prefix + "time"}}
	w.dimension(a.dims[0], c.Steps())
	if c.Time == nil {
		return a, nil
	}
	if prefix != "" {
		return a, w.addDates(a.dims[0], a.dims, c.Calendar, c.Time, c.TimeBounds, text("standard_name", "time"))
	}
	if issued := w.product.ReferenceTime; issued != "" {
		a.coordinates = []string{referenceTime}
		if err := w.addDates(referenceTime, nil, c.Calendar, []string{issued}, nil, text("standard_name", referenceTime), text("long_name", "date of the last observation")); err != nil {
			return a, err
		}
	}
	w.times = append(w.times, a)
	return a, w.addDates("time", a.dims, c.Calendar, c.Time, c.TimeBounds, text("standard_name", "time"), text("axis", "T"))
}

// addDates counts in the longest unit that gives whole numbers.
func (w *writer) addDates(name string, dims []string, c calendar.Calendar, texts []string, bounds [][2]string, attributes ...attribute) error {
	all := slices.Clone(texts)
	for _, pair := range bounds {
		all = append(all, pair[:]...)
	}
	dates, err := c.ParseAll(all)
	if err != nil {
		return err
	}
	unit, length := "days", calendar.Day
	for _, d := range dates {
		if d.Second%3600 != 0 {
			unit, length = "seconds", 1
		} else if d.Second%length != 0 {
			unit, length = "hours", 3600
		}
	}
	epoch, values := c.Seconds(calendar.Date{Year: 1970, Month: 1, Day: 1}), make([]float64, len(dates))
	for i, d := range dates {
		values[i] = float64((c.Seconds(d) - epoch) / int64(length))
	}
	attributes = append(attributes, text("units", unit+" since 1970-01-01 00:00:00"), text("calendar", string(c)))
	if bounds == nil {
		w.doubles(name, dims, values, attributes...)
		return nil
	}
	if !slices.Contains(w.dimNames, "bnds") {
		w.dimension("bnds", 2)
	}
	w.doubles(name, dims, values[:len(texts)], append(attributes, text("bounds", name+"_bnds"))...)
	w.doubles(name+"_bnds", []string{dims[0], "bnds"}, values[len(texts):])
	return nil
}

func (w *writer) addCells(c *cube.Cube, prefix string) axes {
	for _, a := range w.cells {
		if a.Layout == c.Layout && a.CRS == c.CRS && slices.Equal(a.X, c.X) && slices.Equal(a.Y, c.Y) && slices.Equal(a.Labels, c.Labels) {
			return a
		}
	}
	definition := ""
	if c.CRS == w.product.Layers[0].CRS {
		definition = w.product.Projection
	}
	a, m := axes{Cube: c}, mappingOf(c.CRS, definition)
	if c.CRS != "" {
		a.mapping = prefix + "crs"
		w.variables = append(w.variables, outVariable{a.mapping, nil, typeInt, m.attributes, func(out []byte) []byte { return appendInts(out, 0) }})
	}
	x, y := prefix+m.x.name, prefix+m.y.name
	if c.Layout == cube.Grid {
		a.dims = []string{y, x}
		w.dimension(y, len(c.Y))
		w.dimension(x, len(c.X))
		w.doubles(y, a.dims[:1], c.Y, append(m.y.attributes(), text("axis", "Y"))...)
		w.doubles(x, a.dims[1:], c.X, append(m.x.attributes(), text("axis", "X"))...)
	} else {
		a.dims, a.coordinates = []string{strings.TrimSuffix(prefix, "_")}, []string{y, x}
		if prefix == "" {
			a.dims[0] = "station"
		}
		w.dimension(a.dims[0], len(c.X))
		// CDO refuses to remap a file in which one variable lies on points, but leaves levels alone.
		if a.asLevels = w.product.Layers[0].Layout == cube.Grid; a.asLevels {
			w.doubles(a.dims[0], a.dims, field.Axis(0, 1, len(c.X)), text("long_name", "number of the "+a.dims[0]), text("axis", "Z"))
		}
		w.doubles(y, a.dims, c.Y, m.y.attributes()...)
		w.doubles(x, a.dims, c.X, m.x.attributes()...)
		if c.Labels != nil {
			a.coordinates = append(a.coordinates, w.addLabels(c.Labels, a.dims[0], prefix))
		}
	}
	w.cells = append(w.cells, a)
	return a
}

// addLabels returns the name of their variable.
func (w *writer) addLabels(labels []string, dim, prefix string) string {
	width := 1
	for _, label := range labels {
		width = max(width, len(label))
	}
	w.dimension(prefix+"name_length", width)
	attributes := []attribute{text("_Encoding", "utf-8")}
	if prefix == "" {
		attributes = append(attributes, text("cf_role", "timeseries_id")) // CF allows a file one of these.
	}
	w.variables = append(w.variables, outVariable{dim + "_name", []string{dim, prefix + "name_length"}, typeChar, attributes, func(out []byte) []byte {
		for _, label := range labels {
			out = append(append(out, label...), make([]byte, width-len(label))...)
		}
		return out
	}})
	return dim + "_name"
}
