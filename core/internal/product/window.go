package product

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calibrate"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// window is the slots that make one step of the result.
type window struct {
	// first is its first slot, and known the number that the record holds.
	first, known int
	// broken is set if it runs into the part of the year that the record leaves out.
	broken bool
}

// layWindows finds the windows, and fails if all are broken.
func (q *Question) layWindows() error {
	axis, broken := q.r.Axis, 0
	start, err := q.r.Start(q.Options)
	if err != nil {
		return err
	}
	slots := axis.From(start, q.Horizon+q.Span-1)
	for step, first := range slots[:q.Horizon] {
		w := window{first, max(0, q.r.Steps-first), slots[step+q.Span-1]-first >= q.Span}
		if q.windows = append(q.windows, w); w.broken {
			broken++
		}
	}
	if broken == q.Horizon {
		return fault.Of(fault.SpanPastSeason, "span", q.Span)
	}
	if broken > 0 {
		q.notes.Add(note.BrokenSpans, "count", broken)
	}
	if known := q.windows[0].known; known > 0 {
		q.notes.Add(note.SeasonBegun, "steps", known, "of", q.Span)
	}
	return nil
}

// Begun reports whether the record holds part of the first window.
func (q *Question) Begun() bool { return q.windows[0].known > 0 }

// weights returns what each step of the span from a slot counts for, and what their sum is divided by.
// A mean is a sum that is divided at the end, so that equal totals stay equal.
func (q *Question) weights(first int) (weights []float64, divisor float64) {
	weights = slices.Repeat([]float64{1}, q.Span)
	for k := 0; k < q.Span && q.rate != nil; k++ {
		weights[k] = q.rate.Length(q.r.Shape.Calendar, q.r.Timing().Slot(first+k))
	}
	if q.Total {
		return weights, 1
	}
	return weights, float64(q.Span)
}

// observer reads spans of a field.
type observer struct {
	*prep.Field
	row, absent []float64
}

func newObserver(f *prep.Field) *observer {
	return &observer{f, make([]float64, f.Cells()), make([]float64, f.Cells())}
}

// read overwrites dst with the weighted sum of the slots from first, over divisor. A value that is missing
// at step k is taken from usual(k), unless the cell misses more than a span of that many steps may.
func (o *observer) read(dst []float64, first int, weights []float64, divisor float64, span int, usual func(k int) []float64) {
	clear(dst)
	clear(o.absent)
	most := float64(calibrate.MostAbsent(span))
	for k, weight := range weights {
		o.Raw(o.row, first+k)
		var fill []float64
		for cell := 0; cell < len(dst) && most > 0; cell++ {
			if math.IsNaN(o.row[cell]) {
				if fill == nil {
					fill = usual(k)
				}
				if o.absent[cell]++; o.absent[cell] <= most {
					o.row[cell] = fill[cell]
				}
			}
		}
		linalg.Axpy(dst, weight, o.row)
	}
	for cell := 0; cell < len(dst) && divisor != 1; cell++ {
		dst[cell] /= divisor
	}
}
