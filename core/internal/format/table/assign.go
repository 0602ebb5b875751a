package table

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/dates"
)

// This file gives each column its role. The user's word comes first. Then a role goes to a column
// whose cells fit it, and of several to one that is headed so. What is left is values.

func (l *layout) assign() {
	l.runs, l.year, l.notes = nil, "", nil
	for r := range l.at {
		l.at[r] = -1
	}
	given := map[int]string{}
	for _, key := range slices.Sorted(maps.Keys(l.hints.Columns)) {
		given[l.columnNamed(key)] = l.hints.Columns[key]
	}
	for i := range l.columns {
		if word, ok := given[i]; ok {
			l.give(i, role(slices.Index(Roles, word)))
		}
	}
	l.findPositions()
	if l.take(roleVersion, headed(roleVersion)) && l.isPositioned() {
		l.assignExport()
		return
	}
	l.findTime()
	l.findPlacesAcross()
	l.findRest()
}

// columnNamed returns the column of a number from 1, or else of a heading, or -1.
func (l *layout) columnNamed(key string) int {
	if n, err := strconv.Atoi(key); err == nil && n >= 1 && n <= len(l.columns) {
		return n - 1
	}
	if i := slices.IndexFunc(l.columns, func(c column) bool { return c.title == key }); i >= 0 {
		return i
	}
	return slices.IndexFunc(l.columns, func(c column) bool { return key != "" && strings.EqualFold(plainName(c.name), plainName(trim(key))) })
}

// give sets the role that the user chose. What the heading says more exactly still holds.
func (l *layout) give(i int, r role) {
	c := &l.columns[i]
	if r == roleHour && l.at[r] >= 0 && l.at[r] == i-1 {
		r = roleMinute
	} else if c.named.broad() != r {
		c.named = r
	} else if c.named >= roleMinute && c.named <= roleVersion {
		r = c.named
	}
	if c.role, c.given = r, true; l.at[r] < 0 {
		l.at[r] = i
	}
}

func (c *column) isFree() bool { return c.role == roleValue && !c.given }

// take gives a role to the first free column that fits, unless one has it, and reports whether one has it now.
func (l *layout) take(r role, fits func(c *column) bool) bool {
	return l.takeBest(r, func(c *column) int {
		if fits(c) {
			return 1
		}
		return 0
	})
}

// takeBest is take for the column of the highest score above 0.
func (l *layout) takeBest(r role, score func(c *column) int) bool {
	if l.at[r] >= 0 {
		return true
	}
	most := 0
	for i := range l.columns {
		if c := &l.columns[i]; c.isFree() {
			// One cell above an empty column is rather its heading.
			if points := score(c); points > most && (c.named != roleValue || c.filled() > 1 || len(c.cells) == 1) {
				l.at[r], most = i, points
			}
		}
	}
	if most > 0 {
		c := &l.columns[l.at[r]]
		c.role, c.guessed = r, c.named.broad() != r.broad() && !(c.named.isTime() && r.isTime())
	}
	return most > 0
}

// drop takes a role back.
func (l *layout) drop(r role) {
	if l.at[r] >= 0 && !l.columns[l.at[r]].given {
		c := &l.columns[l.at[r]]
		c.role, c.guessed, l.at[r] = roleValue, false, -1
	}
}

func headed(names ...role) func(c *column) bool {
	return func(c *column) bool { return slices.Contains(names, c.named) }
}

func (l *layout) has(r role) bool { return l.at[r] >= 0 }

// is reports whether a column has the broad role of r, and is of that kind.
func (l *layout) is(r role) bool { return l.has(r.broad()) && l.columns[l.at[r.broad()]].named == r }

func (l *layout) isPositioned() bool { return l.has(roleX) && l.has(roleY) || l.has(roleGeometry) }

func (l *layout) isDated() bool { return l.key() >= 0 || l.runs != nil }

// key returns the column that shows a row to have a date, or -1. That is its finest part but the hour.
func (l *layout) key() int {
	for _, r := range []role{roleDate, roleDay, roleMonth, roleYear} {
		if l.has(r) {
			return l.at[r]
		}
	}
	return -1
}

