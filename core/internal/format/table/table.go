// Package table reads and writes delimited text. A long table has a row for each
// place and date; a wide one has a row for each place and a column for each date.
// One without positions is a single series, such as a climate index.
package table

import (
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// table is a header and an index of the rows. Values are parsed when they are read.
type table struct {
	*header
	file   *field.File
	titles titles
	// keepMarkers forbids a guess that a number means missing.
	keepMarkers bool
	// tiles says that, of the rows of one place and date, the first counts.
	tiles bool
	// lines gives the line of each row of data; the dictionaries give its keys.
	lines                                 []int32
	times, xs, ys, labels, levels, groups dictionary
	// all is the tally of every column that holds numbers.
	all tally
	// cells gives each row's cell.
	cells []int32
	// across says that the text was transposed, so that its lines are the file's columns.
	across bool
	// shortLine is the first line with fewer cells than the header, or 0.
	shortLine int
	// exports counts the rows that give the version of an export: each starts one.
	exports int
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
		id = len(d.texts)
		d.index[text], d.texts, d.firstRows = id, append(d.texts, text), append(d.firstRows, int32(len(d.ids)))
	}
	d.ids = append(d.ids, int32(id))
}

// Open returns the variables of a table.
func Open(file *field.File, hints field.Hints) ([]*field.Field, error) {
	text, notes, err := Text(file)
	if err != nil {
		return nil, err
	}
	fields, err := openText(file, text, hints)
	if !EndsLine(text) {
		notes.Extend(field.NoLineBreakNote)
	}
	for _, f := range fields {
		f.Notes = slices.Concat(f.Notes, notes)
	}
	return fields, err
}

// openText tries the layouts in turn, from those that a text can prove best.
func openText(file *field.File, text string, hints field.Hints) ([]*field.Field, error) {
	h := findHeader(text, false)
	if h == nil {
		h = findHeader(text, true)
	}
	if h != nil {
		return openTables(file, text, h, hints)
	}
	var titled *header
	unplaced := findUnplaced(text)
	if unplaced != nil && unplaced.placeByTitles(text) && !unplaced.guessed {
		titled = unplaced
	}
	if h = findHeader(transposed(text, titled), false); h != nil {
		return (&table{header: h, file: file, across: true}).open(hints)
	}
	fields, err := openYears(file, text, hints)
	switch {
	case fields != nil || err != nil:
	case unplaced == nil:
		if h = findNamedRows(text); h == nil {
			return nil, noHeader(file, text)
		}
		fields, err = openTables(file, text, h, hints)
	default:
		fields, err = openTables(file, text, unplaced, hints)
	}
	// Among other files, a text without positions is as likely to be a list or a log.
	if err != nil && titled == nil && fault.CodeOf(err) == fault.BadFile {
		err = field.NoData(err)
	}
	return fields, err
}

// openTables opens the table under h or, if that only lists places, those that follow it.
func openTables(file *field.File, text string, h *header, hints field.Hints) ([]*field.Field, error) {
	above := titlesOf(text[:len(text)-len(h.body.rest)])
	headers := h.tablesBelow()
	if headers == nil {
		headers = []*header{h}
	}
	var all []*field.Field
	for _, h := range headers {
		fields, err := (&table{header: h, file: file, titles: above}).open(hints)
		if err != nil {
			return nil, err
		}
		for _, f := range fields {
			// Open-Meteo's current and hourly data have the same names.
			for slices.ContainsFunc(all, func(other *field.Field) bool { return other.Name == f.Name }) {
				f.Name += "_2"
			}
		}
		all = append(all, fields...)
	}
	return all, nil
}

func (t *table) open(hints field.Hints) ([]*field.Field, error) {
	t.settleRoles()
	if err := t.indexRows(); err != nil {
		return nil, err
	}
	if t.at[roleVersion] >= 0 && !EndsLine(t.body.rest) {
		return nil, t.file.Truncated()
	}
	return t.fields(hints)
}

func (t *table) faultAt(line int, code fault.Code, rest string, args ...any) error {
	where := "on line"
	if t.across {
		where = "in column"
	}
	return t.file.Fault(code, "has a problem %s %d: "+rest, append([]any{where, line}, args...)...)
}

func (t *table) indexRows() error {
	moments := t.newMoments()
	// A row without a position is a footer, unless data follows it.
	var stray error
	for s := t.body; s.scan(); {
		// A date is all that a series has in the row of a missing value.
		enough := s.filled() > 1 || t.byDates && len(s.cells) > 1 && dates.Is(s.cell(t.x))
		if s.cell(t.x) == "" && s.cell(t.y) == "" || !enough || (t.locate != nil || t.xs.index[s.cell(t.x)] == 0) && !t.isData(&s) {
			if stray == nil && s.filled() > 1 && columnOf(s.cell(t.x)).role != t.columns[t.x].role {
				stray = t.strayFault(&s)
			}
			continue
		}
		if stray != nil {
			return stray
		}
		if t.isTotal(&s) {
			t.notes.Add(note.RowsPassedOver, "case", "total", "row", s.cells[0])
			continue
		}
		if err := t.checkWidth(&s); err != nil {
			return err
		}
		t.addRow(&s, moments.textOf(&s))
	}
	if len(t.lines) == 0 {
		if stray != nil {
			return stray
		}
		return t.file.Fault(fault.BadFile, "has a header but no rows of data: check the program that wrote it")
	}
	if stray != nil {
		t.notes.Add(note.RowsPassedOver, "case", "footer", "key", t.key())
	}
	if t.shortLine > 0 {
		t.notes.Add(note.ShortRows, "line", t.shortLine)
	}
	return moments.settleTimes()
}

