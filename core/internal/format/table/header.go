package table

import (
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// header is the columns of a table, and where its rows start.
type header struct {
	columns []column
	// at gives the first column of each role, or -1.
	at [roles]int
	// x and y are the columns of the positions or, with locate, of what shows a row to be data.
	x, y int
	body scanner
	// locate, if not nil, gives the position of a row that has no two columns for it.
	locate func(s *scanner) (x, y string)
	// placed says that what locate gives is a real longitude and latitude.
	placed bool
	// byDates says that x and y are the column of dates, and guessed that no heading said so.
	byDates, guessed bool
	notes            note.List
}

// headerAt takes the row at s for a header.
func headerAt(s scanner) *header {
	h := &header{body: s}
	h.body.cells, h.body.comments = nil, false
	for _, title := range s.cells {
		h.columns = append(h.columns, columnOf(title))
	}
	return h
}

func (h *header) position(s *scanner) (x, y string) {
	if h.locate != nil {
		return h.locate(s)
	}
	return s.cell(h.x), s.cell(h.y)
}

const (
	separators = ",;\t| "
	// maxTitles is how many rows may come before the header.
	maxTitles = 200
)

// index finds the columns by their roles, and reports whether they give positions.
func (h *header) index() bool {
	for r := range h.at {
		h.at[r] = slices.IndexFunc(h.columns, func(c column) bool { return c.role == role(r) })
	}
	if h.locate != nil {
		return true
	}
	if h.x, h.y = h.at[roleLon], h.at[roleLat]; h.x < 0 || h.y < 0 {
		h.x, h.y = h.at[roleX], h.at[roleY]
	}
	return h.x >= 0 && h.y >= 0
}

// findHeader takes the first row that names the two positions and has numbers
// under them, with the first separator that gives one. With comments, that
// row may be one, as NumPy writes it.
func findHeader(text string, comments bool) *header {
	var bare *header
	for _, separator := range []byte(separators) {
		s := scanner{rest: text, separator: separator, comments: comments}
		for row := 0; row < maxTitles && s.scan(); row++ {
			h := headerAt(s)
			if !h.index() && h.at[roleGeometry] < 0 || len(h.columns) < 3 || h.statesPosition() {
				continue
			}
			if h.hasRowNames() {
				h.columns = append([]column{{role: roleIgnored}}, h.columns...)
				h.index()
			}
			if h.x < 0 || h.y < 0 {
				h.locateByGeometry()
			}
			if h.findRows() {
				return h
			}
			if bare == nil && separator != ' ' && h.locate == nil {
				bare = h
			}
		}
	}
	return bare
}

// statesPosition recognises a title such as "Latitude 11.25 Longitude 30.25".
func (h *header) statesPosition() bool {
	stated := func(i int) bool {
		if i < 0 || i+1 == len(h.columns) {
			return false
		}
		_, ok := Degrees(h.columns[i+1].title)
		return ok
	}
	return stated(h.x) && stated(h.y)
}

// hasRowNames recognises R's habit of numbering the rows in a column without a title.
func (h *header) hasRowNames() bool {
	s := h.first()
	start := s.cell(0)
	return len(s.cells) == len(h.columns)+1 && s.cell(len(h.columns)) != "" && s.scan() && field.Words(" 0,1 1,2 ").Has(start+","+s.cell(0))
}

func (h *header) isData(s *scanner) bool {
	if h.byDates {
		return h.isDated(s)
	}
	var t tally
	x, y := h.position(s)
	for _, position := range []string{x, y} {
		digits, _ := splitHemisphere(position)
		t.add(digits, 0)
	}
	return t.numbers > 0
}

// findRows moves past a row of units, such as ERDDAP writes, and reports whether data follows.
func (h *header) findRows() bool {
	s := h.body
	if !s.scan() {
		return false
	}
	if h.isData(&s) {
		return true
	}
	units, after := slices.Clone(s.cells), s
	// Another header is no row of units, but "(year)" is.
	heads := columnOf(s.cell(h.x)).role != roleValue && s.cell(h.x) != "" && (!h.byDates || !strings.ContainsAny(s.cell(h.x), "(["))
	if heads || !s.scan() || !h.isData(&s) {
		return false
	}
	h.body, h.body.cells = after, nil
	if slices.ContainsFunc(units, isQuantity) {
		h.notes.Add(note.RowsPassedOver, "case", "no_key", "line", after.line, "key", h.key())
		return true
	}
	for i := range min(len(units), len(h.columns)) {
		if text := strings.Trim(units[i], "()[]-="); text != "" {
			h.columns[i].units = text
		}
	}
	return true
}

// isQuantity reports whether a cell is a number that cannot be a unit, as 1 and 1e-3 can.
func isQuantity(cell string) bool {
	v, ok := parseNumber(strings.Replace(cell, ",", ".", 1), '.')
	return ok && !slices.Contains([]float64{1, 0.1, 0.01, 1e-3, 1e-6, 1e-9}, v)
}

// first returns the first row of data.
func (h *header) first() *scanner {
	s := h.body
	s.scan()
	return &s
}

// settleRoles corrects the roles that the names alone gave, from the first row.
func (h *header) settleRoles() {
	row := h.first()
	if h.at[roleVersion] >= 0 {
		// In an export, whatever lies between the positions and the version is a value.
		for i := max(h.x, h.y) + 1; i < h.at[roleVersion]; i++ {
			if title := h.columns[i].title; title != "" {
				h.columns[i] = column{name: title, title: title}
			}
		}
		for i := h.at[roleVersion]; i < len(h.columns); i++ {
			if c := &h.columns[i]; c.role == roleValue && strings.HasPrefix(c.title, settingPrefix) {
				c.role = roleIgnored
			}
		}
		h.index()
		return
	}
	dated := slices.Max(h.at[roleDate:roleStep+1]) >= 0
	for i := range h.columns {
		c, cell := &h.columns[i], row.cell(i)
		_, numeric := parseNumber(strings.Replace(cell, ",", ".", 1), '.')
		switch isDate := dates.Is(cell) && !numeric; {
		case len(c.name) == 2 && c.role >= roleMonth && c.role <= roleHour && h.at[roleYear] < 0:
			c.role = roleValue // Millimetres, or the direction of the wind.
		case c.role >= roleMonth && c.role <= roleDay && h.at[roleYear] < 0 && h.at[roleDate] < 0 && h.at[roleTime] < 0:
			c.role = roleDate
		case c.role == roleValue && seasonMiddle(cell) > 0 && h.at[roleYear] >= 0 && h.at[roleMonth] < 0 && h.at[roleDate] < 0 && h.at[roleTime] < 0:
			c.role = roleMonth
		case c.role == roleTime && h.at[roleDate] >= 0 && numeric && len(cell) > len("235959.00"):
			c.role = roleIgnored // A Unix time, which says the date again.
		case c.role == roleTime && h.at[roleDate] >= 0 && isDate:
			h.columns[h.at[roleDate]].role = roleIgnored
		case !dated && (c.role == roleValue || c.role == roleIgnored) && isDate, !dated && c.name == "t" && len(h.columns) > 3:
			c.role, dated = roleDate, true
		}
	}
	if id := h.at[roleID]; !dated && id >= 0 && h.at[roleScene] < 0 && dates.IsDay(row.cell(id)) && strings.Contains(row.cell(id), "_") {
		h.columns[id].role = roleScene
	}
	for i, c := range h.columns {
		if c.role == roleScene && (dated || !namesScene(row.cell(i))) {
			h.columns[i].role = roleIgnored
		}
	}
	if h.locate != nil && h.at[roleStation] < 0 && h.at[roleID] < 0 {
		h.labelByDistricts()
	}
	h.index()
}

func noHeader(file *field.File, text string) error {
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	if line == "" {
		return field.NoData(file.Fault(fault.BadFile, "is empty but for white space: download or copy it again"))
	}
	if start := strings.TrimLeft(text, "[ \t\r\n"); strings.HasPrefix(start, "{") {
		return field.NoData(file.Fault(fault.BadFile, `is JSON, not a table: ask its source for CSV, as "format=csv" does in the address of Open-Meteo or NASA POWER`))
	}
	err := file.Fault(fault.BadFile, `has no header row that names the columns of longitude and latitude ("lon" and "lat", or "x" and "y"); it starts with %.80q. `+
		"A table needs those two or, for a single series, a column of dates", strings.TrimSpace(line))
	return field.NoData(err)
}
