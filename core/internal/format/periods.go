package format

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/message"
	"github.com/rastercast/rastercast/core/internal/note"
)

// periods are what "every" makes of the steps of a timeline.
type periods struct {
	every  calendar.Unit
	reduce reduction
	// starts dates every period from that of the first step to that of the last.
	starts []calendar.Date
	// of gives the period of each step.
	of []int
	// whole says of each period that none of its steps is absent or cut off.
	whole []bool
	cadence
}

// cadence is the rhythm of a source's steps, before "from" and "to".
type cadence struct {
	// axis is nil unless the dates follow a pattern.
	axis *calendar.Axis
	// gap is the median of the seconds between steps, and 0 for a lone step.
	gap int64
}

func (t *timeline) cadence() cadence {
	if len(t.uncut) < 2 {
		return cadence{}
	}
	gaps := make([]int64, len(t.uncut)-1)
	for i := range gaps {
		gaps[i] = t.calendar.Seconds(t.uncut[i+1]) - t.calendar.Seconds(t.uncut[i])
	}
	slices.Sort(gaps)
	c := cadence{gap: gaps[(len(gaps)-1)/2]}
	if axis, err := calendar.NewAxis(t.calendar, calendar.Format(t.uncut), len(t.uncut)); err == nil && !axis.Uneven {
		c.axis = axis
	}
	return c
}

// periods returns nil if the options combine no steps.
func (t *timeline) periods(o *Options, parts []*part) (*periods, error) {
	if o.Every == "" {
		return nil, nil //nolint:nilnil // No periods are asked for.
	}
	if t.dates == nil {
		return nil, failure(parts, fault.NoDatesToGroup)
	}
	p := &periods{every: calendar.Unit(o.Every), reduce: cmp.Or(reduction(o.Reduce), reduceMean), cadence: t.cadence()}
	if p.gap > int64(p.every.LongestDays())*calendar.Day*21/20 { // A twentieth allows for the clock of a daily overpass.
		return nil, failure(parts, fault.StepsTooLong, "days", float64(p.gap)/calendar.Day, "every", p.every)
	}
	c := t.calendar
	start, end := c.PeriodStart(p.every, t.dates[0]), int64(math.MinInt64)
	for _, d := range t.dates {
		for c.Seconds(d) >= end {
			if len(p.starts) == field.MaxSteps {
				return nil, failure(parts, fault.TooManyPeriods, "limit", field.MaxSteps, "every", p.every)
			}
			p.starts, start = append(p.starts, start), c.NextPeriod(p.every, start)
			end = c.Seconds(start)
		}
		p.of = append(p.of, len(p.starts)-1)
	}
	p.findWhole(t)
	return p, nil
}

// findWhole marks the periods that hold every step that the cadence gives them.
func (p *periods) findWhole(t *timeline) {
	p.whole = make([]bool, len(p.starts))
	for _, period := range p.of {
		p.whole[period] = p.gap > 0
	}
	for i, period := range p.of {
		for _, side := range []int{-1, 1} {
			if !p.whole[period] {
				continue
			}
			at, absent := p.neighbour(t, i, side)
			if absent && t.calendar.PeriodStart(p.every, t.calendar.At(at)) == p.starts[period] {
				p.whole[period] = false
			}
		}
	}
}

// neighbour reports whether the step before (side -1) or after (1) step i is absent, and when it is due.
func (p *periods) neighbour(t *timeline, i, side int) (at int64, absent bool) {
	isEnd := i+side < 0 || i+side == len(t.dates)
	if p.axis != nil {
		slots := p.axis.Slots
		due := slots[t.skipped+i] + side
		if !isEnd && slots[t.skipped+i+side] == due {
			return 0, false
		}
		return p.axis.SlotSeconds(due), true
	}
	own := t.calendar.Seconds(t.dates[i])
	return own + int64(side)*p.gap, isEnd || 2*int64(side)*(t.calendar.Seconds(t.dates[i+side])-own) > 3*p.gap
}

// straddle reports whether steps of several days lie across the ends of periods, as weeks do
// across those of months: then the periods' first steps fall on quite different days.
func (p *periods) straddle(t *timeline) bool {
	earliest, latest := int64(math.MaxInt64), int64(0)
	for i, period := range p.of {
		if p.whole[period] && (i == 0 || p.of[i-1] != period) {
			offset := t.calendar.Seconds(t.dates[i]) - t.calendar.Seconds(p.starts[period])
			earliest, latest = min(earliest, offset), max(latest, offset)
		}
	}
	return p.gap > calendar.Day && latest-earliest > min(p.gap/3, 2*calendar.Day)
}

// describe gives c its dates and the units of its values, and returns the notes on them.
func (p *periods) describe(c *cube.Cube, t *timeline) (notes note.List) {
	c.Time = calendar.Format(p.starts)
	notes.Add(note.StepsCombined, "case", "steps", "reduce", p.reduce, "every", p.every)
	if p.reduce == reduceSum {
		if amount, ok := amountOf(c.Units, p.gap); ok {
			notes.Add(note.StepsCombined, "case", "units", "from", c.Units, "to", amount)
			c.Units, c.StandardName = amount, ""
		}
		if p.straddle(t) {
			notes.Add(note.StepsStraddle, "every", p.every)
		}
	}
	var partial []string
	for i, whole := range p.whole {
		if !whole {
			partial = append(partial, c.Time[i])
		}
	}
	if partial == nil {
		return notes
	}
	const shown = 4
	dates, more := message.Few(partial, shown)
	notes.Add(note.PartialPeriods, "case", "steps", "every", p.every, "sum", p.reduce == reduceSum, "dates", dates, "more", more)
	return notes
}

// amountOf returns the units of a sum of rates, if they are rates per step: mm for mm/day.
func amountOf(units string, gap int64) (string, bool) {
	var names []string
	switch days := float64(gap) / calendar.Day; {
	case gap == 3600:
		names = []string{"hour", "hr", "h"}
	case days == 1:
		names = []string{"day", "d"}
	case days == 5:
		names = []string{"pentad"}
	case days == 10:
		names = []string{"dekad"}
	case days >= 28 && days <= 31:
		names = []string{"month", "mon"}
	}
	for _, name := range names {
		for _, per := range []string{"/" + name, " per " + name, " " + name + "-1", " " + name + "^-1", " " + name + "**-1"} {
			if amount, ok := strings.CutSuffix(units, per); ok {
				return strings.TrimSpace(amount), true
			}
		}
	}
	return units, false
}
