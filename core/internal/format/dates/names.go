package dates

import (
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// How much of a date a name gives.
const (
	toYear = iota
	toMonth
	toDay
	precisions
)

// mention is a date inside a name.
type mention struct {
	spelling
	start, end int
	// suffix is set when the date starts with a number that may belong to a word.
	suffix suffix
	// bareDay says that the date is a year, a month and one digit.
	bareDay bool
}

// Named is the dates found in names, and what is left of each name without its date.
type Named struct {
	Series
	Rests []string
	// Yearly says that the names give years alone.
	Yearly bool
}

// InNames finds a date in every name: "tas_2001-03", "X2000.02.18", "A2001065".
// Where names hold several, it takes the first that differs most from name to name.
// Dates is nil if some name has none. The error is that of Parse.
func InNames(names []string, order string, c calendar.Calendar) (Named, error) {
	all := mentionsInAll(names)
	var best []mention
	var named Named
	most, monthly := 0, false
	for precision := toDay; precision >= toYear && len(names) > 0; precision-- {
		for k := range all[0][precision] {
			chosen, distinct := nthMentions(all, precision, k)
			if distinct > most {
				best, most, named.Yearly, monthly = chosen, distinct, precision == toYear, precision == toMonth
			}
		}
	}
	if best == nil {
		return named, nil
	}
	notes := append(notesOn(best), spreadOverMonths(best)...)
	if monthly {
		notes.Extend(addNamedParts(names, best)...)
	}
	spellings := make([]spelling, len(names))
	for i, m := range best {
		spellings[i] = m.spelling
		before, after := strings.Trim(names[i][:m.start], Separators), strings.Trim(names[i][spanEnd(names[i], m):], Separators)
		named.Rests = append(named.Rests, strings.Trim(strings.TrimSuffix(strings.TrimSuffix(before, ".A"), "_doy")+"_"+after, Separators))
	}
	var err error
	named.Series, _, err = resolve(names, spellings, order, c)
	named.Notes = append(named.Notes, notes...)
	return named, err
}

// Separators stand between the words of a name.
const Separators = " _-./"

// mentionsInAll returns the dates in each name, less those that start with a
// word's own number.
func mentionsInAll(names []string) [][precisions][]mention {
	all := make([][precisions][]mention, len(names))
	var suffixes []suffix
	for i, name := range names {
		all[i] = mentionsIn(name)
		for _, m := range slices.Concat(all[i][:]...) {
			if m.isSuffixed() {
				suffixes = append(suffixes, m.suffix)
			}
		}
	}
	if !areDates(suffixes) {
		for i := range all {
			for precision, found := range all[i] {
				all[i][precision] = slices.DeleteFunc(found, mention.isSuffixed)
			}
		}
	}
	return all
}

func (m mention) isSuffixed() bool { return m.suffix != suffix{} }

func notesOn(chosen []mention) note.List {
	i := slices.IndexFunc(chosen, mention.isSuffixed)
	if i < 0 {
		return nil
	}
	return note.List{note.New(note.NumberInName, "text", chosen[i].suffix.word+chosen[i].suffix.number)}
}

// nthMentions returns each name's kth date of a precision and how many differ,
// which is 0 if a name lacks it.
func nthMentions(all [][precisions][]mention, precision, k int) ([]mention, int) {
	chosen, seen := make([]mention, len(all)), map[int]bool{}
	for i := range all {
		if k >= len(all[i][precision]) {
			return nil, 0
		}
		m := all[i][precision][k]
		chosen[i], seen[((m.year*32+m.month)*32+m.day)*calendar.Day+m.second] = m, true
	}
	return chosen, len(seen)
}

func mentionsIn(name string) (found [precisions][]mention) {
	tokens := nameTokens(name)
	for i := range tokens {
		if m, ok := packedMention(tokens, i); ok {
			found[toDay] = append(found[toDay], m)
			continue
		}
		if m, ok := seasonMention(tokens[i:]); ok {
			found[toMonth] = append(found[toMonth], m)
		}
		for n := 1; n <= 3 && i+n <= len(tokens); n++ {
			run := tokens[i : i+n]
			precision, ok := precisionOf(run)
			if !ok {
				continue
			}
			m := mention{start: run[0].start, end: run[n-1].end, suffix: suffixOf(tokens, i, n)}
			m.bareDay = n == 3 && run[0].digits == 4 && run[1].digits > 0 && run[2].digits == 1
			m.spelling, ok = spell(name[m.start:m.end], false)
			// Other numbers in a name are seldom in this range.
			if !ok || m.shortYear || !isYear(m.year) || m.month > 12 && !m.unordered {
				continue
			}
			if precision == toDay {
				m.addClock(tokens[i+n:])
			}
			found[precision] = append(found[precision], m)
		}
	}
	return found
}

// seasonMention reads a year and two or three months that follow each other, as CHIRPS names its seasons: 2018.060708.
func seasonMention(tokens []token) (mention, bool) {
	const year = " 01 02 03 04 05 06 07 08 09 10 11 12 01 02"
	if len(tokens) < 2 || tokens[0].digits != 4 || !isYear(tokens[0].value) || tokens[1].after != '.' || tokens[1].digits != 4 && tokens[1].digits != 6 {
		return mention{}, false
	}
	m, months := mention{start: tokens[0].start, end: tokens[1].end}, ""
	for i := 0; i < tokens[1].digits; i += 2 {
		months += " " + tokens[1].text[i:i+2]
	}
	var ok bool
	m.spelling, ok = spell(tokens[0].text+"-"+tokens[1].text[:2], false)
	return m, ok && strings.Contains(year, months)
}

// maxSpanYears is more than any satellite's mission, over which a mean may run.
const maxSpanYears = 30

// packedMention reads a day of the year that is run together with other numbers: in an old
// Landsat scene's name (LE7 023028 2020003), before a time of day (doy 2020003 000000, or
// A 2008001 1230), or as the start of a span (A 2008001 2008031).
func packedMention(tokens []token, i int) (mention, bool) {
	t, before := tokens[i], ""
	if i > 0 && tokens[i-1].end == t.start {
		before = tokens[i-1].text
	}
	day := func(digits string) (spelling, bool) {
		s, ok := spell(digits, false)
		return s, ok && isYear(s.year)
	}
	m, ok := mention{start: t.start, end: t.end}, false
	switch {
	case t.digits == 14 && field.Words(" lc le lm lo lt ").Has(before):
		m.spelling, ok = day(t.text[7:])
		// The path and the row are no part of the date. The ground station and the version go with it, as they name no variable.
		if m.start += 7; i+2 < len(tokens) && tokens[i+1].start == t.end && tokens[i+2].end == t.end+len("EDC00") {
			m.end = tokens[i+2].end
		}
	case t.digits == 14:
		// A few YYYYMMDDhhmmss read as a span too. Only a sensor's letter before it settles that.
		m.spelling, ok = day(t.text[:7])
		last, spans := day(t.text[7:])
		_, stamp := compact(t)
		ok = ok && spans && t.text[7:] >= t.text[:7] && (!stamp || len(before) == 1 && last.year <= m.year+maxSpanYears)
	case t.digits == 13 || t.digits == 11:
		var timed bool
		m.spelling, ok = day(t.text[:7])
		m.second, timed = timeOfDay(t.text[7:])
		ok = ok && timed && before != ""
	}
	return m, ok
}

// spanEnd returns where a date ends or, if a later one like it follows at once, as in
// 20080101_20080131, where that does.
func spanEnd(name string, m mention) int {
	first := name[m.start:m.end]
	for _, between := range []string{"_", "-", "_to_"} {
		rest, ok := strings.CutPrefix(name[m.end:], between)
		if !ok || len(rest) < len(first) || len(rest) > len(first) && isDigit(rest[len(first)]) {
			continue
		}
		if last, ok := spell(rest[:len(first)], false); ok && isYear(last.year) && last.year >= m.year {
			return m.end + len(between) + len(first)
		}
	}
	return m.end
}

// precisionOf says how much of a date a run of tokens would give.
func precisionOf(run []token) (precision int, ok bool) {
	if len(run) == 3 && run[0].digits == 4 && run[1].text == "m" && run[2].digits > 0 {
		return toMonth, true
	}
	for _, t := range run {
		if t.digits == 0 && Month(t.text) == 0 || len(run) > 1 && t.digits > 4 || len(run) == 3 && t.digits == 3 {
			return 0, false
		}
	}
	switch {
	case len(run) == 3, len(run) == 2 && run[1].digits == 3, run[0].digits >= 7:
		return toDay, true
	case len(run) == 2, run[0].digits == 6:
		return toMonth, true
	}
	return toYear, true
}

// addClock takes "T0630", "_06" or ".06.30.00" from the tokens that follow a date.
func (m *mention) addClock(tokens []token) {
	if len(tokens) > 1 && (tokens[0].text == "t" || tokens[0].text == "s") {
		tokens = tokens[1:]
	}
	digits, end := "", m.end
	for _, t := range tokens {
		if t.digits == 0 || t.digits%2 == 1 || len(digits)+t.digits > 6 || t.start > end+2 {
			break
		}
		digits, end = digits+t.text, t.end
	}
	if second, ok := timeOfDay(digits); ok && m.second == 0 {
		m.second, m.end = second, end
	}
}

// Group is the names that belong to one variable.
type Group struct {
	Series
	// Name is empty when the names do not agree on one.
	Name    string
	Members []int
}

// Groups returns all names as one variable, unless dates repeat: then what is
// left of the names tells the variables apart, as in 2001_01_NDVI and 2001_01_EVI.
func (n Named) Groups() []Group {
	seen, repeats, agree := map[int]bool{}, false, true
	for i, d := range n.Dates {
		key := int(n.Calendar.Seconds(d))
		repeats, agree, seen[key] = repeats || seen[key], agree && n.Rests[i] == n.Rests[0], true
	}
	var groups []Group
	index := map[string]int{}
	for i, name := range n.Rests {
		// R puts an X before a name that starts with a digit.
		if !repeats && !agree || name == "X" {
			name = ""
		}
		if _, known := index[name]; !known {
			index[name] = len(groups)
			groups = append(groups, Group{Name: name, Series: Series{Calendar: n.Calendar, Notes: n.Notes}})
		}
		g := &groups[index[name]]
		g.Members, g.Dates = append(g.Members, i), append(g.Dates, n.Dates[i])
	}
	return groups
}
