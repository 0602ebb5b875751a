package motion

import (
	"slices"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Evidence is the number of maps that Gain and Carried can use.
const Evidence = Frames + 2

// Gain measures a flow on the earlier of three or more maps, and tests it on the
// last one or two. It returns the share that the flow explains of the variance
// which standing still leaves. Interpolating smooths noise away, which is no sign
// of motion, so the flow must beat its own reverse too.
func (g Grid) Gain(maps [][]float64) float64 {
	learnt := max(2, len(maps)-(Evidence-Frames))
	f, tests := g.newFlow(maps[:learnt]), g.cascades(maps[learnt-1:], 0)
	unexplained := func(steps float64) float64 {
		r := correlation(tests, 0, f.sources(steps))
		return 1 - r*r + 1e-9
	}
	return 1 - unexplained(1)/min(unexplained(0), unexplained(-1))
}

// Carried returns the share of a fixed map, from 0 to 1, that moves with the
// maps: that which, if added to each, best lets the flow turn one into the next.
// The flow is that of their changes, which no fixed map affects.
func (g Grid) Carried(maps [][]float64, fixed []float64) float64 {
	// Errors in the flow dilute the regression: a map that moves whole gets a slope
	// of a third to a half, and one that stands still about none.
	const dilution = 3
	if len(maps) < 3 {
		return 1
	}
	var changes [][]float64
	for i := 1; i < len(maps); i++ {
		changes = append(changes, slices.Clone(maps[i]))
		linalg.Axpy(changes[i-1], -1, maps[i-1])
	}
	sources, frames := g.newFlow(changes).sources(1), g.cascades(maps, 1)
	ground := g.newCascade(fixed, 1).smooth[1]
	products, squares := 0.0, 1e-300
	for i := 1; i < len(frames); i++ {
		for cell, v := range frames[i].smooth[1] {
			if s := &sources[cell]; frames[i].known[cell] > 0 && s.sees(frames[i-1].known) {
				change := ground[cell] - s.of(ground)
				products, squares = products-change*(v-s.of(frames[i-1].smooth[1])), squares+change*change
			}
		}
	}
	return clamp(dilution*products/squares, 0, 1)
}
