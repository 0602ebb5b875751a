package table

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/marker"
	"github.com/rastercast/rastercast/core/internal/note"
)

// This file reads a climate index that has a row for each year and a column for each month.
// NOAA's PSL writes the first and last year above the rows, and the missing value and free
// text below. Its CPC writes several tables in one file.

// yearRow is a year and the cells that follow it.
type yearRow struct {
	year, line int
	cells      []string
}

// yearTable is one run of years.
type yearTable struct {
	// title is the last line of words above it.
	title string
	rows  []yearRow
	// lastYear is the one that the file promises, or 0.
	lastYear int
	markers  []float64
	notes    note.List
}

// openYears returns nil and no error if the text is of another kind.
func openYears(file *field.File, text string, hints field.Hints) ([]*field.Field, error) {
	if !mayHoldYears(text) {
		return nil, nil
	}
	for _, separator := range []byte(looseSeparators) {
		tables, above := findYears(scanner{rest: text, separator: separator})
		var fields []*field.Field
		for i, y := range tables {
			y.markers = append(y.markers, above.markers()...)
			f, err := y.field(file, separator, hints)
			if err != nil {
				return nil, err
			}
			if len(tables) > 1 {
				f.Name = y.title
				if f.Name == "" || slices.ContainsFunc(fields, func(other *field.Field) bool { return other.Name == f.Name }) {
					f.Name = "table " + strconv.Itoa(i+1)
				}
			}
			if x, y, found := above.position(); found != nil {
				f.X[0], f.Y[0], f.CRS, f.Numbered, f.Notes = x, y, cube.LonLat, false, append(f.Notes, found...)
			} else {
				f.Notes.Extend(NoPositionNote)
			}
			fields = append(fields, f)
		}
		if fields != nil {
			return fields, nil
		}
	}
	return nil, nil
}

// mayHoldYears reports whether a row near the top is a year and twelve cells, or names twelve months.
func mayHoldYears(text string) bool {
	for _, separator := range []byte(looseSeparators) {
		s := scanner{rest: text, separator: separator}
		for row := 0; row <= maxTitles+1 && s.scan(); row++ {
			first, isRow := yearRowOf(&s)
			if isMonths, _ := headsMonths(s.cells); isMonths && !isRow || isRow && len(first.cells) >= 12 {
				return true
			}
		}
	}
	return false
}

// findYears returns the tables, and the lines above the first.
func findYears(s scanner) (tables []*yearTable, above titles) {
	text, next, headed := s.rest, &yearTable{}, false
	var current *yearTable
	// width is that of the last line of words, which may be a header of something else than months.
	// broken says that such a line has come since the last row.
	width, broken := 0, false
	for count, rest := 0, s.rest; s.scan() && len(tables) <= maxVariables; count, rest = count+1, s.rest {
		row, isRow := yearRowOf(&s)
		switch {
		case isRow && current != nil && row.year == current.rows[len(current.rows)-1].year && !broken:
			return nil, nil
		case isRow && current != nil && (!broken || !current.has(row.year) && (len(row.cells) >= 12 || headed)):
			current.rows, broken = append(current.rows, row), false
		case isRow && (len(row.cells) >= 12 || headed):
			if !headed && (len(row.cells) > 13 || width == len(row.cells)+1) {
				return nil, nil
			}
			if current == nil {
				above = titlesOf(text[:len(text)-len(rest)])
			}
			if !headed && next.lastYear == 0 {
				next.notes.Add(note.ColumnsGuessed, "case", "years")
			}
			next.rows = []yearRow{row}
			tables, current, next, broken = append(tables, next), next, &yearTable{}, false
		case isRow && len(row.cells) == 1 && len(row.cells[0]) == 4:
			next.lastYear, _ = strconv.Atoi(row.cells[0])
			width = 0
		case current == nil && count > maxTitles:
			return nil, nil
		default:
			if v, ok := Number(s.cells[0]); ok && s.filled() == 1 && current != nil && !broken && !isRow && (v < 0 || isNines(v)) {
				current.markers = append(current.markers, v)
			}
			if isMonths, seasons := headsMonths(s.cells); isMonths {
				if headed = true; seasons {
					next.notes.Extend(seasonsNote)
				}
			} else if dates.Month(strings.ToLower(s.cell(1))) > 1 && dates.Month(strings.ToLower(s.cell(12))) > 0 {
				return nil, nil // The months are in another order, which their header will give.
			} else {
				next.title = strings.ToLower(strings.Join(strings.Fields(strings.Join(s.cells, " ")), " "))
			}
			width, broken = s.filled(), true
		}
	}
	return tables, above
}

