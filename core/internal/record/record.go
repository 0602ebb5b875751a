// Package record is the first stage of a forecast. It turns a cube into a Record: screened,
// on an even time axis, with its seasons, the values that it can take, and its normals.
package record

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/request"
	"github.com/rastercast/rastercast/core/internal/screen"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// sampleCells are enough to find a field's cycles, and to choose its transform.
const sampleCells = 32

// Record is the past that a forecast starts from. Its time is counted in the slots of its axis.
type Record struct {
	Findings
	*prep.Tiles
	Axis *calendar.Axis

	timing *cube.Timing // made on first use
}

// Findings are what was learnt from the values. With the cube, they give the record again.
type Findings struct {
	// Maps lists the slots that hold a value, and Steps counts the slots up to the last
	// of them. Any after it are forecast along with the future.
	Maps  []int
	Steps int
	// Periods are the seasons, ascending.
	Periods []float64
	// BlindYear is the length of a year, if the record is too short to show its seasons, and otherwise 0.
	BlindYear float64
	Facts     screen.Facts
	Support   dist.Support
	// Transform gives the scale on which the models see the values.
	Transform dist.Transform
	Dropped   tile.Places
	Notes     note.List
}

// New studies a checked cube, for checked options and the model that they name.
func New(source *tile.Set, o request.Options, spec *model.Spec) (*Record, error) {
	all := screen.Read(source, tile.Places{})
	if maps := len(all.Maps); maps < spec.MinSteps {
		return nil, fault.Of(fault.RecordTooShort, "model", spec.Name, "needed", spec.MinSteps, "steps", maps, "autoFits", maps >= model.Find("auto").MinSteps)
	}
	if err := cube.CheckMagnitude(max(all.Max, -all.Min)); err != nil {
		return nil, err
	}
	kept, wild := all, note.List(nil)
	if o.DropsOutliers() {
		kept, wild = all.WithoutOutliers()
	}
	r, err := Restore(source, Findings{Facts: kept.Facts, Dropped: kept.Dropped, Notes: append(kept.Kinds(), wild...)})
	if err != nil {
		return nil, err
	}
	for _, step := range all.Maps {
		r.Maps, r.Steps = append(r.Maps, r.Axis.Slots[step]), r.Axis.Slots[step]+1
	}
	r.describeAxis()
	cells := kept.Varying(sampleCells)
	few := r.Subset(cells, cube.PointsAt(r.Shape, cells))
	if !o.Published { // the papers remove no season
		if err := r.findPeriods(o.Periods, few); err != nil {
			return nil, err
		}
		r.Support.Step, r.Support.Origin = kept.Lattice()
	}
	floor := r.findBounds(o, kept)
	err = r.chooseTransform(o, spec, few, r.Facts.Min >= 0 || floor == 0)
	for _, f := range r.Fields {
		f.Transform = r.Transform
	}
	return r, err
}

// Restore returns the record of a cube in which those things were found.
func Restore(source *tile.Set, found Findings) (*Record, error) {
	c := source.Shape
	axis, err := calendar.NewAxis(c.Calendar, c.Time, source.Steps())
	if err != nil {
		return nil, err
	}
	if axis.Length()*c.Cells() > cube.MaxValues {
		return nil, fault.Of(fault.RecordTooSparse, "count", axis.Length()*c.Cells(), "limit", cube.MaxValues)
	}
	r := &Record{Findings: found, Tiles: &prep.Tiles{Set: source}, Axis: axis}
	for _, own := range source.Own {
		f := prep.NewField(own, axis.Slots)
		f.NoInfinity, f.Offsets, f.Dropped = found.Facts.Infinite == 0, axis.Offsets, found.Dropped
		r.Fields = append(r.Fields, f)
	}
	return r, nil
}

func (r *Record) describeAxis() {
	absent := r.Axis.Length() - len(r.Axis.Slots)
	switch {
	case r.Axis.Uneven:
		gap, unit := duration(r.Axis.Step)
		r.Notes.Add(note.IrregularDates, "gap", gap, "unit", unit)
	case r.Axis.Seasonal():
		r.Notes.Add(note.SeasonOnly)
	case absent > 0:
		r.Notes.Add(note.SkippedSteps, "steps", absent)
	}
	if skipped := r.Axis.Length() - r.Steps; skipped > 0 {
		r.Notes.Add(note.EmptyEnd, "steps", skipped)
	}
	if r.Facts.Infinite > 0 {
		r.Notes.Add(note.InfiniteValues, "case", "counted", "count", r.Facts.Infinite)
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

// findPeriods takes the day and the year from the dates, and the week if the
// data show one. When the dates give none, it looks for cycles in the data.
func (r *Record) findPeriods(given []float64, few *prep.Field) error {
	if given != nil {
		r.Periods = slices.Compact(slices.Sorted(slices.Values(given)))
		if n := len(r.Periods); n > 0 && r.Periods[n-1] > float64(r.Steps) {
			return fault.Of(fault.PeriodTooLong, "period", r.Periods[n-1], "needed", math.Ceil(r.Periods[n-1]), "steps", r.Steps)
		}
		return nil
	}
	day, week, year := r.Axis.Cycles()
	r.Periods = prep.Within([]float64{day, year}, r.Steps)
	switch {
	case len(r.Periods) > 0 && week == 0 || few.Cells() == 0:
	case len(r.Periods) == 0:
		r.Periods = prep.NewSpectrum(few, r.Steps).Periods()
		for _, period := range r.Periods {
			r.Notes.Add(note.CycleFound, "period", period)
		}
	case prep.NewSpectrum(few, r.Steps).Shows(week):
		r.Periods = append(r.Periods, week)
		slices.Sort(r.Periods)
	}
	if float64(r.Steps) < year {
		r.BlindYear = year
	}
	return nil
}

// Blindness is how far a lead, from 0, goes into seasons that the record is too short for: 0 within
// a twenty-fourth of a year, and then rising as a yearly wave departs, to 1 at half a year.
func (f *Findings) Blindness(lead int) float64 {
	if f.BlindYear == 0 || 24*float64(lead+1) <= f.BlindYear {
		return 0
	}
	return math.Sin(math.Pi * min(float64(lead+1)/f.BlindYear, 0.5))
}

// Dated reports whether the steps have dates.
func (r *Record) Dated() bool { return r.Shape.Time != nil }

// DateOf returns the date of the step at or before a slot of a Dated record.
func (r *Record) DateOf(slot int) string {
	after, _ := slices.BinarySearch(r.Axis.Slots, slot+1)
	return r.Shape.Time[after-1]
}

// When is DateOf for a message: an ISO date, or the step's number if there are none.
func (r *Record) When(slot int) any {
	if r.Dated() {
		return r.DateOf(slot)
	}
	return slot + 1
}
