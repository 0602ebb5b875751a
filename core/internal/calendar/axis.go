package calendar

import (
	"math"
	"slices"
	"strings"
)

// Axis is a time axis laid on the even lattice that its dates follow. Slots of
// the lattice that no step fills are absent steps.
type Axis struct {
	// Slots holds the slot of each step. It starts at 0 and ascends.
	Slots []int
	// Uneven is set when the dates follow no pattern, so that steps were moved
	// to the nearest slot.
	Uneven bool
	// Step is the mean length of a slot in seconds; 0 without dates.
	Step float64
	// Offsets is set when Uneven is: by how many slots each step's true date lies after its slot.
	Offsets []float64

	calendar Calendar
	clock    bool
	months   int
	date     func(slot int) Date
	season   *yearlyBreak // nil if the record runs all year
}

// A pattern returns the lattice that the dates follow, or nil if they do not.
type pattern func(c Calendar, dates []Date, seconds []int64) *Axis

// NewAxis finds the lattice of ascending ISO dates. With fewer than two, it
// returns an axis of that many undated steps.
func NewAxis(c Calendar, time []string, steps int) (*Axis, error) {
	if len(time) < 2 {
		return &Axis{Slots: numbered(steps), calendar: c}, nil
	}
	dates, err := c.ParseAll(time)
	if err != nil {
		return nil, err
	}
	seconds := make([]int64, len(dates))
	for i, d := range dates {
		seconds[i] = c.Seconds(d)
	}
	axis := regular(c, dates, seconds)
	if axis == nil {
		axis = byWholeDays(c, seconds)
	}
	if axis == nil {
		axis = irregular(c, seconds)
	}
	axis.calendar = c
	axis.clock = slices.ContainsFunc(time, func(text string) bool { return strings.ContainsAny(text, "T ") })
	return axis, nil
}

// regular returns the first plausible pattern that the dates follow, or nil.
func regular(c Calendar, dates []Date, seconds []int64) *Axis {
	for _, try := range []pattern{sameDayOfMonth, fixedStep, restartingYearly, partsOfMonths, looseMonths} {
		if axis := try(c, dates, seconds); axis != nil && axis.keepToSeason(c, dates).plausible() {
			return axis
		}
	}
	return nil
}

func numbered(n int) []int {
	slots := make([]int, n)
	for i := range slots {
		slots[i] = i
	}
	return slots
}

// plausible rejects a lattice that is mostly empty, or so fine that few steps
// are neighbours in it, as one stray date would make it.
func (a *Axis) plausible() bool {
	adjacent := 0
	for i := 1; i < len(a.Slots); i++ {
		switch gap := a.Slots[i] - a.Slots[i-1]; {
		case gap < 1:
			return false
		case gap == 1:
			adjacent++
		}
	}
	return 5*adjacent >= len(a.Slots)-1 && a.Length() <= 10*len(a.Slots)
}

// Length returns the number of slots from the first step to the last.
func (a *Axis) Length() int { return a.Slots[len(a.Slots)-1] + 1 }

// Ahead returns the n slots that continue the record.
func (a *Axis) Ahead(n int) []int { return a.From(a.Length(), n) }

// From returns n slots from first on, less any in a part of the year that the record always leaves out.
func (a *Axis) From(first, n int) []int {
	slots := make([]int, 0, n)
	for slot := first; len(slots) < n; slot++ {
		if a.Covers(slot) {
			slots = append(slots, slot)
		}
	}
	return slots
}

// Next returns the dates of the slots that Ahead gives, or nil without dates.
func (a *Axis) Next(n int) []string { return a.Dates(a.Ahead(n)) }

// Dates returns those of some slots, or nil without dates.
func (a *Axis) Dates(slots []int) []string {
	if a.date == nil {
		return nil
	}
	dates, clock := make([]Date, len(slots)), a.clock
	for i, slot := range slots {
		dates[i] = a.date(slot)
		clock = clock || dates[i].Second != 0
	}
	return format(dates, clock)
}

// Cycles returns the lengths of the day, the week and the year in steps. Those
// that the axis is too coarse to show are 0.
func (a *Axis) Cycles() (day, week, year float64) {
	steps := func(days float64) float64 {
		if a.Step == 0 {
			return 0
		}
		n := days * Day / a.Step
		if math.Abs(n-math.Round(n)) < 1e-4*n {
			n = math.Round(n)
		}
		if n < 2 {
			return 0
		}
		return n
	}
	day, week, year = steps(1), steps(7), steps(a.calendar.YearDays())
	if a.season != nil && a.season.cut > 0 {
		week, year = 0, year-float64(a.season.cut)
	}
	return day, week, year
}

// YearFraction returns how far into its year d lies, from 0 to about 1.
func (a *Axis) YearFraction(d Date) float64 {
	c := a.calendar
	return float64(c.Seconds(d)-c.Seconds(Date{Year: d.Year, Month: 1, Day: 1})) / (c.YearDays() * Day)
}
