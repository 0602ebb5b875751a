package table

import (
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/bands"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// maxVariables bounds the fields of one table.
const maxVariables = 1000

func (t *table) fields() ([]*field.Field, error) {
	t.tallyAll()
	t.byTime = make([][]int32, len(t.times.texts))
	for row, time := range t.times.ids {
		t.byTime[time] = append(t.byTime[time], int32(row))
	}
	// Markers go as the text is parsed, lest they clash with a repeated row's value.
	base := field.Field{Exact: true, Single: t.setting(rolePrecision) == "float32", Station: t.titles.station}
	placing, err := t.place(&base)
	if err != nil {
		return nil, err
	}
	if t.tiles = t.holdsTiles(); t.tellRowsApart(&base) {
		if placing, err = t.place(&base); err != nil {
			return nil, err
		}
	}
	all, err := t.findSeries()
	if err != nil {
		return nil, err
	}
	if len(all)*max(1, len(t.groups.texts)) > maxVariables {
		return nil, t.file.Fail(fault.TableTooWide, "limit", maxVariables)
	}
	if t.has(roleVersion) {
		base.Setting = t.exportSetting
	}
	base.Notes = slices.Concat(t.guessNotes(), t.notes, placing)

	var fields []*field.Field
	var plain *timing
	for i := range all {
		s, m := &all[i], plain
		// The columns of a long table share their dates.
		if s.slot != roleValue || m == nil {
			found, err := t.timingOf(s)
			if err != nil && s.secondary && t.runs != nil && i > 0 {
				continue
			}
			if m = &found; err != nil {
				return nil, err
			}
		}
		if s.slot == roleValue {
			plain = m
		}
		for group := range max(1, len(t.groups.texts)) {
			fields = append(fields, t.fieldOf(base, s, m, group))
		}
	}
	return fields, nil
}

func (t *table) fieldOf(f field.Field, s *series, m *timing, group int) *field.Field {
	f.Dates, f.Calendar, f.Periods, f.Secondary = m.Dates, m.Calendar, m.Periods, s.secondary
	f.Shape[field.Step], f.Notes = max(len(m.Dates), len(m.order)), slices.Concat(f.Notes, s.notes, m.Notes)
	if f.Mosaic = t.tiles && hasRepeats(f.Dates); f.Mosaic {
		f.Notes.Extend(bands.TilesNote)
	}
	f.Name, f.Units, f.Chunk = s.name, s.units, f.Shape
	row := 0
	if t.groups.ids != nil {
		if row = int(t.groups.firstRows[group]); f.Name == "" || isValueWord(f.Name) {
			f.Name = t.groups.texts[group]
		} else {
			f.Name = t.groups.texts[group] + "_" + f.Name
		}
		if !s.secondary {
			f.Aliases = []string{t.groups.texts[group]}
		}
	}
	if f.Units == "" && t.has(roleUnits) {
		f.Units = unguard(t.row(row).cell(t.at[roleUnits]))
	}
	if f.Units == "" && !t.has(roleVersion) && f.Name != "" {
		f.Units = t.titles.unitsOf(f.Name)
	}
	r := &reader{table: t, series: s, timing: m, field: &f, group: int32(group)}
	if f.Read = r.read; r.mayBePadded() {
		f.End = r.end
	}
	return &f
}

func isValueWord(name string) bool {
	return field.Words(" value valor valeur wert ").Has(strings.ToLower(name))
}

func hasRepeats(all []calendar.Date) bool {
	seen := map[calendar.Date]bool{}
	for _, d := range all {
		seen[d] = true
	}
	return len(seen) < len(all)
}

// guessNotes says which roles rest on the cells alone. Dates that are written out leave no doubt.
func (t *table) guessNotes() (notes note.List) {
	var start []string
	for i, c := range t.columns {
		switch word := Roles[c.role.broad()]; {
		case !c.guessed:
		case t.header.cells == nil && c.role.isTime() && i == len(start) && t.runs == nil && (i == 0 || c.role == t.columns[i-1].role+1 && start[0] == "year"):
			start = append(start, word)
		case t.header.cells == nil && i == 0 && t.isAcross(roleMonth):
		case c.mostly(kindNumber) || !c.role.isTime():
			notes.Add(note.ColumnsGuessed, "case", "role", "column", t.nameOf(i), "role", word)
		}
	}
	if start != nil {
		notes.Add(note.ColumnsGuessed, "case", "dates", "start", strings.Join(start, "_"))
	}
	if t.year != "" {
		notes.Add(note.YearInTitle, "year", t.year)
	}
	return notes
}
