package table

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/bands"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/marker"
	"github.com/rastercast/rastercast/core/internal/message"
	"github.com/rastercast/rastercast/core/internal/note"
)

// reader serves one variable.
type reader struct {
	*table
	series *series
	timing *timing
	field  *field.Field
	group  int32
	// values holds those of the series, by row and then column, once they are parsed.
	values []float64
	// rowUnits are the first that a row gives.
	rowUnits string
}

// remark adds a note, unless the variable has one of that code.
func (r *reader) remark(code note.Code, pairs ...any) {
	if !r.field.Notes.Has(code) {
		r.field.Notes.Add(code, pairs...)
	}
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
	case t.isChart() && !isDigits(t.sample[0].cell(0)[:1]):
		return '.', nil // A chart that writes "Jan 3, 2020" is in English, and groups thousands.
	}
	return 0, t.file.Fail(fault.TableComma, "line", own.doubtLine, "text", own.doubt)
}

func (r *reader) parse() error {
	columns := r.series.columns
	if len(r.lines)*len(columns) > 4*len(r.body.rest)+maxHead {
		return r.file.Fail(fault.TableSparse)
	}
	var own tally
	for _, i := range columns {
		c := r.columns[i].tally
		own.dots, own.commas = own.dots+c.dots, own.commas+c.commas
		if own.doubt == "" {
			own.doubt, own.doubtLine = c.doubt, c.doubtLine
		}
	}
	mark, err := r.markOf(own)
	if err != nil {
		return err
	}
	values, words := make([]float64, 0, len(r.lines)*len(columns)), map[string]error{}
	err = r.eachRow(func(row int, s *scanner) error {
		for _, i := range columns {
			v, ok, cell := math.NaN(), true, s.cell(i)
			if !isMissing(cell) && (r.groups.ids == nil || r.groups.ids[row] == r.group) {
				v, ok = r.valueOf(cell, mark)
			}
			if !ok {
				if err := r.addWord(words, s, i, mark); err != nil {
					return err
				}
			}
			if values = append(values, v); !math.IsNaN(v) && r.has(roleUnits) {
				r.compareUnits(s)
			}
		}
		return nil
	})
	gaps := slices.Sorted(maps.Keys(words))
	for _, word := range gaps {
		err = cmp.Or(err, words[word])
	}
	if err != nil {
		return err
	}
	if names, more := message.Few(gaps, 5); gaps != nil {
		r.remark(note.WordsAsGaps, "names", excerpt(names), "more", more)
	}
	if r.values = values; !r.has(roleVersion) {
		r.dropMarkers()
	}
	r.checkNoDays()
	return nil
}

// addWord keeps the error of a cell that is no number, until its word comes again: then that is a sign for a gap,
// and no slip. It returns the error at once if the cell has a digit, or if words are many.
func (r *reader) addWord(words map[string]error, s *scanner, column int, mark byte) error {
	cell := s.cell(column)
	if _, seen := words[cell]; seen {
		words[cell] = nil
		return nil
	}
	words[cell] = r.file.Fail(fault.TableNotANumber, "line", s.line, "text", excerpt(cell), "column", r.nameOf(column), "mark", string(rune(mark)))
	if strings.ContainsAny(cell, "0123456789") || len(words) > maxKeys {
		return words[cell]
	}
	return nil
}

// valueOf returns NaN for a cell that is no number.
func (r *reader) valueOf(cell string, mark byte) (float64, bool) {
	if v, ok := parseNumber(cell, mark); ok {
		return v, true
	}
	if isTrace(cell) {
		r.remark(note.Traces, "text", cell)
		return 0, true
	}
	if v, ok := parseNumber(unmarked(cell), mark); ok {
		r.remark(note.MarkedNumbers, "text", cell)
		return v, true
	}
	return math.NaN(), false
}

// dropMarkers blanks those that the titles declare and, unless that is forbidden, the customary ones.
func (r *reader) dropMarkers() {
	marker.DropListed(r.values, slices.Concat(r.titles.markers, r.hints.Markers), 0, 0)
	if r.hints.KeepMarkers {
		return
	}
	if !r.isPlaced() || r.isAcross(roleMonth) && !r.has(roleX) {
		r.field.Notes.Extend(dropNines(r.values)...)
	}
	r.field.Notes.Extend(marker.Drop(r.values)...)
}

// dropNines overwrites with NaN the small markers of indices, such as -9.99 and 99.99,
// if they are half as large again as any other value. 9.9 and 99.9 may well be a storm's rain.
func dropNines(values []float64) (notes note.List) {
	largest := 0.0
	for _, v := range values {
		if math.Abs(v) > largest && !isNines(v) {
			largest = math.Abs(v)
		}
	}
	for i, v := range values {
		if math.Abs(v) > 1.5*largest && (v < 0 || v > 99.95) && isNines(v) {
			values[i] = math.NaN()
			notes.Extend(marker.Note(v))
		}
	}
	return notes
}

