package table

import (
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/dates"
)

// This file finds the columns that say when. Each function with a column for its argument is one
// rule: it says how well the column fits a role, or whether it does.

// Whole numbers from firstYear to lastYear may be years, if no heading says so.
const (
	firstYear = 1700
	lastYear  = 2300
)

func isYear(text string) bool { return wholeOf(text) >= firstYear && wholeOf(text) <= lastYear }

func (l *layout) findTime() {
	l.take(roleYear, isStatedYear)
	if !l.takeBest(roleDate, l.headedDate) && !l.has(roleYear) {
		l.guessDate()
	}
	if !l.has(roleDate) {
		l.findParts()
	}
	if l.has(roleDate) && !l.joinsYearAndDay() {
		l.drop(roleYear)
	}
	l.findHour()
	l.findRuns()
	if !l.has(roleDate) && !l.has(roleYear) && l.year == "" && l.runs == nil {
		// Without a year, months or days are counted steps.
		l.drop(roleMonth)
		l.drop(roleDay)
		l.take(roleDate, func(c *column) bool { return (c.named == roleMonth || c.named == roleDay) && !c.isTerse() })
	}
}

// isTerse reports whether the heading has two letters. Such a one proves little: "mm" may be rain, and "dd" the wind.
func (c *column) isTerse() bool { return len(c.name) == 2 }

// isStatedYear recognises years under their heading, and split years such as 2000/01 under any.
func isStatedYear(c *column) bool {
	if c.named == roleYear {
		return c.counts[kindNumber] > 0 && 2*c.counts[kindNumber] >= c.filled() || dates.SplitYear(c.first()) > 0
	}
	return c.named != roleScene && c.mostly(kindDate) && dates.AreSplitYears(c.distinct)
}

// headedDate scores a column whose heading speaks of time: dates come before counts, and then the finer before the coarser.
func (l *layout) headedDate(c *column) int {
	if !c.named.isTime() || c.named == roleScene || c.named == roleHour || c.named == roleStep {
		return 0
	}
	if l.lookForMonths(c); c.mostly(kindDate) || l.holdsLongNumbers(c) {
		return 2 + 2*len(c.distinct) + btoi(c.named == roleTime)
	}
	isDay := l.has(roleYear) && c.within(1, 366)
	return btoi(c.named == roleDate && !c.mostly(kindWord) && !isDay)
}

// holdsLongNumbers reports whether a column under a word for time has packed dates, a spreadsheet's days or Unix times.
func (l *layout) holdsLongNumbers(c *column) bool {
	if first, _ := Number(c.first()); !c.mostly(kindNumber) || first < 10_000 {
		return false
	}
	if c.named == roleTime {
		return len(c.first()) > len("235959")
	}
	return c.named == roleDate || !l.has(roleYear) && !c.isTerse()
}

// guessDate looks for dates, or else years, under any heading. The rules go from the surest to the least.
func (l *layout) guessDate() {
	switch {
	case l.takeBest(roleDate, l.writtenDate):
	case l.take(roleDate, holdsScenes):
		l.column(roleDate).named, l.column(roleDate).guessed = roleScene, false
	case l.take(roleDate, l.holdsSteps):
	case len(l.datesAcross().columns) > 1:
	case l.takeBest(roleDate, packedDate):
	case l.takeBest(roleYear, l.yearScore):
	case l.takeBest(roleDate, l.foreignDate):
	default:
		l.take(roleDate, l.holdsDecimalYears)
	}
}

// writtenDate prefers the column with most dates, and then days to the moments at which they start.
func (l *layout) writtenDate(c *column) int {
	isEnd := c.named == roleIgnored && strings.Contains(strings.ToLower(c.name), "end")
	if !c.mostly(kindDate) || c.named == roleScene || holdsScenes(c) || isEnd {
		return 0
	}
	// Beside counted steps, one date is that of their start.
	if len(c.distinct) == 1 && slices.ContainsFunc(l.columns, func(other column) bool { return l.holdsSteps(&other) }) {
		return 0
	}
	return 2*len(c.distinct) + btoi(!strings.Contains(c.first(), ":"))
}

// foreignDate is writtenDate with the names of months that the host knows.
func (l *layout) foreignDate(c *column) int {
	if strings.ContainsAny(c.first(), "0123456789") {
		l.lookForMonths(c)
	}
	return l.writtenDate(c)
}

func holdsScenes(c *column) bool {
	isImage := c.named == roleID && strings.Contains(c.first(), "_") && dates.IsDay(c.first())
	return (c.named == roleScene || isImage) && namesScene(c.first())
}

func (l *layout) holdsSteps(c *column) bool {
	return (c.named == roleTime || c.named == roleStep) && !c.mostly(kindWord) || c.name == "t" && len(l.columns) > 3 && l.isPositioned()
}

func (l *layout) holdsDecimalYears(c *column) bool {
	return c.index == 0 && !l.isPositioned() && c.all(func(cell string) bool {
		v, _ := Number(cell)
		return v >= firstYear && v < lastYear
	})
}

