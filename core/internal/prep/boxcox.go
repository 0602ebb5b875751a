package prep

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/dist"
)

// RootGain returns the share by which the square root narrows the anomalies of a positive field's
// first steps, or their changes over one of lags: the most of these. The two scales are compared
// through each cell's geometric mean, as in the profile likelihood of Box and Cox (1964).
// It is NaN if a lag is as long as the record.
func RootGain(f *Field, steps int, periods []float64, lags ...int) float64 {
	o := Options{Train: steps, Steps: steps, Periods: periods, KeepConstant: true}
	plain, root := Prepare(f, o), Prepare(f.Through(dist.Transform{Kind: dist.Sqrt}), o)
	slopes := make([]float64, len(root.Cells))
	for j, cell := range root.Cells {
		var logs, count float64
		for t := range steps {
			if v := f.Value(t, cell); v > 0 {
				logs, count = logs+math.Log(v), count+1
			}
		}
		slopes[j] = 2 * math.Exp(logs/count/2)
	}
	gain := math.Inf(-1)
	for _, lag := range append(lags, 0) {
		var before, after float64
		for j, slope := range slopes {
			before, after = before+plain.spread(j, lag), after+slope*root.spread(j, lag)
		}
		gain = max(gain, 1-after/before)
	}
	return gain
}

// spread returns the standard deviation of column j's changes over lag steps, or for 0 of the column itself, in the field's units.
func (p *Prepared) spread(j, lag int) float64 {
	var sum, squares float64
	for t := lag; t < p.options.Steps; t++ {
		change := p.Z.At(t, j)
		if lag > 0 {
			change -= p.Z.At(t-lag, j)
		}
		sum, squares = sum+change, squares+change*change
	}
	n := float64(p.options.Steps - lag)
	return p.Scale * math.Sqrt(max(0, squares/n-sum*sum/n/n))
}
