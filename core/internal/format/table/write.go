package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// Write returns a long table with a column for each layer. What is true of the
// whole, such as its units, follows in columns that only the first row fills, so
// that the header stays on the first line, where every tool looks for it. The last column has each row's period.
func Write(p *field.Product) ([]byte, error) {
	c := p.Layers[0].Cube
	titles, settings := headerOf(p)
	manifest := newPieces(p.Manifest, c.Steps()*c.Cells())
	if titles = append(titles, manifest.titles()...); c.TimeBounds != nil {
		titles = append(titles, field.PeriodKey)
	}
	out := []byte(strings.Join(titles, ",") + "\n")
	rest, blank := ","+strings.Join(settings, ","), strings.Repeat(",", len(settings))
	places, fixed := placesOf(c), len(out)+len(rest)
	for step := range c.Steps() {
		time, end := strconv.Itoa(step), "\n"
		if c.Time != nil {
			time = c.Time[step]
		}
		if c.TimeBounds != nil {
			end = "," + field.PeriodText(c.TimeBounds[step]) + end
		}
		if step == 1 {
			// Growing bit by bit would leave holes in a memory that never shrinks.
			perStep := (len(out) - fixed - manifest.written) * 11 / 10
			out = slices.Grow(out, min(perStep, maxSize/c.Steps())*(c.Steps()-step))
		}
		for cell, place := range places {
			out = append(append(out, time...), place...)
			for _, layer := range p.Layers {
				out = appendValue(append(out, ','), layer.Cube, step, cell)
			}
			if out, rest = append(manifest.appendRow(append(out, rest...)), end...), blank; len(out) > maxSize {
				return nil, fault.New(fault.TooLarge, `the table would be more than 512 MiB: use the format "netcdf", or export less`)
			}
		}
	}
	return out, nil
}

func textCell(text string) string { return quote(guard(text)) }

// headerOf returns the titles of all columns, and the first row's cells in the last ones.
func headerOf(p *field.Product) (titles, settings []string) {
	c := p.Layers[0].Cube
	if titles = []string{"time"}; c.Time == nil {
		titles[0] = "step"
	}
	if c.Labels != nil && c.Layout == cube.Points {
		titles = append(titles, "station")
	}
	if c.CRS == cube.LonLat {
		titles = append(titles, "lat", "lon")
	} else {
		titles = append(titles, "y", "x")
	}
	precision := "float32"
	for _, layer := range p.Layers {
		if titles = append(titles, textCell(layer.Name)); layer.Float32 == nil {
			precision = "float64"
		}
	}
	pairs := [][2]string{{field.VersionKey, p.Version}, {"units", c.Units}, {"calendar", string(c.Calendar)}, {"crs", c.CRS}, {"layout", string(c.Layout)}}
	for _, own := range append([][2]string{{"precision", precision}, {"standard_name", c.StandardName}, {"long_name", c.LongName}, {"statistic", c.Statistic}}, p.Settings()...) {
		pairs = append(pairs, [2]string{settingPrefix + own[0], own[1]})
	}
	for _, setting := range pairs {
		if setting[1] != "" {
			titles, settings = append(titles, setting[0]), append(settings, textCell(setting[1]))
		}
	}
	return titles, settings
}

// placesOf returns the cells that say where each cell of c is, each after a comma.
func placesOf(c *cube.Cube) []string {
	places := make([]string, c.Cells())
	for cell := range places {
		x, y := c.Position(cell)
		places[cell] = "," + strconv.FormatFloat(y, 'f', -1, 64) + "," + strconv.FormatFloat(x, 'f', -1, 64)
		if c.Labels != nil && c.Layout == cube.Points {
			places[cell] = "," + textCell(c.Labels[cell]) + places[cell]
		}
	}
	return places
}

func appendValue(out []byte, c *cube.Cube, step, cell int) []byte {
	v, bits := c.At(step, cell), 64
	if c.Float32 != nil {
		bits = 32
	}
	switch size := math.Abs(v); {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return out
	case size >= 1e-4 && size < 1e15:
		return strconv.AppendFloat(out, v, 'f', -1, bits)
	}
	return strconv.AppendFloat(out, v, 'g', -1, bits)
}
