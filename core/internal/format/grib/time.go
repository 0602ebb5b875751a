package grib

import (
	"github.com/rastercast/rastercast/core/internal/calendar"
)

const (
	gregorian = calendar.Standard
	hour      = 3600
)

// period is the time that a record stands for, in the calendar's seconds. An instant
// has from equal to to.
type period struct {
	// reference is the time of the analysis, or the start of the forecast.
	reference, from, to int64
}

// statistic is what was made of the values within a period.
type statistic string

const (
	instant   statistic = ""
	mean      statistic = "mean"
	sum       statistic = "sum"
	maximum   statistic = "max"
	minimum   statistic = "min"
	deviation statistic = "sd"
	variance  statistic = "variance"
	change    statistic = "change"
	extreme   statistic = "extreme"
	anyOther  statistic = "statistic"
)

// titles say what a statistic makes of a quantity, if that is another quantity.
var titles = map[statistic]string{maximum: "Maximum", minimum: "Minimum", deviation: "Standard deviation", variance: "Variance", change: "Change"}

// moment returns the calendar's seconds for a date, and fails on one that does not exist.
func (x *index) moment(year, month, day, second int) int64 {
	d := calendar.Date{Year: year, Month: month, Day: day, Second: second}
	if year < 1 || year > lastYear || !gregorian.Valid(d) {
		x.damaged("a GRIB message has a date that does not exist")
		return 0
	}
	return gregorian.Seconds(d)
}

// timeUnits are those of code table 4.4, which edition 1 shares up to 12. One of
// months and seconds is 0.
var timeUnits = [...]struct{ months, seconds int64 }{
	0: {0, 60}, 1: {0, hour}, 2: {0, calendar.Day}, 3: {1, 0}, 4: {12, 0}, 5: {120, 0}, 6: {360, 0}, 7: {1200, 0},
	10: {0, 3 * hour}, 11: {0, 6 * hour}, 12: {0, 12 * hour}, 13: {0, 1},
}

const (
	unitMinute, unitMonth, unitSecond = 0, 3, 13
	lastYear                          = 9999
)

// after returns the moment count units after another.
func (x *index) after(moment int64, unit int, count int64) int64 {
	if count == 0 || x.err != nil {
		return moment
	}
	if unit >= len(timeUnits) || timeUnits[unit].months+timeUnits[unit].seconds == 0 {
		x.damaged("a GRIB message has an unknown unit of time")
		return moment
	}
	months, seconds := count*timeUnits[unit].months, count*timeUnits[unit].seconds
	if year := int64(gregorian.At(moment).Year) + months/12 + seconds/(365*calendar.Day); year <= 1 || year >= lastYear {
		x.damaged("a GRIB message lies thousands of years from its forecast's start")
		return moment
	}
	if months != 0 {
		moment = gregorian.Seconds(gregorian.AddMonths(gregorian.At(moment), int(months)))
	}
	return moment + seconds
}
