package model

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/note"
)

// climatology forecasts no anomaly: each cell's mean and seasonal cycle.
type climatology struct{}

func (climatology) Fit(_ context.Context, d *Data) (Fitted, error) {
	return predictor(func(_, horizon int) *mat.Dense { return mat.NewDense(horizon, d.Width(), nil) }), nil
}

// persistence holds the last anomaly.
type persistence struct{}

func (persistence) Fit(_ context.Context, d *Data) (Fitted, error) {
	return predictor(func(origin, horizon int) *mat.Dense { return repeated(d.Z.RawRowView(origin-1), horizon) }), nil
}

// dampedPersistence lets the last anomaly fade as each cell's have faded before.
type dampedPersistence struct{}

func (dampedPersistence) Fit(_ context.Context, d *Data) (Fitted, error) {
	decay := d.decay()
	return predictor(func(origin, horizon int) *mat.Dense { return decay.fade(d.Z.RawRowView(origin-1), horizon) }), nil
}

// recentMean holds the mean of the last twelve anomalies, for a level that drifts.
type recentMean struct{}

func (recentMean) Fit(_ context.Context, d *Data) (Fitted, error) {
	return predictor(func(origin, horizon int) *mat.Dense {
		mean := make([]float64, d.Width())
		trailingMean(mean, d.Z, origin, 12)
		return repeated(mean, horizon)
	}), nil
}

// trailingMean overwrites dst with the mean of up to count rows of z before row end.
func trailingMean(dst []float64, z *mat.Dense, end, count int) {
	count = min(count, end)
	weights := make([]float64, count)
	for i := range weights {
		weights[i] = 1 / float64(count)
	}
	clear(dst)
	linalg.AddRows(dst, weights, linalg.Rows(z, end-count, end))
}

// seasonalNaive repeats the last turn of the shortest cycle.
type seasonalNaive struct{}

func (seasonalNaive) Fit(_ context.Context, d *Data) (Fitted, error) {
	period := 1
	if len(d.Periods) > 0 {
		period = int(math.Round(d.Periods[0]))
	} else {
		d.Notes.Add(note.NoSeason, "case", "seasonal_naive")
	}
	d.detail("period", period)
	return predictor(func(origin, horizon int) *mat.Dense {
		rows := mat.NewDense(horizon, d.Width(), nil)
		for h := range horizon {
			if t := origin - period + h%period; t >= 0 {
				rows.SetRow(h, d.Z.RawRowView(t))
			}
		}
		return rows
	}), nil
}
