package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/note"
)

// This file chooses the header among the rows above the data, and reads the others.

// underBestHeader returns the layout under the row whose headings fit best, or nil if none makes a table.
func (l *layout) underBestHeader(profiles map[int]*profile) (best *layout) {
	most, width := 0, max(widthOf(l.sample), 2)
	for i := len(l.head) - 1; i >= max(len(l.head)-headerRows, 0); i-- {
		if 2*len(l.head[i].cells) <= width {
			continue
		}
		tried := l.under(l.head[i], profiles)
		if !tried.mayBeHeaded() || !tried.isTable() {
			continue
		}
		score := tried.fit() + tried.looks()
		// Of two rows of headings that fit alike, the second is of units.
		isAbove := best != nil && l.head[i+1].row == best.header.row && l.head[i].filled() >= best.header.filled()
		if best == nil || score > most || score == most && score > fitting && isAbove {
			best, most = tried, score
		}
	}
	return best
}

// fitting is the score of one heading that its cells bear out.
const fitting = 2

// fit scores the headings that their cells bear out, less those that they belie. A run counts as two.
func (l *layout) fit() (score int) {
	for _, c := range l.columns {
		switch {
		case c.given && l.hints.Columns[c.title] != "", c.named != roleValue && c.named.suggests(c.role) && !c.guessed:
			score += fitting
		case c.named != roleValue && c.guessed, c.named.isDegrees() && !slices.ContainsFunc(c.distinct, isPosition):
			score -= fitting
		}
	}
	if l.runs != nil && !l.runs[0].guessed && !l.isAcross(rolePlace) {
		score += 2 * fitting
	}
	return score
}

// looks scores the header by its form. It should be words, as wide as the data, and not units in brackets.
func (l *layout) looks() int {
	h, units := &l.header, 0
	for _, cell := range h.cells {
		units += btoi(strings.IndexAny(cell, "([") == 0)
	}
	return btoi(!isRecord(h) && !h.comment) - fitting*btoi(len(l.columns) != l.dataWidth()) - 2*fitting*btoi(2*units > len(h.cells))
}

func (l *layout) dataWidth() int {
	if l.header.separator == ' ' && l.columns[len(l.columns)-1].mostly(kindWord) {
		return min(widthOf(l.sample), len(l.columns)) // A name at the end may have spaces.
	}
	return widthOf(l.sample)
}

// mayBeHeaded reports whether the header can be one, and is no title and no row of data.
func (l *layout) mayBeHeaded() bool {
	h, first, width, fit := &l.header, &l.sample[0], l.dataWidth(), l.fit()
	isShifted := len(l.columns) > len(h.cells) && !isRecord(h)
	switch {
	case statesPosition(h), l.key() >= 0 && !isShifted && l.isDatedRow(h):
		return false
	case h.separator == ' ' && len(l.columns) != width:
		return fit >= 2*fitting // Any title has words.
	case fit > 0:
		return true
	}
	// Unknown words must head most columns, and be no name with its value.
	isPair := strings.HasSuffix(h.cells[0], ":") || len(h.cells) == 2 && isRecord(h)
	return !isPair && len(l.columns) >= width-btoi(first.cell(width-1) == "") && 2*(h.filled()+btoi(h.cells[0] == "")) > first.filled()
}

// mayBeHeadless reports whether the first row is data, and the row above names no positions, which would then be lost.
func (l *layout) mayBeHeadless() bool {
	if n := len(l.head); n > 0 && l.hints.Header == nil && len(l.head[n-1].cells) == len(l.columns) && !isRecord(&l.head[n-1]) {
		if x, y := positionsIn(l.head[n-1].cells); max(x, y) >= 0 {
			return false
		}
	}
	return !l.isSpan(&l.sample[0]) && !l.startsWithTitle()
}

// startsWithTitle recognises a short row, such as "Elevation,120", above a header of numbers.
func (l *layout) startsWithTitle() bool {
	isHeader := func(s scanner) bool {
		return 2*s.filled() > len(l.columns) && kindOf(s.cell(l.key())) == kindWord && !l.isDatedRow(&s)
	}
	return l.key() >= 0 && 2*l.sample[0].filled() < len(l.columns) && slices.ContainsFunc(l.sample[:min(len(l.sample), headerRows)], isHeader)
}

