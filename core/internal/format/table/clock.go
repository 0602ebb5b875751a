package table

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/note"
)

// clockMark stands between a row's date and its time of day, until settleTimes has
// seen the whole column and knows how to read the latter.
const clockMark = "\x00"

// moments joins the columns over which the times of rows are spread.
type moments struct {
	*table
	dateOf func(s *scanner) string
	// clock is the column of the time of day, or -1.
	clock int
	// optional says that the clock counts only if it tells the rows of a place apart.
	// Otherwise it is something else, such as the hour of a daily maximum.
	optional bool
	// shortYears marks the years below 100 that have come.
	shortYears [100]bool
}

func (t *table) newMoments() *moments {
	m, at, first := &moments{table: t, clock: t.at[roleHour]}, t.at, t.first()
	if m.clock < 0 {
		m.clock = at[roleTime]
	}
	column := func(r role) func(s *scanner) string { return func(s *scanner) string { return s.cell(at[r]) } }
	switch {
	case at[roleDate] >= 0:
		if m.dateOf = column(roleDate); strings.Contains(first.cell(at[roleDate]), ":") {
			m.clock = -1
		}
	case at[roleTime] >= 0 && (at[roleYear] < 0 || len(first.cell(at[roleTime])) > 4 && dates.Is(first.cell(at[roleTime]))):
		if m.dateOf, m.clock, m.optional = column(roleTime), at[roleHour], true; !dates.IsDay(first.cell(at[roleTime])) {
			m.clock = -1
		}
	case at[roleScene] >= 0:
		m.clock, m.dateOf = -1, func(s *scanner) string {
			image, _ := splitScene(s.cell(at[roleScene]))
			return image
		}
	case at[roleYear] < 0:
		m.dateOf, m.clock = column(roleStep), -1
	case at[roleMonth] >= 0 && at[roleDay] >= 0:
		m.dateOf = func(s *scanner) string { return m.year(s) + "-" + m.whole(s, roleMonth) + "-" + m.whole(s, roleDay) }
	case at[roleDayOfYear] >= 0 || at[roleDay] >= 0:
		m.dateOf, m.optional = m.ordinal, true
	case at[roleMonth] >= 0:
		m.dateOf, m.clock = func(s *scanner) string { return m.year(s) + "-" + m.monthOrSeason(s) }, -1
	default:
		m.dateOf, m.clock = func(s *scanner) string { return m.whole(s, roleYear) }, -1
	}
	return m
}

func (m *moments) whole(s *scanner, r role) string { return strings.TrimSuffix(s.cell(m.at[r]), ".0") }

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// year writes a short year in full, lest it be taken for a day.
func (m *moments) year(s *scanner) string {
	text := m.whole(s, roleYear)
	if len(text) > 2 || !isDigits(text) {
		return text
	}
	short, _ := strconv.Atoi(text)
	m.shortYears[short] = true
	return strconv.Itoa(dates.FullYear(short))
}

// ordinal returns YYYYDDD or, if the day is not a whole number, a text that is no date.
func (m *moments) ordinal(s *scanner) string {
	day := cmp.Or(m.whole(s, roleDayOfYear), m.whole(s, roleDay))
	if !isDigits(day) {
		return m.year(s) + " day " + day
	}
	return m.year(s) + padded(day, 3)
}

func padded(digits string, width int) string {
	return strings.Repeat("0", max(0, width-len(digits))) + digits
}

// textOf returns a row's time as one text.
func (m *moments) textOf(s *scanner) string {
	switch {
	case m.clock < 0:
		return m.dateOf(s)
	case m.clock != m.at[roleHour]:
		return m.dateOf(s) + clockMark + s.cell(m.clock)
	case m.at[roleMinute] >= 0:
		return m.dateOf(s) + clockMark + m.whole(s, roleHour) + ":" + m.whole(s, roleMinute)
	}
	return m.dateOf(s) + clockMark + m.whole(s, roleHour)
}

