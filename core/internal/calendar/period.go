package calendar

import (
	"cmp"
	"math"
)

// Period is the time that a step stands for: from From up to, and without, To.
type Period struct{ From, To Date }

// Compare orders dates by year, month, day and time, so that those of different calendars compare.
func (d Date) Compare(other Date) int {
	return cmp.Or(d.Year-other.Year, d.Month-other.Month, d.Day-other.Day, d.Second-other.Second)
}

// MonthStart returns the first moment of the month that lies that many after d's.
func (d Date) MonthStart(later int) Date {
	return Day360.AddMonths(Date{Year: d.Year, Month: d.Month, Day: 1}, later)
}

// Months returns the length of p in calendar months, or 0 unless it is made of whole ones.
func (p Period) Months() int {
	if p.From != p.From.MonthStart(0) || p.To != p.To.MonthStart(0) {
		return 0
	}
	return monthNumber(p.To) - monthNumber(p.From)
}

// Holds reports whether d lies in p.
func (p Period) Holds(d Date) bool { return p.From.Compare(d) <= 0 && d.Compare(p.To) < 0 }

// Length returns the seconds in p.
func (c Calendar) Length(p Period) int64 { return c.Seconds(p.To) - c.Seconds(p.From) }

// Middle returns the moment halfway through p.
func (c Calendar) Middle(p Period) Date { return c.At(c.Seconds(p.From) + c.Length(p)/2) }

// Later returns the moment that lies some seconds after d.
func (c Calendar) Later(d Date, seconds int64) Date { return c.At(c.Seconds(d) + seconds) }

// ShortestMonth is the least length, in seconds, that counts as a month. A mean of
// February's 6-hourly values may end on the 28th.
const ShortestMonth = 27 * Day

// Months returns the calendar months from one slot to the next: 1 for a monthly
// record and 12 for a yearly one. It is 0 if the steps are not counted in months.
func (a *Axis) Months() int { return a.months }

// Date returns the date of a slot of a dated axis, from 0 on.
func (a *Axis) Date(slot int) Date { return a.date(slot) }

// Guess returns the likeliest period of the step that is dated d and lies in that slot, and the moment
// by which it is over whether d marks its start, its middle or its end.
func (a *Axis) Guess(d Date, slot int) (p Period, over Date) {
	c, day := a.calendar, Date{Year: d.Year, Month: d.Month, Day: d.Day}
	switch {
	case a.date == nil: // A lone date tells nothing of its length.
		return Period{day, c.Later(day, Day)}, d.MonthStart(12)
	case a.months > 0:
		return c.guessMonths(d, a.months)
	case a.Step == Day:
		p = Period{day, c.Later(day, Day)}
		return p, p.To
	}
	// The lattice of a record of one season leaps over the rest of the year.
	length := min(a.SlotSeconds(slot+1)-a.SlotSeconds(slot), int64(2*a.Step))
	// The last composite of a year is as long as the others, though the next starts sooner.
	return Period{d, c.Later(d, length)}, c.Later(d, max(length, int64(a.Step)))
}

// guessMonths is Guess for steps that are n months apart.
func (c Calendar) guessMonths(d Date, n int) (p Period, over Date) {
	// A date at the very middle of a quarter or a year is off by no more than this, in months.
	const nearMiddle = 0.1
	p = Period{d.MonthStart(0), d.MonthStart(n)}
	if 12%n != 0 {
		return p, p.To
	}
	into := (d.Month - 1) % n
	whole := Period{d.MonthStart(-into), d.MonthStart(n - into)} // the calendar's own quarter, half or year
	atMiddle := math.Abs(float64(into)+float64(d.Day-1)/30-float64(n)/2) < nearMiddle
	switch {
	case atMiddle && d.Day == 1: // 1 July is as likely to start a year.
		return whole, p.To
	case atMiddle, into == n-1 && d.Day == c.MonthDays(d.Year, d.Month):
		return whole, whole.To
	}
	return p, p.To
}