// key names what a row of data must have.
func (h *header) key() string {
	if h.byDates {
		return "date"
	}
	return "position"
}

func (t *table) strayFault(s *scanner) error {
	if t.locate != nil {
		return t.faultAt(s.line, fault.BadFile, "%.80q is not a %s. Correct or remove the row", s.cell(t.x), t.key())
	}
	return t.faultAt(s.line, fault.BadFile, "the position %q, %q is not two numbers. Correct or remove the row", s.cell(t.x), s.cell(t.y))
}

// isTotal recognises a spreadsheet's sum or mean, among its last few rows.
func (t *table) isTotal(s *scanner) bool {
	const totals field.Words = " total totals sum mean average summe gesamt "
	return len(s.rest) < 1000 && t.at[roleVersion] < 0 && totals.Has(strings.ToLower(s.cells[0]))
}

func (t *table) checkWidth(s *scanner) error {
	width := len(t.columns)
	switch {
	case len(s.cells) > width && strings.Join(s.cells[width:], "") != "":
		return t.faultAt(s.line, fault.BadFile, "it has %d cells and the header has %d. Put quotes round cells that hold the separator, such as numbers with decimal commas", len(s.cells), width)
	case len(s.cells) >= width || t.columns[len(s.cells)].name == "":
		return nil
	case s.separator == ' ':
		return t.faultAt(s.line, fault.BadFile, "it has %d cells and the header has %d. With spaces between cells, write NA for a missing value", len(s.cells), width)
	case s.rest == "" && !strings.ContainsAny(t.body.rest[len(t.body.rest)-1:], "\r\n"):
		return t.file.Fault(fault.BadFile, "is truncated: it ends in the middle of line %d. Download or copy it again", s.line)
	case t.shortLine == 0:
		t.shortLine = s.line
	}
	return nil
}

func (t *table) addRow(s *scanner, time string) {
	t.lines = append(t.lines, int32(s.line))
	t.times.add(time)
	if s.cell(t.at[roleVersion]) != "" {
		t.exports++
	}
	x, y := t.position(s)
	t.xs.add(x)
	t.ys.add(y)
	if label := t.labelColumn(); label >= 0 {
		t.labels.add(t.nameIn(s, label))
	} else if t.at[roleScene] >= 0 && t.byDates {
		_, feature := splitScene(s.cell(t.at[roleScene]))
		t.labels.add(feature)
	}
	if t.at[roleLevel] >= 0 {
		t.levels.add(s.cell(t.at[roleLevel]))
	}
	if t.at[roleVariable] >= 0 {
		t.groups.add(t.nameIn(s, t.at[roleVariable]))
	}
	for i := range min(len(s.cells), len(t.columns)) {
		if c := &t.columns[i]; c.role == roleValue || c.role == roleLevel {
			c.tally.add(s.cells[i], s.line)
		}
	}
}

// nameIn returns a name in its plain spelling, but an export's as it is.
func (t *table) nameIn(s *scanner, column int) string {
	if t.at[roleVersion] >= 0 {
		return s.cell(column)
	}
	return plainName(s.cell(column))
}

func (t *table) labelColumn() int {
	if t.at[roleStation] >= 0 {
		return t.at[roleStation]
	}
	return t.at[roleID]
}

// eachRow calls visit on the rows of data, until it fails.
func (t *table) eachRow(visit func(row int, s *scanner) error) error {
	row := 0
	for s := t.body; row < len(t.lines) && s.scan(); {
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

// markOf returns the decimal mark of some cells: by their own evidence, else by the table's.
func (t *table) markOf(own tally) (byte, error) {
	switch {
	case own.mark() != 0:
		return own.mark(), nil
	case t.all.dots > 0 != (t.all.commas > 0):
		return t.all.mark(), nil
	case !strings.Contains(own.doubt, ","):
		return '.', nil
	case t.body.separator == ';':
		return ',', nil
	case t.isChart() && !isDigits(t.first().cell(0)[:1]):
		return '.', nil // A chart that writes "Jan 3, 2020" is in English, and groups thousands.
	}
	return 0, t.faultAt(own.doubtLine, fault.Ambiguous, "%q is ambiguous, as its comma may mark decimals or thousands. Save the table with decimal points and no grouping", own.doubt)
}

// setting returns what the first row gives in a column such as "calendar", or "".
func (t *table) setting(r role) string {
	return unguard(t.first().cell(t.at[r]))
}
