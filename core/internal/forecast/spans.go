package forecast

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// mapWorth is the number of independent errors that the spans of one map are taken to hold.
const mapWorth = 5

// cellSpans returns the distributions of each cell's means over the span, from those of its steps.
func (e *evidence) cellSpans(steps *prediction, paths []verify.Path) (*prediction, *verify.Rescaling) {
	span, tested := e.options.Span, float64(e.plan.Span)
	r := verify.Rescale(paths, span, e.stepFamily, mapWorth*tested, tested)
	p, sds := newPrediction(e.options.Horizon, steps.places, r.Family), make([]float64, span)
	for step := range e.options.Horizon {
		factor := r.Factor(e.lead(step))
		for cell := range p.places {
			mean := steps.spanMean(step, span, cell)
			for k := range sds {
				sds[k] = steps.sd[(step+k)*p.places+cell]
			}
			sd := factor * r.Formula(sds)
			p.set(step*p.places+cell, mean, sd, r.Around(mean, sd))
		}
	}
	return p, r
}

// spanMean returns a place's mean over that many steps. It is exact if they are equal.
func (p *prediction) spanMean(step, span, place int) float64 {
	first, departures := p.mean[step*p.places+place], 0.0
	for k := 1; k < span; k++ {
		departures += p.mean[(step+k)*p.places+place] - first
	}
	return first + departures/float64(span)
}

// meanOf overwrites dst with the mean map of some slots, in the data's units. A cell that misses any is NaN.
func meanOf(dst []float64, f *prep.Field, slots []int) {
	if f.Raw(dst, slots[0]); len(slots) == 1 {
		return
	}
	row, departures := make([]float64, len(dst)), make([]float64, len(dst))
	for _, slot := range slots[1:] {
		f.Raw(row, slot)
		for cell, v := range row {
			departures[cell] += v - dst[cell]
		}
	}
	for cell, sum := range departures {
		dst[cell] += sum / float64(len(slots))
	}
}

// cellMean is meanOf for one cell, over slots that are each moved back by the same number.
func cellMean(f *prep.Field, cell int, slots []int, back int) float64 {
	first, departures := f.Value(slots[0]-back, cell), 0.0
	for _, slot := range slots[1:] {
		if departures += f.Value(slot-back, cell) - first; math.IsNaN(departures) {
			break
		}
	}
	return first + departures/float64(len(slots))
}
