package core

import (
	"encoding/json"

	"github.com/rastercast/rastercast/core/internal/format"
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
	contents := format.Contents{Mean: f.Mean, SD: f.SD, Model: f.Options.Model, Options: string(options), Notes: f.Notes}
	for _, interval := range f.Intervals {
		contents.Intervals = append(contents.Intervals, format.Interval(interval))
	}
	return format.Export(contents, fileFormat)
}

// recorded returns the options under the JavaScript API's names, so that a file
// says the same whichever API wrote it.
func (o ForecastOptions) recorded() map[string]any {
	options := map[string]any{
		"model": o.Model, "horizon": o.Horizon, "intervals": o.Intervals, "seed": o.Seed,
		"period": "auto", "components": "auto", "variant": "tuned", "transform": "none",
	}
	wavelet := map[string]any{}
	set := func(given bool, into map[string]any, name string, value any) {
		if given {
			into[name] = value
		}
	}
	set(o.Periods != nil, options, "period", o.Periods)
	set(o.Components > 0, options, "components", o.Components)
	set(o.Published, options, "variant", "published")
	set(o.Log, options, "transform", "log")
	set(o.Lower != nil || o.Upper != nil, options, "bounds", []*float64{o.Lower, o.Upper})
	set(o.WaveletFamily != "", wavelet, "family", o.WaveletFamily)
	set(o.WaveletLevels > 0, wavelet, "levels", o.WaveletLevels)
	set(len(wavelet) > 0, options, "wavelet", wavelet)
	return options
}
