package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// This file finds the runs of columns whose headings give what the rows lack: the whole date,
// its year, its month, its day, its hour, or the place. All are unfolded alike.

// series is the columns of one variable: one, or a run.
type series struct {
	name, units string
	columns     []int
	// slot is the role of the headings, and roleValue if they have none.
	slot     role
	headings []string
	// parts is how many a year has, if the headings number those and not days.
	parts int
	// dated is set when the headings have been read already.
	dated *dates.Series
	// guessed says that the columns may be variables after all, so that each can be opened by its name.
	guessed, secondary bool
	notes              note.List
}

func (s *series) add(column int, heading string) {
	s.columns, s.headings = append(s.columns, column), append(s.headings, heading)
}

func (l *layout) isInRun(column int) bool {
	return slices.ContainsFunc(l.runs, func(s series) bool {
		_, found := slices.BinarySearch(s.columns, column)
		return found
	})
}

// candidates returns the columns that may be part of a run.
func (l *layout) candidates() (columns []int) {
	for i, c := range l.columns {
		if c.role == roleValue && c.mayBeValues() && (c.named == roleValue || c.given) {
			columns = append(columns, i)
		}
	}
	return columns
}

func (l *layout) findRuns() {
	switch hasYear, hasMonth, hasDay := l.has(roleYear), l.has(roleMonth), l.has(roleDay); {
	case l.has(roleDate) && !hasYear && l.joinsYearAndDay(), !l.has(roleDate) && !hasYear && (hasMonth || hasDay) && l.yearsAcross() != nil:
		l.runs = l.yearsAcross()
	case l.has(roleHour):
	case l.has(roleDate) && l.columns[l.at[roleDate]].all(isMonthly), hasMonth && !hasDay:
		l.runs = l.numberedRuns(roleDay)
	case l.has(roleDate), hasMonth && hasDay:
		l.runs = l.numberedRuns(roleHour)
	case hasYear:
		if l.runs = l.monthRuns(); l.runs == nil && !hasDay {
			l.runs = l.numberedRuns(rolePart)
		}
	default:
		if all := l.datesAcross(); all.columns != nil && !hasDay {
			l.runs = []series{all}
		} else if (hasDay || !l.isPositioned()) && l.header.cells != nil {
			l.runs = l.monthRuns()
		}
	}
	if l.has(roleYear) || l.has(roleDate) || l.runs != nil && l.runs[0].slot.broad() <= roleYear {
		return
	}
	// The rows and the headings give a month, and perhaps a day. Only a title can give the year.
	if l.runs != nil || l.has(roleMonth) && (l.has(roleDay) || l.columns[l.at[roleMonth]].mostly(kindWord)) {
		if l.year = l.statedYear(); l.year == "" {
			l.runs = nil
		}
	}
}

// isMonthly reports whether a date is a month, or may be its first day.
func isMonthly(cell string) bool {
	for _, order := range []string{"dmy", "mdy"} {
		if found, _, err := dates.Parse([]string{cell}, order, ""); err == nil && found.Dates[0].Day == 1 {
			return true
		}
	}
	return false
}

// datesAcross returns the columns that are headed by dates or, in a table of positions, by the numbers of steps.
func (l *layout) datesAcross() series {
	plain, mentioned, numbered := series{slot: roleDate}, series{slot: roleScene}, series{slot: roleStep}
	dated := 0
	for _, i := range l.candidates() {
		c := &l.columns[i]
		// A date above its like is the first of a column of them.
		if !strings.ContainsAny(c.name, "0123456789") || c.mostly(kindDate) || len(c.name) >= len("19970415") && len(c.first()) == len(c.name) && isDigits(c.first()) && dates.Is(c.first()) {
			continue
		}
		k, stem := kindOf(c.name), strings.TrimRight(c.name, "0123456789")
		if dated += btoi(k == kindDate || k == kindNumber && dates.Is(c.name) && isYear(c.name[:min(len(c.name), 4)])); k != kindWord {
			plain.add(i, c.name)
		} else if named, _ := dates.InNames([]string{c.name}, "dmy", ""); named.Dates != nil {
			mentioned.add(i, c.name)
		} else if isDigits(c.name[:1]) && plain.columns != nil {
			plain.add(i, c.name)
		} else if wholeOf(c.name[len(stem):]) == len(numbered.columns)+1 {
			numbered.add(i, c.name[len(stem):])
		}
	}
	switch isPlaced := l.isPositioned(); {
	case plain.columns != nil && (isPlaced || dated > 1 && !(isYear(plain.headings[0]) && isShuffled(plain.headings))):
		return plain
	case len(mentioned.columns) > 1:
		return mentioned
	case len(numbered.columns) > 2 && isPlaced:
		return numbered
	}
	return series{}
}

