package core

import (
	"context"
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
// with every layer but Fitted. [OpenForecast] reads it back, and [Open] reads the
// mean, which has the input's name.
func (f *ForecastResult) Export(fileFormat string) ([]byte, error) {
	contents, err := contentsOf(f)
	if err != nil {
		return nil, err
	}
	return format.Export(*contents, fileFormat)
}

// OpenForecast reads a forecast that any release exported, from Go or JavaScript.
// Its Options lack Areas and Predictors, and what an early release did not store is nil.
func OpenForecast(ctx context.Context, source Source) (*ForecastResult, error) {
	file, err := source.internal()
	if err != nil {
		return nil, err
	}
	contents, err := format.OpenForecast(ctx, []*format.Source{file})
	if err != nil {
		return nil, err
	}
	return resultOf(contents)
}

func contentsOf(f *ForecastResult) (c *format.Contents, err error) {
	c = &format.Contents{
		Model: f.Options.Model, ReferenceTime: f.ReferenceTime, Details: f.Details, Notes: f.Notes, NoteCodes: f.NoteCodes, NoteValues: f.NoteValues,
		Mean: (*cube.Cube)(f.Mean), SD: (*cube.Cube)(f.SD), Usual: (*cube.Cube)(f.Usual), History: (*cube.Cube)(f.History),
		Intervals: twin[[]format.Interval](f.Intervals), Terciles: twin[*format.Terciles](f.Terciles),
		Exceedance: twin[[]format.Exceedance](f.Exceedance), Quantiles: twin[[]format.Quantile](f.Quantiles),
		Predictors: twin[[]format.Predictor](f.Predictors),
	}
	if c.Options, err = json.Marshal(twin[forecast.Options](f.Options).Record()); err == nil && f.Areas != nil {
		c.Areas, err = contentsOf(f.Areas)
	}
	return c, err
}

func resultOf(c *format.Contents) (f *ForecastResult, err error) {
	f = &ForecastResult{
		ReferenceTime: c.ReferenceTime, Details: c.Details, Notes: c.Notes, NoteCodes: c.NoteCodes, NoteValues: c.NoteValues,
		Mean: (*Cube)(c.Mean), SD: (*Cube)(c.SD), Usual: (*Cube)(c.Usual), History: (*Cube)(c.History),
		Intervals: twin[[]Interval](c.Intervals), Terciles: twin[*Terciles](c.Terciles),
		Exceedance: twin[[]Exceedance](c.Exceedance), Quantiles: twin[[]Quantile](c.Quantiles),
		Predictors: twin[[]Predictor](c.Predictors),
	}
	if c.Options != nil {
		options, err := forecast.ParseRecord(c.Options)
		if err != nil {
			return nil, err
		}
		f.Options = twin[ForecastOptions](options)
	}
	if f.Options.Model = c.Model; c.Areas != nil {
		f.Areas, err = resultOf(c.Areas)
	}
	return f, err
}