func (y *yearTable) has(year int) bool {
	return slices.ContainsFunc(y.rows, func(r yearRow) bool { return r.year == year })
}

// yearRowOf reads a row that is a year and then numbers, for the most part.
func yearRowOf(s *scanner) (yearRow, bool) {
	cells := slices.Clone(s.cells)
	for len(cells) > 13 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	// Asterisks mark a year that was revised.
	digits := strings.TrimSuffix(strings.TrimRight(cells[0], "*"), ".0")
	year, err := strconv.Atoi(digits)
	if err != nil || len(digits) != 4 || year < 1000 || year > 2300 {
		return yearRow{}, false
	}
	var t tally
	for _, cell := range cells[1:] {
		t.add(cell, 0)
	}
	if t.numbers == 1 && s.filled() == 2 && len(s.cell(1)) == 4 && s.cell(1) >= digits && isDigits(s.cell(1)) {
		cells = cells[:2] // The first and the last year, which a spreadsheet pads with empty cells.
	}
	return yearRow{year, s.line, cells[1:]}, len(cells) > 1 && (t.texts == 0 || t.numbers > t.texts)
}

// headsMonths reports whether a row names the twelve months in order, or seasons that run through them.
func headsMonths(cells []string) (ok, seasons bool) {
	const initials = "DJFMAMJJASOND"
	for _, names := range [][]string{cells, cells[1:]} {
		ok = len(names) >= 12
		for i := 0; ok && i < 12; i++ {
			name := strings.TrimSuffix(strings.ToLower(names[i]), ".")
			number, _ := strconv.Atoi(name)
			// A pair of months, DJ or DECJAN, counts as its second.
			ok = number == i+1 || dates.Month(name) == i+1 || seasonMiddle(name) == i+1 || len(name) == 6 && dates.Month(name[3:]) == i+1 ||
				strings.EqualFold(name, initials[i:i+2]) || strings.EqualFold(name, initials[i+1:i+2])
		}
		if ok {
			return true, seasonMiddle(names[0]) == 1
		}
	}
	return false, false
}

func (y *yearTable) field(file *field.File, separator byte, hints field.Hints) (*field.Field, error) {
	f := &field.Field{Points: true, Numbered: true, Exact: true, X: []float64{0}, Y: []float64{0}, Calendar: calendar.Standard, Notes: y.notes}
	latest := slices.MaxFunc(y.rows, func(a, b yearRow) int { return cmp.Compare(a.year, b.year) }).year
	if latest < y.lastYear && y.markers == nil {
		return nil, file.Truncated()
	}
	var values []float64
	for _, row := range y.rows {
		if len(row.cells) < 12 && separator == ' ' && row.year != latest {
			return nil, file.Fault(fault.BadFile, "has a problem on line %d: it has %d of the twelve months, and spaces do not show which. Write NA for the others", row.line, len(row.cells))
		}
		if width := len(y.rows[0].cells); len(row.cells) > max(width, 13) && width == 12 {
			return nil, file.Fault(fault.BadFile, "has a problem on line %d: it has %d cells after its year, and the first row has 12. Check its separators", row.line, len(row.cells))
		}
		for i, cell := range row.cells[:min(len(row.cells), 12)] {
			v, ok := Number(cell)
			if !ok {
				return nil, file.Fault(fault.BadFile, "has a problem on line %d: %q is not a number. Correct it, or write NA", row.line, cell)
			}
			values, f.Dates = append(values, v), append(f.Dates, calendar.Date{Year: row.year, Month: i + 1, Day: 1})
		}
	}
	marker.DropListed(values, y.markers, 0, 0)
	if !hints.KeepMarkers {
		f.Notes = slices.Concat(f.Notes, dropNines(values), marker.Drop(values))
	}
	f.Shape = [3]int{len(values), 1, 1}
	f.Read = func(w field.Window, dst []float64) error {
		copy(dst, values[w.Start[field.Step]:])
		return nil
	}
	return f, file.CheckShape(f.Shape)
}

// dropNines overwrites with NaN the small markers of indices, such as -9.99 and 99.99,
// if they are half as large again as any other value. 9.9 and 99.9 may well be a storm's rain.
func dropNines(values []float64) (notes note.List) {
	largest := 0.0
	for _, v := range values {
		if !isNines(v) && math.Abs(v) > largest {
			largest = math.Abs(v)
		}
	}
	for i, v := range values {
		if isNines(v) && math.Abs(v) > 1.5*largest && (v < 0 || v > 99.95) {
			values[i] = math.NaN()
			notes.Extend(marker.Note(v))
		}
	}
	return notes
}
