package forecast

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// usual returns each cell's usual value at each step of the result, steps × cells: the
// mean of the normal period at that time of year. It is NaN where the forecast is.
func (c *conclusion) usual() []float64 {
	cells, span := c.cells.places, c.options.Span
	steps := &prediction{places: cells, mean: make([]float64, len(c.ahead)*cells)}
	known := map[[2]int]int{} // the step that first had the same slots
	for i, slot := range c.ahead {
		backs := c.normals.backs(c.ahead[i:i+1], c.steps)
		if len(backs) >= fewestNormal && len(c.periods) <= 1 {
			key := [2]int{slot - backs[0], slot - backs[len(backs)-1]}
			if same, ok := known[key]; ok {
				copy(steps.step(steps.mean, i), steps.step(steps.mean, same))
				continue
			}
			known[key] = i
		}
		c.usualAt(steps.step(steps.mean, i), slot, backs)
	}
	usual := make([]float64, len(c.cells.mean))
	for i, mean := range c.cells.mean {
		usual[i] = steps.spanMean(i/cells, span, i%cells) + 0*mean
	}
	return usual
}

// usualAt overwrites dst, which is zero, with the mean map at those distances before
// a slot. A cell with too few values there takes its fitted season instead.
func (c *conclusion) usualAt(dst []float64, slot int, backs []int) {
	row, missing := make([]float64, len(dst)), make([]float64, len(dst))
	for _, back := range backs {
		c.field.Raw(row, slot-back)
		if squares := linalg.Dot(row, row); math.IsNaN(squares) {
			for cell, v := range row {
				if math.IsNaN(v) {
					row[cell] = 0
					missing[cell]++
				}
			}
		}
		linalg.Axpy(dst, 1, row)
	}
	sums := append(row[:0], dst...)
	copy(dst, c.constants)
	if c.fits != nil {
		c.data.Normal(c.location, slot)
		c.uncertainty.Ratios(c.ratios, slot)
	}
	for j, cell := range c.data.Cells {
		if count := float64(len(backs)) - missing[cell]; count >= fewestNormal {
			dst[cell] = sums[cell] / count
		} else {
			mean, _ := c.family.Transform.Moments(c.location[j], math.Sqrt(c.uncertainty.Variance(j)*c.ratios[j])*c.data.Scale)
			dst[cell] = c.family.Clamp(mean)
		}
	}
}
