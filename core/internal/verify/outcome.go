// Package verify scores forecasts against what came.
package verify

import (
	"math"
	"slices"
	"sort"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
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
	// Centre is a typical value.
	Centre float64
	Notes  note.List

	field   *prep.Field
	seconds []int64
}

// Observe screens a checked cube as the options say.
func Observe(c *cube.Cube, o request.Options) *Observed {
	s := &Observed{Cube: c, Timing: cube.TimingOf(c), field: prep.FieldOf(c)}
	if o.DropsOutliers() {
		s.field.Dropped, s.Notes = screen.Outliers(tile.Whole(c))
	}
	s.Centre = screen.Describe(tile.Whole(c), s.field.Dropped).Mean
	for _, date := range c.Time {
		first, _, _ := c.Calendar.Span(date)
		s.seconds = append(s.seconds, first)
	}
	return s
}

// First returns the step at which a step of a forecast starts, or -1 unless the record has all of its span.
func (s *Observed) First(f *outlook.Result, step int) int {
	date, _ := s.Calendar.Parse(f.Mean.Time[step])
	want, axis, span := s.Calendar.Seconds(date), s.Timing.Axis, max(1, f.Options.Span)
	first := sort.Search(len(s.seconds), func(i int) bool { return s.seconds[i] >= want })
	if first == len(s.seconds) || first > 0 && want-s.seconds[first-1] < s.seconds[first]-want {
		first--
	}
	// The two may date a step by different moments of its period.
	same := 2*math.Abs(float64(s.seconds[first]-want)) < axis.Step || s.seconds[first] == want
	if axis.Months() > 0 || axis.Step == 0 {
		periods, _ := cube.ParseBounds(f.Mean.Calendar, f.Mean.TimeBounds)
		first = slices.IndexFunc(s.Timing.Periods, func(p calendar.Period) bool {
			if periods != nil && !s.Timing.Guessed {
				return p.From == periods[step].From
			}
			return p.Holds(date)
		})
		if exact := slices.Index(s.seconds, want); exact >= 0 {
			first = exact
		}
		same = first >= 0
	}
	if !same || first+span > len(s.seconds) || axis.Slots[first+span-1]-axis.Slots[first] >= span {
		return -1
	}
	return first
}

// Outcome returns what the options' span from a step came to. A cell that misses any step is NaN.
func (s *Observed) Outcome(o request.Options, first int) []float64 {
	outcome, row := make([]float64, s.Cells()), make([]float64, s.Cells())
	rate, isRate := cube.RateOf(s.Cube)
	for step := first; step < first+max(1, o.Span); step++ {
		weight := 1.0
		if o.Amount && isRate {
			weight = rate.Length(s.Calendar, s.Timing.Periods[step])
		}
		s.field.Raw(row, step)
		for cell, v := range row {
			outcome[cell] += weight * v
		}
	}
	for cell := 0; cell < len(outcome) && !o.Total && o.Span > 1; cell++ {
		outcome[cell] /= float64(o.Span)
	}
	return outcome
}

// Third returns the class of an outcome at an entry of a forecast with terciles: 0, 1 or 2. It is NaN if there are no chances there.
func Third(f *outlook.Result, step, place int, outcome float64) float64 {
	// A limit that was saved in single precision must still hold the values that tie with it.
	atMost := func(limit *cube.Cube) bool {
		return outcome <= limit.At(step, place) || float32(outcome) == float32(limit.At(step, place))
	}
	switch t := f.Terciles; {
	case math.IsNaN(outcome + t.Near.At(step, place)):
		return math.NaN()
	case atMost(t.Lower):
		return 0
	case atMost(t.Upper):
		return 1
	}
	return 2
}
