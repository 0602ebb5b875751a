package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/dates"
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
	// headerRows is how far the header may lie above the data, with units or positions between them.
	headerRows = 20
	// provingRows is how many rows it takes to show what a column is, if no heading says so.
	provingRows = 3
	// shortTable is fewer rows than a record has, but as many as a note on a station may.
	shortTable = 12
	// A sample is this many stretches of a table. Each has at most so many bytes, and so many rows
	// while readings are tried and once one is chosen.
	stretches    = 8
	stretchBytes = 32 << 10
	trialRows    = 24
	sampleRows   = 400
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
	start := src.text[:min(len(src.text), 1<<20)]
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

// merit orders the readings of one text: by their rows, which count double under a header as wide as they are.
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
	size := len(s.rest)
	s.comments = true
	for streak, tries := 0, 0; tries < maxTitles && len(head) < maxHead && (size-len(s.rest) < 1<<20 || len(head) < headerRows) && s.scan(); head = append(head, s.kept()) {
		if !isRecord(&s) || header != nil && s.row <= *header {
			streak = 0
			continue
		}
		if streak++; streak > headerRows || doubtful != nil && doubtful.header.cells != nil && streak > 1 && len(doubtful.sample) >= streak {
			continue
		}
		tries++
		switch l := src.layoutAt(head, s.before(), header); {
		case l == nil || doubtful != nil && l.header.cells == nil && !doubtful.isDated():
		case l.isDated() && (len(l.sample) >= shortTable || l.isProven()), header != nil:
			return l
		case doubtful == nil && (l.header.cells != nil || len(l.sample) >= provingRows), doubtful != nil && l.isDated() && len(l.sample) > max(len(doubtful.sample), provingRows):
			doubtful = l
		}
	}
	return doubtful
}

// isProven reports whether headings, or a whole run of columns, show what gives the dates.
func (l *layout) isProven() bool {
	return l.runs != nil || l.key() >= 0 && !l.columns[l.key()].guessed
}

// stretch returns the records that follow s without a break, up to so many, and whether more follow.
func stretch(s scanner, most int) (rows []scanner, goesOn bool) {
	for size := len(s.rest); s.scan(); {
		if len(rows) == most || size-len(s.rest) > stretchBytes && len(rows) >= provingRows {
			return rows, true
		}
		if isRecord(&s) {
			rows = append(rows, s.kept())
		} else if s.filled() > 1 || len(rows) >= provingRows {
			break
		}
	}
	return rows, false
}

// spread adds stretches from all over the rest of the text to some rows: those as wide that pass a test.
func spread(rows []scanner, most int, fits func(s *scanner) bool) []scanner {
	width, last := widthOf(rows), rows[len(rows)-1]
	for i, rest := 1, last.rest; i < stretches; i++ {
		from := len(last.rest) - len(last.rest)*(stretches-i)/stretches
		if from += strings.IndexAny(last.rest[from:], "\r\n") + 1; len(last.rest)-from < len(rest) {
			rest = last.rest[from:]
		}
		more, _ := stretch(scanner{rest: rest, separator: last.separator}, most)
		for _, s := range more {
			if rest = s.rest; len(s.cells) == width && fits(&s) {
				rows = append(rows, s)
			}
		}
	}
	return rows
}

// widthOf returns the number of cells that most rows have, or the larger of two.
func widthOf(rows []scanner) (width int) {
	counts := map[int]int{}
	for _, s := range rows {
		n := len(s.cells)
		if counts[n]++; counts[n] > counts[width] || counts[n] == counts[width] && n > width {
			width = n
		}
	}
	return width
}

// layoutAt takes the row after body for the first of the data, under the header that suits it best.
// It returns nil if that makes no table.
func (src *source) layoutAt(head []scanner, body scanner, header *int) (best *layout) {
	sample, goesOn := stretch(body, 2*trialRows)
	if goesOn {
		sample = spread(sample, trialRows, func(*scanner) bool { return true })
	}
	base := layout{source: src, head: head, sample: sample, body: body}
	profiles, most := map[int]*profile{}, 0
	for i := len(head) - 1; i >= 0 && (header != nil || i >= len(head)-headerRows); i-- {
		if header != nil && head[i].row != *header || header == nil && 2*len(head[i].cells) <= max(widthOf(sample), 2) {
			continue
		}
		l := base.under(head[i], profiles)
		score, ok := l.headerScore()
		// Of two rows of headings that fit alike, the second is of units.
		if tied := best != nil && score == most && most > 2 && head[i+1].row == best.header.row && head[i].filled() >= best.header.filled(); (ok || header != nil) && l.isTable() && (best == nil || score > most || tied) {
			best, most = l, score
		}
	}
	if best == nil && (header == nil || *header == 0) {
		if l := base.under(scanner{}, profiles); l.isTable() && !l.followsHeader() && l.sample[0].filled() > min(l.sample[len(l.sample)/2].filled()/4, 2) {
			return l
		}
	}
	return best
}

