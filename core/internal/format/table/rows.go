package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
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
	key := l.key()
	switch {
	case len(s.cells) < 2:
		return false
	case l.runs != nil && l.isWords(s):
		return false
	case l.has(roleX) && l.has(roleY) && (l.runs == nil || key < 0):
		return s.filled() > 1 && (isPosition(s.cell(l.at[roleX])) || isPosition(s.cell(l.at[roleY])))
	case l.has(roleGeometry) && (l.runs == nil || key < 0):
		return strings.ContainsAny(s.cell(l.at[roleGeometry]), "0123456789")
	case key < 0:
		return s.filled() > 1
	}
	cell := s.cell(key)
	if cell == "" || isDigits(cell[:1]) && s.filled() > 1 && (s.separator != ' ' || isDigits(cell)) {
		return cell != ""
	}
	cell = l.columns[key].translated(cell)
	return kindOf(cell) == kindNumber || kindOf(cell) == kindDate || l.is(roleScene) && strings.ContainsAny(cell, "0123456789") || key == l.at[roleMonth] && namesMonth(cell)
}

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
	if l.isPositioned() && (l.runs == nil || l.key() < 0) {
		return "position"
	}
	return "date"
}

func (l *layout) strayFault(s *scanner) error {
	text := s.cell(max(l.key(), 0))
	if l.keyName() == "position" {
		text = s.cell(max(l.at[roleX], l.at[roleGeometry])) + ", " + s.cell(l.at[roleY])
	}
	return l.file.Fail(fault.TableStrayRow, "line", s.line, "text", excerpt(strings.TrimSuffix(text, ", ")), "key", l.keyName())
}

