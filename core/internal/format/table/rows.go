package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// table is a layout and an index of its rows.
type table struct {
	*layout
	titles titles
	// locate, if not nil, gives the position of a row that has no two columns for it.
	locate func(s *scanner) (x, y string)
	// lines gives the line of each row of data; the dictionaries give its keys. With a column
	// for each place, xs, ys and labels have an entry for each of those in place of each row.
	lines                                 []int32
	times, xs, ys, labels, levels, groups dictionary
	// cells gives the cell of each entry of xs, and byTime the rows of each time.
	cells  []int32
	byTime [][]int32
	// all is the tally of every column that holds numbers.
	all tally
	// last is the text from the last row of data on.
	last string
	// short are the rows that have fewer cells than the header.
	short []int32
	// exports counts the rows that give the version of an export: each starts one.
	exports int
	// isNamed says that the labels are names of stations, and not the numbers of a grid's cells.
	isNamed bool
	// tiles says that, of the rows of one place and date, the first counts.
	tiles bool
	// next, if not nil, is the table that follows in the same text.
	next *layout
}

// dictionary numbers the distinct texts of a column in the order that they come.
type dictionary struct {
	texts []string
	// firstRows has one entry per text, and ids one per row.
	firstRows, ids []int32
	index          map[string]int
}

func (d *dictionary) add(text string) {
	if n := len(d.ids); n > 0 && d.texts[d.ids[n-1]] == text {
		d.ids = append(d.ids, d.ids[n-1])
		return
	}
	id, known := d.index[text]
	if !known {
		if d.index == nil {
			d.index = map[string]int{}
		}
		own := strings.Clone(text)
		id = len(d.texts)
		d.index[own], d.texts, d.firstRows = id, append(d.texts, own), append(d.firstRows, int32(len(d.ids)))
	}
	d.ids = append(d.ids, int32(id))
}

// newTable reads the titles. What those of a later table leave unsaid, the one before it says.
func newTable(l *layout, before *table) *table {
	t := &table{layout: l, titles: titlesOf(l)}
	if before != nil {
		t.titles.inherit(before.titles)
	}
	switch {
	case l.has(roleX) || l.isAcross(rolePlace):
	case l.has(roleGeometry):
		t.locateByGeometry()
	default:
		t.locateByTitles()
	}
	return t
}

func (l *layout) isAcross(slot role) bool { return l.runs != nil && l.runs[0].slot == slot }

func (t *table) isPlaced() bool { return t.has(roleX) || t.locate != nil || t.isAcross(rolePlace) }

func (t *table) open() ([]*field.Field, error) {
	if err := t.indexRows(); err != nil {
		return nil, err
	}
	if t.has(roleVersion) && !EndsLine(t.body.rest) {
		return nil, t.file.Truncated()
	}
	return t.fields()
}

// isData reports whether a row has what every row of data must: a position or, in a table that has none or unfolds, a date.
func (l *layout) isData(s *scanner) bool {
	switch key := l.key(); {
	case len(s.cells) < 2 || l.runs != nil && l.isWords(s):
		return false
	case l.has(roleGeometry) && l.goesByPosition():
		return strings.ContainsAny(s.cell(l.at[roleGeometry]), "0123456789")
	case l.goesByPosition():
		return s.filled() > 1 && (isPosition(s.cell(l.at[roleX])) || isPosition(s.cell(l.at[roleY])))
	case key < 0:
		return s.filled() > 1
	}
	// What starts with a digit is meant as a date, and is judged with the others. Only spaces part a sentence too.
	cell := s.cell(l.key())
	if l.runs != nil && l.key() == l.at[roleYear] {
		return wholeOf(cell) >= 0 || dates.SplitYear(cell) > 0 // 1981-2010 heads a row of means.
	}
	isMeant := cell != "" && isDigits(cell[:1]) && s.filled() > 1 && (s.separator != ' ' || isDigits(cell))
	return isMeant || l.isDatedRow(s) || l.is(roleScene) && strings.ContainsAny(cell, "0123456789")
}

func (l *layout) goesByPosition() bool { return l.isPositioned() && (l.runs == nil || l.key() < 0) }

// isWords reports whether a row has more words than numbers where the values of a run would be.
func (l *layout) isWords(s *scanner) bool {
	var t tally
	for _, i := range l.runs[0].columns {
		if t.add(s.cell(i), 0); t.texts == 0 {
			return false
		}
	}
	return t.texts > 2*t.numbers
}

func isPosition(cell string) bool {
	if points := pointsIn(cell); points == 0 || points == 1 {
		return true
	}
	_, ok := degreesOf(cell, '.')
	if !ok {
		_, ok = degreesOf(cell, ',')
	}
	return ok
}

