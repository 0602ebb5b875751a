package model

import (
	"context"
	"math"

	"github.com/rastercast/rastercast/core/internal/arima"
)

const (
	// fewCells is the most cells that are forecast one by one, without components.
	fewCells = 12
	// longestSeason is the longest period that gets seasonal ARIMA terms. Longer
	// cycles are left to their harmonics, which need far fewer turns to learn.
	longestSeason = 24
	// inSampleMemory is how many steps an in-sample forecast looks back, so that
	// a map for every step does not cost the square of the steps.
	inSampleMemory = 600
)

// autoARIMA forecasts each series with the seasonal ARIMA model that a stepwise search picks.
type autoARIMA struct{}

func (autoARIMA) Fit(ctx context.Context, d *Data) (Fitted, error) {
	period := 0
	if len(d.Periods) > 0 && d.Periods[0] <= longestSeason && math.Abs(d.Periods[0]-math.Round(d.Periods[0])) < 0.05 {
		period = int(math.Round(d.Periods[0]))
	}
	var orders []string
	fitted, err := d.eachSeries(ctx, func(_ int, series []float64) (seriesForecaster, error) {
		return fitARIMA(series, period, &orders)
	})
	d.detail("orders", orders)
	return fitted, err
}

// fitARIMA chooses and fits a model, and appends its name to orders.
func fitARIMA(series []float64, period int, orders *[]string) (seriesForecaster, error) {
	m, err := arima.Auto(series, arima.Options{Period: period, Reluctant: true, Quick: true})
	if err != nil {
		return nil, err
	}
	*orders = append(*orders, m.String())
	return func(history []float64, horizon int) []float64 {
		if len(history) < len(series) {
			history = history[max(0, len(history)-inSampleMemory):]
		}
		return m.Predict(history, horizon)
	}, nil
}

// eachSeries fits a forecaster to every leading component or, if the cells are
// few and no number of components was asked for, to every cell.
func (d *Data) eachSeries(ctx context.Context, fit seriesFitter) (Fitted, error) {
	if d.Width() > fewCells || d.Components > 0 {
		d.detail("series", "components")
		return d.eofs().each(ctx, fit)
	}
	d.detail("series", "cells")
	return eachColumn(ctx, d.Z, d.Train, fit)
}
