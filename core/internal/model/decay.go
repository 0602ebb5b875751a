package model

import (
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// decayLeads, a year of months, have a decay of their own.
const decayLeads = 12

// decay holds, by lead and column, the share of an anomaly that remains, from 0 to 1.
type decay [][]float64

// decay returns that of Z itself.
func (d *Data) decay() decay {
	if d.ownDecay == nil {
		d.ownDecay = fitDecay(d, 0, min(decayLeads, d.Horizon, max(1, d.Train/4)), func(dst []float64, t int) { copy(dst, d.Z.RawRowView(t)) })
	}
	return d.ownDecay
}

// fitDecay regresses each training row from first on, as read gives it, on each of the lags rows before.
func fitDecay(d *Data, first, lags int, read func(dst []float64, t int)) decay {
	n := d.Width()
	products, squares, recent := mat.NewDense(lags, n, nil), mat.NewDense(lags, n, nil), mat.NewDense(lags+1, n, nil)
	running := make([]float64, n) // the sum of squares so far, which each lag takes where its pairs end
	for t := first; t < d.Train; t++ {
		row := recent.RawRowView(t % (lags + 1))
		read(row, t)
		for _, j := range d.Gaps[t] {
			row[j] = 0 // a filled value would only echo the fill's own decay
		}
		for lag := 1; lag <= min(lags, t-first); lag++ {
			before, sum := recent.RawRowView((t-lag)%(lags+1)), squares.RawRowView(lag-1)
			linalg.AddProduct(products.RawRowView(lag-1), row, before)
			for _, j := range d.Gaps[t] {
				sum[j] -= before[j] * before[j]
			}
		}
		linalg.AddProduct(running, row, row)
		if lag := d.Train - 1 - t; lag >= 1 && lag <= lags {
			linalg.Axpy(squares.RawRowView(lag-1), 1, running)
		}
	}
	shares := make(decay, lags)
	for h := range shares {
		shares[h] = products.RawRowView(h)
		for j, square := range squares.RawRowView(h) {
			shares[h][j] = min(max(shares[h][j]/max(square, 1e-12), 0), 1)
		}
	}
	return shares
}

// fade returns the horizon rows that follow last. Leads past those measured take several hops.
func (d decay) fade(last []float64, horizon int) *mat.Dense {
	rows := mat.NewDense(horizon, len(last), nil)
	for h := range horizon {
		if h > 0 && h%len(d) == 0 {
			last = rows.RawRowView(h - 1)
		}
		linalg.AddProduct(rows.RawRowView(h), d[h%len(d)], last)
	}
	return rows
}