// keyName names what a row of data must have.
func (l *layout) keyName() string {
	if l.goesByPosition() {
		return "position"
	}
	return "date"
}

func (l *layout) strayFault(s *scanner) error {
	text := s.cell(max(l.key(), 0))
	if l.goesByPosition() {
		text = s.cell(max(l.at[roleX], l.at[roleGeometry])) + ", " + s.cell(l.at[roleY])
	}
	return l.file.Fail(fault.TableStrayRow, "line", s.line, "text", excerpt(strings.TrimSuffix(text, ", ")), "key", l.keyName())
}

func (t *table) indexRows() error {
	// gap is the rows since the last of data. They are a footer, unless data follows them.
	var gap []scanner
	filler := t.newFiller()
	s := t.body // In the loop's own clause it would be allocated for each row.
	for t.next == nil && s.scan() {
		if filler.fill(&s); !t.isData(&s) || t.isHeader(&s) || t.isSpan(&s) {
			if len(gap) == 0 && len(t.lines) > 0 {
				t.next = t.follower(s.before())
			}
			if len(gap) < maxTitles {
				gap = append(gap, s.kept())
			}
			continue
		}
		if err := t.passOver(gap); err != nil {
			return err
		}
		if gap = nil; t.isTotal(&s) {
			t.notes.Add(note.RowsPassedOver, "case", "total", "row", s.cells[0])
		} else if err := t.addRow(&s); err != nil {
			return err
		}
	}
	if len(t.lines) == 0 {
		return t.file.Fail(fault.TableNoRows)
	}
	t.notes.Extend(filler.notes...)
	if t.next == nil && slices.ContainsFunc(gap, t.isStray) {
		t.notes.Add(note.RowsPassedOver, "case", "footer", "key", t.keyName())
	}
	// NOAA's PSL puts its marker on a line of its own below the rows.
	if len(gap) > 0 && gap[0].filled() == 1 && t.runs != nil {
		if v, ok := Number(gap[0].cells[0]); ok && (v < 0 || isNines(v)) {
			t.titles.markers = append(t.titles.markers, v)
		}
	}
	return t.checkLength()
}

func (t *table) isHeader(s *scanner) bool {
	return s.cell(0) == t.header.cell(0) && slices.Equal(s.cells, t.header.cells)
}

func (t *table) isStray(s scanner) bool { return s.filled() > 1 && !t.isHeader(&s) }

// passOver judges rows that are no data, and have data after them. Among rows that unfold they may be
// each block's totals. Elsewhere they are rather rows whose date or position is wrong.
func (t *table) passOver(gap []scanner) error {
	for _, s := range gap {
		switch key := s.cell(t.key()); {
		case !t.isStray(s):
		case t.runs == nil || t.key() < 0 && isRecord(&s) || strings.ContainsAny(key, "0123456789") && !t.isWords(&s):
			return t.strayFault(&s)
		default:
			t.noteOnce(note.RowsPassedOver, "case", "summary", "row", excerpt(s.words()), "line", s.line)
		}
	}
	return nil
}

// isTotal recognises a spreadsheet's sum or mean, among its last few rows.
func (t *table) isTotal(s *scanner) bool {
	const totals field.Words = " total totals sum mean average summe gesamt "
	return len(s.rest) < 1000 && !t.has(roleVersion) && totals.Has(strings.ToLower(s.cells[0]))
}

// checkWidth judges a row that has more cells than the header, or fewer.
func (t *table) checkWidth(s *scanner) error {
	width := len(t.columns)
	switch n := len(s.cells); {
	case n > width && t.explainsMore(s):
	case n > width:
		return t.file.Fail(fault.TableLongRow, "line", s.line, "cells", n, "columns", width)
	case n == width || t.header.cells != nil && t.columns[n].name == "":
	case s.separator != ' ' && s.rest == "" && !EndsLine(t.body.rest):
		return t.file.Fail(fault.TableCut, "line", s.line)
	case s.separator == ' ' && t.runs == nil:
		return t.file.Fail(fault.TableShortRow, "line", s.line, "cells", n, "columns", width)
	// A month may lack three of its days.
	case t.runs == nil || n <= slices.Max(t.runs[0].columns)-3*btoi(t.isAcross(roleDay)):
		t.short = append(t.short, int32(len(t.lines)))
	}
	return nil
}

