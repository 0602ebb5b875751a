package core

import (
	"encoding/json"

	"github.com/rastercast/rastercast/core/internal/format"
	"github.com/rastercast/rastercast/core/internal/option"
)

// Export returns c as a file in the format "netcdf", "geotiff" or "csv". Open
// reads it back whole. GeoTIFF holds only evenly spaced grids.
func Export(c *Cube, fileFormat string) ([]byte, error) {
	contents := format.Contents{Mean: c}
	if c != nil {
		contents.Notes = c.Notes
	}
	return format.Export(contents, fileFormat)
}

// Export returns the forecast as a file in the format "netcdf", "geotiff" or "csv",
// with its standard error, intervals, model and options. Open gives back the mean,
// which has the input's name.
func (f *ForecastResult) Export(fileFormat string) ([]byte, error) {
	options, err := json.Marshal(f.Options.recorded())
	if err != nil {
		return nil, err
	}
	contents := format.Contents{Mean: f.Mean, SD: f.SD, Model: f.Options.Model, Options: options, Notes: f.Notes}
	for _, interval := range f.Intervals {
		contents.Intervals = append(contents.Intervals, format.Interval(interval))
	}
	return format.Export(contents, fileFormat)
}

// recorded returns the options under the JavaScript API's names, so that a file
// says the same whichever API wrote it.
func (o ForecastOptions) recorded() map[string]any {
	f := option.DefaultForecast()
	f.Horizon, f.Intervals, f.Wavelet.Family = float64(o.Horizon), o.Intervals, o.WaveletFamily
	if o.Periods != nil {
		f.Period = o.Periods
	}
	if o.Components > 0 {
		f.Components = o.Components
	}
	if o.Published {
		f.Variant = option.Published
	}
	if o.Log {
		f.Transform = option.Log
	}
	if o.Lower != nil || o.Upper != nil {
		f.Bounds = []*float64{o.Lower, o.Upper}
	}
	if o.WaveletLevels > 0 {
		f.Wavelet.Levels = &o.WaveletLevels
	}
	record := f.Record(o.Model)
	record["seed"] = o.Seed // in Go it may be too large for a float64
	return record
}
