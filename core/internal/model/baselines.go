package model

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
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

// dampedPersistence lets the last anomaly fade by each cell's lag-1 correlation.
type dampedPersistence struct{}

func (dampedPersistence) Fit(_ context.Context, d *Data) (Fitted, error) {
	decay := d.decay()
	return predictor(func(origin, horizon int) *mat.Dense { return decay.fade(d.Z.RawRowView(origin-1), horizon) }), nil
}

// decay is each column's lag-1 correlation, within 0 to 1.
type decay []float64

// decay returns that of Z itself.
func (d *Data) decay() decay {
	return fitDecay(d, func(dst []float64, t int) { copy(dst, d.Z.RawRowView(t)) })
}

// fitDecay measures the training rows that read gives.
func fitDecay(d *Data, read func(dst []float64, t int)) decay {
	n := d.Width()
	products, squares, row, before := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for t := range d.Train {
		read(row, t)
		for _, j := range d.Gaps[t] {
			row[j] = 0 // a filled value would only echo the fill's own decay
		}
		linalg.AddProduct(products, row, before)
		linalg.AddProduct(squares, row, row)
		row, before = before, row
	}
	pairs, values := presentPairs(d)
	for j := range products {
		if squares[j] > 0 && pairs[j] > 0 {
			products[j] = min(max(products[j]/squares[j]*(values[j]-1)/pairs[j], 0), 1)
		}
	}
	return products
}

// presentPairs counts, for each column, the training steps that are observed
// along with the step before, and those that are observed at all.
func presentPairs(d *Data) (pairs, values []float64) {
	pairs, values = make([]float64, d.Width()), make([]float64, d.Width())
	lastGap := make([]int, d.Width()) // one past it
	for j := range pairs {
		pairs[j], values[j] = float64(d.Train-1), float64(d.Train)
	}
	for t, gaps := range d.Gaps[:d.Train] {
		for _, j := range gaps {
			values[j]--
			if t > lastGap[j] {
				pairs[j]--
			}
			if t < d.Train-1 {
				pairs[j]--
			}
			lastGap[j] = t + 1
		}
	}
	return pairs, values
}

// fade returns the horizon rows that follow last.
func (d decay) fade(last []float64, horizon int) *mat.Dense {
	rows := mat.NewDense(horizon, len(d), nil)
	for h := range horizon {
		linalg.AddProduct(rows.RawRowView(h), d, last)
		last = rows.RawRowView(h)
	}
	return rows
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
		d.note(`No whole seasonal cycle was found, so "seasonal-naive" repeats the last map: give "period" if there is one.`)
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
