package starma

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Correlations returns the space-time autocorrelations and partial
// autocorrelations, by time lag − 1 up to lags and by spatial lag up to the number
// of weight matrices. The partial ones are the last coefficients of ever larger
// Yule-Walker systems, in that order. lags must be below the number of steps.
func Correlations(data Data, lags int) (acf, pacf [][]float64) {
	gamma, width := autocovariances(data, lags), len(data.Weights)+1
	between := func(a, b term) float64 {
		if a.lag < b.lag {
			a, b = b, a
		}
		return gamma[a.lag-b.lag].At(a.order, b.order)
	}
	terms, now := termsOf(slices.Repeat([]int{width - 1}, lags)), term{}
	system, right := mat.NewDense(len(terms), len(terms), nil), make([]float64, len(terms))
	for i, a := range terms {
		right[i] = between(a, now)
		for j, b := range terms {
			system.Set(i, j, between(a, b))
		}
	}
	// The factor of a leading block is the leading block of the factor, so one
	// forward substitution serves every system.
	factor, partial := linalg.Ridge(system, 1e-10*between(now, now)), slices.Clone(right)
	linalg.Forward(factor, partial)

	acf, pacf = make([][]float64, lags), make([][]float64, lags)
	for i, a := range terms {
		correlation := 0.0
		if scale := math.Sqrt(between(a, a)) * math.Sqrt(between(now, now)); scale > 0 {
			correlation = right[i] / scale
		}
		acf[a.lag-1] = append(acf[a.lag-1], correlation)
		pacf[a.lag-1] = append(pacf[a.lag-1], partial[i]/factor.At(i, i))
	}
	return acf, pacf
}

// autocovariances returns, for s from 0 to lags, the mean products of W[h]z(t−s)
// and W[l]z(t) at (h, l). Each is the sum over the pairs present, times the share
// of steps that have a lag s, over the number of pairs: without gaps, the usual
// estimate with divisor T, which keeps the Yule-Walker systems positive definite.
func autocovariances(data Data, lags int) []*mat.Dense {
	steps, sites := data.Z.Dims()
	width := len(data.Weights) + 1
	// The last row of each step marks the sites that are present.
	recent, sums := make([]*mat.Dense, lags+1), make([]*mat.Dense, lags+1)
	for s := range recent {
		recent[s], sums[s] = mat.NewDense(width+1, sites, nil), mat.NewDense(width+1, width+1, nil)
	}
	for t := range steps {
		rows := recent[t%len(recent)]
		data.spatialLags(rows, t)
		for s := range min(t, lags) + 1 {
			linalg.Axpy(sums[s].RawMatrix().Data, 1, linalg.MulT(recent[(t-s)%len(recent)], rows).RawMatrix().Data)
		}
	}
	for s, sum := range sums {
		linalg.Scale(sum.RawMatrix().Data, float64(steps-s)/float64(steps)/max(sum.At(width, width), 1))
	}
	return sums
}

// spatialLags overwrites rows with the spatial lags of step t and, last, ones.
// A site where any of them is missing gets zeros.
func (d Data) spatialLags(rows *mat.Dense, t int) {
	field := d.Z.RawRowView(t)
	present := rows.RawRowView(len(d.Weights) + 1)
	copy(rows.RawRowView(0), field)
	copy(present, field)
	for l, w := range d.Weights {
		w.Apply(rows.RawRowView(l+1), field)
		linalg.Axpy(present, 1, rows.RawRowView(l+1))
	}
	for i, sum := range present {
		present[i] = 1
		for l := 0; math.IsNaN(sum) && l < len(d.Weights)+2; l++ {
			rows.Set(l, i, 0)
		}
	}
}

// CheckCorrelations refuses a call of Correlations that would take too long or hold too much.
func CheckCorrelations(data Data, lags int) error {
	steps, sites := data.Z.Dims()
	rows := float64(len(data.Weights) + 2)
	if held := float64(sites*(lags+1)) * rows; held > maxHeld || held*rows*float64(steps) > maxWork {
		return fault.Of(fault.CorrelationsTooSlow, "lags", lags, "steps", steps, "cells", sites)
	}
	return nil
}