// isShuffled tells numbers such as stations' heights from years, which rise or fall.
func isShuffled(numbers []string) bool {
	return !slices.IsSorted(numbers) && !slices.IsSortedFunc(numbers, func(a, b string) int { return strings.Compare(b, a) })
}

// yearsAcross returns the columns that are headed by years, such as 1991, X1991 and 1991/92.
func (l *layout) yearsAcross() []series {
	run := series{slot: roleYear}
	for _, i := range l.candidates() {
		name := strings.TrimLeft(bare(l.columns[i].name), "XxYy")
		if isYear(name) || dates.SplitYear(name) > 0 {
			run.add(i, name)
		}
	}
	if len(run.columns) < 2 || wholeOf(run.headings[0]) < 0 && !dates.AreSplitYears(run.headings) {
		return nil
	}
	return []series{run}
}

// runsBy sorts columns into runs by what split leaves of their headings. A heading that comes again starts another run.
func (l *layout) runsBy(slot role, split func(name string) (stem, heading string)) (runs []series) {
	latest := map[string]int{}
	for _, i := range l.candidates() {
		stem, heading := split(l.columns[i].name)
		if heading == "" {
			continue
		}
		if k, known := latest[stem]; !known || runs[k].headings[0] == heading && len(runs[k].headings) > 2 {
			latest[stem], runs = len(runs), append(runs, series{name: stem, slot: slot, guessed: stem != ""})
		}
		runs[latest[stem]].add(i, heading)
	}
	return runs
}

// counterIn splits the last number off a heading: "Day01", "rain_3_mm".
func counterIn(name string) (stem, number string) {
	end := strings.LastIndexAny(bare(name), "0123456789") + 1
	start := len(strings.TrimRight(name[:end], "0123456789"))
	if end == 0 || end-start > 3 {
		return "", ""
	}
	stem = strings.Trim(name[:start]+bare(name)[end:], dates.Separators)
	// R puts an X before a number.
	if named := columnOf(stem).named; named.isTime() || len(stem) == 1 && strings.ContainsAny(stem, "XdDhH") || field.Words(" st nd rd th dek value val ").Has(strings.ToLower(stem)) {
		stem = ""
	}
	return stem, strconv.Itoa(wholeOf(name[start:end]))
}

// numberedRuns returns the columns that count the days of a month, the hours of a day or the parts of a year.
func (l *layout) numberedRuns(slot role) []series {
	if l.header.cells == nil {
		if all := l.candidates(); slot == roleDay && len(all) >= 31 && len(all) <= 32 {
			return []series{l.guessedRun(roleDay, all[:31], 1)}
		}
		return nil
	}
	runs := slices.DeleteFunc(l.runsBy(slot, counterIn), func(s series) bool {
		n, first := len(s.columns), wholeOf(s.headings[0])
		for k, heading := range s.headings {
			if wholeOf(heading) != first+k {
				return true
			}
		}
		switch slot {
		case roleHour:
			return n != 24 || first > 1 || s.guessed
		case roleDay:
			return first != 1 || n > 31 || n < 28 || s.guessed && (n < 31 || !l.lacksDays(s))
		}
		return first != 1 || s.guessed || partsIn("", n) == 0 && n != 365 && n != 366
	})
	if len(runs) == 0 {
		return nil
	}
	for i := range runs {
		if runs[i].secondary = i > 0; slot == rolePart {
			runs[i].slot, runs[i].parts = roleDay, partsIn("", len(runs[i].columns))
		}
		if runs[i].guessed {
			runs[i].notes.Extend(l.guessNote(slot, runs[i].columns))
		}
	}
	return runs
}

