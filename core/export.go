package core

import (
	"encoding/json"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/format"
)

// Export returns c as a file in the format "netcdf", "geotiff" or "csv". Open
// reads it back whole. GeoTIFF holds only evenly spaced grids.
func Export(c *Cube, fileFormat string) ([]byte, error) {
	contents := format.Contents{Mean: (*cube.Cube)(c)}
	if c != nil {
		contents.Notes = c.Notes
	}
	return format.Export(contents, fileFormat)
}

// Export returns the forecast as a file in the format "netcdf", "geotiff" or "csv",
// with its standard error, intervals, model and options. Open gives back the mean,
// which has the input's name.
func (f *ForecastResult) Export(fileFormat string) ([]byte, error) {
	options, err := json.Marshal(twin[forecast.Options](f.Options).Record())
	if err != nil {
		return nil, err
	}
	contents := format.Contents{Mean: (*cube.Cube)(f.Mean), SD: (*cube.Cube)(f.SD), Model: f.Options.Model, Options: options, Notes: f.Notes}
	for _, interval := range f.Intervals {
		contents.Intervals = append(contents.Intervals, twin[format.Interval](interval))
	}
	return format.Export(contents, fileFormat)
}
