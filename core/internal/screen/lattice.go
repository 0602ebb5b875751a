package screen

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/tile"
)

const (
	// Values are on a lattice if there are at most mostSteps different ones, past which no chance would show it.
	// Unless they are whole numbers, each must also occur leastTies times on average.
	mostSteps, leastTies = 500, 4
)

// Lattice returns the gap between the values that a sample takes, as 1 is for
// counts, and one of those values. The gap is 0 if they take any value.
func (f Facts) Lattice(few *tile.Tile) (step, origin float64) {
	var values, buffer []float64
	count := 0
	for cell := range few.Cells() {
		buffer = series(buffer, few, cell)
		for _, v := range buffer {
			if at, known := slices.BinarySearch(values, v); !known && v >= f.Min && v <= f.Max {
				if values = slices.Insert(values, at, v); len(values) > mostSteps {
					return 0, 0
				}
			}
		}
		count += len(buffer)
	}
	if len(values) < 2 {
		return 0, 0
	}
	step, origin = math.Inf(1), values[0]
	for i, v := range values[1:] {
		step = min(step, v-values[i])
	}
	if count < leastTies*len(values) && (step != 1 || origin != math.Round(origin)) {
		return 0, 0
	}
	for _, v := range values[1:] {
		// Each value refines the gap, which single precision has blurred.
		steps := math.Round((v - origin) / step)
		if math.Abs((v-origin)/step-steps) > 0.01 {
			return 0, 0
		}
		step = (v - origin) / steps
	}
	return step, origin
}
