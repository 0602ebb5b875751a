package format

import (
	"cmp"
	"encoding/json"
	"slices"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/geotiff"
	"github.com/rastercast/rastercast/core/internal/format/netcdf"
	"github.com/rastercast/rastercast/core/internal/format/table"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/request"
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

// Contents is what a file holds: a cube, as Mean alone, or a forecast. Its own fields
// are those that a file holds in another form than a result does.
type Contents struct {
	outlook.Result
	Areas   *Contents       `json:"areas,omitempty"`
	Model   string          `json:"model"`
	Options json.RawMessage `json:"options,omitempty"`
	Details Details         `json:"details,omitempty"`
	// Projection is the PROJ string of a CRS that is only a code, if the caller knows it.
	Projection string `json:"-"`
}

// ContentsOf returns what a file holds of a forecast whose options have that JSON form.
func ContentsOf(f *outlook.Result, model string, options []byte) *Contents {
	if f == nil {
		return nil
	}
	return &Contents{Result: *f, Areas: ContentsOf(f.Areas, model, options), Model: model, Options: options, Details: f.Details}
}

// Forecast returns the contents as a result with the given options.
func (c *Contents) Forecast(o request.Options) *outlook.Result {
	if c == nil {
		return nil
	}
	f := c.Result
	o.Model = c.Model
	f.Options, f.Details, f.Areas = o, c.Details, c.Areas.Forecast(o)
	return &f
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