// isSpan recognises the first and the last year, which NOAA's PSL writes above its rows of months.
func (l *layout) isSpan(s *scanner) bool {
	return l.header.cells == nil && len(l.columns) > 12 && s.filled() == 2 && isYear(s.cell(0)) && isYear(s.cell(1)) && s.cell(1) >= s.cell(0)
}

// under returns the layout with that header, and its roles. profiles keeps those of the sample's columns.
func (l layout) under(header scanner, profiles map[int]*profile) *layout {
	l.header, l.columns = header, nil
	for _, title := range header.cells {
		l.columns = append(l.columns, columnOf(title))
	}
	width := widthOf(l.sample)
	if header.cells == nil {
		l.columns = make([]column, width)
	} else if l.lacksFirstHeading(width) {
		l.columns = append([]column{{}}, l.columns...)
	}
	for i := range l.columns {
		if profiles[i] == nil {
			profiles[i] = profileOf(l.sample, i)
		}
		l.columns[i].profile, l.columns[i].index = profiles[i], i
	}
	l.assign()
	return &l
}

// lacksFirstHeading recognises R's numbers of rows, and dates or years that were given no heading.
func (l *layout) lacksFirstHeading(width int) bool {
	if len(l.sample) == 0 {
		return false
	}
	first := l.sample[0].cell(0)
	if dates.Month(strings.ToLower(l.columns[0].name)) > 0 && wholeOf(first) >= firstYear {
		return true
	}
	isNumbered := len(l.sample) > 1 && (first == "0" || first == "1") && l.sample[1].cell(0) == strconv.Itoa(wholeOf(first)+1)
	isNamed := slices.ContainsFunc(l.columns, func(c column) bool { return c.named != roleValue })
	return width == len(l.columns)+1 && l.sample[0].cell(width-1) != "" && (isNumbered || !isNamed)
}

// aboveHeader returns the cells of the row above the header, or nil.
func (l *layout) aboveHeader() []string {
	if at := slices.IndexFunc(l.head, func(s scanner) bool { return s.row == l.header.row }); at > 0 {
		return l.head[at-1].cells
	}
	return nil
}

// isQuantity reports whether a cell is a number that cannot be a unit, as 1 and 1e-3 can.
func isQuantity(cell string) bool {
	v, ok := Number(cell)
	return ok && !isMissing(cell) && !slices.Contains([]float64{1, 0.1, 0.01, 1e-3, 1e-6, 1e-9}, v)
}

// readHead takes the units from under the header, as ERDDAP writes them, and notes rows that look like data.
func (l *layout) readHead() {
	if l.isAcross(rolePlace) {
		return
	}
	l.takeUpperHeadings()
	for _, s := range l.head {
		isUnder := l.header.cells != nil && s.row > l.header.row
		switch {
		case s.comment || s.row == l.header.row || !isUnder && (l.hints.Header != nil || !l.resemblesData(&s)):
		case slices.ContainsFunc(s.cells, isQuantity):
			l.noteOnce(note.RowsPassedOver, "case", "no_key", "line", s.line, "key", l.keyName())
		// A row that starts with "#" has the tags of the Humanitarian Exchange Language.
		case isUnder && !strings.HasPrefix(s.cells[0], "#") && !slices.Equal(s.cells, l.header.cells):
			l.takeUnits(&s)
		}
	}
}

func (l *layout) resemblesData(s *scanner) bool {
	return len(s.cells) == len(l.columns) && len(s.cells) > 2 && s.filled() >= l.sample[0].filled() && l.isData(s)
}

// takeUpperHeadings reads a header in two rows. The upper gives what the lower leaves empty, and the units of merged cells.
func (l *layout) takeUpperHeadings() {
	above := l.aboveHeader()
	if len(above) != len(l.columns) || !slices.Contains(l.header.cells, "") || l.has(roleVersion) {
		return
	}
	for i, cell := range above {
		c, upper := &l.columns[i], columnOf(cell)
		if c.units = cmp.Or(c.units, upper.units); c.name == "" && c.role == roleValue {
			c.name = upper.name
		}
	}
}

func (l *layout) takeUnits(s *scanner) {
	// Spaces do not show the cells that the dates leave empty.
	skipped := btoi(s.separator == ' ') * max(len(l.columns)-len(s.cells), 0)
	for i, cell := range s.cells[:min(len(s.cells), len(l.columns))] {
		if units := strings.Trim(cell, "()[]-="); units != "" {
			l.columns[skipped+i].units = units
		}
	}
}
