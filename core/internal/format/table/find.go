package table

import (
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/note"
)

// This file finds a table in a text: its separator, its first row of data, and the header above that.

const (
	// separators put the comma last, as it may be a decimal mark.
	separators = ";\t| ,"
	// maxTitles is how many rows are tried as the first of data, and maxHead how many may come before it,
	// which leaves room for a list of places.
	maxTitles = 200
	maxHead   = 2200
	// maxHeadBytes bounds those rows too.
	maxHeadBytes = 1 << 20
	// headerRows is how far the header may lie above the data, with units or positions between them.
	headerRows = 20
	// provingRows is how many rows it takes to show what a column is, if no heading says so.
	provingRows = 3
	// shortTable is fewer rows than a record has, but as many as a note on a station may.
	shortTable = 12
)

// layout is where a table lies in its text, and what its columns are for.
type layout struct {
	*source
	columns []column
	// at gives the column of each role, or -1.
	at [roles]int
	// runs are the columns whose headings give a part of the date, or a place.
	runs []series
	// header has no cells if there is none. head is the rows before the data, and sample some of the data.
	header       scanner
	head, sample []scanner
	// body is just before the first row of data.
	body scanner
	// year, if not "", is that of all rows.
	year  string
	notes note.List
}

// find returns the likeliest table in the text, or nil.
func (src *source) find() (best *layout) {
	start := src.text[:min(len(src.text), maxHeadBytes)]
	for _, separator := range []byte(separators) {
		if separator != ' ' && strings.IndexByte(start, separator) < 0 {
			continue
		}
		l := src.findFrom(scanner{rest: src.text, separator: separator}, src.hints.Header)
		if l != nil && (best == nil || slices.Compare(l.merit(), best.merit()) > 0) {
			best = l
		}
	}
	return best
}

// merit orders the readings of one text: first those with values; then by their rows, which count double under a
// header as wide as they are; then by their numbers and dates.
func (l *layout) merit() []int {
	weight, typed := 2, 0
	if l.header.cells != nil {
		if weight++; len(l.columns) == widthOf(l.sample) {
			weight++
		}
	}
	for _, c := range l.columns {
		typed += c.counts[kindNumber] + c.counts[kindDate]
	}
	rows := 0
	for _, s := range l.sample {
		rows += btoi(l.isData(&s) && (s.separator != ' ' || len(s.cells) >= len(l.columns)))
	}
	return []int{btoi(l.hasValues()), weight * rows, typed}
}

// findFrom tries the first rows of each run of records as the first of the data. A table that has no dates,
// or too few rows to prove them, may be a list of places or a title, and serves only if no other follows.
func (src *source) findFrom(s scanner, header *int) (doubtful *layout) {
	var head []scanner
	size, streak, tries := len(s.rest), 0, 0
	for s.comments = true; tries < maxTitles && len(head) < maxHead && s.scan(); head = append(head, s.kept()) {
		if size-len(s.rest) > maxHeadBytes && len(head) >= headerRows {
			break
		}
		if streak++; !isRecord(&s) || header != nil && s.row <= *header {
			streak = 0
		}
		if streak == 0 || streak > headerRows || streak > 1 && doubtful.holds(streak) {
			continue
		}
		tries++
		switch l := src.layoutAt(head, s.before(), header); {
		case l == nil:
		case header != nil || l.isSure(doubtful):
			return l
		case l.outdoes(doubtful):
			doubtful = l
		}
	}
	return doubtful
}

// holds reports whether there is a layout, under a header and with so many rows.
func (l *layout) holds(rows int) bool {
	return l != nil && l.header.cells != nil && len(l.sample) >= rows
}

// isSure reports whether the table is a record with dates. After a list of places it needs a header.
func (l *layout) isSure(before *layout) bool {
	followsList := before != nil && !before.isDated()
	return l.isDated() && (len(l.sample) >= shortTable || l.isProven()) && (l.header.cells != nil || !followsList)
}

func (l *layout) outdoes(other *layout) bool {
	if other == nil {
		return l.header.cells != nil || len(l.sample) >= provingRows
	}
	return l.isDated() && len(l.sample) > max(len(other.sample), provingRows) && (l.header.cells != nil || other.isDated())
}

