package record

import (
	"sort"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/request"
)

// Timing returns the periods of the slots, or nil unless the record has two dates or more.
func (r *Record) Timing() *cube.Timing {
	if r.timing == nil && r.Axis.Step > 0 {
		r.timing = cube.TimingOf(r.Shape)
	}
	return r.timing
}

// Start returns the slot of the first step that the options ask for. Its span must reach past the last map.
func (r *Record) Start(o request.Options) (int, error) {
	if o.Start == "" {
		return r.Axis.Length(), nil
	}
	slot, err := SlotOf(r.Shape, r.Timing(), o.Start)
	if err == nil && slot+o.Span <= r.Steps {
		err = fault.Of(fault.StartTooEarly, "start", o.Start, "span", o.Span, "last", r.DateOf(r.Steps-1))
	}
	return slot, err
}

// SlotOf returns the slot of c, whose timing is given, that a date such as "2020-12" names: the first whose own
// date lies within it, or else the one that is under way when it begins, or else the next.
func SlotOf(c *cube.Cube, timing *cube.Timing, date string) (int, error) {
	if timing == nil || timing.Axis.Step == 0 {
		return 0, fault.Of(fault.StartUndated)
	}
	first, last, err := c.Calendar.Span(date)
	if err != nil {
		return 0, fault.Within(err, fault.InOption, "option", "start")
	}
	axis, moment := timing.Axis, c.Calendar.At(first)
	end := axis.Length() + option.MaxHorizon
	slot := sort.Search(end, func(slot int) bool { return axis.Date(slot).Compare(moment) >= 0 })
	if slot > 0 && axis.SlotSeconds(slot) > last && !timing.Slot(slot).Holds(moment) && timing.Slot(slot-1).Holds(moment) {
		slot--
	}
	if slot == end {
		return 0, fault.Of(fault.StartTooLate, "start", date, "limit", option.MaxHorizon)
	}
	return slot, nil
}