// packedDate scores numbers such as 199701, 19970415 and 15041997. A station's number may look like one, but does not change.
func packedDate(c *column) int {
	if len(c.distinct) < provingRows || c.named.broad() == rolePlace {
		return 0
	}
	for _, cell := range c.distinct {
		if len(cell) < len("199701") || len(cell) != len(c.first()) || !isDigits(cell) {
			return 0
		}
		if !isYear(cell[:4]) || !dates.Is(cell) {
			if len(cell) != len("15041997") || !isYear(cell[4:]) || !dates.Is(cell[:2]+"."+cell[2:4]+"."+cell[4:]) {
				return 0
			}
		}
	}
	return len(c.distinct)
}

// yearScore prefers years that follow each other, then one year before a month or a day, then any in the first column.
func (l *layout) yearScore(c *column) int {
	if !c.within(firstYear, lastYear) || c.named.broad() == rolePlace {
		return 0
	}
	changes, byOne := c.steps(nil)
	switch next := l.after(c); {
	case byOne > 0 && 2*byOne >= changes, changes == 0 && len(c.distinct) > 1:
		return 3
	case changes == 0 && next.within(1, 366) && (next.isCount() || !l.isPositioned()):
		return 2
	}
	return btoi(c.index == 0 && !l.isPositioned())
}

// after returns the cells of the next column, or none.
func (l *layout) after(c *column) *profile {
	if c.index+1 == len(l.columns) {
		return &profile{}
	}
	return l.columns[c.index+1].profile
}

// findParts looks for the month and the day: by their headings and, beside a year, by how they count.
func (l *layout) findParts() {
	isYearly := l.has(roleYear) || l.yearsAcross() != nil
	l.takeBest(roleMonth, func(c *column) int { return l.statedMonth(c, isYearly) })
	l.takeBest(roleDay, l.headedDay)
	if !isYearly {
		return
	}
	if !l.has(roleMonth) && l.monthRuns() == nil {
		if l.has(roleYear) && !l.has(roleDay) && l.take(roleDate, l.refinesYear) {
			return
		}
		l.take(roleMonth, l.countsMonths)
	}
	l.take(roleDay, l.countsDays)
	// Days and dekads that count through the year need no month.
	if l.is(roleDayOfYear) || l.is(rolePart) && l.column(roleDay).most() > 6 {
		l.drop(roleMonth)
	}
}

func (c *column) mayCount(most int) bool {
	return !c.isTerse() && !c.mostly(kindWord) || c.within(1, most)
}

func namesMonth(cell string) bool {
	return dates.Month(strings.TrimSuffix(strings.ToLower(cell), ".")) > 0 || len(cell) > 2 && dates.Season(cell) > 0
}

// statedMonth scores a column that is headed as months, by the length of that heading, or that names months or seasons.
func (l *layout) statedMonth(c *column, isYearly bool) int {
	isHeaded := c.named == roleMonth
	if !isHeaded && !isYearly {
		return 0
	}
	if (isHeaded || c.named == roleValue) && len(c.distinct) <= 2*12 {
		l.lookForMonths(c)
	}
	// One name alone may be a station's, such as Julio.
	isVarious := isHeaded || len(c.distinct) > 1 || len(c.first()) == len("Jan") || dates.Season(c.first()) > 0
	isNames := isVarious && c.all(func(cell string) bool { return namesMonth(c.translated(cell)) })
	return btoi(isNames) + btoi(isHeaded && (isNames || c.mayCount(12)))*min(len(c.name), 3)
}

// headedDay prefers days of the month if there is a month, and otherwise those of the year.
func (l *layout) headedDay(c *column) int {
	if c.named.broad() != roleDay && c.named != roleDate || !c.mayCount(366) {
		return 0
	}
	return 1 + btoi((c.named == roleDay) == l.has(roleMonth))
}

// refinesYear recognises whole dates that change while the year and the place do not.
func (l *layout) refinesYear(c *column) bool {
	changes, _ := c.steps(l.keys())
	return c.mostly(kindDate) && changes > 0
}

func (l *layout) countsMonths(c *column) bool {
	if !c.within(1, 12) || !l.isBeside(c) {
		return false
	}
	if l.has(roleDay) {
		return l.column(roleDay).within(1, 31) && c.isCount()
	}
	// In a short table the month may stand still, while the days count.
	isBare := len(c.distinct) == 1 && l.header.cells == nil && len(l.columns) == len([]role{roleYear, roleMonth, roleDay, roleValue})
	if days := l.after(c); days.within(1, 31) && days.most() != 12 && (days.isCount(c.profile) || isBare) {
		return true
	}
	// Numbers that start again from 1 before they reach 12 are rather quarters, or those of stations.
	return l.countsBeside(c) && (c.most() == 12 || !slices.Contains(c.wholes, 1) || len(c.distinct) == len(c.cells))
}

