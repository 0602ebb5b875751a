package dates

import (
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/note"
)

// season is a run of months.
type season struct {
	first, months int
	// lead is how many months it starts before its date. NOAA dates DJ and DJF by January.
	lead int
}

// seasonOf reads initials, as in "OND", or a first and a last month, as in "Oct-Dec" and "DECJAN".
func seasonOf(name string) (s season, ok bool) {
	name = strings.ToLower(name)
	if at := strings.Index("jfmamjjasondjfmamjjason", name); at >= 0 && len(name) > 1 && len(name) <= 12 {
		if s = (season{first: at + 1, months: len(name)}); len(name) <= 3 {
			s.lead = 1
		}
		return s, true
	}
	words := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune(" -–/.", r) })
	if len(words) == 1 && len(name) == len("decjan") {
		words, s.lead = []string{name[:3], name[3:]}, 1
	}
	if len(words) != 2 || Month(words[0]) == 0 || Month(words[1]) == 0 {
		return s, false
	}
	s.first, s.months = Month(words[0]), (Month(words[1])-Month(words[0])+12)%12+1
	return s, s.months > 1
}

// Season returns the month by which a named season is dated, or 0.
func Season(name string) int {
	if s, ok := seasonOf(name); ok {
		return (s.first+s.lead-1)%12 + 1
	}
	return 0
}

// SplitYear returns the first year of two that follow each other, as in "2000/01" and "2000-2001", or 0.
func SplitYear(text string) int {
	if len(text) < len("2000/01") {
		return 0
	}
	year, _ := strconv.Atoi(text[:4])
	next, rest := strconv.Itoa(year+1), strings.TrimLeft(text[4:], " -–/")
	if !isYear(year) || len(rest) == len(text)-4 || rest != next && rest != next[2:] {
		return 0
	}
	return year
}

// AreSplitYears reports whether all texts are such. One like 2001/02 may as well be a month, and needs others.
func AreSplitYears(texts []string) bool {
	proven := false
	for _, text := range texts {
		if SplitYear(text) == 0 {
			return false
		}
		proven = proven || text != texts[0] || !Is(text)
	}
	return proven
}

// spellSeason reads a named season before or after its year: "DJF 2001", "2001 Oct-Dec", "DJF 2000/01".
func spellSeason(text string) (spelling, season, bool) {
	start, end := strings.IndexAny(text, "0123456789"), strings.LastIndexAny(text, "0123456789")+1
	if start < 0 {
		return spelling{}, season{}, false
	}
	s, ok := seasonOf(strings.Trim(text[:start]+text[end:], " -"))
	year, _ := strconv.Atoi(text[start:end])
	if first := SplitYear(text[start:end]); first > 0 {
		// Such a year is taken to turn in July, unless the season says otherwise.
		if year = first; s.first+s.lead > 12 || s.first < 7 && s.first+s.months <= 13 {
			year++
		}
	}
	return spelling{year: year, month: (s.first+s.lead-1)%12 + 1, day: 1}, s, ok && isYear(year)
}

// seasonsOf reads texts that are all named seasons, or all split years. Otherwise its Dates are nil.
func seasonsOf(texts []string) Series {
	all, split := Series{Calendar: calendar.Standard}, AreSplitYears(texts)
	for i, text := range texts {
		when, s, ok := spellSeason(text)
		switch {
		case split:
			// The months are not known, so the period holds any that they may be.
			when, s = spelling{year: SplitYear(text), month: 1}, season{months: 24}
			all.Notes = note.List{note.New(note.SplitYears, "example", texts[0])}
		case !ok:
			return Series{}
		case i > 0:
		case s.lead > 0:
			all.Notes.Add(note.SeasonMiddles)
		default:
			all.Notes.Add(note.PeriodStarts, "example", text)
		}
		d := calendar.Date{Year: when.year, Month: when.month, Day: 1}
		all.Dates, all.Periods = append(all.Dates, d), append(all.Periods, calendar.Period{From: d.MonthStart(-s.lead), To: d.MonthStart(s.months - s.lead)})
	}
	return all
}

// intervalsOf returns the periods of texts such as 1991-06/09, 1991-12/1992-02 and 2011/2020, or nil.
func intervalsOf(texts []string, starts []calendar.Date) (all []calendar.Period) {
	for i, text := range texts {
		start := periodStart(text)
		if start == text || len(start) > len("1991-06") {
			return nil
		}
		end := text[len(start)+1:]
		if len(end) == 2 {
			end = start[:len("1991-")] + end
		}
		last, ok := spell(end, false)
		to := calendar.Date{Year: last.year, Month: last.month}.MonthStart(1)
		if len(start) == len("1991") {
			to = to.MonthStart(11)
		} else if to.Compare(starts[i]) <= 0 {
			to = to.MonthStart(12)
		}
		if !ok || to.Compare(starts[i]) <= 0 {
			return nil
		}
		all = append(all, calendar.Period{From: starts[i], To: to})
	}
	return all
}
