// Package dates reads dates as people and programs spell them: in the cells of a
// table, in the names of files and bands, and in CF time units.
package dates

import (
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// token is a run of digits or of letters.
type token struct {
	text       string
	start, end int
	// digits is 0 for a word.
	digits, value int
	// after is the character before the token, or 0 at the start.
	after byte
}

func isDigit(c byte) bool  { return c >= '0' && c <= '9' }
func isLetter(c byte) bool { return c|32 >= 'a' && c|32 <= 'z' || c >= 0x80 }

func tokenize(text string) []token { return appendTokens(nil, text) }

func appendTokens(tokens []token, text string) []token {
	for i := 0; i < len(text); {
		t := token{start: i}
		if i > 0 {
			t.after = text[i-1]
		}
		for ; i < len(text) && isDigit(text[i]); i++ {
			t.digits++
			t.value = t.value%1e17*10 + int(text[i]-'0')
		}
		for t.digits == 0 && i < len(text) && isLetter(text[i]) {
			i++
		}
		if i == t.start {
			i++
			continue
		}
		t.text, t.end = strings.ToLower(text[t.start:i]), i
		tokens = append(tokens, t)
	}
	return tokens
}

// monthNames are in English, German, French, Spanish, Portuguese, Italian and Dutch.
var monthNames = [12]string{
	" january januar jänner janvier enero janeiro gennaio januari",
	" february februar février fevrier febrero fevereiro febbraio februari",
	" march märz maerz mrz mars marzo março maart mrt",
	" april avril abril aprile",
	" may mai mayo maio maggio mei",
	" june juni juin junio junho giugno",
	" july juli juillet julio julho luglio",
	" august août aout agosto augustus",
	" september septembre septiembre setembro settembre",
	" october oktober octobre octubre outubro ottobre",
	" november novembre noviembre novembro",
	" december dezember décembre diciembre dezembro dicembre",
}

// Month returns the number of the month that a lower-case name or its first
// three or more letters stand for, or 0.
func Month(word string) int {
	if len(word) >= 3 {
		for i, names := range monthNames {
			if strings.Contains(names, " "+word) {
				return i + 1
			}
		}
	}
	return 0
}

// fillers are the words that may stand in a date and say nothing about it.
const fillers field.Words = " t z utc gmt ut st nd rd th of de at h m x 年 月 日 년 월 일 \u00a0 \u202f mon tue tues wed thu thur thurs fri sat sun" +
	" monday tuesday wednesday thursday friday saturday sunday "

// spelling is a date whose day and month may still have to change places.
type spelling struct {
	year, month, day int
	// second counts from midnight UTC, so a zone can take it outside the day.
	second int
	// unordered says that the text gave "day" first and "month" second, as numbers.
	unordered bool
	shortYear bool
	zoned     bool
}

// date returns the moment, and whether the calendar has that day.
func (s spelling) date(c calendar.Calendar) (calendar.Date, bool) {
	d := calendar.Date{Year: s.year, Month: s.month, Day: s.day}
	if !c.Valid(d) {
		return d, false
	}
	if s.second != 0 {
		d = c.At(c.Seconds(d) + int64(s.second))
	}
	return d, true
}

// spell reads a whole text as a date. With yearFirst, "1-1-1" starts with its year.
func spell(text string, yearFirst bool) (s spelling, ok bool) {
	// These stay on the stack, which counts in a column of a million dates.
	tokens, numbers := appendTokens(make([]token, 0, 10), text), make([]token, 0, 4)
	named := 0
	for len(tokens) > 0 && !startsClock(tokens, numbers, named) {
		t := tokens[0]
		tokens = tokens[1:]
		switch {
		case t.digits > 0:
			numbers = append(numbers, t)
		case Month(t.text) > 0 && named == 0:
			named = Month(t.text)
		case t.text == "q" && len(tokens) > 0 && tokens[0].value >= 1 && tokens[0].value <= 4:
			named, tokens = 3*tokens[0].value-2, tokens[1:]
		case !fillers.Has(t.text):
			return s, false
		}
	}
	if named > 0 {
		s, ok = withMonthName(numbers, named)
	} else {
		s, ok = fromNumbers(numbers, yearFirst)
	}
	if !ok {
		return s, false
	}
	if numbers[0].start == 1 && numbers[0].after == '-' {
		s.year = -s.year
	}
	if s.shortYear {
		s.year = FullYear(s.year)
	}
	return s, s.readClock(tokens) && s.month >= 1 && s.day >= 1 && max(s.month, s.day) <= 31
}

// spellCell reads a date, or the start of a period.
func spellCell(text string) (spelling, bool) {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\u00a0", " "), "\u202f", " ")
	return spell(periodStart(text), false)
}

// periodStart cuts the end off one of ISO 8601's intervals, as CPT writes its seasons:
// 1991-06/09, 1991-12/1992-02, 2012-05-06/12 or 2011/2020. Any other text stays whole.
func periodStart(text string) string {
	start, end, found := strings.Cut(text, "/")
	if !found || len(start) < 4 || end == "" || strings.Trim(start[:4]+end, "0123456789-T:Z") != "" {
		return text
	}
	if len(start) > 5 && start[4] == '-' && (len(start) > 7 || len(end) != 2 || end <= "12") || len(start) == 4 && len(end) == 4 && end >= start {
		return start
	}
	return text
}

// startsClock reports whether the date is over and tokens start with the time of day.
func startsClock(tokens, numbers []token, named int) bool {
	if tokens[0].digits == 0 || len(numbers) == 0 {
		return false
	}
	return len(tokens) > 1 && tokens[1].after == ':' || len(numbers)+min(named, 1) == 3 ||
		numbers[0].digits == 8 || numbers[0].digits == 7 && tokens[0].after == ' '
}

func withMonthName(numbers []token, month int) (spelling, bool) {
	s := spelling{month: month, day: 1}
	if len(numbers) == 0 || len(numbers) > 2 {
		return s, false
	}
	year := numbers[len(numbers)-1]
	if len(numbers) == 2 {
		s.day = numbers[0].value
		if numbers[0].digits == 4 {
			year, s.day = numbers[0], year.value
		}
	}
	s.year, s.shortYear = year.value, year.digits == 2
	return s, year.digits == 2 || year.digits == 4
}

func fromNumbers(n []token, yearFirst bool) (spelling, bool) {
	if len(n) == 0 {
		return spelling{}, false
	}
	yearFirst = (yearFirst || n[0].digits >= 4) && n[0].digits <= 6
	switch {
	case len(n) == 1:
		return compact(n[0])
	case len(n) == 2 && yearFirst && n[1].digits == 3:
		return ordinal(n[0].value, n[1].value)
	case len(n) == 2 && yearFirst:
		return spelling{year: n[0].value, month: n[1].value, day: 1}, n[1].value <= 12
	case len(n) == 2:
		return spelling{year: n[1].value, month: n[0].value, day: 1}, n[1].digits == 4 && n[0].value <= 12 && n[1].after != ','
	case yearFirst:
		return spelling{year: n[0].value, month: n[1].value, day: n[2].value}, true
	}
	s := spelling{year: n[2].value, month: n[1].value, day: n[0].value, unordered: true, shortYear: n[2].digits == 2}
	return s, s.shortYear || n[2].digits == 4
}

// compact reads YYYY, YYYYMM, YYYYDDD and YYYYMMDD[hh[mm[ss]]].
func compact(t token) (spelling, bool) {
	if t.digits == 7 {
		return ordinal(t.value/1000, t.value%1000)
	}
	if t.digits < 4 || t.digits > 14 || t.digits%2 == 1 {
		return spelling{}, false
	}
	parts, rest := [6]int{0, 1, 1}, t.value
	for i := t.digits/2 - 2; i > 0; i-- {
		parts[i], rest = rest%100, rest/100
	}
	s := spelling{year: rest, month: parts[1], day: parts[2], second: parts[3]*3600 + parts[4]*60 + parts[5]}
	return s, s.month >= 1 && s.month <= 12 && s.day >= 1 && s.day <= 31 && parts[3] <= 24 && parts[4] < 60 && parts[5] < 60
}

func ordinal(year, day int) (spelling, bool) {
	d := calendar.Proleptic.At(calendar.Proleptic.Seconds(calendar.Date{Year: year, Month: 1, Day: day}))
	return spelling{year: year, month: d.Month, day: d.Day}, d.Year == year
}

// readClock adds a time of day such as "6:30 PM", "063000" or "06:30:00.0-05:00".
func (s *spelling) readClock(tokens []token) bool {
	if len(tokens) == 0 {
		return true
	}
	second, tokens, ok := clock(tokens)
	if len(tokens) > 0 && tokens[0].digits > 0 && (tokens[0].after == '.' || tokens[0].after == ',') {
		tokens = tokens[1:]
	}
	for ok && len(tokens) > 0 {
		t := tokens[0]
		if t.digits > 0 {
			var zone int
			zone, tokens, ok = clock(tokens)
			if t.after == '-' {
				zone = -zone
			}
			second, s.zoned = second-zone, zone != 0
			ok = ok && (t.after == '-' || t.after == '+' || t.after == ' ')
			continue
		}
		switch tokens = tokens[1:]; t.text {
		case "am", "a":
			second %= calendar.Day / 2
		case "pm", "p":
			second = second%(calendar.Day/2) + calendar.Day/2
		default:
			ok = fillers.Has(t.text)
		}
	}
	s.second += second
	return ok
}

// clock reads h, hhmm, hhmmss, h:m or h:m:s as seconds, and returns the tokens left.
func clock(tokens []token) (second int, rest []token, ok bool) {
	parts := [3]int{tokens[0].value}
	switch v := tokens[0].value; tokens[0].digits {
	case 3, 4:
		parts = [3]int{v / 100, v % 100}
	case 6:
		parts = [3]int{v / 10000, v / 100 % 100, v % 100}
	}
	rest = tokens[1:]
	marks := ":"
	if tokens[0].digits <= 2 {
		marks += "."
	}
	if isDashedClock(tokens) {
		marks = "-"
	}
	for i := 1; i < 3 && len(rest) > 0 && rest[0].digits > 0 && strings.IndexByte(marks, rest[0].after) >= 0; i++ {
		parts[i], rest = rest[0].value, rest[1:]
	}
	return parts[0]*3600 + parts[1]*60 + parts[2], rest, parts[0] <= 24 && parts[1] < 60 && parts[2] <= 60
}

// isDashedClock recognises 06-15 and T06-15-00, as made fit for a file's name.
// T06-05 is ISO's hour and zone.
func isDashedClock(tokens []token) bool {
	follows := func(i int) bool {
		return i < len(tokens) && tokens[i].digits == 2 && tokens[i].after == '-' && tokens[i].start == tokens[i-1].end+1
	}
	return tokens[0].digits == 2 && follows(1) && (!isLetter(tokens[0].after) || follows(2))
}

// timeOfDay reads a time of day as seconds from midnight.
func timeOfDay(text string) (int, bool) {
	var s spelling
	tokens := tokenize(text)
	ok := len(tokens) > 0 && tokens[0].digits > 0 && s.readClock(tokens)
	return s.second, ok
}

// Is reports whether text could be a date.
func Is(text string) bool {
	_, ok := spellCell(text)
	return ok
}

// IsDay reports whether text is a date that gives its day and no time of day.
func IsDay(text string) bool {
	day, isDate := spell(text, false)
	later, ok := spell(text+" 6", false)
	day.second = 6 * 3600
	return isDate && ok && later == day
}

// epochOf reads the date that follows "since" in CF time units.
func epochOf(text string, c calendar.Calendar) (calendar.Date, bool) {
	s, ok := spell(strings.TrimSpace(text), true)
	if !ok {
		return calendar.Date{}, false
	}
	// Julian days count from 4713 BC, which CF writes as -4713 where a calendar has no year 0.
	if s.year == -4713 && (c == calendar.Standard || c == calendar.Julian) {
		s.year++
	}
	return s.date(c)
}
