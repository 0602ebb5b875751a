package calendar

import (
	"math"
	"slices"
)

const (
	// shortestBreak is the least part of every year, in days, that a record must
	// leave out to be one of a season. It is two whole months, with their edges.
	shortestBreak = 75
	// leastKept is the fewest slots of a break that stay in the lattice, over which anomalies fade.
	leastKept = 12
)

// yearlyBreak is the part of the year that a record leaves out, such as October to May.
type yearlyBreak struct {
	// The break lies between these moments of the year, as by dayOfYear, exclusive.
	after, length float64
	// cut is the number of slots that are left out of the middle of each break,
	// so that the days of one month a year do not take the memory of twelve.
	cut int
}

// dayOfYear counts as in a leap year, so that a date has the same number in every year.
func dayOfYear(d Date) float64 {
	return float64(AllLeap.dayNumber(Date{Month: d.Month, Day: d.Day})) + float64(d.Second)/Day
}

const leapYear = 366

// Seasonal reports whether the record leaves out the same part of every year.
func (a *Axis) Seasonal() bool { return a.season != nil }

// Covers reports whether a slot lies in the part of the year that the record keeps to.
func (a *Axis) Covers(slot int) bool {
	if a.season == nil {
		return true
	}
	// A fixed step falls on other days from year to year, and half of it is as near as it comes.
	margin := min(a.Step/Day/2, a.season.length/4)
	into := math.Mod(dayOfYear(a.date(slot))-a.season.after+leapYear, leapYear)
	return into <= margin || into >= a.season.length-margin
}

// keepToSeason looks for a part of the year that the dates always leave out,
// and shortens it in the lattice. It returns a.
func (a *Axis) keepToSeason(c Calendar, dates []Date) *Axis {
	s := longestBreak(dates)
	year, stepDays := c.YearDays()*Day/a.Step, a.Step/Day
	if s.length < max(shortestBreak, 2.5*stepDays) {
		return a
	}
	// One outage is no habit, unless it lasts most of a year and the record then repeats itself.
	first, last := dates[0], dates[len(dates)-1]
	years := float64(c.Seconds(last)-c.Seconds(first)) / (c.YearDays() * Day)
	toBreak := math.Mod(s.after-dayOfYear(first)+leapYear, leapYear) + s.length/2
	if breaks := math.Ceil(years - toBreak/leapYear); breaks < 2 && (breaks < 1 || s.length < leapYear/2 || years < 1) {
		return a
	}
	a.season = &s
	off := s.length / stepDays
	whole := max(1, math.Round(1/stepDays)) // whole days keep the hours in step
	s.cut = int(whole * math.Floor(max(0, off-2-max(leastKept, year-off))/whole))
	if s.cut == 0 {
		return a
	}
	middle, date := toBreak/leapYear*year, a.date
	for i, slot := range a.Slots {
		a.Slots[i] -= s.cut * int(math.Ceil((float64(slot)-middle)/year))
	}
	a.date = func(slot int) Date {
		cuts := math.Ceil((float64(slot) - middle + float64(s.cut)/2) / (year - float64(s.cut)))
		return date(slot + s.cut*int(cuts))
	}
	return a
}

// longestBreak returns the longest part of the year that holds none of the dates.
func longestBreak(dates []Date) yearlyBreak {
	days := make([]float64, len(dates))
	for i, d := range dates {
		days[i] = dayOfYear(d)
	}
	slices.Sort(days)
	s := yearlyBreak{after: days[len(days)-1], length: days[0] + leapYear - days[len(days)-1]}
	for i, day := range days[1:] {
		if day-days[i] > s.length {
			s.after, s.length = days[i], day-days[i]
		}
	}
	return s
}