func (l *layout) findPositions() {
	for _, pair := range [][2]role{{roleLon, roleLat}, {roleX, roleY}} {
		fits := func(r role) func(c *column) bool {
			return func(c *column) bool {
				return c.named == r && (!c.mostly(kindDate) && slices.ContainsFunc(c.distinct, isPosition) || len(c.cells) == 0)
			}
		}
		if l.take(roleX, fits(pair[0])) && l.take(roleY, fits(pair[1])) {
			return
		}
		l.drop(roleX)
	}
	l.take(roleGeometry, func(c *column) bool {
		_, vertices := middleOf(c.first())
		return c.named == roleGeometry && vertices > 0
	})
}

func (p *profile) first() string {
	if len(p.distinct) == 0 {
		return ""
	}
	return p.distinct[0]
}

// assignExport goes by the order in which Write puts the columns, as a layer may have any name, and the headings may be translated.
func (l *layout) assignExport() {
	isKey := func(c *column) bool {
		return l.indexOf(c) < max(l.at[roleX], l.at[roleY]) && c.title != "" && c.named != roleIgnored
	}
	l.takeBest(roleDate, func(c *column) int { return btoi(isKey(c)) * (1 + btoi(c.mostly(kindDate)) + 2*btoi(c.named.isTime())) })
	l.takeBest(rolePlace, func(c *column) int { return btoi(isKey(c)) * (1 + btoi(c.named == rolePlace)) })
	for i := range l.columns {
		switch c := &l.columns[i]; {
		case !c.isFree():
			c.guessed = false
		case i < max(l.at[roleX], l.at[roleY]):
			c.role = roleIgnored
		case i < l.at[roleVersion] && c.title != "":
			c.name, c.units, c.named = c.title, "", roleValue
		case c.named >= roleUnits && c.named < roleVersion && !l.has(c.named):
			c.role, l.at[c.named] = c.named, i
		case c.title == "" || c.named != roleValue || c.counts[kindNumber] < min(len(c.cells), 2):
			c.role = roleIgnored
		}
	}
}

func (l *layout) findTime() {
	l.take(roleYear, func(c *column) bool {
		return c.named == roleYear && c.mostly(kindNumber) || c.named != roleScene && c.mostly(kindDate) && dates.AreSplitYears(c.distinct) || c.named == roleYear && dates.SplitYear(c.first()) > 0
	})
	if !l.takeBest(roleDate, l.headedDate) && !l.has(roleYear) {
		l.guessDate()
	}
	if l.has(roleDate) && !l.joinsYearAndDay() {
		l.drop(roleYear)
	} else {
		l.findParts()
	}
	l.findHour()
	l.findRuns()
	if l.has(roleDate) || l.has(roleYear) || l.year != "" || l.runs != nil {
		return
	}
	// Without a year, months or days are counted steps.
	l.drop(roleMonth)
	l.drop(roleDay)
	l.take(roleDate, func(c *column) bool { return (c.named == roleMonth || c.named == roleDay) && len(c.name) != 2 })
}

// headedDate scores a column whose heading speaks of time: dates come before counts, and then the finer before the coarser.
func (l *layout) headedDate(c *column) int {
	if c.mostly(kindWord) && c.named.isTime() && c.months == nil {
		l.learnMonths(c.profile, c.distinct)
	}
	first, _ := Number(c.first())
	isDates := c.mostly(kindDate) || c.mostly(kindNumber) && first >= 10_000 && (c.named == roleDate || c.named == roleTime && len(c.first()) > len("235959") || !l.has(roleYear) && c.named != roleTime && len(c.name) != 2)
	switch {
	case !c.named.isTime() || c.named == roleScene || c.named == roleHour || c.named == roleStep:
	case isDates && c.named == roleTime:
		return 2*len(c.distinct) + 3
	case isDates:
		return 2*len(c.distinct) + 2
	case c.named == roleDate && !c.mostly(kindWord) && !(l.has(roleYear) && c.within(1, 366)):
		return 1
	}
	return 0
}

