package forecast

import (
	"cmp"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
)

const (
	// A normal period has normalYears, as the WMO's does, and is noted if under shortYears.
	normalYears, shortYears = 30, 10
	// Steps shorter than a week pool the poolDays on either side of a date.
	poolDays = 7
	// fewestNormal values are needed to say what is usual, or to cut it in thirds.
	fewestNormal = 5
)

// normals finds the slots of the normal period that lie at the same time of year as another.
type normals struct {
	// from and to bound the period, and length is that of the default one; all in slots.
	from, to, length int
	// fixed is set if the period was given.
	fixed bool
	// cycle is the year, or a shorter cycle, or 1. day is the slots in a day, if more than one.
	cycle, day float64
	// pool is the number of days, or of steps if those are longer, that are pooled on either side.
	pool int
}

func newNormals(r *record, o Options, ahead []int) (*normals, error) {
	n := &normals{to: r.steps, length: r.steps, cycle: 1, day: 1}
	day, _, year := r.axis.Cycles()
	yearSlots := year
	if r.axis.Step > 0 {
		yearSlots = cmp.Or(year, r.field.Shape.Calendar.YearDays()*calendar.Day/r.axis.Step)
		n.length = int(math.Round(normalYears * yearSlots))
	}
	switch {
	case year > 0 && year <= float64(r.steps):
		n.cycle, n.day = year, max(1, day)
		if stride := n.day * r.axis.Step / calendar.Day; stride < poolDays {
			n.pool = int(poolDays / stride)
		}
	case len(r.periods) > 0:
		n.cycle = r.periods[len(r.periods)-1]
	}
	n.from = max(0, n.to-n.length)
	if o.NormalFrom != "" || o.NormalTo != "" {
		if err := n.fix(r, o); err != nil {
			return nil, err
		}
	}
	if !o.Terciles {
		return n, nil
	}
	if found := len(n.backs(ahead[:o.Span], r.steps)); found < fewestNormal {
		return nil, fault.Of(fault.NormalTooShort, "needed", fewestNormal, "dated", r.dated(), "from", r.when(n.from), "to", r.when(n.to-1), "count", found)
	}
	switch years := float64(n.to-n.from) / yearSlots; {
	case year > float64(r.steps):
		r.notes.Add(note.NormalPeriod, "case", "under_a_year", "dated", r.dated(), "from", r.when(n.from), "to", r.when(n.to-1))
	case years < shortYears-0.5:
		r.notes.Add(note.NormalPeriod, "case", "short", "dated", r.dated(), "from", r.when(n.from), "to", r.when(n.to-1), "years", shortYears)
	}
	return n, nil
}

// fix takes the period from the options.
func (n *normals) fix(r *record, o Options) error {
	c := r.field.Shape
	if c.Time == nil {
		return fault.Of(fault.NormalUndated)
	}
	first, last := c.Time[0], r.dateOf(r.steps-1)
	from, _, fromErr := c.Calendar.Span(cmp.Or(o.NormalFrom, first))
	_, to, toErr := c.Calendar.Span(cmp.Or(o.NormalTo, last))
	if err := cmp.Or(fromErr, toErr); err != nil {
		return fault.Within(err, fault.InNormalPeriod)
	}
	if o.NormalFrom != "" && o.NormalTo != "" && from > to {
		return fault.Of(fault.NormalReversed, "to", o.NormalTo, "from", o.NormalFrom)
	}
	moment := func(date string) int64 {
		seconds, _, _ := c.Calendar.Span(date) // the cube's were checked
		return seconds
	}
	slotFrom := func(seconds int64) int {
		step, _ := slices.BinarySearchFunc(c.Time, seconds, func(date string, seconds int64) int { return cmp.Compare(moment(date), seconds) })
		if step == len(c.Time) {
			return r.steps
		}
		return min(r.axis.Slots[step], r.steps)
	}
	askedFrom, askedTo := cmp.Or(o.NormalFrom, first), cmp.Or(o.NormalTo, last)
	if n.from, n.to, n.fixed = slotFrom(from), slotFrom(to+1), true; n.from >= n.to {
		return fault.Of(fault.NormalOutside, "from", askedFrom, "to", askedTo, "first", first, "last", last)
	}
	if slack := int64(r.axis.Step) + calendar.Day; from < moment(first)-slack || to > moment(last)+slack+3*calendar.Day {
		r.notes.Add(note.NormalPeriod, "case", "cut", "askedFrom", askedFrom, "askedTo", askedTo, "dated", r.dated(), "from", r.when(n.from), "to", r.when(n.to-1))
	}
	return nil
}

// backs returns by how much some slots can be moved back, together, to the same
// time of an earlier year of the normal period. No slot from origin on is used,
// and the default period ends there. A span that starts in the period belongs to it.
func (n *normals) backs(slots []int, origin int) []int {
	from, to, first, last := n.from, min(n.to, origin), slots[0], slots[len(slots)-1]
	if !n.fixed {
		from = max(0, origin-n.length)
	}
	// A span pools days of its own.
	pool := max(0, n.pool-int(float64(len(slots)-1)/n.day/2))
	var backs []int
	for turn := max(1, math.Floor(float64(last-origin)/n.cycle)); (turn-1)*n.cycle <= float64(first-from); turn++ {
		for by := -pool; by <= pool; by++ {
			back := int(math.Round((math.Round(turn*n.cycle/n.day) + float64(by)) * n.day))
			if first-back >= from && first-back < to && last-back < origin {
				backs = append(backs, back)
			}
		}
	}
	return backs
}

// moved returns slots, each less back.
func moved(slots []int, back int) []int {
	earlier := slices.Clone(slots)
	for i := range earlier {
		earlier[i] -= back
	}
	return earlier
}
