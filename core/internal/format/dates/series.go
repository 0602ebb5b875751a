package dates

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
)

// Series is the dates of a column, or of a list of names.
type Series struct {
	Dates    []calendar.Date
	Calendar calendar.Calendar
	// Periods is nil unless the texts name them.
	Periods []calendar.Period
	Notes   note.List
}

// Parse reads texts that are all dates, deciding between day-first and month-first
// from all of them together unless order is "dmy" or "mdy". With an empty calendar
// it takes the standard one, or 360_day if that alone has all the dates. On failure
// it returns the index of the text at fault, and an error that starts with that text.
func Parse(texts []string, order string, c calendar.Calendar) (Series, int, error) {
	all := func(fits func(text string) bool) bool {
		return !slices.ContainsFunc(texts, func(text string) bool { return !fits(text) })
	}
	// Alone, 2001.5 could be May; year after year, it is the middle of each.
	midyear := func(text string) bool { return len(text) == 6 && (text[4:] == ".5" || text[4:] == ",5") }
	// As YYYYDDD, a Julian day of our time would lie in the 25th century.
	julian := func(text string) bool { return strings.HasPrefix(text, "24") && tokenize(text)[0].digits == 7 }
	if all(midyear) && len(texts) > 1 || all(julian) {
		if series, ok := fromCounts(texts); ok {
			return series, 0, nil
		}
	}
	if spellings, notes := packedParts(texts); spellings != nil {
		series, i, err := resolve(texts, spellings, order, c)
		series.Notes.Extend(notes...)
		return series, i, err
	}
	spellings := make([]spelling, len(texts))
	for i, text := range texts {
		var ok bool
		if spellings[i], ok = spellCell(text); ok {
			continue
		}
		if series, ok := fromCounts(texts); ok {
			return series, 0, nil
		}
		return Series{}, i, fault.Of(fault.DateUnreadable, "text", text)
	}
	doubtful := mayBeYYMMDD(texts, spellings)
	if i := slices.IndexFunc(spellings, func(s spelling) bool { return s.year > 2300 }); doubtful && i >= 0 {
		return Series{}, i, fault.Of(fault.DateOfSixDigits, "text", texts[i])
	}
	series, i, err := resolve(texts, spellings, order, c)
	if i := slices.IndexFunc(texts, func(text string) bool { return periodStart(text) != text }); i >= 0 {
		series.Notes.Add(note.PeriodStarts, "example", texts[i])
	}
	if doubtful && slices.ContainsFunc(spellings, func(s spelling) bool { return !isYear(s.year) }) {
		series.Notes.Add(note.SixDigitDates)
	}
	return series, i, err
}

// mayBeYYMMDD reports whether every text is a YYYYMM whose year ends in the number of a month.
func mayBeYYMMDD(texts []string, spellings []spelling) bool {
	for i, s := range spellings {
		if len(texts[i]) != 6 || strings.Trim(texts[i], "0123456789") != "" || s.year%100 < 1 || s.year%100 > 12 {
			return false
		}
	}
	return true
}

func resolve(texts []string, spellings []spelling, order string, c calendar.Calendar) (Series, int, error) {
	if order == "" {
		var doubt int
		if order, doubt = findOrder(spellings); order == "" {
			return Series{}, doubt, fault.Of(fault.DateOrder, "text", texts[doubt])
		}
	}
	var shortYears []int
	var zoned, thirtieth bool
	for i := range spellings {
		s := &spellings[i]
		if s.unordered && order == "mdy" {
			s.day, s.month = s.month, s.day
		}
		if s.shortYear {
			shortYears = append(shortYears, s.year%100)
		}
		zoned, thirtieth = zoned || s.zoned, thirtieth || s.month == 2 && s.day == 30
	}

	series := Series{Dates: make([]calendar.Date, len(texts)), Calendar: c}
	if c == "" {
		series.Calendar = calendar.Standard
		if thirtieth && fillsFebruary(spellings) {
			series.Calendar = calendar.Day360
			series.Notes.Add(note.CalendarGuessed)
		}
	}
	if shortYears != nil {
		years, said := FullYears(shortYears)
		for i, s := range spellings {
			if s.shortYear {
				spellings[i].year = years[s.year%100]
			}
		}
		series.Notes.Extend(said)
	}
	for i, s := range spellings {
		var ok bool
		if series.Dates[i], ok = s.date(series.Calendar); !ok {
			if !s.unordered {
				order = "none"
			}
			return Series{}, i, fault.Of(fault.DateImpossible, "text", texts[i], "calendar", series.Calendar, "order", order)
		}
	}
	if zoned {
		series.Notes.Add(note.TimesInUTC, "case", "converted")
	}
	return series, 0, nil
}

// fillsFebruary tells a 360-day calendar from a mistyped day: it has a 29th too, and no 31st.
func fillsFebruary(spellings []spelling) bool {
	found := false
	for _, s := range spellings {
		if s.day == 31 {
			return false
		}
		found = found || s.month == 2 && s.day == 29
	}
	return found
}

// findOrder returns the order that the dates prove, or "" and a date that depends on it.
func findOrder(spellings []spelling) (order string, doubt int) {
	order = "dmy"
	for i, s := range spellings {
		switch {
		case !s.unordered:
		case s.day > 12:
			return "dmy", 0
		case s.month > 12:
			return "mdy", 0
		case s.day != s.month && order != "":
			order, doubt = "", i
		}
	}
	return order, doubt
}

// fromCounts reads plain numbers that can only be decimal years, a spreadsheet's
// day numbers, or Unix times.
func fromCounts(texts []string) (Series, bool) {
	values := make([]float64, len(texts))
	low, high := math.Inf(1), math.Inf(-1)
	for i, text := range texts {
		v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		if err != nil {
			return Series{}, false
		}
		values[i], low, high = v, min(low, v), max(high, v)
	}
	var units, meaning string
	switch {
	case low >= 1000 && high < 3000:
		units, meaning = "years since 0-1-1", "years"
	case low >= 10_000 && high < 80_000:
		units, meaning = "days since 1899-12-30", "spreadsheet"
	case low >= 2.3e6 && high < 2.6e6:
		units, meaning = "julian_day", "julian"
	case low >= 1e8 && high < 5e9:
		units, meaning = "seconds since 1970-1-1", "unix"
	case low > -5e12 && max(high, -low) >= 1e11 && high < 5e12:
		units, meaning = "milliseconds since 1970-1-1", "unix_ms"
	default:
		return Series{}, false
	}
	found, err := Decode(values, units, calendar.Standard, false)
	return Series{Dates: found, Calendar: calendar.Standard, Notes: note.List{note.New(note.NumbersAsDates, "case", "plain", "meaning", meaning)}}, err == nil
}
