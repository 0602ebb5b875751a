package table

import (
	"cmp"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/bands"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/marker"
	"github.com/rastercast/rastercast/core/internal/note"
)

// maxVariables bounds the fields of one table.
const maxVariables = 1000

// descriptive are the names of columns that tell of a place or a value, and are not the data.
const descriptive field.Words = " elevation elev alt z flag flags quality qc qa "

// descriptiveParts mark codes, and the pixel's row, column and quality that AppEEARS gives with each sample.
var descriptiveParts = []string{"_code_", "_line_y_", "_sample_x_", "_qc_", "_qa_", "_vi_quality_", "_pixel_reliability_"}

func isDescriptive(name string) bool {
	name = strings.ToLower(name)
	return descriptive.Has(name) || slices.ContainsFunc(descriptiveParts, func(part string) bool { return strings.Contains(name+"_", part) })
}

func (t *table) fields(hints field.Hints) ([]*field.Field, error) {
	t.keepMarkers = hints.KeepMarkers
	t.tallyAll()
	var base field.Field
	if err := t.place(&base); err != nil {
		return nil, err
	}
	t.tiles = t.holdsTiles()
	all, err := t.findSeries(hints)
	if err != nil {
		return nil, err
	}
	if len(all)*max(1, len(t.groups.texts)) > maxVariables {
		return nil, t.file.Fault(fault.BadFile, "has over %d variables: if its columns are dates, head each with one, like 1997-04-15", maxVariables)
	}
	if t.at[roleVersion] >= 0 {
		base.Setting = t.exportSetting
	}
	base.Exact = true // Markers go as the text is parsed, lest they clash with a repeated row's value.
	base.Single, base.Chunk, base.Notes = t.setting(rolePrecision) == "float32", base.Shape, t.notes
	byTime := t.rowsByTime()
	t.findLevels(&base, byTime)

	var fields []*field.Field
	var order []int
	dated, steady := base, t.steadyColumns(all)
	for i, s := range all {
		// The columns of a long table share their dates.
		if i == 0 || s.dated != nil {
			dated = base
			dated.Notes = slices.Clone(base.Notes)
			if order, err = t.date(&dated, s, hints); err != nil {
				return nil, err
			}
		}
		c := t.columns[s.columns[0]]
		for group := range max(1, len(t.groups.texts)) {
			f := dated
			if f.Mosaic = t.tiles && repeats(f.Dates); f.Mosaic {
				f.Notes = append(slices.Clip(f.Notes), bands.TilesNote)
			}
			f.Name, f.Units = t.nameOf(s, group)
			f.Secondary = c.role == roleLevel || isDescriptive(c.name) || steady[s.columns[0]] || i > 0 && t.at[roleVersion] >= 0
			r := &reader{table: t, series: s, field: &f, group: int32(group), order: order, byTime: byTime}
			f.Read = r.read
			fields = append(fields, &f)
		}
	}
	return fields, nil
}

func repeats(all []calendar.Date) bool {
	seen := map[calendar.Date]bool{}
	for _, d := range all {
		seen[d] = true
	}
	return len(seen) < len(all)
}

// steadyTimes is how many dates it takes to show that a column does not change.
const steadyTimes = 6

// steadyColumns finds those of a long table that never change at any place, such as a district's area, if others do.
func (t *table) steadyColumns(all []series) map[int]bool {
	if len(all) < 2 || len(all[0].columns) > 1 || len(t.times.texts) < steadyTimes || t.at[roleVersion] >= 0 {
		return nil
	}
	steady, first := map[int]bool{}, map[int32][]string{}
	for _, s := range all {
		steady[s.columns[0]] = true
	}
	_ = t.eachRow(func(row int, s *scanner) error {
		earlier := &scanner{cells: first[t.cells[row]]}
		if earlier.cells == nil {
			if len(first) < maxListed {
				first[t.cells[row]] = slices.Clone(s.cells)
			}
			return nil
		}
		maps.DeleteFunc(steady, func(column int, _ bool) bool { return s.cell(column) != earlier.cell(column) })
		if len(steady) == 0 {
			return io.EOF
		}
		return nil
	})
	if len(steady) == len(all) {
		return nil
	}
	// Zeros may be a dry spell.
	maps.DeleteFunc(steady, func(column int, _ bool) bool { return strings.Trim(t.first().cell(column), "0.,") == "" })
	return steady
}

func (t *table) nameOf(s series, group int) (name, units string) {
	name, units = s.name, s.units
	row := int32(0)
	if t.groups.ids != nil {
		if row = t.groups.firstRows[group]; name == "" || strings.EqualFold(name, "value") {
			name = t.groups.texts[group]
		} else {
			name = t.groups.texts[group] + "_" + name
		}
	}
	if units == "" && t.at[roleUnits] >= 0 {
		s := t.body
		for s.line < int(t.lines[row]) {
			s.scan()
		}
		units = unguard(s.cell(t.at[roleUnits]))
	}
	if units == "" && t.at[roleVersion] < 0 {
		units = t.titles.unitsOf(name)
	}
	return name, units
}

// rowsByTime lists the rows of each time.
func (t *table) rowsByTime() [][]int32 {
	rows := make([][]int32, len(t.times.texts))
	for row, time := range t.times.ids {
		rows[time] = append(rows[time], int32(row))
	}
	return rows
}