// guessDate looks for dates, or else years, under any heading.
func (l *layout) guessDate() {
	isScene := func(c *column) bool {
		return (c.named == roleScene || c.named == roleID && strings.Contains(c.first(), "_") && dates.IsDay(c.first())) && namesScene(c.first())
	}
	isCounted := slices.ContainsFunc(l.columns, func(c column) bool { return (c.named == roleTime || c.named == roleStep) && c.mostly(kindNumber) })
	asText := func(c *column) int {
		if !c.mostly(kindDate) || c.named == roleScene || isScene(c) || isCounted && len(c.distinct) == 1 || c.named == roleIgnored && strings.Contains(strings.ToLower(c.name), "end") {
			return 0
		}
		// A day stands for its period better than the moment at which that starts.
		return 2*len(c.distinct) + btoi(!strings.Contains(c.first(), ":"))
	}
	if l.takeBest(roleDate, asText) {
		return
	}
	if l.take(roleDate, isScene) {
		l.columns[l.at[roleDate]].named, l.columns[l.at[roleDate]].guessed = roleScene, false
		return
	}
	if l.take(roleDate, func(c *column) bool {
		return (c.named == roleTime || c.named == roleStep) && !c.mostly(kindWord) || c.name == "t" && len(l.columns) > 3 && l.isPositioned()
	}) || len(l.datesAcross().columns) > 1 {
		return
	}
	if l.takeBest(roleDate, func(c *column) int { return len(c.distinct) * btoi(c.isPacked() && c.named.broad() != rolePlace) }) || l.takeBest(roleYear, l.yearScore) {
		return
	}
	l.takeBest(roleDate, func(c *column) int {
		if c.mostly(kindWord) && c.months == nil && strings.ContainsAny(c.first(), "0123456789") {
			l.learnMonths(c.profile, c.distinct)
		}
		isDecimalYear := func(cell string) bool { v, _ := Number(cell); return v >= firstYear && v < lastYear }
		return max(asText(c), btoi(c == &l.columns[0] && !l.isPositioned() && c.all(isDecimalYear)))
	})
}