// lacksDays reports whether the 31st column is empty, or filled up, as often as months are short.
func (l *layout) lacksDays(s series) bool {
	last, lacking := l.columns[s.columns[30]].cells, 0
	for _, cell := range last {
		v, _ := Number(cell)
		lacking += btoi(v != v || v == 0 || isNines(v))
	}
	return 3*lacking >= len(last)
}

func (l *layout) guessNote(slot role, columns []int) note.Note {
	word := "part"
	if slot <= roleHour {
		word = Roles[slot]
	}
	return note.New(note.ColumnsGuessed, "case", "across", "role", word, "count", len(columns), "first", l.nameOf(columns[0]), "last", l.nameOf(columns[len(columns)-1]))
}

// guessedRun numbers columns from first, which is 1 but for months.
func (l *layout) guessedRun(slot role, columns []int, first int) series {
	run := series{slot: slot, guessed: l.header.cells != nil, notes: note.List{l.guessNote(slot, columns)}}
	for k, i := range columns {
		run.add(i, strconv.Itoa((first-1+k)%len(columns)+1))
	}
	if l.header.cells == nil && slot == roleMonth {
		run.notes = note.List{note.New(note.ColumnsGuessed, "case", "years")}
	}
	return run
}

// nameOf returns a column's heading or, if it has none, its number.
func (l *layout) nameOf(column int) string {
	if name := l.columns[column].name; name != "" {
		return name
	}
	return "column " + strconv.Itoa(column+1)
}

// monthRuns returns the columns that are months: by their names, their numbers or their seasons, or else because they are twelve.
func (l *layout) monthRuns() []series {
	all := l.candidates()
	if len(all) < 3 || len(all) > maxTitles {
		return nil
	}
	names := make([]string, len(all))
	for k, i := range all {
		names[k] = l.columns[i].name
	}
	months := make([]int, len(all))
	if l.header.cells != nil {
		months = l.monthsAmong(names)
	}
	mended, next := mendMonths(months, names), 0
	runs := l.runsBy(roleMonth, func(name string) (stem, heading string) {
		if next++; months[next-1] > 0 {
			return "", strconv.Itoa(months[next-1])
		}
		return monthIn(name)
	})
	runs = slices.DeleteFunc(runs, func(s series) bool { return len(s.columns) < 3 || s.name != "" && len(s.columns) != 12 })
	for _, k := range mended {
		if len(runs) > 0 {
			runs[0].notes.Add(note.ColumnsGuessed, "case", "month", "column", names[k], "month", months[k])
		}
	}
	if len(runs) > 0 {
		return runs
	}
	for _, split := range []func(string) (string, string){counterIn, seasonIn} {
		if runs = slices.DeleteFunc(l.runsBy(roleMonth, split), func(s series) bool { return !isYearOfMonths(s.headings) }); len(runs) > 0 {
			if runs[0].guessed {
				runs[0].notes.Extend(l.guessNote(roleMonth, runs[0].columns))
			}
			return runs
		}
	}
	// A thirteenth column may be the year's total.
	all = slices.DeleteFunc(all, func(i int) bool { return i < l.key() || i > l.key()+12 && l.columns[i].filled() == 0 })
	if len(all) != 12 && (len(all) != 13 || l.header.cells != nil && !l.sumsUp(all)) || all[11]-all[0] != 11 || l.key() < 0 {
		return nil
	}
	initials := strings.ToLower(strings.Join(names[len(names)-len(all):][:12], ""))
	return []series{l.guessedRun(roleMonth, all[:12], max(strings.Index("jfmamjjasondjfmamjjason", initials), 0)+1)}
}

// monthIn splits a month's name off a heading such as "rain_jan".
func monthIn(name string) (stem, month string) {
	words := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune(dates.Separators, r) })
	for k, word := range words {
		if n := dates.Month(strings.ToLower(word)); n > 0 && len(words) > 1 && dates.Season(name) == 0 {
			return strings.Join(slices.Delete(words, k, k+1), "_"), strconv.Itoa(n)
		}
	}
	return "", ""
}

