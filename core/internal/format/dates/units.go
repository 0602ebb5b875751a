package dates

import (
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// Calendar returns the calendar that a CF attribute names.
func Calendar(name string) (calendar.Calendar, error) {
	switch lower := strings.ToLower(strings.TrimSpace(name)); lower {
	case "", "standard", "gregorian", "utc", "tai":
		return calendar.Standard, nil
	case "proleptic_gregorian", "julian":
		return calendar.Calendar(lower), nil
	case "noleap", "no_leap", "no leap", "365_day", "365_days", "365":
		return calendar.NoLeap, nil
	case "all_leap", "366_day", "366":
		return calendar.AllLeap, nil
	case "360_day", "360_days", "360", "thirty_day_months":
		return calendar.Day360, nil
	}
	return calendar.Standard, fault.New(fault.Unsupported, "the calendar %q is not one of CF's", name)
}

// IsUnits reports whether units are those of a time axis with dates.
func IsUnits(units string) bool {
	units = strings.ToLower(units)
	_, _, counted := cutEpoch(units)
	return counted || isJulianDays(units) || strings.Contains(units, " as %y")
}

// cutEpoch splits lower-case units at "since", or at one of UDUNITS's other words for it.
// Those count only before a date, as "days after sowing" is no time axis.
func cutEpoch(units string) (unit, epoch string, found bool) {
	for _, word := range []string{" since ", " after ", " from ", " ref ", "@"} {
		unit, epoch, found = strings.Cut(units, word)
		seconds, months := lengthOf(strings.TrimSpace(unit))
		if _, dated := spell(strings.TrimSpace(epoch), true); found && (word == " since " || dated && seconds+months > 0) {
			return unit, epoch, true
		}
	}
	return "", "", false
}

func isJulianDays(units string) bool {
	const names field.Words = " julian_day julian_days julian_date modified_julian_day modified_julian_days modified_julian_date mjd "
	return names.Has(strings.ReplaceAll(strings.TrimSpace(units), " ", "_"))
}

// decodeJulian reads astronomers' day numbers. A Julian day starts at noon, and a
// modified one at midnight. Whole numbers name days, as in the IRI Data Library.
func decodeJulian(values []float64, modified bool, c calendar.Calendar) ([]calendar.Date, error) {
	// The Julian day of 1970-01-01T00:00, and that of the years -1975 and 3501.
	unixEpoch, first, last := 2440587.5, 1e6, 3e6
	if modified {
		unixEpoch, first, last = 40587, 367, 1e6
	} else if !slices.ContainsFunc(values, func(v float64) bool { return v != math.Floor(v) }) {
		unixEpoch += 0.5
	}
	days := make([]float64, len(values))
	for i, v := range values {
		if days[i] = v - unixEpoch; !(v >= first && v < last) {
			return nil, fault.New(fault.BadFile, "the time of step %d, %v, is no astronomer's Julian day, and a day of the year lacks its year", i+1, v)
		}
	}
	return Decode(days, "days since 1970-1-1", c, false)
}

// lengthOf returns a unit in seconds or, if its length varies, in months.
func lengthOf(unit string) (seconds, months float64) {
	switch strings.TrimSuffix(unit, "s") {
	case "nanosecond", "n":
		return 1e-9, 0
	case "microsecond", "u":
		return 1e-6, 0
	case "millisecond", "msec", "m":
		return 1e-3, 0
	case "second", "sec", "":
		return 1, 0
	case "minute", "min":
		return 60, 0
	case "hour", "hr", "h":
		return 3600, 0
	case "day", "d":
		return calendar.Day, 0
	case "week":
		return 7 * calendar.Day, 0
	case "common_year":
		return 365 * calendar.Day, 0
	case "month", "mon":
		return 0, 1
	case "year", "yr":
		return 0, 12
	}
	return 0, 0
}

// maxYears is how far a date may lie from its epoch.
const maxYears = 200_000

// Decode turns the values of a CF time axis into dates. Months and years are
// the calendar's own, which is what such files mean. single says that the values
// were stored as float32, whose rounding is then undone.
func Decode(values []float64, units string, c calendar.Calendar, single bool) ([]calendar.Date, error) {
	lower := strings.ToLower(strings.TrimSpace(units))
	if _, pattern, ok := strings.Cut(lower, " as "); ok {
		return decodeAbsolute(values, pattern, c)
	}
	if isJulianDays(lower) {
		return decodeJulian(values, lower[0] == 'm', c)
	}
	unit, since, _ := cutEpoch(lower)
	seconds, months := lengthOf(strings.TrimSpace(unit))
	epoch, ok := epochOf(since, c)
	if !ok || seconds+months == 0 {
		return nil, fault.New(fault.BadFile, `the time units %q are not like "days since 1970-01-01"`, units)
	}
	found := make([]calendar.Date, len(values))
	for i, v := range values {
		if !(math.Abs(v*(seconds/(366*calendar.Day)+months/12)) < maxYears) {
			return nil, fault.New(fault.BadFile, "the time of step %d is missing or out of range (%v %s)", i+1, v, units)
		}
		from, offset := epoch, v*seconds
		if months > 0 {
			whole := math.Floor(v*months + monthSlack)
			from = c.AddMonths(epoch, int(whole))
			// Whole days, since the hour of a fraction of a month means nothing.
			if part := v*months - whole; part > monthSlack {
				offset = math.Floor(part*float64(c.MonthDays(from.Year, from.Month))+monthSlack) * calendar.Day
			}
		} else if single {
			offset = snap(offset)
		}
		found[i] = c.At(c.Seconds(from) + int64(math.Round(offset)))
	}
	return found, nil
}

// monthSlack lets a twelfth that was written with three decimals be a whole month.
const monthSlack = 0.01

// snap returns the roundest time that float32 cannot tell from offset.
func snap(offset float64) float64 {
	for _, unit := range []float64{3600, 600, 60} {
		if round := math.Round(offset/unit) * unit; math.Abs(round-offset) <= math.Abs(offset)/(1<<24) {
			return round
		}
	}
	return offset
}

// decodeAbsolute reads the axes that CDO writes, such as "day as %Y%m%d.%f".
func decodeAbsolute(values []float64, pattern string, c calendar.Calendar) ([]calendar.Date, error) {
	found := make([]calendar.Date, len(values))
	for i, v := range values {
		whole, part := math.Modf(v)
		n := int(whole)
		s := spelling{year: n, month: 1, day: 1}
		switch {
		case strings.HasPrefix(pattern, "%y%m%d%h"):
			v, n = v/100, n/100
			s = spelling{year: n / 10000, month: n / 100 % 100, day: n % 100, second: int(math.Mod(whole, 100)) * 3600}
		case strings.HasPrefix(pattern, "%y%m%d"):
			s = spelling{year: n / 10000, month: n / 100 % 100, day: n % 100, second: int(math.Round(part*1440)) * 60}
		case strings.HasPrefix(pattern, "%y%m"):
			s = spelling{year: n / 100, month: n % 100, day: 1}
		}
		ok := v >= 0 && v < 1e8 && s.year < maxYears
		if ok {
			found[i], ok = s.date(c)
		}
		if !ok {
			return nil, fault.New(fault.BadFile, "the time of step %d, %v, is not a date", i+1, v)
		}
	}
	return found, nil
}
