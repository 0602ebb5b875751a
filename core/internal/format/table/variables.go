package table

import (
	"cmp"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/bands"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/message"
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

// findSeries sorts the columns of numbers into variables. One that is part of none is named in a note.
func (t *table) findSeries() (all []series, err error) {
	for _, run := range t.runs {
		if run.units = t.columns[run.columns[0]].units; run.slot == roleScene {
			split, err := t.splitByName(run)
			if all = append(all, split...); err != nil {
				return nil, err
			}
		} else if len(all) == 0 || slices.ContainsFunc(run.columns, func(i int) bool { return t.columns[i].tally.numbers > 0 }) {
			all = append(all, run)
		}
	}
	var passed []string
	// Without headings, what follows an element's value is its flags.
	isOneValue := t.has(roleVersion) || t.header.cells == nil && t.has(roleVariable)
	steady, unfolded := t.steadyColumns(), len(all)
	for i, c := range t.columns {
		inRun := t.isInRun(i)
		switch {
		case c.role.broad() != roleValue || c.tally.numbers == 0 && !t.has(roleVersion) && !(c.given && c.tally.texts > 0):
		case inRun && !slices.ContainsFunc(t.runs, func(s series) bool { return s.guessed && slices.Contains(s.columns, i) }):
		case t.runs == nil || t.has(roleDate) || t.has(roleYear) && (!t.has(roleDay) || t.has(roleMonth)):
			all = append(all, t.seriesOf(i, t.runs != nil || steady[i] || len(all) > 0 && isOneValue))
		case t.isAcross(roleDate) && i > t.firstInRun() && i < slices.Max(t.runs[0].columns) && c.tally.numbers > c.tally.texts:
			return nil, t.file.Fail(fault.TableHeading, "column", c.name)
		case !inRun && c.tally.numbers > c.tally.texts:
			passed = append(passed, t.nameOf(i))
		}
	}
	if names, more := message.Few(passed, 10); passed != nil {
		t.notes.Add(note.ColumnsPassedOver, "case", "numbers", "names", names, "more", more)
	}
	if all == nil {
		return nil, field.NoData(t.file.Fail(fault.TableNoValues))
	}
	if primary := slices.DeleteFunc(slices.Clone(all), func(s series) bool { return s.secondary }); t.header.cells == nil && len(primary) == 1 && unfolded == 0 {
		all[slices.IndexFunc(all, func(s series) bool { return !s.secondary })].name = "value"
	}
	t.preferGiven(all)
	t.tellApart(all)
	return all, nil
}

// preferGiven opens by default what the user calls values: those of them that would be anyway, or else all of them.
func (t *table) preferGiven(all []series) {
	isGiven := func(s series) bool { return t.columns[s.columns[0]].given }
	anyway := slices.ContainsFunc(all, func(s series) bool { return isGiven(s) && !s.secondary })
	if slices.ContainsFunc(all, isGiven) && t.runs == nil {
		for i, s := range all {
			all[i].secondary = !isGiven(s) || anyway && s.secondary
		}
	}
}

// descriptive are the names of columns that tell of a place or a value, and are not the data.
const descriptive field.Words = " elevation elev alt z flag flags quality qc qa "

// descriptiveParts mark codes, and the pixel's row, column and quality that AppEEARS gives with each sample.
var descriptiveParts = []string{"_code_", "_line_y_", "_sample_x_", "_qc_", "_qa_", "_vi_quality_", "_pixel_reliability_"}

// seriesOf makes a variable of one column. It is secondary if it describes others, or numbers the rows.
func (t *table) seriesOf(i int, secondary bool) series {
	c := &t.columns[i]
	s := series{name: t.nameOf(i), units: c.units, columns: []int{i}, secondary: secondary}
	if t.has(roleVersion) {
		return s
	}
	if t.key() == t.at[roleYear] && t.key() >= 0 && len(c.name) > 2 && dates.Season(c.name) > 0 {
		s.slot, s.headings = roleMonth, []string{c.name}
	}
	name := strings.ToLower(c.name)
	flagged := strings.TrimPrefix(strings.TrimPrefix(name, "q"), "_")
	isFlag := flagged != name && name[0] == 'q' && c.within(0, 9) && slices.ContainsFunc(t.columns, func(other column) bool { return strings.EqualFold(other.name, flagged) })
	isCode := i < t.key() && c.within(0, 1<<50) && (len(c.distinct) == 1 || len(c.distinct) == len(c.cells) && c.isCount()) && len(c.cells) >= provingRows
	s.secondary = secondary || isFlag || isCode || c.named == roleLevel || c.name == "" && t.header.cells != nil || c.tally.texts > c.tally.numbers && len(t.columns) > 4 ||
		descriptive.Has(name) || slices.ContainsFunc(descriptiveParts, func(part string) bool { return strings.Contains(name+"_", part) })
	return s
}

// steadyTimes is how many dates it takes to show that a column does not change.
const steadyTimes = 6

// steadyColumns finds those of a long table that never change at any place, such as a district's area, if others do.
func (t *table) steadyColumns() map[int]bool {
	steady, first := map[int]bool{}, map[int32]*scanner{}
	for i, c := range t.columns {
		if c.role.broad() == roleValue && c.tally.numbers > 0 {
			steady[i] = true
		}
	}
	all := len(steady)
	if all < 2 || t.runs != nil || len(t.times.texts) < steadyTimes || t.has(roleVersion) {
		return nil
	}
	_ = t.eachRow(func(row int, s *scanner) error {
		if earlier := first[t.cells[row]]; earlier != nil {
			maps.DeleteFunc(steady, func(column int, _ bool) bool { return s.cell(column) != earlier.cell(column) })
		} else if len(first) < maxHead {
			first[t.cells[row]] = &scanner{cells: slices.Clone(s.cells)}
		}
		if len(steady) == 0 {
			return io.EOF
		}
		return nil
	})
	if len(steady) == all {
		return nil
	}
	// Zeros may be a dry spell.
	maps.DeleteFunc(steady, func(column int, _ bool) bool { return strings.Trim(t.sample[0].cell(column), "0.,") == "" })
	return steady
}

// tellApart renames the variables that share a heading: after the column before each, as in
// NINO3 ANOM NINO4 ANOM, or else after a line above that heads groups of columns, or else by number.
func (t *table) tellApart(all []series) {
	uses := map[string]int{}
	for _, s := range all {
		uses[s.name]++
	}
	groups := slices.DeleteFunc(slices.Clone(t.aboveHeader()), func(cell string) bool { return cell == "" })
	for _, prefix := range []func(i int) string{
		func(i int) string {
			return t.columns[max(all[i].columns[0]-1, 0)].name[:btoi(t.runs == nil)*len(t.columns[max(all[i].columns[0]-1, 0)].name)]
		},
		func(i int) string {
			if len(groups)*len(uses) != len(all) {
				return ""
			}
			return groups[i/len(uses)]
		},
		nil,
	} {
		names, seen := make([]string, len(all)), map[string]bool{}
		for i, s := range all {
			if names[i] = s.name; uses[s.name] > 1 && prefix != nil {
				names[i] = strings.Trim(prefix(i)+"_"+s.name, "_")
			} else if uses[s.name] > 1 {
				names[i] = cmp.Or(s.name, "value") + "_" + strconv.Itoa(s.columns[0]+1)
			}
			seen[names[i]] = true
		}
		if (len(seen) == len(all) || prefix == nil) && !t.has(roleVersion) {
			for i := range all {
				all[i].name = names[i]
			}
			return
		}
	}
}

// splitByName reads headings such as "ndvi_2001_01", whose rest names the variable.
func (t *table) splitByName(run series) (split []series, err error) {
	named, err := dates.InNames(run.headings, t.hints.DateOrder, "")
	if err != nil || named.Dates == nil {
		return []series{run}, t.file.Within(err, fault.TableHeader)
	}
	for _, group := range named.Groups() {
		s := series{name: group.Name, units: t.columns[run.columns[group.Members[0]]].units, slot: roleDate, dated: &group.Series}
		for _, k := range group.Members {
			s.columns = append(s.columns, run.columns[k])
		}
		split = append(split, s)
	}
	return split, nil
}