func seasonIn(name string) (stem, season string) {
	if dates.Season(name) == 0 {
		return "", ""
	}
	return "", name
}

// monthOf returns the month of a number, a name or a season.
func monthOf(text string) int {
	return max(wholeOf(text), dates.Month(strings.TrimSuffix(strings.ToLower(text), ".")), dates.Season(text))
}

func isYearOfMonths(headings []string) bool {
	for k, heading := range headings {
		if monthOf(heading) != (monthOf(headings[0])-1+k)%12+1 {
			return false
		}
	}
	return len(headings) == 12
}

// mendMonths fills in the months whose headings are misspelt, from their neighbours, and returns which those are.
func mendMonths(months []int, names []string) (mended []int) {
	last, known := -1, 0
	for k, month := range months {
		if month == 0 || last >= 0 && month == months[last] && k == last+1 {
			continue
		}
		for j := last + 1; last >= 0 && j < k && (month-months[last]+12)%12 == k-last; j++ {
			months[j], mended = (months[last]-1+j-last)%12+1, append(mended, j)
		}
		last, known = k, known+1
	}
	// At either end a total may stand where a month would, so the heading must start as the month does.
	first := slices.IndexFunc(months, func(month int) bool { return month > 0 })
	for _, end := range [][2]int{{first, -1}, {last, 1}} {
		if k := end[0] + end[1]; known+len(mended) == 11 && k >= 0 && k < len(months) && names[k] != "" {
			if month := (months[end[0]]+end[1]+11)%12 + 1; names[k][0]|32 == "jfmamjjasond"[month-1] || month == 1 && names[k][0]|32 == 'e' {
				months[k], mended = month, append(mended, k)
			}
		}
	}
	return mended
}

// sumsUp reports whether the last of some columns is the sum or the mean of the others, in most rows.
func (l *layout) sumsUp(columns []int) bool {
	n, agreeing := len(columns)-1, 0
	for _, s := range l.sample {
		sum := 0.0
		for _, i := range columns[:n] {
			v, _ := Number(s.cell(i))
			sum += v
		}
		last, _ := Number(s.cell(columns[n]))
		// Each number may have been rounded by a hundredth of the whole.
		agreeing += btoi(math.Min(math.Abs(sum-last), math.Abs(sum-float64(n)*last)) <= math.Abs(sum)/100)
	}
	return 2*agreeing > len(l.sample)
}

// positionRow returns the row above the data that gives each column of values a longitude or a latitude.
func (l *layout) positionRow(r role, columns []int) *scanner {
	for i := len(l.head) - 1; i >= max(len(l.head)-headerRows, 0); i-- {
		s := &l.head[i]
		if named := rowName(s).named; named.broad() == r && !slices.ContainsFunc(columns, func(i int) bool {
			_, ok := Degrees(s.cell(i))
			return !ok
		}) {
			return s
		}
	}
	return nil
}

// rowName returns what the first filled cell of a row says. IRI's Climate Data Tool puts its step before that: "DAILY/LAT".
func rowName(s *scanner) column {
	title := s.cells[slices.IndexFunc(s.cells, func(cell string) bool { return cell != "" })]
	return columnOf(title[strings.LastIndex(title, "/")+1:])
}

// findPlacesAcross recognises a column for each place, with its longitude and latitude in rows above the dates.
func (l *layout) findPlacesAcross() {
	run := series{slot: rolePlace}
	for i, c := range l.columns {
		if !c.role.isTime() && c.role != roleIgnored && i > l.key() && (c.filled() > 0 || c.title != "") {
			run.add(i, "")
		}
	}
	if l.key() < 0 || l.isPositioned() || run.columns == nil {
		return
	}
	x, y := l.positionRow(roleX, run.columns), l.positionRow(roleY, run.columns)
	// Above a header, one position is a title's.
	if x == nil || y == nil || len(run.columns) == 1 && l.header.row > max(x.row, y.row) && !isRecord(&l.header) {
		return
	}
	l.runs = []series{run}
	for _, i := range run.columns {
		l.columns[i].named = roleValue
	}
}
