package core

import (
	"context"
	"encoding/json"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/format"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/request"
)

// Export returns c as a file in the format "netcdf", "geotiff" or "csv". Open
// reads it back whole. GeoTIFF holds only evenly spaced grids.
func Export(c *Cube, fileFormat string) ([]byte, error) {
	var contents format.Contents
	if contents.Mean = (*cube.Cube)(c); c != nil {
		contents.Notes = c.Notes
	}
	return format.Export(contents, fileFormat)
}

// Export returns the forecast as a file in the format "netcdf", "geotiff" or "csv",
// with every layer but Fitted and Past. [OpenForecast] reads it back, and [Open] reads the
// mean, which has the input's name.
func (f *ForecastResult) Export(fileFormat string) ([]byte, error) {
	result := twin[*outlook.Result](f)
	options, err := json.Marshal(result.Options.Record())
	if err != nil {
		return nil, err
	}
	return format.Export(*format.ContentsOf(result, f.Options.Model, options), fileFormat)
}

// OpenForecast reads a forecast that any release exported, from Go or JavaScript.
// Its Options lack Areas, Predictors and Guidance, and what an early release did not store is nil.
func OpenForecast(ctx context.Context, source Source) (*ForecastResult, error) {
	file, err := source.internal()
	if err != nil {
		return nil, err
	}
	contents, err := format.OpenForecast(ctx, []*format.Source{file})
	if err != nil {
		return nil, err
	}
	var options request.Options
	if contents.Options != nil {
		if options, err = request.ParseRecord(contents.Options); err != nil {
			return nil, err
		}
	}
	return twin[*ForecastResult](contents.Forecast(options)), nil
}
