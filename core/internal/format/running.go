package format

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// findRunningTotals gives periods to totals that turn out to run on from each midnight. ERA5-Land's do and ERA5's
// do not, and nothing but the values tells their NetCDF files apart.
func (v *variable) findRunningTotals() error {
	if slices.ContainsFunc(v.parts, func(p *part) bool { return !p.MayRunOn }) {
		return nil
	}
	for _, p := range v.parts {
		rises, falls, err := p.changesWithinDays()
		if err != nil || falls > 0 {
			return err
		}
		// Hourly rain that rises so often, and never falls, is no hourly rain.
		if rises < 20 {
			continue
		}
		for _, p := range v.parts {
			p.Statistic, p.Periods = string(reduceSum), nil
			for _, d := range p.Dates {
				p.Periods = append(p.Periods, calendar.Period{From: p.midnightBefore(d), To: d})
			}
		}
		break
	}
	return nil
}

func (p *part) midnightBefore(d calendar.Date) calendar.Date {
	return p.Calendar.PeriodStart(calendar.Daily, p.Calendar.Later(d, -1))
}

// changesWithinDays counts how often values grow and shrink from one step to the next of the same day, in the
// middle of the part's first days.
func (p *part) changesWithinDays() (rises, falls int, err error) {
	// mostSide cells on a side show rain somewhere. A change under noise, as a share of the largest value, may come of packing.
	const mostSteps, mostSide, noise = 240, 96, 0.001
	var w field.Window
	for axis, most := range []int{mostSteps, mostSide, mostSide} {
		if w.Count[axis] = min(most, p.Shape[axis]); axis != field.Step {
			w.Start[axis] = (p.Shape[axis] - w.Count[axis]) / 2
		}
	}
	values, largest := make([]float64, w.Size()), 0.0
	err = p.Read(w, values)
	for i, v := range values {
		if values[i] = math.Abs(v); finite(v) {
			largest = max(largest, values[i])
		}
	}
	cells := len(values) / w.Count[field.Step]
	for step := 1; step < w.Count[field.Step]; step++ {
		sameDay := p.midnightBefore(p.Dates[step]) == p.midnightBefore(p.Dates[step-1])
		for i := step * cells; sameDay && i < (step+1)*cells; i++ {
			if change := values[i] - values[i-cells]; change > noise*largest {
				rises++
			} else if change < -noise*largest {
				falls++
			}
		}
	}
	return rises, falls, err
}

// separate prepares steps with stated periods for being combined. A total or a mean that runs on from the
// start of the one before, as ERA5-Land's rain does, comes to stand for the time between the two. And a step
// that is dated by its end is dated by its middle, so that it falls in its own day.
func (t *timeline) separate(statistic reduction) {
	stated := t.bounds
	t.bounds, t.dates = slices.Clone(stated), slices.Clone(t.dates)
	for i, p := range stated {
		if i > 0 && p.From == stated[i-1].From && stated[i-1].To.Compare(p.To) < 0 && p.From != stated[i-1].To && (statistic == reduceSum || statistic == reduceMean) {
			if t.bounds[i].From = stated[i-1].To; t.since == nil {
				t.since, t.runningMeans = make([]int64, len(stated)), statistic == reduceMean
				t.notes.Add(note.RunningTotals, "case", "differenced")
			}
			t.since[i] = t.calendar.Length(stated[i-1])
		}
	}
	middles := make([]calendar.Date, len(stated))
	for i, p := range t.bounds {
		if middles[i] = t.calendar.Middle(p); p.Holds(t.dates[i]) && p.From != p.To || i > 0 && middles[i].Compare(middles[i-1]) <= 0 {
			return
		}
	}
	t.dates = middles
	t.notes.Add(note.DatedByBounds)
}

// runsOn reports whether a step's values take in those of the step before.
func (t *timeline) runsOn(step int) bool { return step < len(t.since) && t.since[step] > 0 }

// difference takes from the row of a step what the step before held, and keeps the row as it was in before.
func (t *timeline) difference(step int, row, before []float64) {
	// What the earlier time adds to a running mean is in proportion to its length.
	earlier := 0.0
	if t.runningMeans {
		earlier = float64(t.since[step]) / float64(max(1, t.calendar.Length(t.bounds[step])))
	}
	for i, v := range row {
		switch {
		case !t.runsOn(step):
		case t.runningMeans:
			row[i] += earlier * (v - before[i])
		default:
			row[i] -= before[i]
		}
		before[i] = v
	}
}
