package table

import (
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// This file finds the tables that have dates but no columns of positions: one place's
// series, or a climate index.

// looseSeparators put the comma late, as no "lon" and "lat" prove that it is not a decimal mark.
const looseSeparators = ";\t|, "

// provingRows is how many rows must start with a date if no heading says that they do.
const provingRows = 3

// findUnplaced takes the first row that has dates under it, with the first separator that gives one.
func findUnplaced(text string) *header {
	for _, comments := range []bool{false, true} {
		for _, separator := range []byte(looseSeparators) {
			s := scanner{rest: text, separator: separator, comments: comments}
			for row := 0; row < maxTitles && s.scan(); row++ {
				if h := datedHeader(s); h != nil {
					return h
				}
				if startsWithDates(s) {
					break
				}
			}
		}
	}
	return findHeadless(text)
}

// datedHeader returns the table whose header is the row at s, or nil. Its x and y are its column of dates.
func datedHeader(s scanner) *header {
	h := unplacedAt(s)
	first := h.first()
	if s.filled() == 0 || startsWithDate(&s) || len(first.cells) < 2 {
		return nil
	}
	if len(first.cells) == len(h.columns)+1 && first.cell(len(h.columns)) != "" && (h.hasRowNames() || slices.Max(h.at[roleDate:roleStep]) < 0) {
		h.columns = append([]column{{role: roleIgnored}}, h.columns...)
		h.index()
	}
	// Half a position is a mistake, not a series.
	if len(h.columns) < 2 || h.at[roleLon] >= 0 || h.at[roleLat] >= 0 {
		return nil
	}
	for i, c := range h.columns {
		if c.role == roleX || c.role == roleY || i > 0 && strings.EqualFold(c.name, "index") {
			h.columns[i].role = roleValue
		}
	}
	for _, r := range []role{roleDate, roleYear, roleTime, roleMonth, roleDay, roleScene} {
		if h.x, h.y = h.at[r], h.at[r]; h.x >= 0 && (r != roleScene || namesScene(first.cell(h.x))) {
			if !h.findRows() || s.separator == ' ' && len(h.first().cells) != len(h.columns) {
				return nil
			}
			return h
		}
	}
	if s.filled() < first.filled()-1 || s.separator == ' ' && len(first.cells) != len(h.columns) || !startsWithDates(*first) {
		return nil
	}
	h.x, h.y, h.columns[0].role, h.guessed = 0, 0, roleDate, true
	h.index()
	return h
}

// startsWithDate reports whether a row is a date, on its own in its cell, and then a number.
func startsWithDate(s *scanner) bool {
	cell := s.cell(0)
	if strings.Contains(cell, " ") && strings.Trim(cell, "0123456789-/., ") == "" {
		return false
	}
	var rest tally
	for _, cell := range s.cells[1:] {
		if rest.add(cell, 0); isMissing(cell) {
			rest.numbers++
		}
	}
	year, isYear := parseNumber(cell, '.')
	return rest.numbers > 0 && (dates.Is(cell) || isYear && year > 1700 && year < 2300)
}

// startsWithDates reports whether the row at s and those after it do.
func startsWithDates(s scanner) bool {
	s.cells = slices.Clone(s.cells)
	for row := 1; startsWithDate(&s); row++ {
		if row == provingRows {
			return true
		}
		if !s.scan() {
			break
		}
	}
	return false
}

// findHeadless gives columns to rows that have no header: a date, or a year, a month and
// perhaps a day, and then one value. With more, some might be positions.
func findHeadless(text string) *header {
	for _, separator := range []byte(looseSeparators) {
		s := scanner{rest: text, separator: separator}
		for row, before := 0, s; row < maxTitles && s.scan(); row, before = row+1, s {
			if !startsWithDates(s) {
				continue
			}
			// Some programs end each row with a separator.
			if n := len(s.cells); n > 2 && s.cells[n-1] == "" && len(dateTitles(s)) < n-1 {
				s.cells = s.cells[:n-1]
			}
			parts := dateTitles(s)
			if len(s.cells) != len(parts)+1 {
				return nil
			}
			before.cells = slices.Concat(parts, []string{"value"})
			h := unplacedAt(before)
			h.guessed = true
			h.notes.Add(note.ColumnsGuessed, "case", "dates", "start", strings.ReplaceAll(strings.Join(parts, " "), " ", "_"))
			return h
		}
	}
	return nil
}

// findNamedRows takes the first row that heads a column of stations or districts and ends in dates.
func findNamedRows(text string) *header {
	for _, separator := range []byte(looseSeparators) {
		s := scanner{rest: text, separator: separator}
		for row := 0; row < maxTitles && s.scan(); row++ {
			dated := slices.DeleteFunc(slices.Clone(s.cells), func(cell string) bool { return len(cell) < len("2001") || !strings.ContainsAny(cell, "12") })
			if len(dated) <= provingRows {
				continue
			}
			h := unplacedAt(s)
			if h.byDates = false; h.at[roleStation] < 0 {
				h.labelByDistricts()
				h.index()
			}
			last := dated[len(dated)-provingRows:]
			named, _ := dates.InNames(last, "dmy", "")
			isDated := named.Dates != nil || !slices.ContainsFunc(last, func(cell string) bool { return !dates.IsDay(cell) })
			if h.x, h.y = h.at[roleStation], h.at[roleStation]; h.x >= 0 && isDated && slices.Max(h.at[roleLon:roleStep+1]) < 0 {
				return h
			}
		}
	}
	return nil
}

// unplacedAt takes the row at s for the header of a table that lies nowhere.
func unplacedAt(s scanner) *header {
	h := headerAt(s)
	h.byDates, h.locate = true, func(*scanner) (x, y string) { return "0", "0" }
	h.index()
	return h
}

// dateTitles says which of the first columns make up the date: each counts if those before it repeat.
func dateTitles(s scanner) []string {
	parts := []string{"year", "month", "day", "hour"}
	if start, end := s.cell(0), s.cell(1); len(start) >= len("20080701") && len(end) == len(start) && len(s.cells) == 3 && dates.Is(end) && end[:2] == start[:2] && end > start {
		return []string{"date", "end date"}
	}
	if len(s.cell(0)) != 4 {
		return []string{"date"}
	}
	n := 1
	previous := slices.Clone(s.cells)
	s.cells = nil
	for row := 0; row < provingRows && s.scan(); row++ {
		for n < min(len(parts), len(previous)-1) && len(s.cells) > n && slices.Equal(s.cells[:n], previous[:n]) {
			n++
		}
		previous = slices.Clone(s.cells)
	}
	return parts[:n]
}

// isDated is isData for a table that has no positions.
func (h *header) isDated(s *scanner) bool {
	cell := s.cell(h.x)
	if h.columns[h.x].role == roleScene {
		return strings.ContainsAny(cell, "0123456789")
	}
	_, numeric := parseNumber(cell, '.')
	return numeric || cell != "" && isDigits(cell[:1]) && s.separator != ' ' || dates.Is(cell)
}

// NoPositionNote is for values that lie nowhere. Package format knows such a field by its code.
var NoPositionNote = note.New(note.NoPosition)

// lineUp gives stations that have no positions their numbers as x.
func lineUp(f *field.Field) {
	f.X, f.CRS, f.Numbered = field.Axis(0, 1, len(f.X)), "", true
}
