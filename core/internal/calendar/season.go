package calendar

import (
	"slices"
	"strconv"
	"strings"
)

var monthNames = strings.Fields("January February March April May June July August September October November December")

// MonthName returns the English name of a month from 1 to 12.
func MonthName(month int) string { return monthNames[month-1] }

// ParseMonth reads a month's English name, or three or more of its first letters. It returns 0 for anything else.
func ParseMonth(text string) int {
	text = strings.ToLower(strings.TrimSpace(text))
	return 1 + slices.IndexFunc(monthNames, func(name string) bool { return len(text) >= 3 && strings.HasPrefix(strings.ToLower(name), text) })
}

// Season is the same part of every year. It may run over New Year.
type Season struct {
	// first and last are days of the year, both included.
	first, last Date
}

// ParseSeason reads months ("Oct-Dec", "Jul"), their initials ("OND") or days ("10-15/01-31").
func ParseSeason(text string) (Season, bool) {
	months := func(first, last int) (Season, bool) {
		return Season{Date{Month: first, Day: 1}, Date{Month: last, Day: 31}}, first > 0 && last > 0
	}
	text = strings.ReplaceAll(strings.TrimSpace(text), "–", "-")
	if from, to, found := strings.Cut(text, "/"); found {
		s := Season{parseDay(from), parseDay(to)}
		return s, AllLeap.Valid(s.first) && (AllLeap.Valid(s.last) || Day360.Valid(s.last))
	}
	if from, to, found := strings.Cut(text, "-"); found {
		return months(ParseMonth(from), ParseMonth(to))
	}
	if month := ParseMonth(text); month > 0 || len(text) < 2 || len(text) > 12 {
		return months(month, month)
	}
	at := strings.Index("JFMAMJJASONDJFMAMJJASON", strings.ToUpper(text))
	return months(at+1, (at+len(text)-1)%12+1)
}

func parseDay(text string) (d Date) {
	month, day, _ := strings.Cut(strings.TrimSpace(text), "-")
	d.Month, _ = strconv.Atoi(month) // What is no number is no valid date.
	d.Day, _ = strconv.Atoi(day)
	return d
}

// SeasonAt returns the time of a season that holds d, or else the next.
func (c Calendar) SeasonAt(s Season, d Date) Period {
	for year := d.Year - 1; ; year++ {
		p := Period{c.daysInto(year, s.first.Month, s.first.Day-1), c.daysInto(year, s.last.Month, s.last.Day)}
		if s.last.Compare(s.first) < 0 {
			p.To = c.daysInto(year+1, s.last.Month, s.last.Day)
		}
		if d.Compare(p.To) < 0 {
			return p
		}
	}
}

// daysInto returns the moment at which that many days of a month have passed, or else its end.
func (c Calendar) daysInto(year, month, days int) Date {
	first := Date{Year: year, Month: month, Day: 1}
	if days >= c.MonthDays(year, month) {
		return first.MonthStart(1)
	}
	first.Day += days
	return first
}

// SeasonName returns the months that p touches as ParseSeason reads them: "Oct-Dec" or "Jul".
func (c Calendar) SeasonName(p Period) string {
	first, last := p.From, c.Later(p.To, -1)
	if monthNumber(first) == monthNumber(last) {
		return MonthName(first.Month)[:3]
	}
	return MonthName(first.Month)[:3] + "-" + MonthName(last.Month)[:3]
}