// settleTimes overwrites the table's times with texts that dates.Parse reads rightly.
func (m *moments) settleTimes() error {
	if m.shortYears[49] && m.shortYears[50] {
		return m.file.Fault(fault.Ambiguous, "has the years 49 and 50, and those of two digits are taken to lie from 1950 to 2049: write the years with four digits")
	}
	if slices.Contains(m.shortYears[:], true) {
		m.notes.Extend(dates.ShortYearsNote)
	}
	if m.at[roleScene] >= 0 {
		return m.dateScenes()
	}
	if m.clock < 0 {
		return nil
	}
	texts := m.times.texts
	clocks := make([]string, len(texts))
	for i, text := range texts {
		texts[i], clocks[i], _ = strings.Cut(text, clockMark)
	}
	if m.optional && !m.repeatsDays() {
		return nil
	}
	padClocks(clocks)
	if reading := convertFractions(clocks, m.clock != m.at[roleHour]); reading != "" {
		m.notes.Add(note.ClockFractions, "case", reading)
	}
	for i, clock := range clocks {
		// R leaves the time out of a date at midnight only.
		if !strings.Contains(texts[i], ":") {
			texts[i] += " " + clock
		}
	}
	return nil
}

// repeatsDays reports whether some position has two times of day on one date.
// The table's times must be dates alone, still numbered as with their clocks.
func (m *moments) repeatsDays() bool {
	type visit struct {
		date string
		x, y int32
	}
	seen := map[visit]int32{}
	for row, time := range m.times.ids {
		key := visit{m.times.texts[time], m.xs.ids[row], m.ys.ids[row]}
		if other, ok := seen[key]; ok && other != time {
			return true
		}
		seen[key] = time
	}
	return false
}

// padClocks gives hhmm and hhmmss their leading zeros back: beside 130, 15 is 00:15.
func padClocks(clocks []string) {
	width := 0
	for _, clock := range clocks {
		if isDigits(clock) {
			width = max(width, len(clock))
		}
	}
	for i, clock := range clocks {
		if width > 2 && isDigits(clock) {
			clocks[i] = padded(clock, width+width%2)
		}
	}
}

// convertFractions overwrites decimal hours with h:m:s and returns a note, or "". It
// leaves times such as 6.30, whose two decimals can well be minutes. With ofDays,
// numbers that are all below 1 are parts of a day, as in a spreadsheet.
func convertFractions(clocks []string, ofDays bool) string {
	var fractions, minutes, decimals bool
	for _, clock := range clocks {
		whole, part, _ := strings.Cut(strings.Replace(clock, ",", ".", 1), ".")
		ofDays = ofDays && strings.Trim(whole, "0") == ""
		if len(whole) > 2 || !isDigits(whole+part) || strings.Trim(part, "0") == "" {
			continue
		}
		fractions, decimals = true, decimals || len(part) != 2 || part >= "60"
		minutes = minutes || part != "25" && part != "50"
	}
	if !fractions || minutes && !decimals {
		return ""
	}
	unit, reading := 3600.0, "hours"
	if ofDays {
		unit, reading = 24*3600, "days"
	}
	for i, clock := range clocks {
		whole, part, _ := strings.Cut(strings.Replace(clock, ",", ".", 1), ".")
		if v, ok := parseNumber(whole+"."+part, '.'); ok && len(whole) <= 2 && isDigits(whole+part) {
			clocks[i] = clockText(v*unit, unit/2/math.Pow10(len(part)))
		}
	}
	return reading
}

// clockText writes seconds as h:m:s, at the whole minute if that lies within slack.
func clockText(seconds, slack float64) string {
	if minute := 60 * math.Round(seconds/60); math.Abs(minute-seconds) <= slack {
		seconds = minute
	}
	n := int(math.Round(seconds))
	return strconv.Itoa(n/3600) + ":" + padded(strconv.Itoa(n/60%60), 2) + ":" + padded(strconv.Itoa(n%60), 2)
}

// seasonMiddle returns the middle month of three that are given by their initials, as in DJF, or 0.
func seasonMiddle(cell string) int {
	if len(cell) != 3 {
		return 0
	}
	return strings.Index("DJFMAMJJASONDJ", strings.ToUpper(cell)) + 1
}

var seasonsNote = note.New(note.SeasonMiddles)

// monthOrSeason returns a cell of the column of months, with a season as its middle month.
func (m *moments) monthOrSeason(s *scanner) string {
	cell := m.whole(s, roleMonth)
	if month := seasonMiddle(cell); month > 0 {
		m.notes.Extend(seasonsNote)
		return strconv.Itoa(month)
	}
	return cell
}
