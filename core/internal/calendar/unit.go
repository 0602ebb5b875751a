package calendar

import (
	"math"
	"slices"
)

// Unit is a part of the calendar over which steps are combined.
type Unit string

// A week starts on Monday, and a dekad on day 1, 11 or 21 of a month.
const (
	Daily   Unit = "day"
	Weekly  Unit = "week"
	Dekadal Unit = "dekad"
	Monthly Unit = "month"
	Yearly  Unit = "year"
)

// Units lists them from the shortest.
var Units = []Unit{Daily, Weekly, Dekadal, Monthly, Yearly}

// LongestDays returns the length of the longest period of the kind.
func (p Unit) LongestDays() int {
	return []int{1, 7, 11, 31, 366}[slices.Index(Units, p)]
}

// PeriodStart returns the first moment of the period in which d lies. The calendars of
// models have no weekdays, so their weeks run on from 2001-01-01, a Monday in ours.
func (c Calendar) PeriodStart(p Unit, d Date) Date {
	d.Second = 0
	switch p {
	case Daily:
	case Weekly:
		monday := Date{Year: 2001, Month: 1, Day: 1}
		if c == Julian {
			monday.Day = 2
		}
		const week = 7 * Day
		return c.At(c.Seconds(d) - ((c.Seconds(d)-c.Seconds(monday))%week+week)%week)
	case Dekadal:
		d.Day = 1 + 10*min((d.Day-1)/10, 2)
	case Monthly:
		d.Day = 1
	case Yearly:
		d.Month, d.Day = 1, 1
	}
	return d
}

// NextPeriod returns the start of the period after the one that starts at start.
func (c Calendar) NextPeriod(p Unit, start Date) Date {
	return c.PeriodStart(p, c.At(c.Seconds(start)+int64(p.LongestDays())*Day))
}

// SlotSeconds returns the moment, as by Seconds, of a slot of a dated axis, from -1 on.
func (a *Axis) SlotSeconds(slot int) int64 {
	if slot >= 0 {
		return a.calendar.Seconds(a.date(slot))
	}
	// Every pattern repeats yearly, so the gap before the first slot is that of a year later.
	year := max(1, int(math.Round(a.calendar.YearDays()*Day/a.Step)))
	return a.SlotSeconds(0) - (a.SlotSeconds(year) - a.SlotSeconds(year-1))
}