// countsDays also recognises halves, dekads and pentads, and parts of a year.
func (l *layout) countsDays(c *column) bool {
	if !c.within(1, 366) || !l.countsBeside(c) {
		return false
	}
	most := c.most()
	if !l.has(roleMonth) {
		return most > 12
	}
	return most > 12 || most == 2 || most == 3 || most == 6 || len(l.column(roleMonth).distinct) == 1
}

// isBeside reports whether a column that no heading explains lies within two of a part of the date, or before the years across the top.
func (l *layout) isBeside(c *column) bool {
	if c.named != roleValue || l.numbersRows(c) {
		return false
	}
	near := l.columns[max(c.index-2, 0):min(c.index+3, len(l.columns))]
	return slices.ContainsFunc(near, func(other column) bool { return other.role.isTime() }) || !l.has(roleYear) && wholeOf(c.name) < 0
}

// numbersRows reports whether a column comes before the dates, and does not start again when they change.
func (l *layout) numbersRows(c *column) bool {
	if c.index > max(l.at[roleYear], l.at[roleDate]) || len(c.distinct) < len(c.cells) {
		return false
	}
	return c.name == "" && l.header.cells != nil || len(l.columns[l.key()].distinct) > 1
}

// countsBeside reports whether a column beside the date counts while the coarser parts stand still.
// Without any of those in the rows, the place must stand still.
func (l *layout) countsBeside(c *column) bool {
	var others []*profile
	for r := roleDate; r <= roleDay; r++ {
		if l.has(r) {
			others = append(others, l.column(r).profile)
		}
	}
	if others == nil {
		others = l.keys()
	}
	// Rows without a header that start with a year go on with its parts, in whatever order they come.
	changes, _ := c.steps(others)
	isNext := l.header.cells == nil && l.at[roleYear] == 0 && c.index == l.key()+1 && c.index+1 < len(l.columns) && changes > 1
	return l.isBeside(c) && (c.isCount(others...) || isNext)
}

func (l *layout) findHour() {
	hasDays := l.has(roleDay)
	if l.has(roleDate) {
		c := l.column(roleDate)
		hasDays = c.named != roleScene && dates.IsDay(c.translated(c.first()))
	}
	if hasDays && l.takeBest(roleHour, l.hourScore) && !l.column(roleHour).all(isClock) && l.column(roleHour).named != roleTime {
		l.take(roleMinute, l.holdsMinutes)
	}
}

func (l *layout) hourScore(c *column) int {
	switch first := c.first(); {
	case c.named == roleHour && (!c.isTerse() || c.within(0, 2400)):
		return 3
	// A larger number is a Unix time, which says the date again.
	case c.named == roleTime && !c.mostly(kindDate) && strings.ContainsAny(first, "0123456789") && wholeOf(first) < 240_000:
		return 2
	}
	return btoi(l.isBeside(c) && (c.all(isClock) || l.holdsHours(c)))
}

// holdsMinutes also recognises the last of a buoy's "YY MM DD hh mm".
func (l *layout) holdsMinutes(c *column) bool {
	isPadded := !slices.ContainsFunc(c.cells, func(cell string) bool { return len(cell) != 2 })
	return c.named == roleMinute || c.named == roleMonth && c.index == l.at[roleHour]+1 && l.has(roleMonth) && isPadded && c.within(0, 59)
}

// saysDateAgain recognises a part of the date beside the whole, and the end of a period beside its start.
func (l *layout) saysDateAgain(c *column) bool {
	switch {
	case !c.named.isTime():
		return l.has(roleDate) && c.index == l.at[roleDate]+1 && packedDate(c) > 0
	case c.isTerse() && (c.named == roleMonth || c.named == roleDay):
		return slices.ContainsFunc(l.columns, func(other column) bool { return other.named == roleYear }) && c.within(1, 31) && c.isCount()
	}
	return c.named == roleTime || c.within(0, math.MaxInt)
}

// joinsYearAndDay reports whether the dates lack their year, as "15 Jan" does, and another column or the headings give it.
func (l *layout) joinsYearAndDay() bool {
	c := l.column(roleDate)
	return (l.has(roleYear) || l.yearsAcross() != nil) && c.all(func(cell string) bool {
		return !dates.IsDay(cell) && dates.IsDay(cell+" 2000") && !isDigits(cell) && len(cell) <= len("15-Sept")
	})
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

func isClock(cell string) bool { return strings.Contains(cell, ":") && dates.Is("2001-01-01 "+cell) }

// holdsHours recognises every hour of the day, or every third, sixth or twelfth.
func (l *layout) holdsHours(c *column) bool {
	n := len(c.distinct)
	if n < 2 || 24%n != 0 || !c.within(0, 24) {
		return false
	}
	changes, _ := c.steps([]*profile{l.columns[l.key()].profile})
	isEven := c.all(func(cell string) bool { return wholeOf(cell)%(24/n) == 0 })
	return n == 24 && l.countsBeside(c) || n <= 8 && isEven && changes > 1 && c.index == l.key()+1
}
