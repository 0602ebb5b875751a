package format

import (
	"cmp"
	"encoding/json"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/geotiff"
	"github.com/rastercast/rastercast/core/internal/format/netcdf"
	"github.com/rastercast/rastercast/core/internal/format/table"
)

var writers = []struct {
	name  string
	write func(*field.Product) ([]byte, error)
	// holdsGroups says that the format has room for layers on other cells or dates
	// than the mean's. In the others, their values go in the manifest.
	holdsGroups bool
}{
	{"netcdf", netcdf.Write, true},
	{"geotiff", geotiff.Write, false},
	{"csv", table.Write, false},
}

const (
	// maxExport is the most bytes of values in an export, which is made in memory
	// beside the cubes.
	maxExport = 1 << 30
	// maxLayers is as many as every reader takes back.
	maxLayers = 256
)

// Contents is what a file holds: a cube, as Mean alone, or a forecast. Its JSON
// form, which leaves out the cubes, is a part of the files' layout.
type Contents struct {
	Mean       *cube.Cube   `json:"-"`
	SD         *cube.Cube   `json:"-"`
	Usual      *cube.Cube   `json:"-"`
	Intervals  []Interval   `json:"intervals,omitempty"`
	Terciles   *Terciles    `json:"terciles,omitempty"`
	Exceedance []Exceedance `json:"exceedance,omitempty"`
	Quantiles  []Quantile   `json:"quantiles,omitempty"`
	// Areas is the same forecast on one point per area. Only it has a History.
	Areas      *Contents   `json:"areas,omitempty"`
	History    *cube.Cube  `json:"-"`
	Predictors []Predictor `json:"predictors,omitempty"`

	Model string `json:"model"`
	// ReferenceTime is the date of the last observation, or empty.
	ReferenceTime string           `json:"referenceTime,omitempty"`
	Options       json.RawMessage  `json:"options,omitempty"`
	Details       Details          `json:"details,omitempty"`
	Notes         []string         `json:"notes,omitempty"`
	NoteCodes     []string         `json:"noteCodes,omitempty"`
	NoteValues    []map[string]any `json:"noteValues,omitempty"`
	// Projection is the PROJ string of a CRS that is only a code, if the caller knows it.
	Projection string `json:"-"`
}

// Interval is the ends between which a forecast expects Coverage percent of values.
type Interval struct {
	Coverage     float64    `json:"coverage"`
	Lower, Upper *cube.Cube `json:"-"`
}

// Terciles are the chances of each third, and the two limits between them.
type Terciles struct {
	Below, Near, Above *cube.Cube `json:"-"`
	Lower, Upper       *cube.Cube `json:"-"`
}

// Exceedance is the chance of a value above Threshold.
type Exceedance struct {
	Threshold   float64    `json:"threshold"`
	Probability *cube.Cube `json:"-"`
}

// Quantile is the values below which the outcome lies with a chance of Level.
type Quantile struct {
	Level  float64    `json:"level"`
	Values *cube.Cube `json:"-"`
}

// Predictor is how far one was trusted at each lead, and where it matters.
type Predictor struct {
	Name    string     `json:"name"`
	Trust   []float64  `json:"trust"`
	Pattern *cube.Cube `json:"-"`
}

// Export returns a file in the format "netcdf", "geotiff" or "csv".
func Export(contents Contents, format string) ([]byte, error) {
	for _, writer := range writers {
		if writer.name != format {
			continue
		}
		p, err := contents.product(writer.holdsGroups)
		if err != nil {
			return nil, err
		}
		return writer.write(p)
	}
	return nil, fault.New(fault.BadOption, `"format" is %q: use one of %s`, format, listOf(len(writers), func(i int) string { return `"` + writers[i].name + `"` }))
}

func (c *Contents) product(holdsGroups bool) (*field.Product, error) {
	p := &field.Product{
		Version: field.CubeVersion, Model: c.Model, Options: string(c.Options), ReferenceTime: c.ReferenceTime,
		Notes: c.Notes, Projection: c.Projection,
	}
	m := &manifest{Contents: c, Layers: map[string]*record{}}
	var options struct {
		Span  int `json:"span"`
		Total any `json:"total"`
	}
	_ = json.Unmarshal(c.Options, &options) // Options that were made by hand are stored as they are.
	p.Span, p.Total = options.Span, options.Total == true || options.Total == "amount"
	for i, group := range c.groups("", "") {
		layers, err := m.add(group, i > 0 && !holdsGroups, p)
		switch {
		case err != nil:
			return nil, err
		case i == 0:
			p.Layers = layers
		case holdsGroups && layers != nil:
			p.Groups = append(p.Groups, layers)
		}
	}
	if p.Size() > maxExport {
		return nil, fault.Of(fault.ExportTooLarge)
	}
	if len(p.Layers) > maxLayers {
		return nil, fault.Of(fault.ExportTooManyLayers, "limit", maxLayers)
	}
	m.Name = cmp.Or(c.Mean.Name, "value")
	for _, layer := range slices.Concat(p.Layers, slices.Concat(p.Groups...)) {
		layer.Name = m.Name + layer.Suffix
	}
	if c.Model == "" && len(m.Layers) == 1 {
		p.Layers[0].LongName = c.Mean.LongName
		return p, nil
	}

	text, err := json.Marshal(m)
	if err != nil {
		return nil, fault.New(fault.BadOption, "the forecast cannot be stored (%v): export it as it was returned", err)
	}
	p.Version, p.Manifest = field.ForecastVersion, string(text)
	if span := p.SpanText(); span != "" {
		for _, layer := range p.Layers {
			layer.LongName += " (" + span + ")"
		}
	}
	return p, nil
}