// compareUnits notes the first row whose units are not the variable's. That is no
// error, as they may be one unit in two spellings.
func (r *reader) compareUnits(s *scanner) {
	units := unguard(s.cell(r.at[roleUnits]))
	if r.rowUnits = cmp.Or(r.rowUnits, r.field.Units, units); units != "" && r.series.units == "" && !strings.EqualFold(units, r.rowUnits) {
		r.remark(note.UnitsChange, "from", r.rowUnits, "to", units, "line", s.line)
	}
}

// eachValue calls visit on the values of an entry of the timing that are not missing, until it fails.
func (r *reader) eachValue(entry int, visit func(row int32, cell int, v float64) error) error {
	width, steps := len(r.series.columns), r.series.stepsPerRow()
	for _, row := range r.byTime[entry/steps] {
		for k := entry % steps; k < width; k += steps {
			at := int(row)
			if r.series.slot == rolePlace {
				at = k
			}
			if v := r.values[int(row)*width+k]; !math.IsNaN(v) {
				if err := visit(row, int(r.cells[at]), v); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// checkNoDays notes a value on a day that does not exist. Registers fill those with zeros, at most.
func (r *reader) checkNoDays() {
	m := r.timing
	for entry := 0; entry < len(m.texts) && m.Dates != nil && m.order != nil; entry++ {
		if _, isStep := slices.BinarySearch(m.order, entry); !isStep {
			_ = r.eachValue(entry, func(row int32, _ int, v float64) error {
				if v != 0 && !isNines(v) {
					r.remark(note.NoSuchDays, "value", v, "date", m.texts[entry], "line", r.lines[row])
				}
				return nil
			})
		}
	}
}

// mayBePadded reports whether the table has cells for steps that may not have come yet: its headings
// repeat from year to year, or it ends with the year and with a missing value.
func (r *reader) mayBePadded() bool {
	all := r.timing.Dates
	if all == nil || r.has(roleVersion) {
		return false
	}
	if r.series.slot > roleDate && r.series.slot <= roleHour {
		return true
	}
	last := scanner{rest: r.last, separator: r.body.separator, edges: r.body.edges}
	last.scan()
	v, _ := Number(last.cell(slices.Max(r.series.columns)))
	end := slices.MaxFunc(all, calendar.Date.Compare)
	return end.Month == 12 && (end.Day == 1 || end.Day == 31) && (math.IsNaN(v) || isNines(v) || slices.Contains(r.hints.Markers, v))
}

// end returns the date of the last value. It leaves a fault in the cells for read to report.
func (r *reader) end() (last *calendar.Date) {
	all := r.timing.Dates
	if r.values == nil && r.parse() != nil {
		return new(slices.MaxFunc(all, calendar.Date.Compare))
	}
	for step := range all {
		if last == nil || all[step].Compare(*last) > 0 {
			_ = r.eachValue(r.timing.entry(step), func(int32, int, float64) error {
				last = &all[step]
				return nil
			})
		}
	}
	// In a table that has a row for each date, one gap at the end is only a gap.
	later := slices.DeleteFunc(slices.Clone(all), func(d calendar.Date) bool { return last == nil || d.Compare(*last) <= 0 })
	if len(later) == 1 && r.series.slot <= roleDate {
		last = &later[0]
	}
	if r.groups.ids != nil {
		r.values = nil // Each of many variables would hold all rows.
	}
	return last
}

func (r *reader) read(w field.Window, dst []float64) error {
	if r.values == nil {
		if err := r.parse(); err != nil {
			return err
		}
	}
	field.Fill(dst, math.NaN())
	width := r.field.Shape[field.Column]
	for k := range w.Count[field.Step] {
		err := r.eachValue(r.timing.entry(w.Start[field.Step]+k), func(row int32, cell int, v float64) error {
			y, x := cell/width-w.Start[field.Row], cell%width-w.Start[field.Column]
			if y < 0 || y >= w.Count[field.Row] || x < 0 || x >= w.Count[field.Column] || r.levels.ids != nil && int(r.levels.ids[row]) != w.Level {
				return nil
			}
			switch place := &dst[(k*w.Count[field.Row]+y)*w.Count[field.Column]+x]; {
			case math.IsNaN(*place) || *place == v:
				*place = v
			case !r.tiles:
				return r.duplicate(row, *place, v)
			default:
				r.field.Notes.Extend(bands.TilesNote)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) duplicate(row int32, earlier, v float64) error {
	lacking := "rows"
	if !r.isDated() {
		lacking = "undated"
	} else if !r.isPlaced() && r.labels.ids == nil {
		lacking = "unplaced"
	}
	return r.file.Fail(fault.TableDuplicate, "line", r.lines[row], "value", v, "earlier", earlier, "case", lacking)
}