// explainsMore reports whether the cells past the header are empty, the rest of a name, a remark or a year's total.
func (t *table) explainsMore(s *scanner) bool {
	width := len(t.columns)
	last, more := s.cells[width-1], strings.TrimSpace(strings.Join(s.cells[width:], " "))
	isWords := s.separator == ' ' && !strings.ContainsAny(more, "0123456789")
	switch {
	case more == "":
	case isWords && t.columns[width-1].mostly(kindWord):
		s.cells = append(s.cells[:width-1], last+" "+more)
	case isWords && !isMissing(s.cells[width]) && kindOf(last) != kindWord:
		t.noteOnce(note.MarkedNumbers, "text", excerpt(last+" "+more))
	case len(s.cells) == width+1 && t.isAcross(roleMonth) && (s.separator == ' ' || widthOf(t.sample) > width):
		t.noteOnce(note.ColumnsPassedOver, "case", "numbers", "names", "column "+strconv.Itoa(width+1), "more", 0)
	default:
		return false
	}
	return true
}

// checkLength judges the rows that lack cells, and the last year that a title promises. Spaces
// do not show which cells are lacking, so with them only the latest year may be short.
func (t *table) checkLength() error {
	latest := slices.Max(t.times.texts)
	for _, row := range t.short {
		if t.body.separator == ' ' && t.times.texts[t.times.ids[row]] != latest {
			s := t.row(int(row))
			return t.file.Fail(fault.TableShortRow, "line", s.line, "cells", len(s.cells), "columns", len(t.columns))
		}
	}
	if t.short != nil && t.body.separator != ' ' {
		t.notes.Add(note.ShortRows, "line", t.lines[t.short[0]])
	}
	if n := len(t.head); n > 0 && t.isAcross(roleMonth) && t.isSpan(&t.head[n-1]) {
		if t.runs[0].notes = nil; wholeOf(latest) < wholeOf(t.head[n-1].cells[1]) && t.titles.markers == nil {
			return t.file.Truncated()
		}
	}
	return nil
}

// timeMark stands between the parts of a row's time.
const timeMark = '\x00'

func (t *table) addRow(s *scanner) error {
	if err := t.checkWidth(s); err != nil {
		return err
	}
	time := make([]byte, 0, 32)
	for r := roleDate; r <= roleMinute; r++ {
		if t.has(r) {
			time = append(append(time, s.cell(t.at[r])...), timeMark)
		}
	}
	if t.is(roleScene) {
		image, _ := splitScene(s.cell(t.at[roleDate]))
		time = append(append(time[:0], image...), timeMark)
	}
	t.times.add(string(time[:max(len(time)-1, 0)]))
	t.lines, t.exports = append(t.lines, int32(s.line)), t.exports+btoi(s.cell(t.at[roleVersion]) != "")
	t.last = s.from
	if !t.isAcross(rolePlace) {
		x, y := s.cell(t.at[roleX]), s.cell(t.at[roleY])
		if t.locate != nil {
			if x, y = t.locate(s); x == "" {
				return t.file.Fail(fault.TableStrayRow, "line", s.line, "text", excerpt(s.cell(max(t.at[rolePlace], t.at[roleGeometry]))), "key", "position")
			}
		}
		t.xs.add(x)
		t.ys.add(y)
	}
	if t.has(rolePlace) {
		t.labels.add(t.nameIn(s, t.at[rolePlace]))
	} else if t.is(roleScene) && !t.isPlaced() {
		_, feature := splitScene(s.cell(t.at[roleDate]))
		t.labels.add(feature)
	}
	if t.has(roleLevel) {
		t.levels.add(s.cell(t.at[roleLevel]))
	}
	if t.has(roleVariable) {
		t.groups.add(t.nameIn(s, t.at[roleVariable]))
	}
	for i := range min(len(s.cells), len(t.columns)) {
		if c := &t.columns[i]; c.role == roleValue || c.role == roleLevel {
			c.tally.add(s.cells[i], s.line)
		}
	}
	return nil
}

// nameIn returns a name in its plain spelling, but an export's as it is.
func (t *table) nameIn(s *scanner, column int) string {
	if t.has(roleVersion) {
		return s.cell(column)
	}
	return plainName(s.cell(column))
}

// eachRow calls visit on the rows of data, until it fails.
func (t *table) eachRow(visit func(row int, s *scanner) error) error {
	s := t.body
	for row := 0; row < len(t.lines) && s.scan(); {
		if s.line != int(t.lines[row]) {
			continue
		}
		if err := visit(row, &s); err != nil {
			return err
		}
		row++
	}
	return nil
}

// row returns one row of data.
func (t *table) row(row int) *scanner {
	s := t.body
	for s.scan() && s.line < int(t.lines[row]) {
		continue
	}
	return &s
}

// setting returns what the first row gives in a column such as "calendar", or "".
func (t *table) setting(r role) string { return unguard(t.sample[0].cell(t.at[r])) }
