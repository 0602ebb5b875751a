package table

import (
	"maps"
	"slices"
	"strconv"
	"strings"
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
	switch {
	case r == roleHour && l.has(r) && l.at[r] == i-1:
		r = roleMinute
	case c.named.broad() != r:
		c.named = r
	case c.named >= roleMinute && c.named <= roleVersion:
		r = c.named
	}
	if c.role, c.given = r, true; !l.has(r) {
		l.at[r] = i
	}
}

// take gives a role to the first free column that fits, unless one has it, and reports whether one has it now.
func (l *layout) take(r role, fits func(c *column) bool) bool {
	return l.takeBest(r, func(c *column) int { return btoi(fits(c)) })
}

// takeBest is take for the column of the highest score above 0.
func (l *layout) takeBest(r role, score func(c *column) int) bool {
	if l.has(r) {
		return true
	}
	most := 0
	for i := range l.columns {
		c := &l.columns[i]
		// One cell above an empty column is rather its heading.
		if !c.isFree() || c.named == roleValue && c.filled() < min(len(c.cells), 2) {
			continue
		}
		if points := score(c); points > most {
			l.at[r], most = i, points
		}
	}
	if most > 0 {
		c := l.column(r)
		c.role, c.guessed = r, !c.named.suggests(r)
	}
	return most > 0
}

// column returns the one that has a role.
func (l *layout) column(r role) *column { return &l.columns[l.at[r]] }

func (c *column) isFree() bool { return c.role == roleValue && !c.given }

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

// assignExport goes by the order in which Write puts the columns, as a layer may have any name, and the headings may be translated.
func (l *layout) assignExport() {
	isKey := func(c *column) bool {
		return c.index < max(l.at[roleX], l.at[roleY]) && c.title != "" && c.named != roleIgnored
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

// findRest gives the roles that only a heading can, and leaves out what is no value.
func (l *layout) findRest() {
	for _, r := range []role{roleVariable, roleLevel, roleUnits, roleCalendar, roleCRS, roleLayout, rolePrecision} {
		l.take(r, headed(r))
	}
	if l.isAcross(rolePlace) {
		return
	}
	l.take(rolePlace, headed(rolePlace))
	l.take(rolePlace, headed(roleID))
	if !l.has(roleX) {
		// Of several levels of districts, the finest has the most names.
		l.takeBest(rolePlace, func(c *column) int { return btoi(c.named == roleDistrict && c.mostly(kindWord)) * len(c.distinct) })
	}
	for i := range l.columns {
		if c := &l.columns[i]; c.isFree() && !l.isInRun(i) && (l.isSpare(c) || l.saysDateAgain(c)) {
			c.role = roleIgnored
		}
	}
}

// isSpare reports whether a column numbers the rows, or is headed for a role that another has.
func (l *layout) isSpare(c *column) bool {
	switch c.named {
	case roleValue:
		return c.name == "" && c.index == 0 && l.header.cells != nil
	case roleIgnored:
		// After the dates of one place, "index" is a climate index.
		return c.index == 0 || l.isPositioned() || !strings.EqualFold(c.name, "index")
	case roleX, roleY, roleLon, roleLat:
		return l.has(roleX)
	case rolePlace, roleID, roleScene, roleGeometry:
		return true
	}
	return c.named.broad() == roleIgnored
}