// followsHeader reports whether the row above names columns, so that these rows are no table without one.
func (l *layout) followsHeader() bool {
	n := len(l.head)
	return n > 0 && l.hints.Header == nil && len(l.head[n-1].cells) == len(l.columns) && slices.ContainsFunc(l.head[n-1].cells, func(cell string) bool {
		named := columnOf(cell).named
		return named == roleLon || named == roleLat
	}) && !isRecord(&l.head[n-1])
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
		l.columns[i].profile = profiles[i]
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

// headerScore counts the headings that fit their cells, less those that do not, and reports whether the row can be a header at all.
func (l *layout) headerScore() (score int, ok bool) {
	for _, c := range l.columns {
		switch {
		case c.given && l.hints.Columns[c.title] != "", c.named != roleValue && (c.named.broad() == c.role.broad() || c.named.isTime() && c.role.isTime()) && !c.guessed:
			score += 2
		case c.named != roleValue && c.guessed, (c.named == roleLon || c.named == roleLat) && !slices.ContainsFunc(c.distinct, isPosition):
			score -= 2
		}
	}
	h, width := &l.header, widthOf(l.sample)
	if h.separator == ' ' && l.columns[len(l.columns)-1].mostly(kindWord) {
		width = min(width, len(l.columns)) // A name at the end may have spaces.
	}
	// Units are no headings, if those stand above them.
	units := 0
	for _, cell := range h.cells {
		units += btoi(strings.IndexAny(cell, "([") == 0)
	}
	isFull := len(l.columns) >= width-btoi(l.sample[0].cell(width-1) == "") && 2*(h.filled()+1-min(len(h.cells[0]), 1)) > l.sample[0].filled()
	if l.runs != nil && !l.runs[0].guessed && !l.isAcross(rolePlace) && 2*len(l.columns) > width {
		score += 4
	}
	ok = len(l.columns) > 1 && (score > 0 || isFull && !strings.HasSuffix(h.cells[0], ":") && (len(h.cells) > 2 || !isRecord(h))) && (l.key() < 0 || len(l.columns) > len(h.cells) && !isRecord(h) || !l.isDatedRow(h))
	if h.separator == ' ' && len(l.columns) != width && score < 4 {
		ok = false // Any title has words.
	}
	return score + btoi(!isRecord(h) && !h.comment) - 2*btoi(len(l.columns) != width) - 4*btoi(2*units > len(h.cells)), ok && !statesPosition(h)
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
	if named := rowName(first).named; named == roleLon || named == roleLat || l.key() >= 0 && !l.isPositioned() && !l.isDatedRow(first) {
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

// readHead takes the units from under the header, as ERDDAP writes them, and notes rows that look like data.
func (l *layout) readHead() {
	key := max(l.key(), l.at[roleX], 0)
	// Of a header in two rows, the upper gives what the lower leaves empty, and the units of merged cells.
	if above := l.aboveHeader(); len(above) == len(l.columns) && slices.Contains(l.header.cells, "") && !l.has(roleVersion) {
		for i, cell := range above {
			c, upper := &l.columns[i], columnOf(cell)
			if c.units = cmp.Or(c.units, upper.units); c.name == "" && c.role == roleValue {
				c.name = upper.name
			}
		}
	}
	for _, s := range l.head {
		under := l.header.cells != nil && s.row > l.header.row
		isLike := len(s.cells) == len(l.columns) && len(s.cells) > 2 && s.filled() >= l.sample[0].filled() && l.isData(&s) && s.row != l.header.row
		switch {
		case s.comment || l.runs != nil && l.runs[0].slot == rolePlace || l.hints.Header != nil && !under:
		case (under || isLike) && slices.ContainsFunc(s.cells, isQuantity):
			if !l.notes.Has(note.RowsPassedOver) {
				l.notes.Add(note.RowsPassedOver, "case", "no_key", "line", s.line, "key", l.keyName())
			}
		case under && !strings.HasPrefix(s.cell(key), "#") && !slices.Equal(s.cells, l.header.cells):
			// Spaces do not show the cells that the dates leave empty.
			skipped := 0
			if s.separator == ' ' {
				skipped = max(len(l.columns)-len(s.cells), 0)
			}
			for i, cell := range s.cells[:min(len(s.cells), len(l.columns))] {
				if units := strings.Trim(cell, "()[]-="); units != "" {
					l.columns[skipped+i].units = units
				}
			}
		}
	}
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
