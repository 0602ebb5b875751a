// Package calendar does date arithmetic in the CF calendars, and finds and
// continues the pattern of a time axis.
package calendar

// Calendar is the name of a CF calendar.
type Calendar string

// The calendars. Standard is Julian up to 1582-10-04 and Gregorian from the
// next day, 1582-10-15. Years are astronomical: there is a year 0.
const (
	Standard  Calendar = "standard"
	Proleptic Calendar = "proleptic_gregorian"
	Julian    Calendar = "julian"
	NoLeap    Calendar = "noleap"
	AllLeap   Calendar = "all_leap"
	Day360    Calendar = "360_day"
)

// All lists the calendars.
var All = []Calendar{Standard, Proleptic, Julian, NoLeap, AllLeap, Day360}

// Day is the number of seconds in a day.
const Day = 86400

// Date is a moment in some calendar, to the second, in UTC.
type Date struct {
	Year, Month, Day int
	// Second counts from midnight.
	Second int
}

var daysBeforeMonth = [13]int{0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365}

// YearDays returns the mean length of a year in days.
func (c Calendar) YearDays() float64 {
	switch c {
	case Day360:
		return 360
	case NoLeap:
		return 365
	case AllLeap:
		return 366
	case Julian:
		return 365.25
	default:
		return 365.2425
	}
}

// MonthDays returns the number of the last day of a month.
func (c Calendar) MonthDays(year, month int) int {
	switch {
	case c == Day360:
		return 30
	case month == 2 && c.leap(year):
		return 29
	default:
		return daysBeforeMonth[month] - daysBeforeMonth[month-1]
	}
}

// Valid reports whether d exists in the calendar.
func (c Calendar) Valid(d Date) bool {
	if c == Standard && d.Year == 1582 && d.Month == 10 && d.Day > 4 && d.Day < 15 {
		return false
	}
	return d.Month >= 1 && d.Month <= 12 && d.Day >= 1 && d.Day <= c.MonthDays(d.Year, d.Month) &&
		d.Second >= 0 && d.Second < Day
}

func (c Calendar) leap(year int) bool {
	switch {
	case c == NoLeap || c == Day360:
		return false
	case c == AllLeap:
		return true
	case c == Julian || c == Standard && year <= 1582:
		return year%4 == 0
	default:
		return year%4 == 0 && (year%100 != 0 || year%400 == 0)
	}
}

// Seconds returns the time from the calendar's own epoch to d. Only differences
// and At give it meaning. d.Month must lie in 1 to 12.
func (c Calendar) Seconds(d Date) int64 {
	return c.dayNumber(d)*Day + int64(d.Second)
}

func (c Calendar) dayNumber(d Date) int64 {
	year := int64(d.Year)
	if c == Day360 {
		return year*360 + int64((d.Month-1)*30+d.Day-1)
	}
	if c == Standard {
		c = Proleptic
		if d.Year*10000+d.Month*100+d.Day < 15821015 {
			c = Julian
		}
	}
	days := year*365 + int64(daysBeforeMonth[d.Month-1]+d.Day-1)
	if d.Month > 2 && c.leap(d.Year) {
		days++
	}
	switch c {
	case AllLeap:
		return days + year
	case Julian:
		// Less two, so that a day has the same number in both real calendars.
		return days + floorDiv(year+3, 4) - 2
	case Proleptic:
		return days + floorDiv(year+3, 4) - floorDiv(year+99, 100) + floorDiv(year+399, 400)
	default:
		return days
	}
}

// At is the inverse of Seconds.
func (c Calendar) At(seconds int64) Date {
	day := floorDiv(seconds, Day)
	if c == Standard {
		c = Proleptic
		if day < Proleptic.dayNumber(Date{Year: 1582, Month: 10, Day: 15}) {
			c = Julian
		}
	}
	d := Date{Year: int(float64(day)/c.YearDays()) + 1, Month: 1, Day: 1, Second: int(seconds - day*Day)}
	for c.dayNumber(d) > day {
		d.Year--
	}
	rest := int(day - c.dayNumber(d))
	for d.Month < 12 && rest >= c.MonthDays(d.Year, d.Month) {
		rest -= c.MonthDays(d.Year, d.Month)
		d.Month++
	}
	d.Day += rest
	return d
}

// AddMonths moves d by n months. A day past the end of the new month becomes its last.
func (c Calendar) AddMonths(d Date, n int) Date {
	months := d.Year*12 + d.Month - 1 + n
	d.Year = int(floorDiv(int64(months), 12))
	d.Month = months - d.Year*12 + 1
	d.Day = min(d.Day, c.MonthDays(d.Year, d.Month))
	return d
}

func floorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}
