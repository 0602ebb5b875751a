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

func (s *series) holds(column int) bool {
	_, found := slices.BinarySearch(s.columns, column)
	return found
}

func (l *layout) isInRun(column int) bool {
	return slices.ContainsFunc(l.runs, func(s series) bool { return s.holds(column) })
}

// candidates returns the columns that may be part of a run. A spare X is October, in Roman numerals.
func (l *layout) candidates() (columns []int) {
	for i, c := range l.columns {
		if c.role == roleValue && c.mayBeValues() && (c.named == roleValue || c.named == roleX || c.given) {
			columns = append(columns, i)
		}
	}
	return columns
}

func (l *layout) findRuns() {
	if l.has(roleDate) || l.has(roleYear) {
		l.runs = l.finerRuns()
		return
	}
	if l.has(roleMonth) || l.has(roleDay) {
		l.runs = l.yearsAcross()
	} else if all := l.datesAcross(); all.columns != nil {
		l.runs = []series{all}
	}
	if l.runs != nil {
		return
	}
	// The rows and the headings give a month, and perhaps a day. Only a title can give the year.
	runs := l.finerRuns()
	isNamed := l.has(roleMonth) && (l.has(roleDay) || l.column(roleMonth).mostly(kindWord))
	if isNamed || runs != nil && (l.key() >= 0 || !l.isPositioned()) {
		if l.year = l.statedYear(); l.year != "" {
			l.runs = runs
		}
	}
}

// finerRuns returns the columns whose headings give the part of the date that comes next after those of the rows.
func (l *layout) finerRuns() []series {
	switch isDated := l.has(roleDate); {
	case isDated && !l.has(roleYear) && l.joinsYearAndDay():
		return l.yearsAcross()
	case l.has(roleHour):
		return nil
	case isDated && l.column(roleDate).all(isMonthly), l.has(roleMonth) && !l.has(roleDay):
		return l.numberedRuns(roleDay)
	case isDated, l.has(roleMonth):
		return l.numberedRuns(roleHour)
	}
	if runs := l.monthRuns(); runs != nil || l.has(roleDay) || !l.has(roleYear) {
		return runs
	}
	return l.numberedRuns(rolePart)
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
	for _, i := range l.candidates() {
		c := &l.columns[i]
		if !strings.ContainsAny(c.name, "0123456789") || c.holdsItsLike() {
			continue
		}
		switch counter := c.name[len(strings.TrimRight(c.name, "0123456789")):]; {
		case kindOf(c.name) != kindWord:
			plain.add(i, c.name)
		case mentionsDate(c.name):
			mentioned.add(i, c.name)
		case isDigits(c.name[:1]) && plain.columns != nil:
			plain.add(i, c.name) // A spoilt date, which will be an error.
		case wholeOf(counter) == len(numbered.columns)+1:
			numbered.add(i, counter)
		}
	}
	switch isPlaced := l.isPositioned(); {
	case plain.columns != nil && (isPlaced || areDates(plain.headings)):
		return plain
	case len(mentioned.columns) > 1:
		return mentioned
	case len(numbered.columns) > 2 && isPlaced:
		return numbered
	}
	return series{}
}

// holdsItsLike reports whether there are dates under a heading, which is then rather the first of them.
func (c *column) holdsItsLike() bool {
	return c.mostly(kindDate) || len(c.name) >= len("19970415") && len(c.first()) == len(c.name) && isDigits(c.first()) && dates.Is(c.first())
}

func mentionsDate(name string) bool {
	named, _ := dates.InNames([]string{name}, "dmy", "")
	return named.Dates != nil
}

// areDates reports whether several headings are, where no positions show that the row is a header.
func areDates(headings []string) bool {
	dated := 0
	for _, name := range headings {
		dated += btoi(kindOf(name) == kindDate || dates.Is(name) && isYear(name[:min(len(name), 4)]))
	}
	return dated > 1 && (!isYear(headings[0]) || !isShuffled(headings))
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
func (l *layout) numberedRuns(slot role) (runs []series) {
	if all := l.candidates(); l.header.cells == nil && slot == roleDay && (len(all) == 31 || len(all) == 32) {
		return []series{l.guessedRun(roleDay, all[:31], 1)}
	}
	for _, s := range l.runsBy(slot, counterIn) {
		if slot == roleDay {
			l.mendDays(&s)
		}
		if !l.countsThrough(s) {
			continue
		}
		if s.secondary = runs != nil; slot == rolePart {
			s.slot, s.parts = roleDay, partsIn("", len(s.columns))
		}
		if s.guessed {
			s.notes.Extend(l.guessNote(slot, s.columns))
		}
		runs = append(runs, s)
	}
	return runs
}

// countsThrough reports whether the headings count through a whole day, month or year.
func (l *layout) countsThrough(s series) bool {
	n, first := len(s.columns), wholeOf(s.headings[0])
	for k, heading := range s.headings {
		if wholeOf(heading) != first+k {
			return false
		}
	}
	switch s.slot {
	case roleHour:
		return n == 24 && first <= 1 && !s.guessed
	case roleDay:
		// Under a word that we do not know, such as S1 to S31, the cells must show that they are days.
		return first == 1 && n >= 28 && n <= 31 && (!s.guessed || n == 31 && l.lacksDays(s))
	}
	return first == 1 && !s.guessed && (partsIn("", n) > 0 || n == 365 || n == 366)
}

// mendDays takes in a day whose heading is spoilt, if all the others stand where their numbers say.
func (l *layout) mendDays(s *series) {
	n := len(s.columns)
	days, before := wholeOf(s.headings[n-1]), s.columns[n-1]-wholeOf(s.headings[n-1])
	if n < 28 || n != days-1 || before < -1 {
		return
	}
	var columns []int
	for day := 1; day <= days; day++ {
		k, found := slices.BinarySearch(s.columns, before+day)
		if found && wholeOf(s.headings[k]) != day || l.columns[before+day].role != roleValue {
			return
		}
		columns = append(columns, before+day)
	}
	*s = l.guessedRun(roleDay, columns, 1)
	s.guessed = false
}

// lacksDays reports whether the 31st column is empty, or filled up, as often as months are short.
func (l *layout) lacksDays(s series) bool {
	last, lacking := l.columns[s.columns[30]].cells, 0
	for _, cell := range last {
		v, _ := Number(cell)
		lacking += btoi(math.IsNaN(v) || v == 0 || isNines(v))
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