func btoi(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Whole numbers from firstYear to lastYear may be years, if no heading says so.
const (
	firstYear = 1700
	lastYear  = 2300
)

func isYear(text string) bool { return wholeOf(text) >= firstYear && wholeOf(text) <= lastYear }

// isPacked recognises dates such as 199701, 19970415 and 15041997. A station's number may look like one, but does not change.
func (p *profile) isPacked() bool {
	return len(p.distinct) >= provingRows && !slices.ContainsFunc(p.distinct, func(cell string) bool {
		return len(cell) < len("199701") || len(cell) != len(p.distinct[0]) || !isDigits(cell) || !(isYear(cell[:4]) && dates.Is(cell) || len(cell) == 8 && isYear(cell[4:]) && dates.Is(cell[:2]+"."+cell[2:4]+"."+cell[4:]))
	})
}

// yearScore prefers years that follow each other to a first column, and that to a year that never changes.
func (l *layout) yearScore(c *column) int {
	if !c.within(firstYear, lastYear) || c.named.broad() == rolePlace {
		return 0
	}
	changes, byOne := c.steps(nil)
	switch i := l.indexOf(c); {
	case byOne > 0 && 2*byOne >= changes, changes == 0 && len(c.distinct) > 1:
		return 3
	case changes == 0 && i+1 < len(l.columns) && l.columns[i+1].within(1, 366) && (l.columns[i+1].isCount() || !l.isPositioned()):
		return 2
	}
	return btoi(c == &l.columns[0] && !l.isPositioned())
}

func (l *layout) indexOf(c *column) (i int) {
	for &l.columns[i] != c {
		i++
	}
	return i
}

// joinsYearAndDay reports whether the dates lack their year, as "15 Jan" does, and another column or the headings give it.
func (l *layout) joinsYearAndDay() bool {
	c := &l.columns[l.at[roleDate]]
	return (l.has(roleYear) || l.yearsAcross() != nil) && c.all(func(cell string) bool {
		return !dates.IsDay(cell) && dates.IsDay(cell+" 2000") && !isDigits(cell) && len(cell) <= len("15-Sept")
	})
}

func namesMonth(cell string) bool {
	return dates.Month(strings.TrimSuffix(strings.ToLower(cell), ".")) > 0 || len(cell) > 2 && dates.Season(cell) > 0
}

// findParts looks for the month and the day. A heading of two letters may be millimetres or the wind, so its cells must fit.
func (l *layout) findParts() {
	if l.has(roleDate) {
		return
	}
	fits := func(c *column, most int) bool { return len(c.name) != 2 && !c.mostly(kindWord) || c.within(1, most) }
	isYearly := l.has(roleYear) || l.yearsAcross() != nil
	l.takeBest(roleMonth, func(c *column) int {
		if c.mostly(kindWord) && c.months == nil && (c.named == roleMonth || isYearly && c.named == roleValue) && len(c.distinct) <= 2*12 {
			l.learnMonths(c.profile, c.distinct)
		}
		isNames := c.all(func(cell string) bool { return namesMonth(c.translated(cell)) }) && (len(c.distinct) > 1 || c.named == roleMonth || len(c.first()) == 3 || dates.Season(c.first()) > 0)
		return btoi(isNames && (isYearly || c.named == roleMonth)) + btoi(c.named == roleMonth && (isNames || fits(c, 12)))*min(len(c.name), 3)
	})
	l.takeBest(roleDay, func(c *column) int {
		// With a month, a day of that says more than one of the year.
		return btoi((c.named.broad() == roleDay || c.named == roleDate) && fits(c, 366)) * (1 + btoi((c.named == roleDay) == l.has(roleMonth)))
	})
	if !isYearly {
		return
	}
	if !l.has(roleMonth) && !l.has(roleDay) && l.monthRuns() == nil {
		// Under no known heading, a column of whole dates beside the year is the finer.
		if l.has(roleYear) && l.take(roleDate, func(c *column) bool {
			changes, _ := c.steps(l.keys())
			return c.mostly(kindDate) && changes > 0
		}) {
			l.drop(roleYear)
			return
		}
		l.take(roleMonth, func(c *column) bool {
			// In a short sample the month may stand still, while the days count.
			next := l.columns[min(l.indexOf(c)+1, len(l.columns)-1)]
			hasDays := next.within(1, 31) && next.most() != 12 && (next.isCount(c.profile) || len(c.distinct) == 1 && l.header.cells == nil && len(l.columns) == 4) && l.isBeside(c)
			return c.within(1, 12) && (hasDays || l.countsBeside(c) && (c.most() > 6 || len(c.distinct) == len(c.cells)))
		})
	}
	if !l.has(roleMonth) && l.has(roleDay) && l.monthRuns() == nil {
		l.take(roleMonth, func(c *column) bool {
			return c.within(1, 12) && l.columns[l.at[roleDay]].within(1, 31) && l.isBeside(c) && c.isCount()
		})
	}
	l.take(roleDay, func(c *column) bool {
		return c.within(1, 366) && l.countsBeside(c) && (l.has(roleMonth) || c.most() > 12)
	})
	if l.is(roleDayOfYear) || l.is(rolePart) && l.columns[l.at[roleDay]].most() > 6 {
		l.drop(roleMonth)
	}
}

// keys returns the cells of the parts of the date that have been found, and of the columns that may say where a row is.
func (l *layout) keys() (keys []*profile) {
	for _, c := range l.columns {
		if c.role.isTime() || c.role == roleX || c.role == roleY || c.named.broad() == rolePlace || c.mostly(kindWord) && c.counts[kindBlank] == 0 {
			keys = append(keys, c.profile)
		}
	}
	return keys
}

// isBeside reports whether a column that no heading explains lies within two of a part of the date, or before the years across the top.
func (l *layout) isBeside(c *column) bool {
	i := l.indexOf(c)
	// The rows' numbers come first, and never start again.
	isRowNumber := i < max(l.at[roleYear], l.at[roleDate]) && len(c.distinct) == len(c.cells) && (c.name == "" && l.header.cells != nil || len(l.columns[max(l.key(), 0)].distinct) > 1)
	return c.named == roleValue && !isRowNumber && (slices.ContainsFunc(l.columns[max(i-2, 0):min(i+3, len(l.columns))], func(other column) bool { return other.role.isTime() }) ||
		!l.has(roleYear) && wholeOf(c.name) < 0)
}

// countsBeside reports whether such a column counts while the coarser parts stand still. Without a year in the rows, so must the place.
func (l *layout) countsBeside(c *column) bool {
	var others []*profile
	for _, r := range []role{roleDate, roleYear, roleMonth, roleDay} {
		if l.has(r) {
			others = append(others, l.columns[l.at[r]].profile)
		}
	}
	if others == nil {
		others = l.keys()
	}
	// Rows without a header that start with a year go on with its parts, in whatever order they come.
	changes, _ := c.steps(others)
	isNext := l.header.cells == nil && l.at[roleYear] == 0 && l.indexOf(c) == l.key()+1 && l.key()+2 < len(l.columns) && changes > 1
	return l.isBeside(c) && (c.isCount(others...) || isNext)
}

func (l *layout) findHour() {
	if !l.has(roleDate) && !l.has(roleDay) || l.is(roleScene) {
		return
	}
	if l.has(roleDate) {
		if c := l.columns[l.at[roleDate]]; !dates.IsDay(c.translated(c.first())) {
			return
		}
	}
	found := l.takeBest(roleHour, func(c *column) int {
		switch first := c.first(); {
		case c.named == roleHour && (len(c.name) != 2 || c.within(0, 2400)):
			return 3
		// A longer number is a Unix time, which says the date again.
		case c.named == roleTime && !c.mostly(kindDate) && strings.ContainsAny(first, "0123456789") && wholeOf(first) < 240_000:
			return 2
		}
		return btoi(l.isBeside(c) && (c.all(isClock) || l.holdsHours(c)))
	})
	if !found || l.columns[l.at[roleHour]].named == roleTime || isClock(l.columns[l.at[roleHour]].first()) {
		return
	}
	// Buoys' files have "YY MM DD hh mm".
	l.take(roleMinute, func(c *column) bool {
		isPadded := !slices.ContainsFunc(c.cells, func(cell string) bool { return len(cell) != 2 })
		return c.named == roleMinute || c.named == roleMonth && l.indexOf(c) == l.at[roleHour]+1 && l.has(roleMonth) && isPadded && c.within(0, 59)
	})
}

func isClock(cell string) bool { return strings.Contains(cell, ":") && dates.Is("2001-01-01 "+cell) }

// holdsHours recognises every hour of the day, or every third, sixth or twelfth.
func (l *layout) holdsHours(c *column) bool {
	n := len(c.distinct)
	if n < 2 || 24%n != 0 || !c.within(0, 24) {
		return false
	}
	changes, _ := c.steps([]*profile{l.columns[l.key()].profile})
	isEven := c.all(func(cell string) bool { return wholeOf(cell)%(24/n) == 0 })
	return n == 24 && l.countsBeside(c) || n <= 8 && isEven && changes > 1 && l.indexOf(c) == l.key()+1
}

// findRest gives the roles that only a heading can, and leaves out what is no value.
func (l *layout) findRest() {
	for _, r := range []role{roleVariable, roleLevel, roleUnits, roleCalendar, roleCRS, roleLayout, rolePrecision} {
		l.take(r, headed(r))
	}
	if l.runs != nil && l.runs[0].slot == rolePlace {
		return
	}
	_ = l.take(rolePlace, headed(rolePlace)) || l.take(rolePlace, headed(roleID)) || l.has(roleX) || l.takeBest(rolePlace, func(c *column) int {
		return btoi(c.named == roleDistrict && c.mostly(kindWord)) * len(c.distinct)
	})
	for i := range l.columns {
		c := &l.columns[i]
		// Millimetres and the wind's direction are values, unless a year makes them parts of a date.
		saysAgain := c.named.isTime() && (len(c.name) != 2 || c.named == roleYear || c.named == roleHour || l.hasYear() && c.within(0, 59) && c.isCount()) && (c.within(0, 1<<50) || c.named == roleTime) || c.isPacked() && l.has(roleDate) && i == l.at[roleDate]+1
		isLabel := c.named == rolePlace || c.named == roleID || c.named == roleScene || c.named == roleGeometry || c.named >= roleUnits && c.named <= roleVersion
		isIndex := c.named == roleIgnored && (i == 0 || l.isPositioned() || !strings.EqualFold(c.name, "index")) || c.name == "" && i == 0 && l.header.cells != nil
		isSpare := c.named.broad() == roleX || c.named.broad() == roleY
		if c.isFree() && !l.isInRun(i) && (saysAgain || isLabel || isIndex || isSpare && l.has(roleX)) {
			c.role = roleIgnored
		}
	}
}

func (l *layout) hasYear() bool {
	return slices.ContainsFunc(l.columns, func(c column) bool { return c.named == roleYear })
}
