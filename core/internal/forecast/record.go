package forecast

import (
	"fmt"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/screen"
	"github.com/rastercast/rastercast/core/internal/strip"
)

// sampleCells are enough to find a field's cycles, and to choose its transform.
const sampleCells = 32

// record is the past that a forecast starts from: screened, and on an even time axis.
type record struct {
	field *prep.Strips
	axis  *calendar.Axis
	// maps lists the slots that hold a value, and steps counts the slots up to the last
	// of them. Any after it are forecast along with the future, and then dropped.
	maps    []int
	steps   int
	periods []float64
	// blindYear is the length of a year in slots, if the record is too short to show its seasons, and otherwise 0.
	blindYear float64
	facts     screen.Facts
	notes     note.List

	few *prep.Field // what sample returns
}

func newRecord(source *strip.Set, spec *model.Spec, o Options) (*record, error) {
	c, survey := source.Shape, prep.NewSurvey(source)
	if len(survey.Maps) < spec.MinSteps {
		return nil, fault.Of(fault.RecordTooShort, "model", spec.Name, "needed", spec.MinSteps, "steps", len(survey.Maps), "autoFits", len(survey.Maps) >= model.Find("auto").MinSteps)
	}
	if err := cube.CheckMagnitude(survey.Largest); err != nil {
		return nil, err
	}
	axis, err := calendar.NewAxis(c.Calendar, c.Time, source.Steps())
	if err != nil {
		return nil, err
	}
	if axis.Length()*c.Cells() > cube.MaxValues {
		return nil, fault.Of(fault.RecordTooSparse, "count", axis.Length()*c.Cells(), "limit", cube.MaxValues)
	}
	r := &record{field: &prep.Strips{Set: source}, axis: axis}
	for _, step := range survey.Maps {
		r.maps, r.steps = append(r.maps, axis.Slots[step]), axis.Slots[step]+1
	}
	r.notes = screen.Kinds(source)
	dropped := make([][]int, len(source.Own))
	if o.Outliers == dropOutliers {
		var notes note.List
		dropped, notes = screen.Outliers(source)
		r.notes.Extend(notes...)
	}
	for i, own := range source.Own {
		f := prep.NewField(own.Cube, axis.Slots)
		f.NoInfinity, f.Offsets, f.Dropped = survey.Infinite == 0, axis.Offsets, dropped[i]
		r.field.Fields = append(r.field.Fields, f)
	}
	r.facts = screen.Describe(source, dropped)
	r.describe(survey)
	if o.Published {
		return r, nil // the papers remove no season
	}
	return r, r.findPeriods(o.Periods)
}

// sample returns a few of the cells that vary, untransformed; nil if none does.
func (r *record) sample() *prep.Field {
	if r.few == nil {
		if cells := r.field.Sample(r.steps, sampleCells); len(cells) > 0 {
			r.few = r.field.Subset(cells, pointsAt(r.field.Shape, cells))
		}
	}
	return r.few
}

// pointsAt returns a cube without values whose points are those cells of c.
func pointsAt(c *cube.Cube, cells []int) cube.Cube {
	points := cube.Cube{Layout: cube.Points, CRS: c.CRS, Calendar: c.Calendar, X: make([]float64, len(cells)), Y: make([]float64, len(cells))}
	for i, cell := range cells {
		points.X[i], points.Y[i] = c.Position(cell)
	}
	return points
}

func (r *record) describe(survey prep.Survey) {
	absent := r.axis.Length() - len(r.axis.Slots)
	switch {
	case r.axis.Uneven:
		gap, unit := duration(r.axis.Step)
		r.notes.Add(note.IrregularDates, "gap", gap, "unit", unit)
	case r.axis.Seasonal():
		r.notes.Add(note.SeasonOnly)
	case absent > 0:
		r.notes.Add(note.SkippedSteps, "steps", absent)
	}
	if skipped := r.axis.Length() - r.steps; skipped > 0 {
		r.notes.Add(note.EmptyEnd, "steps", skipped)
	}
	if survey.Infinite > 0 {
		r.notes.Add(note.InfiniteValues, "case", "counted", "count", survey.Infinite)
	}
}

func duration(seconds float64) (length float64, unit string) {
	switch {
	case seconds >= 2*calendar.Day:
		return seconds / calendar.Day, "days"
	case seconds >= 2*3600:
		return seconds / 3600, "hours"
	}
	return seconds / 60, "minutes"
}

// dateOf names the step at or before a slot.
func (r *record) dateOf(slot int) string {
	if !r.dated() {
		return fmt.Sprint("step ", r.when(slot))
	}
	return fmt.Sprint(r.when(slot))
}

func (r *record) dated() bool { return r.field.Shape.Time != nil }

// when is dateOf for a message: an ISO date, or the step's number if there are none.
func (r *record) when(slot int) any {
	after, _ := slices.BinarySearch(r.axis.Slots, slot+1)
	if !r.dated() {
		return after
	}
	return r.field.Shape.Time[after-1]
}

// findPeriods takes the day and the year from the dates, and the week if the
// data show one. When the dates give none, it looks for cycles in the data.
func (r *record) findPeriods(given []float64) error {
	if given != nil {
		r.periods = slices.Compact(slices.Sorted(slices.Values(given)))
		if n := len(r.periods); n > 0 && r.periods[n-1] > float64(r.steps) {
			return fault.Of(fault.PeriodTooLong, "period", r.periods[n-1], "needed", math.Ceil(r.periods[n-1]), "steps", r.steps)
		}
		return nil
	}
	day, week, year := r.axis.Cycles()
	r.periods = within([]float64{day, year}, r.steps)
	switch {
	case len(r.periods) > 0 && week == 0 || r.sample() == nil:
	case len(r.periods) == 0:
		r.periods = prep.NewSpectrum(r.sample(), r.steps).Periods()
		for _, period := range r.periods {
			r.notes.Add(note.CycleFound, "period", period)
		}
	case prep.NewSpectrum(r.sample(), r.steps).Shows(week):
		r.periods = append(r.periods, week)
		slices.Sort(r.periods)
	}
	if float64(r.steps) < year {
		r.blindYear = year
	}
	return nil
}

// within returns the periods that fit in that many steps.
func within(periods []float64, steps int) []float64 {
	return slices.DeleteFunc(slices.Clone(periods), func(p float64) bool { return p == 0 || p > float64(steps) })
}