func (t *table) indexRows() error {
	// gap is the rows since the last of data. They are a footer, unless data follows them.
	var gap []scanner
	above := t.newAbove()
	s := t.body // In the loop's own clause it would be allocated for each row.
	for t.next == nil && s.scan() {
		if above.fill(&s); !t.isData(&s) || t.isHeader(&s) || t.isSpan(&s) {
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
	t.notes.Extend(above.notes...)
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

// isSpan recognises a line that holds only a year, or a first and a last one, among rows of months.
func (t *table) isSpan(s *scanner) bool {
	return t.isAcross(roleMonth) && t.key() == 0 && s.filled() == 2 && wholeOf(s.cells[1]) >= max(wholeOf(s.cells[0]), firstYear) && wholeOf(s.cells[0]) >= firstYear && t.header.cells == nil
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
		case !t.notes.Has(note.RowsPassedOver):
			t.notes.Add(note.RowsPassedOver, "case", "summary", "row", excerpt(strings.Join(strings.Fields(strings.Join(s.cells, " ")), " ")), "line", s.line)
		}
	}
	return nil
}

// follower returns the table that starts in the rows after s, if they are not this one going on.
func (t *table) follower(s scanner) *layout {
	if t.isPositioned() || t.isAcross(rolePlace) {
		return nil
	}
	next := t.findFrom(s, nil)
	if next == nil || !next.isDated() {
		return nil
	}
	titles := titlesOf(next)
	isSame := slices.Equal(next.header.cells, t.header.cells)
	if !isSame && next.header.cells != nil && next.isProven() && (next.runs == nil || !next.runs[0].guessed) {
		return next.settle()
	}
	// These rows go on under the same headings. They are a table of their own if their titles say anything.
	same := *t.layout
	same.head, same.sample, same.body.rest, same.body.passed, same.body.row = next.head, next.sample, next.body.rest, next.body.passed, next.body.row
	hasTitle := slices.ContainsFunc(next.head, func(s scanner) bool { return !t.isHeader(&s) && !isRecord(&s) })
	if !t.isData(&next.sample[0]) || titles.station == "" && titles.position == nil && t.year == "" && !(hasTitle && (isSame && t.runs != nil || t.isAcross(roleMonth) && t.key() == t.at[roleYear])) {
		return nil
	}
	if same.columns, same.notes = slices.Clone(t.columns), nil; t.year != "" {
		same.year = cmp.Or(same.statedYear(), t.year)
	}
	for i := range same.columns {
		same.columns[i].tally = tally{}
	}
	return &same
}

// title returns the last line of words above the table.
func (t *table) title() string {
	for _, s := range slices.Backward(t.head) {
		if !t.isHeader(&s) && !isRecord(&s) {
			return strings.ToLower(strings.Join(strings.Fields(strings.Join(s.cells, " ")), " "))
		}
	}
	return ""
}

// isTotal recognises a spreadsheet's sum or mean, among its last few rows.
func (t *table) isTotal(s *scanner) bool {
	const totals field.Words = " total totals sum mean average summe gesamt "
	return len(s.rest) < 1000 && !t.has(roleVersion) && totals.Has(strings.ToLower(s.cells[0]))
}

// above fills in the places and dates that are typed once for several rows.
type above struct {
	*table
	typedOnce []int
	cells     []string
	notes     note.List
}

func (t *table) newAbove() *above {
	a := &above{table: t, cells: make([]string, len(t.columns))}
	for i, c := range t.columns {
		isKey := c.role >= roleX && c.role <= roleMonth && (i != t.key() || t.runs == nil && c.role == roleDate && t.isPositioned())
		// Beside a position, a station may well have no name.
		if isKey && c.isTypedOnce() && !t.has(roleVersion) && (c.role != rolePlace || !t.has(roleX) || t.columns[t.at[roleX]].isTypedOnce()) {
			a.typedOnce = append(a.typedOnce, i)
			a.notes = note.List{note.New(note.FilledDown, "column", t.nameOf(a.typedOnce[0]))}
		}
	}
	return a
}

func (a *above) fill(s *scanner) {
	if a.typedOnce == nil || !isRecord(s) {
		return
	}
	if place := a.at[rolePlace]; s.cell(place) != "" && s.cell(place) != a.cells[place] {
		if a.cells[place] = s.cell(place); a.has(roleX) {
			a.cells[a.at[roleX]], a.cells[a.at[roleY]] = "", ""
		}
	}
	for _, i := range a.typedOnce {
		if i < len(s.cells) && s.cells[i] == "" {
			s.cells[i] = a.cells[i]
		} else if a.columns[i].role < roleDate || strings.ContainsAny(s.cell(i), "0123456789") || namesMonth(a.columns[i].translated(s.cell(i))) {
			a.cells[i] = s.cell(i)
		}
	}
}

func (t *table) checkWidth(s *scanner) error {
	width := len(t.columns)
	if len(s.cells) == width {
		return nil
	}
	switch extra := strings.Join(s.cells[min(width, len(s.cells)):], " "); {
	case len(s.cells) > width && strings.TrimSpace(extra) == "":
	case len(s.cells) > width && s.separator == ' ' && t.columns[width-1].mostly(kindWord) && !strings.ContainsAny(extra, "0123456789"):
		s.cells = append(s.cells[:width-1], s.cells[width-1]+" "+extra)
	case len(s.cells) > width && s.separator == ' ' && !strings.ContainsAny(extra, "0123456789") && !isMissing(s.cells[width]) && kindOf(s.cells[width-1]) != kindWord:
		if !t.notes.Has(note.MarkedNumbers) {
			t.notes.Add(note.MarkedNumbers, "text", excerpt(s.cells[width-1]+" "+extra))
		}
	case len(s.cells) == width+1 && t.isAcross(roleMonth) && (widthOf(t.sample) > width || s.separator == ' '):
		if !t.notes.Has(note.ColumnsPassedOver) {
			t.notes.Add(note.ColumnsPassedOver, "case", "numbers", "names", "column "+strconv.Itoa(width+1), "more", 0)
		}
	case len(s.cells) > width:
		return t.file.Fail(fault.TableLongRow, "line", s.line, "cells", len(s.cells), "columns", width)
	case t.header.cells != nil && t.columns[len(s.cells)].name == "":
	case s.rest == "" && !EndsLine(t.body.rest) && s.separator != ' ':
		return t.file.Fail(fault.TableCut, "line", s.line)
	case s.separator == ' ' && t.runs == nil:
		return t.file.Fail(fault.TableShortRow, "line", s.line, "cells", len(s.cells), "columns", width)
	case t.runs == nil || len(s.cells) <= slices.Max(t.runs[0].columns)-3*btoi(t.isAcross(roleDay)):
		t.short = append(t.short, int32(len(t.lines)))
	}
	return nil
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
	if n := len(t.head); n > 0 && t.isSpan(&t.head[n-1]) {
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
