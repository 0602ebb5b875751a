// Package verify scores forecasts against what came.
package verify

import (
	"iter"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/request"
	"github.com/rastercast/rastercast/core/internal/screen"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// Observed is a record that forecasts are scored on, without its outliers.
type Observed struct {
	*cube.Cube
	// Timing is nil without dates.
	Timing *cube.Timing
	Notes  note.List

	centre float64
	field  *prep.Field
}

// Observe screens a checked cube as the options say.
func Observe(c *cube.Cube, o request.Options) *Observed {
	s := &Observed{Cube: c, Timing: cube.TimingOf(c), field: prep.FieldOf(c)}
	survey := screen.Read(tile.Whole(c), tile.Places{})
	if o.DropsOutliers() {
		survey, s.Notes = survey.WithoutOutliers()
	}
	s.field.Dropped, s.centre = survey.Dropped, survey.Mean
	return s
}

// Trials yields the steps of a forecast that the record has the whole span of. origin places a forecast without dates.
func (s *Observed) Trials(f *outlook.Result, references References, origin int) iter.Seq[Trial] {
	return func(yield func(Trial) bool) {
		t, span := Trial{Result: f, References: references, Centre: s.centre}, max(1, f.Options.Span)
		if f.Options.Total {
			t.Centre *= float64(span)
		}
		for t.Step = range f.Mean.Steps() {
			first := origin + t.Step
			if f.Mean.Time != nil {
				first = s.first(f, t.Step)
			}
			if first < 0 || first+span > s.Steps() {
				continue
			}
			t.Outcome = s.outcome(f, t.Step, first)
			if !yield(t) {
				return
			}
		}
	}
}

// first returns the step at which a step of a dated forecast starts, or -1 unless the record has all of its span.
func (s *Observed) first(f *outlook.Result, step int) int {
	axis, span, first := s.Timing.Axis, max(1, f.Options.Span), s.Through(f.Mean.Time[step])-1
	switch period, stated := periodOf(f, step); {
	case stated && !s.Timing.Guessed && (axis.Months() > 0 || axis.Step == 0):
		first = slices.IndexFunc(s.Timing.Periods, func(p calendar.Period) bool { return p.From == period.From })
	case axis.Months() == 0 && axis.Step > 0:
		// The two may date a step by different moments of its period.
		want, _, _ := s.Calendar.Span(f.Mean.Time[step])
		first = min(cube.StepsBefore(s.Cube, want), s.Steps()-1)
		off := func(step int) float64 { return math.Abs(float64(cube.Moment(s.Cube, step) - want)) }
		if first > 0 && off(first-1) < off(first) {
			first--
		}
		if 2*off(first) >= axis.Step {
			return -1
		}
	}
	if first < 0 || first+span > s.Steps() || axis.Slots[first+span-1]-axis.Slots[first] >= span {
		return -1
	}
	return first
}

// periodOf returns that of a step of a forecast, if it has one.
func periodOf(f *outlook.Result, step int) (calendar.Period, bool) {
	if f.Mean.TimeBounds == nil {
		return calendar.Period{}, false
	}
	periods, _ := cube.ParseBounds(f.Mean.Calendar, f.Mean.TimeBounds[step:step+1]) // they were checked
	return periods[0], true
}

// outcome returns what a step of a forecast came to, whose span starts at the step first. A cell that misses any step is NaN.
func (s *Observed) outcome(f *outlook.Result, step, first int) []float64 {
	outcome, row, span := make([]float64, s.Cells()), make([]float64, s.Cells()), max(1, f.Options.Span)
	rate, isRate := cube.RateOf(s.Cube)
	for k := range span {
		weight := 1.0
		if f.Options.Amount && isRate {
			// A few dates tell little of their periods, so the forecast's own bound them.
			period := s.Timing.Periods[first+k]
			if whole, stated := periodOf(f, step); stated && s.Timing.Guessed {
				if k == 0 {
					period.From = whole.From
				}
				if k == span-1 {
					period.To = whole.To
				}
			}
			weight = rate.Length(s.Calendar, period)
		}
		s.field.Raw(row, first+k)
		linalg.Axpy(outcome, weight, row)
	}
	for cell := 0; cell < len(outcome) && !f.Options.Total && span > 1; cell++ {
		outcome[cell] /= float64(span)
	}
	return outcome
}
