// Package product is the last stage of a forecast. It reads the answer to a question off a fitted
// distribution: means over spans and areas, and their intervals, terciles, thresholds and drought.
package product

import (
	"slices"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/drought"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/record"
	"github.com/rastercast/rastercast/core/internal/request"
	"github.com/rastercast/rastercast/core/internal/units"
)

const (
	// MostValues bounds leads × places, of which a forecast holds a dozen or two. Cells and areas are both places.
	MostValues = 10_000_000
	// mostHistory bounds steps × areas.
	mostHistory = 50_000_000
)

// Question is what is asked, laid on a record.
type Question struct {
	request.Options
	r *record.Record
	// windows has one entry for each step of the result.
	windows []window
	normals *record.Normals
	areas   []area.Weights
	// rate is set if Amount turns one into an amount.
	rate  *units.Rate
	notes note.List
}

// NewQuestion checks that the record can answer checked options. It is quick, so it can come before the fit.
func NewQuestion(r *record.Record, o request.Options) (q *Question, err error) {
	q = &Question{Options: o, r: r}
	if o.Span > 1 && 2*o.Span > r.Axis.Length() {
		return nil, fault.Of(fault.SpanTooLong, "span", o.Span, "needed", 2*o.Span, "steps", r.Axis.Length())
	}
	if err := q.findRate(); err != nil {
		return nil, err
	}
	if err := q.layWindows(); err != nil {
		return nil, err
	}
	if q.normals, err = r.Normals(o.NormalFrom, o.NormalTo); err != nil {
		return nil, err
	}
	whole := q.windows[slices.IndexFunc(q.windows, func(w window) bool { return !w.broken })]
	if err := q.checkDrought(whole); err != nil {
		return nil, err
	}
	if o.Terciles || o.Drought {
		if err := q.normals.Suffice(whole.first, o.Span); err != nil {
			return nil, err
		}
	}
	if err := q.checkSize(); err != nil {
		return nil, err
	}
	var notes note.List
	if len(o.Areas) > 0 {
		q.areas, notes, err = area.Weigh(r.Shape, o.Areas)
	}
	q.notes = slices.Concat(q.notes, notes, q.normals.Notes)
	return q, err
}

// Leads returns the number of slots, from the record's last map on, that the question reaches.
func (q *Question) Leads() int { return q.windows[len(q.windows)-1].first + q.Span - q.r.Steps }

// Asked returns the leads that the answer draws on, ascending.
func (q *Question) Asked() (leads []int) {
	next := 0
	for _, w := range q.windows {
		for next = max(next, w.first-q.r.Steps); next < w.first+q.Span-q.r.Steps && !w.broken; next++ {
			leads = append(leads, next)
		}
	}
	return leads
}

// ByStep returns a value for the first lead of each step of the result.
func (q *Question) ByStep(value func(lead int) float64) []float64 {
	values := make([]float64, len(q.windows))
	for step, w := range q.windows {
		values[step] = value(max(0, w.first-q.r.Steps))
	}
	return values
}

func (q *Question) findRate() error {
	c := q.r.Shape
	switch rate, isRate := cube.RateOf(c); {
	case q.Amount && isRate && q.r.Timing() == nil:
		return fault.Of(fault.AmountUndated)
	case q.Amount && isRate:
		if q.rate = &rate; q.r.Timing().Guessed && q.r.Axis.Months() > 1 {
			q.notes.Add(note.PeriodsGuessed, "case", "amount", "days", float64(q.Span)*q.r.Axis.Step/calendar.Day)
		}
	case q.Amount && c.Statistic != "sum" && !units.IsDepth(c.Units):
		q.notes.Add(note.NoRate, "units", c.Units, "named", c.Units != "")
	case q.Total && isRate && q.Span > 1:
		q.notes.Add(note.TotalOfRates, "steps", q.Span, "units", c.Units)
	}
	return nil
}

// checkDrought fails if the index is asked of a record that cannot have one for a window.
func (q *Question) checkDrought(w window) error {
	switch {
	case !q.Drought:
		return nil
	case q.r.Timing() == nil:
		return fault.Of(fault.DroughtUndated)
	case q.r.Facts.Min < 0 && q.r.Support.Lower != 0:
		return fault.Of(fault.DroughtOfNegatives, "min", q.r.Facts.Min)
	}
	var dates []calendar.Date
	for _, lag := range q.normals.Lags(w.first, q.Span) {
		dates = append(dates, q.r.Axis.Date(w.first-lag))
	}
	return drought.Suffice(drought.Years(dates), &q.notes)
}

// checkSize refuses a question whose answer would not fit in memory.
func (q *Question) checkSize() error {
	cells, areas, steps := q.r.Shape.Cells(), len(q.Areas), len(q.r.Axis.Slots)
	reach := q.Leads() + q.windows[0].known
	if most := MostValues/cells - reach + q.Horizon; most < 1 && reach > q.Horizon {
		return fault.Of(fault.ReachTooFar, "steps", reach, "cells", cells, "most", MostValues/cells)
	} else if most < q.Horizon {
		return fault.Of(fault.ForecastTooLarge, "horizon", q.Horizon, "cells", cells, "limit", MostValues, "most", most)
	}
	if most := min((MostValues-q.Horizon*cells)/q.Horizon, mostHistory/steps); areas > most {
		return fault.Of(fault.TooManyAreas, "areas", areas, "horizon", q.Horizon, "steps", steps, "most", most)
	}
	layers := len(q.Thresholds) + len(q.Quantiles)
	if layers*q.Horizon*(cells+areas) > cube.MaxValues {
		return fault.Of(fault.TooManyLayers, "layers", layers, "steps", q.Horizon, "cells", cells+areas, "limit", cube.MaxValues)
	}
	if years := len(q.normals.Lags(q.windows[0].first, q.Span)); q.Past && years*q.Horizon*(cells+areas) > cube.MaxValues {
		return fault.New(fault.TooLarge, `"past" would hold over %d values: ask for a shorter "horizon"`, cube.MaxValues)
	}
	return nil
}

// like returns a cube without values for the answer on some places, with a step for the span from each of some slots.
func (q *Question) like(places *cube.Cube, firsts []int) *cube.Cube {
	c, timing := cube.Like(places, nil, q.r.Axis.Dates(firsts)), q.r.Timing()
	if timing != nil && (!timing.Guessed || q.Span > 1 || q.rate != nil) {
		periods := make([]calendar.Period, len(firsts))
		for i, first := range firsts {
			periods[i] = calendar.Period{From: timing.Slot(first).From, To: timing.Slot(first + q.Span - 1).To}
		}
		cube.SetPeriods(c, periods)
	}
	if q.rate != nil {
		c.Units = q.rate.Amount
	}
	switch {
	case q.Total && (q.Span > 1 || q.rate != nil):
		if _, isRate := cube.RateOf(places); isRate {
			c.StandardName = ""
		}
		if c.Statistic = "sum"; q.rate != nil {
			c.StandardName = units.AmountName(places.StandardName)
		}
	case q.Span > 1 && c.Statistic != "onset": // a mean of onsets is still a date
		c.Statistic = "mean"
	}
	return c
}
