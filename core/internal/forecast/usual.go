package forecast

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// findUsual gives the sheets their usual maps, if that has not been done.
func (c *conclusion) findUsual() {
	for _, s := range c.sheets {
		if s.usual == nil {
			s.usual = c.usualOf(s)
		}
	}
}

// usualOf returns each cell's usual value at each step of the result, steps × cells: the
// mean of the normal period at that time of year. It is NaN where the forecast is.
func (c *conclusion) usualOf(s *sheet) []float64 {
	cells, span := s.cells.places, c.options.Span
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
		s.usualAt(steps.step(steps.mean, i), steps.step(s.seasonal, i), slot, backs)
	}
	usual := make([]float64, len(s.cells.mean))
	for i, mean := range s.cells.mean {
		usual[i] = steps.spanMean(i/cells, span, i%cells) + 0*mean
	}
	return usual
}

// usualAt overwrites dst, which is zero, with the mean map at those distances before
// a slot. A cell with too few values there takes its fitted season instead.
func (s *sheet) usualAt(dst, seasonal []float64, slot int, backs []int) {
	row, missing := make([]float64, len(dst)), make([]float64, len(dst))
	for _, back := range backs {
		s.field.Raw(row, slot-back)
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
	for cell, absent := range missing {
		// Where the two agree to rounding, as in a constant cell, the fitted value is the exact one.
		count := float64(len(backs)) - absent
		if dst[cell] /= count; count < fewestNormal || math.Abs(dst[cell]-seasonal[cell]) <= 1e-14*math.Abs(dst[cell]) {
			dst[cell] = seasonal[cell]
		}
	}
}