// findLevels makes a column such as "depth" an axis if it alone tells rows apart.
// Otherwise it describes the place, or is data.
func (t *table) findLevels(f *field.Field, byTime [][]int32) {
	levels := t.levels
	if t.levels = (dictionary{}); len(levels.texts) < 2 {
		return
	}
	needed, seen := false, map[int]int{}
	for time, rows := range byTime {
		for _, row := range rows {
			key := int(t.cells[row])
			if other, ok := seen[key]; ok && int(t.times.ids[other]) == time && levels.ids[other] != levels.ids[row] {
				needed = true
			}
			seen[key] = int(row)
		}
	}
	c := t.columns[t.at[roleLevel]]
	if mark, err := t.markOf(c.tally); needed && err == nil && c.tally.texts == 0 {
		t.levels, f.LevelName = levels, c.name
		for _, text := range levels.texts {
			level, _ := parseNumber(text, mark)
			f.Levels = append(f.Levels, level)
		}
	}
}

// reader serves one variable.
type reader struct {
	*table
	series series
	field  *field.Field
	group  int32
	order  []int
	byTime [][]int32
	// values holds those of the series, by row and then column, once they are parsed.
	values []float64
	// rowUnits are the first that a row gives; mixedUnits says that another's differ.
	rowUnits   string
	mixedUnits bool
}

func (r *reader) parse() error {
	columns := r.series.columns
	if len(r.lines)*len(columns) > 4*len(r.body.rest) {
		return r.file.Fault(fault.BadFile, "has far fewer cells in its rows than in its header: check its separator")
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
	r.values = make([]float64, 0, len(r.lines)*len(columns))
	err = r.eachRow(func(row int, s *scanner) error {
		for _, i := range columns {
			v, ok := math.NaN(), true
			if cell := s.cell(i); !isMissing(cell) && r.holds(row) {
				v, ok = parseNumber(cell, mark)
			}
			if !ok {
				return r.faultAt(s.line, fault.BadFile, "%q under %q is not a number with %q as its decimal mark. Correct it, or leave the cell empty", s.cell(i), r.columns[i].name, string(rune(mark)))
			}
			if r.values = append(r.values, v); !math.IsNaN(v) && r.at[roleUnits] >= 0 {
				r.compareUnits(s)
			}
		}
		return nil
	})
	if r.at[roleVersion] < 0 {
		r.dropMarkers()
	}
	return err
}

// dropMarkers blanks those that the titles declare and, unless that is forbidden, the customary ones.
func (r *reader) dropMarkers() {
	marker.DropListed(r.values, r.titles.markers(), 0, 0)
	if r.keepMarkers {
		return
	}
	if r.byDates && !r.placed {
		r.field.Notes = slices.Concat(r.field.Notes, dropNines(r.values))
	}
	r.field.Notes = slices.Concat(r.field.Notes, marker.Drop(r.values))
}

// compareUnits notes the first row whose units are not the variable's. That is no
// error, as they may be one unit in two spellings.
func (r *reader) compareUnits(s *scanner) {
	units := unguard(s.cell(r.at[roleUnits]))
	r.rowUnits = cmp.Or(r.rowUnits, r.field.Units, units)
	if r.mixedUnits || units == "" || r.series.units != "" || strings.EqualFold(units, r.rowUnits) {
		return
	}
	r.mixedUnits = true
	r.field.Notes = append(slices.Clip(r.field.Notes), note.New(note.UnitsChange, "from", r.rowUnits, "to", units, "line", s.line))
}

func (r *reader) holds(row int) bool { return r.groups.ids == nil || r.groups.ids[row] == r.group }

func (r *reader) read(w field.Window, dst []float64) error {
	if r.values == nil {
		if err := r.parse(); err != nil {
			return err
		}
	}
	field.Fill(dst, math.NaN())
	width, perRow := r.field.Shape[field.Column], len(r.series.columns)
	for k := range w.Count[field.Step] {
		step := w.Start[field.Step] + k
		if r.order != nil {
			step = r.order[step]
		}
		for _, row := range r.byTime[step/perRow] {
			v, cell := r.values[int(row)*perRow+step%perRow], int(r.cells[row])
			y, x := cell/width-w.Start[field.Row], cell%width-w.Start[field.Column]
			if math.IsNaN(v) || y < 0 || y >= w.Count[field.Row] || x < 0 || x >= w.Count[field.Column] || r.levels.ids != nil && int(r.levels.ids[row]) != w.Level {
				continue
			}
			place := &dst[(k*w.Count[field.Row]+y)*w.Count[field.Column]+x]
			switch {
			case math.IsNaN(*place) || *place == v:
				*place = v
			case !r.tiles:
				return r.duplicate(row, *place, v)
			case !r.field.Notes.Has(note.TilesMerged):
				r.field.Notes = append(slices.Clip(r.field.Notes), bands.TilesNote)
			}
		}
	}
	return nil
}

func (r *reader) duplicate(row int32, earlier, v float64) error {
	cure := "Keep one row for each place and date"
	if r.times.texts[0] == "" && len(r.series.columns) == 1 {
		cure = `No column of dates was found: head it "time" or "date"`
	} else if r.byDates && !r.placed {
		cure = `No columns of positions were found: head them "lon" and "lat"`
	}
	return r.faultAt(int(r.lines[row]), fault.BadFile, "it is a duplicate of an earlier row for the same place and date, with %v instead of %v. %s", v, earlier, cure)
}