// layoutAt takes the row after body for the first of the data. It returns nil if that makes no table.
func (src *source) layoutAt(head []scanner, body scanner, header *int) *layout {
	sample, goesOn := stretch(body, 2*trialRows)
	if goesOn {
		sample = spread(sample, trialRows, func(*scanner) bool { return true })
	}
	base, profiles, row := layout{source: src, head: head, sample: sample, body: body}, map[int]*profile{}, scanner{}
	if header == nil {
		if l := base.underBestHeader(profiles); l != nil {
			return l
		}
	} else if *header > 0 {
		at := slices.IndexFunc(head, func(s scanner) bool { return s.row == *header })
		if at < 0 {
			return nil
		}
		row = head[at]
	}
	if l := base.under(row, profiles); l.isTable() && (row.cells != nil || l.mayBeHeadless()) {
		return l
	}
	return nil
}

// noteOnce adds a note, unless the table has one of that code.
func (l *layout) noteOnce(code note.Code, pairs ...any) {
	if !l.notes.Has(code) {
		l.notes.Add(code, pairs...)
	}
}

// isProven reports whether headings, or a whole run of columns, show what gives the dates.
func (l *layout) isProven() bool {
	return l.runs != nil || l.key() >= 0 && !l.columns[l.key()].guessed
}

// isDatedRow reports whether a row has a date where the data have theirs.
func (l *layout) isDatedRow(s *scanner) bool {
	c := &l.columns[l.key()]
	cell := c.translated(s.cell(l.key()))
	return kindOf(cell) == kindNumber || kindOf(cell) == kindDate || c.named == roleScene && namesScene(cell) || c.role == roleMonth && namesMonth(cell)
}

// isTable reports whether the roles give values with dates or positions, and the first row has those.
func (l *layout) isTable() bool {
	first := &l.sample[0]
	if rowName(first).named.isDegrees() || l.key() >= 0 && !l.isPositioned() && !l.isDatedRow(first) {
		return false
	}
	// Below rows of positions, a row of dates tells of the places too.
	if l.key() < 0 && l.runs != nil && !l.isPositioned() && l.positionRow(roleX, l.runs[0].columns) != nil {
		return false
	}
	return (l.isDated() || l.isPositioned()) && l.isData(first) && (l.hasValues() || l.isProven())
}

func (l *layout) hasValues() bool {
	return slices.ContainsFunc(l.columns, func(c column) bool { return c.role.broad() == roleValue && c.mayBeValues() })
}

// settle judges the roles again on stretches from all over the table, and reads the rows between the header and the data.
func (l *layout) settle() *layout {
	wider := *l
	wider.sample, _ = stretch(l.body, sampleRows)
	if wider.sample = spread(wider.sample, sampleRows, l.isData); len(wider.sample) > len(l.sample) {
		if judged := wider.under(l.header, map[int]*profile{}); judged.isTable() {
			l = judged
		}
	}
	l.body.edges = edgesOf(l.sample, max(len(l.columns), widthOf(l.sample)))
	l.readHead()
	return l
}

// fallback returns the columns of a text in which no table was found, so that they can be shown and named.
func (src *source) fallback() *layout {
	best, most := layout{source: src}, -1
	for _, separator := range []byte(";\t|, ") {
		var rows []scanner
		for s := (scanner{rest: src.text[:min(len(src.text), stretches*stretchBytes)], separator: separator}); len(rows) < maxTitles && s.scan(); {
			rows = append(rows, s.kept())
		}
		width := widthOf(rows)
		if rows = slices.DeleteFunc(rows, func(s scanner) bool { return len(s.cells) != width }); min(width-1, 1)*len(rows) > most {
			best.sample, most = rows, min(width-1, 1)*len(rows)
		}
	}
	header := src.hints.Header
	at := slices.IndexFunc(best.sample, func(s scanner) bool { return header == nil || s.row == *header })
	if at < 0 || header == nil && isRecord(&best.sample[0]) && len(best.sample) > 1 {
		return best.under(scanner{}, map[int]*profile{})
	}
	row := best.sample[at]
	best.sample = best.sample[at+1:]
	return best.under(row, map[int]*profile{})
}
