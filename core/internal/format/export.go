package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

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
}{
	{"netcdf", netcdf.Write},
	{"geotiff", geotiff.Write},
	{"csv", table.Write},
}

// maxExport is the most bytes of values in an export, which is made in memory
// beside the cubes.
const maxExport = 1 << 30

// Contents is what to export: a cube, as Mean alone, or a forecast.
type Contents struct {
	Mean, SD  *cube.Cube
	Intervals []Interval
	// Options is a JSON object.
	Model, Options string
	Notes          []string
}

// Interval is the ends between which a forecast expects Coverage percent of values.
type Interval struct {
	Coverage     float64
	Lower, Upper *cube.Cube
}

// Export returns a file in the format "netcdf", "geotiff" or "csv".
func Export(contents Contents, format string) ([]byte, error) {
	for _, writer := range writers {
		if writer.name != format {
			continue
		}
		p, err := contents.product()
		if err != nil {
			return nil, err
		}
		return writer.write(p)
	}
	return nil, fault.New(fault.BadOption, `"format" is %q: use one of %s`, format, listOf(len(writers), func(i int) string { return `"` + writers[i].name + `"` }))
}

func (c Contents) layers() []field.Layer {
	layers := []field.Layer{{Cube: c.Mean}}
	if c.Model != "" {
		layers[0].About = "forecast mean"
	}
	if c.SD != nil {
		layers = append(layers, field.Layer{Cube: c.SD, Suffix: "_sd", About: "standard error of the forecast"})
	}
	for _, interval := range c.Intervals {
		coverage := strconv.FormatFloat(interval.Coverage, 'f', -1, 64)
		suffix, about := strings.ReplaceAll(coverage, ".", "_"), " end of the "+coverage+" % prediction interval"
		if !slices.ContainsFunc(layers, func(l field.Layer) bool { return l.Suffix == "_lower_"+suffix }) {
			layers = append(layers,
				field.Layer{Cube: interval.Lower, Suffix: "_lower_" + suffix, About: "lower" + about},
				field.Layer{Cube: interval.Upper, Suffix: "_upper_" + suffix, About: "upper" + about})
		}
	}
	return layers
}

// product checks the layers, and gives each the name, cells and dates of the first.
func (c Contents) product() (*field.Product, error) {
	p := &field.Product{Layers: c.layers(), Model: c.Model, Options: c.Options, Notes: c.Notes}
	for i, layer := range p.Layers {
		if layer.Cube == nil {
			return nil, fault.New(fault.BadOption, "a cube to export is missing: give a cube, or a whole forecast")
		}
		checked, err := cube.Checked(layer.Cube)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			checked.Name, p.Layers[0].Cube = cmp.Or(checked.Name, "value"), checked
			continue
		}
		like := *p.Layers[0].Cube
		if checked.Steps() != like.Steps() || checked.Cells() != like.Cells() {
			return nil, fault.New(fault.BadOption, "the %s has other steps or cells than the mean: export the forecast as it was returned", layer.About)
		}
		like.Float32, like.Float64 = checked.Float32, checked.Float64
		p.Layers[i].Cube = &like
	}
	if p.Size() > maxExport {
		return nil, fault.New(fault.TooLarge, "the export would be more than 1 GiB: export the mean alone, or fewer steps")
	}
	return p, nil
}
