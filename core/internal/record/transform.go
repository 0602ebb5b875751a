package record

import (
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/request"
	"github.com/rastercast/rastercast/core/internal/screen"
)

const (
	// Each bolder transform must narrow the errors by leastGain, which is more than chance does in 30 values.
	leastGain = 0.03
	// Values more skewed than showery get the root in any case: a few storms would decide a least-squares fit.
	showery = 1.5
	// The logarithm is for growth. If its errors pass mostLogError, the mean would hang on a tail that is not known.
	mostLogError = 0.25
	// In under fewestSeasonal maps of a year's cycle, a spring or a monsoon passes for growth.
	fewestSeasonal = 24
	// Zeros, and drizzle under a share drizzle of the field's mean, would be outliers
	// under the logarithm. So a share logOffset of that mean is added first.
	drizzle, logOffset = 1e-3, 0.1
)

// findBounds takes them from the options, or else from the values. It returns the floor that the values show.
func (r *Record) findBounds(o request.Options, values *screen.Survey) (floor float64) {
	s, f := &r.Support, r.Facts
	floor, ceiling := values.Limits()
	if o.AutoBounds() {
		s.Lower, s.Upper = floor, ceiling
		r.Notes.Extend(values.LimitNotes()...)
		return floor
	}
	// A tenth of a standard deviation allows for rounding.
	if s.Lower, s.Upper = o.Bounds(); f.Min < s.Lower-f.SD/10 || f.Max > s.Upper+f.SD/10 {
		r.Notes.Add(note.BeyondBounds, "min", f.Min, "max", f.Max)
	}
	return floor
}

// chooseTransform takes the one that is asked for, or else the one that suits the values. They are positive if they have a floor of 0 or more.
func (r *Record) chooseTransform(o request.Options, spec *model.Spec, few *prep.Field, positive bool) error {
	switch kind := dist.Kind(slices.Index(request.Transforms, o.Transform)); {
	case kind > dist.None && !positive:
		return fault.Of(fault.TransformOfNegatives, "transform", o.Transform, "min", r.Facts.Min)
	case kind >= dist.None:
		r.Transform.Kind = kind
	case positive && !o.Published && !spec.Baseline:
		if r.Transform.Kind = r.likeliest(few); r.Transform.Kind != dist.None {
			r.Notes.Add(note.Transformed, "transform", request.Transforms[r.Transform.Kind])
		}
	}
	if r.Transform.Kind != dist.Log {
		return nil
	}
	if _, drizzles := r.levelOf(few); drizzles {
		if r.Transform.Offset = logOffset * r.Facts.Mean; r.Transform.Offset <= 0 {
			r.Transform.Offset = 1
		}
		r.Notes.Add(note.LogOffset, "offset", r.Transform.Offset)
	}
	return nil
}

// likeliest compares the transforms by the profile likelihood of Box and Cox (1964).
func (r *Record) likeliest(few *prep.Field) dist.Kind {
	_, _, year := r.Axis.Cycles()
	decibels := strings.HasPrefix(strings.ToLower(r.Shape.Units), "db") // are logarithms already
	// No power changes the slope by leastGain between values that are so alike.
	alike := r.Facts.Max <= (1+4*leastGain)*r.Facts.Min
	if decibels || alike || year > 0 && len(r.Maps) < fewestSeasonal || few.Cells() == 0 {
		return dist.None
	}
	// Errors are taken back to the values' units by the transform's slope at their geometric mean.
	level, drizzles := r.levelOf(few)
	plain, root := r.logErrors(dist.None, few), r.logErrors(dist.Sqrt, few)+math.Ln2+level/2
	if !drizzles {
		if log := r.logErrors(dist.Log, few); math.Exp(log) < mostLogError && log+level < min(plain, root)-leastGain {
			return dist.Log
		}
	}
	if root < plain-leastGain || r.Facts.Skewness > showery && root < plain+10*leastGain {
		return dist.Sqrt
	}
	return dist.None
}

// logErrors returns the mean log size of the cells' errors, on the scale of a transform. A cell's
// errors are its anomalies, or their changes from step to step if those are smaller.
func (r *Record) logErrors(kind dist.Kind, few *prep.Field) (sum float64) {
	p := prep.Prepare(few.Through(dist.Transform{Kind: kind}), prep.Options{Train: r.Steps, Steps: r.Steps, Periods: r.Periods, KeepConstant: true})
	for j := range p.Cells {
		// The floor is for rounding, under which no transform is better.
		sum += math.Log(max(min(p.Spread(j, 0), p.Spread(j, 1)), 1e-9*p.Scale))
	}
	return sum / float64(len(p.Cells))
}

// levelOf returns the cells' mean log value. It also reports whether over one value in a hundred is as good as zero for its cell.
func (r *Record) levelOf(few *prep.Field) (level float64, drizzles bool) {
	var tiny, all int
	for cell := range few.Cells() {
		var values []float64
		var sum, logs float64
		for t := range r.Steps {
			if v := few.Value(t, cell); v > 0 {
				values, sum, logs = append(values, v), sum+v, logs+math.Log(v)
			}
		}
		for _, v := range values {
			if v < drizzle*sum/float64(len(values)) {
				tiny++
			}
		}
		level, all = level+logs/float64(max(1, len(values))), all+len(values)
	}
	return level / float64(few.Cells()), r.Facts.Min <= 0 || 100*tiny > all
}
