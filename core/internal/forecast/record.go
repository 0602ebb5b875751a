package forecast

import (
	"fmt"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// record is the past that a forecast starts from, on an even time axis.
type record struct {
	field *prep.Field
	axis  *calendar.Axis
	// steps counts the slots up to the last map that holds a value. Any after it
	// are forecast along with the future, and then dropped.
	steps   int
	periods []float64
	notes   []string
}

func newRecord(c *cube.Cube, spec *model.Spec, o Options) (*record, error) {
	survey := prep.NewSurvey(c)
	if survey.Maps < spec.MinSteps {
		return nil, fault.New(fault.TooShort, "%q needs at least %d steps with data and the cube has %d: give a longer record%s",
			spec.Name, spec.MinSteps, survey.Maps, simplerModel(survey.Maps))
	}
	if err := cube.CheckMagnitude(max(survey.Highest, -survey.Lowest)); err != nil {
		return nil, err
	}
	axis, err := calendar.NewAxis(c.Calendar, c.Time, c.Steps())
	if err != nil {
		return nil, err
	}
	if axis.Length()*c.Cells() > cube.MaxValues {
		return nil, fault.New(fault.TooLarge, `with its absent steps the cube has %d values and the limit is %d: open it with "from", "bbox" or "coarsen"`,
			axis.Length()*c.Cells(), cube.MaxValues)
	}
	r := &record{field: prep.NewField(c, axis.Slots), axis: axis, steps: axis.Slots[survey.Last] + 1}
	r.field.NoInfinity = survey.Infinite == 0
	if o.Transform == logarithm {
		if r.field.Log, err = prep.NewLog(survey); err != nil {
			return nil, err
		}
	}
	r.describe(survey)
	if o.Published {
		return r, nil // the papers remove no season
	}
	return r, r.findPeriods(o.Periods)
}

func simplerModel(steps int) string {
	if steps >= model.Find("auto").MinSteps {
		return `, or use "auto"`
	}
	return ""
}

func (r *record) note(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

func (r *record) describe(survey prep.Survey) {
	if r.axis.Uneven {
		r.note("The dates follow no regular pattern; the steps were taken as evenly spaced.")
	}
	if absent := r.axis.Length() - len(r.axis.Slots); absent > 0 {
		r.note("The dates skip %s; absent steps were treated as gaps.", inSteps(absent))
	}
	if r.skipped() > 0 {
		r.note("The record ends with %s of no data, so the forecast starts from before the gap.", inSteps(r.skipped()))
	}
	if survey.Infinite > 0 {
		r.note("Infinite values were treated as missing (%d).", survey.Infinite)
	}
	if r.field.Log != nil && r.field.Log.Offset > 0 {
		r.note("The data hold zeros, so %.3g was added before taking logarithms.", r.field.Log.Offset)
	}
}

func inSteps(n int) string {
	if n == 1 {
		return "1 step"
	}
	return fmt.Sprintf("%d steps", n)
}

// skipped returns the number of empty slots at the end.
func (r *record) skipped() int { return r.axis.Length() - r.steps }

// findPeriods takes the day and the year from the dates, and the week if the
// data show one. When the dates give none, it looks for cycles in the data.
func (r *record) findPeriods(given []float64) error {
	if given != nil {
		r.periods = slices.Compact(slices.Sorted(slices.Values(given)))
		if n := len(r.periods); n > 0 && r.periods[n-1] > float64(r.steps) {
			return fault.New(fault.TooShort, `a "period" of %v needs at least %v steps and the cube has %d: give a longer record, or period 0`,
				r.periods[n-1], math.Ceil(r.periods[n-1]), r.steps)
		}
		return nil
	}
	day, week, year := r.axis.Cycles()
	r.periods = within([]float64{day, year}, r.steps)
	switch {
	case len(r.periods) == 0:
		r.periods = prep.NewSpectrum(r.field, r.steps).Periods()
		for _, period := range r.periods {
			r.note("The data show a cycle of %.4g steps, which was taken as a season.", period)
		}
	case week > 0 && prep.NewSpectrum(r.field, r.steps).Shows(week):
		r.periods = append(r.periods, week)
		slices.Sort(r.periods)
	}
	if steps := float64(r.steps); steps < year && 4*steps > year {
		r.note("The record is shorter than a year, so the forecast knows nothing of the seasons.")
	}
	return nil
}

// within returns the periods that fit in that many steps.
func within(periods []float64, steps int) []float64 {
	return slices.DeleteFunc(slices.Clone(periods), func(p float64) bool { return p == 0 || p > float64(steps) })
}
