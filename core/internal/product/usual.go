package product

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/record"
)

// usuals holds a tile's usual maps: the means of a normal period at the same time of year.
type usuals struct {
	*cells
	normals *record.Normals
	// maps are by slot, and means by the first and last slots that they are over, which many share.
	maps  map[int][]float64
	means map[[2]int][]float64
	// spreads holds the standard deviations about the maps of the record's own slots.
	spreads map[int][]float64
}

func (c *cells) usualsOf(normals *record.Normals) *usuals {
	return &usuals{c, normals, map[int][]float64{}, map[[2]int][]float64{}, map[int][]float64{}}
}

// at returns the usual map of a slot. A cell with too few values there takes its fitted season instead.
func (u *usuals) at(slot int) []float64 {
	if known, ok := u.maps[slot]; ok {
		return known
	}
	usual, lead := u.mean(slot), slot-u.r.Steps
	if lead >= 0 {
		means := usual
		usual = append([]float64(nil), u.Normal[lead*len(means):][:len(means)]...)
		for cell, mean := range means {
			// Where the two agree to rounding, as in a constant cell, the fitted value is the exact one.
			if math.Abs(mean-usual[cell]) > 1e-14*math.Abs(mean) {
				usual[cell] = mean
			}
		}
	}
	u.maps[slot] = usual
	return usual
}

// mean returns that of the normal period at the time of year of a slot; NaN where it has too few values.
func (u *usuals) mean(slot int) []float64 {
	lags, key := u.normals.Lags(slot, 1), [2]int{}
	if len(lags) > 0 {
		key = [2]int{slot - lags[0], slot - lags[len(lags)-1]}
	}
	if known, ok := u.means[key]; ok && slot >= u.r.Steps {
		return known
	}
	sums, counts, row := make([]float64, u.Cells()), make([]float64, u.Cells()), make([]float64, u.Cells())
	for _, lag := range lags {
		u.Raw(row, slot-lag)
		for cell, v := range row {
			if !math.IsNaN(v) {
				sums[cell] += v
				counts[cell]++
			}
		}
	}
	for cell, count := range counts {
		// A slot of the record has no fitted season here to fall back on.
		if sums[cell] /= count; count < record.FewestNormal && slot >= u.r.Steps {
			sums[cell] = math.NaN()
		}
	}
	if slot >= u.r.Steps {
		u.means[key] = sums
		return sums
	}
	squares := make([]float64, u.Cells())
	for _, lag := range lags {
		u.Raw(row, slot-lag)
		for cell, v := range row {
			if !math.IsNaN(v) {
				squares[cell] += (v - sums[cell]) * (v - sums[cell])
			}
		}
	}
	for cell, count := range counts {
		squares[cell] = math.Sqrt(squares[cell] / (count - 1) * (1 + 1/count)) // of a new value about an estimated mean
	}
	u.spreads[slot] = squares
	return sums
}
