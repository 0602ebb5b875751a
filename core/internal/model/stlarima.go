package model

import (
	"context"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/stl"
)

// stlARIMA takes each series' seasons out by STL, forecasts the rest by ARIMA, and
// adds the last cycle of each season back. The harmonics are gone from Z already,
// so STL finds what they miss: a sharp season, or one that changes.
type stlARIMA struct{}

func (stlARIMA) Fit(ctx context.Context, d *Data) (Fitted, error) {
	periods := []int{}
	for _, exact := range d.Periods {
		if period := int(math.Round(exact)); period >= 2 && 2*period <= d.Train && !slices.Contains(periods, period) {
			periods = append(periods, period)
		}
	}
	if len(periods) == 0 {
		d.Notes.Add(note.NoSeason, "case", "stl_arima")
	}
	var orders []string
	fitted, err := d.eachSeries(ctx, func(_ int, series []float64) (seriesForecaster, error) {
		seasons := stl.FitSeasons(series, periods)
		forecast, err := fitARIMA(seasons.Add(slices.Clone(series), 0, -1), 0, &orders)
		return func(history []float64, horizon int) []float64 {
			adjusted := seasons.Add(slices.Clone(history), 0, -1)
			return seasons.Add(forecast(adjusted, horizon), len(history), 1)
		}, err
	})
	d.detail("stlPeriods", periods)
	d.detail("orders", orders)
	return fitted, err
}
