package forecast

import (
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// mapWorth is the number of independent errors that the spans of one map are taken to hold.
const mapWorth = 5

// spanRescaling learns from the cells' hindcasts how their means over the span err.
func (e *evidence) spanRescaling(paths []verify.Path) *verify.Rescaling {
	tested := float64(e.plan.Span)
	return verify.Rescale(paths, e.options.Span, e.stepFamily, mapWorth*tested, tested)
}

// cellSpans returns the distributions of each cell's means over the span, from those of its steps.
func (e *evidence) cellSpans(steps *prediction, r *verify.Rescaling) *prediction {
	span := e.options.Span
	p, sds := newPrediction(e.options.Horizon, steps.places, r.Family), make([]float64, span)
	for step := range e.options.Horizon {
		if isBroken(e.ahead, step, span) {
			continue
		}
		factor := r.Factor(e.lead(step))
		for cell := range p.places {
			mean := steps.spanMean(step, span, cell)
			for k := range sds {
				sds[k] = steps.sd[(step+k)*p.places+cell]
			}
			sd := factor * r.Formula(sds)
			p.set(step*p.places+cell, mean, min(sd, (e.family.Upper-e.family.Lower)/2), r.Around(mean, sd))
		}
	}
	return p
}

// isBroken reports whether the span from a step of ahead runs into the part of the year that the record leaves out.
func isBroken(ahead []int, step, span int) bool { return ahead[step+span-1]-ahead[step] >= span }

func countBroken(ahead []int, span int) (count int) {
	for step := range len(ahead) - span + 1 {
		if isBroken(ahead, step, span) {
			count++
		}
	}
	return count
}

// isRate reports whether units are per day, hour or second.
func isRate(units string) bool {
	return slices.ContainsFunc([]string{"/d", "/h", "/s", "d-1", "day-1", "h-1", "hr-1", "s-1", "s^-1", "s**-1", "per day"}, func(per string) bool {
		return strings.Contains(strings.ToLower(units), per)
	})
}

// checkSpans notes a total of rates and any broken spans, and fails if all are broken.
func (j *job) checkSpans() error {
	if units := j.field.Shape.Units; j.options.times() > 1 && isRate(units) {
		j.notes.Add(note.TotalOfRates, "steps", j.options.Span, "units", units)
	}
	count := countBroken(j.ahead, j.options.Span)
	if count == j.options.Horizon {
		return fault.Of(fault.SpanPastSeason, "span", j.options.Span)
	}
	if count > 0 {
		j.notes.Add(note.BrokenSpans, "count", count)
	}
	return nil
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

// pastMeans overwrites dst with a cell's means over some slots, moved back by each of backs. A step
// that is missing takes the mean of the others at its time of year, unless the span misses too many.
func pastMeans(dst []float64, f *prep.Field, cell int, slots, backs []int) []float64 {
	dst = dst[:0]
	for _, back := range backs {
		dst = append(dst, cellMean(f, cell, slots, back))
	}
	if verify.MostAbsent(len(slots)) == 0 || !slices.ContainsFunc(dst, math.IsNaN) {
		return dst
	}
	sums, absent, values := make([]float64, len(backs)), make([]int, len(backs)), make([]float64, len(backs))
	for _, slot := range slots {
		var sum, count float64
		for i, back := range backs {
			if values[i] = f.Value(slot-back, cell); !math.IsNaN(values[i]) {
				sum, count = sum+values[i], count+1
			}
		}
		for i, v := range values {
			if math.IsNaN(v) {
				v = sum / count
				absent[i]++
			}
			sums[i] += v
		}
	}
	for i, mean := range dst {
		if math.IsNaN(mean) && absent[i] <= verify.MostAbsent(len(slots)) {
			dst[i] = sums[i] / float64(len(slots))
		}
	}
	return dst
}
