package table

import (
	"cmp"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/message"
	"github.com/rastercast/rastercast/core/internal/note"
)

// This file sorts the columns of values into variables.

// findSeries sorts the columns of numbers into variables. One that is part of none is named in a note.
func (t *table) findSeries() ([]series, error) {
	all, err := t.runSeries()
	if err != nil {
		return nil, err
	}
	var passed []string
	steady := t.steadyColumns()
	// What follows an export's first layer describes it, and so do the flags after an element's value.
	isOneValue := t.has(roleVersion) || t.header.cells == nil && t.has(roleVariable)
	for i := range t.columns {
		switch c := &t.columns[i]; {
		case !t.standsAlone(c):
		case t.runs == nil || t.hasDatedRows():
			all = append(all, t.seriesOf(c, t.runs != nil || steady[i] || all != nil && isOneValue))
		case t.isInRun(i) || c.tally.numbers <= c.tally.texts:
		case t.isAcross(roleDate) && i > t.firstInRun() && i < slices.Max(t.runs[0].columns):
			return nil, t.file.Fail(fault.TableHeading, "column", c.name)
		default:
			passed = append(passed, t.nameOf(i))
		}
	}
	if names, more := message.Few(passed, 10); passed != nil {
		t.notes.Add(note.ColumnsPassedOver, "case", "numbers", "names", names, "more", more)
	}
	if all == nil {
		return nil, field.NoData(t.file.Fail(fault.TableNoValues))
	}
	if !t.has(roleVersion) {
		t.nameSoleValue(all)
		t.preferGiven(all)
		t.tellApart(all)
	}
	return all, nil
}

// runSeries returns the first run, and the others that hold numbers.
func (t *table) runSeries() (all []series, err error) {
	for _, run := range t.runs {
		if run.units = t.columns[run.columns[0]].units; run.slot == roleScene {
			return t.splitByName(run)
		}
		if all == nil || slices.ContainsFunc(run.columns, func(i int) bool { return t.columns[i].tally.numbers > 0 }) {
			all = append(all, run)
		}
	}
	return all, nil
}

// standsAlone reports whether a column has values, and may be a variable by itself.
func (t *table) standsAlone(c *column) bool {
	hasValues := c.tally.numbers > 0 || c.given && c.tally.texts > 0 || t.has(roleVersion)
	isSure := func(s series) bool { return !s.guessed && s.holds(c.index) }
	return c.role.broad() == roleValue && hasValues && !slices.ContainsFunc(t.runs, isSure)
}

// hasDatedRows reports whether the rows have dates without the headings. A year and a day of any month are none.
func (t *table) hasDatedRows() bool {
	return t.has(roleDate) && !t.isAcross(roleYear) || t.has(roleYear) && (!t.has(roleDay) || t.has(roleMonth))
}

// nameSoleValue names the one variable of a table without a header.
func (t *table) nameSoleValue(all []series) {
	isPrimary := func(s series) bool { return !s.secondary }
	if i := slices.IndexFunc(all, isPrimary); i >= 0 && t.header.cells == nil && t.runs == nil && !slices.ContainsFunc(all[i+1:], isPrimary) {
		all[i].name = "value"
	}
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

// seriesOf makes a variable of one column.
func (t *table) seriesOf(c *column, secondary bool) series {
	s := series{name: t.nameOf(c.index), units: c.units, columns: []int{c.index}, secondary: secondary}
	if t.has(roleVersion) {
		return s
	}
	if t.has(roleYear) && t.key() == t.at[roleYear] && len(c.name) > 2 && dates.Season(c.name) > 0 {
		s.slot, s.headings = roleMonth, []string{c.name}
	}
	isWordy := c.tally.texts > c.tally.numbers && len(t.columns) > 4
	s.secondary = secondary || isWordy || c.name == "" && t.header.cells != nil || t.describes(c)
	return s
}

// describes reports whether a column tells of a place or of another column, or numbers the rows.
func (t *table) describes(c *column) bool {
	name := strings.ToLower(c.name)
	if c.named == roleLevel || descriptive.Has(name) || slices.ContainsFunc(descriptiveParts, func(part string) bool { return strings.Contains(name+"_", part) }) {
		return true
	}
	// QRR and Q_RR are the quality of RR.
	if flagged, ok := strings.CutPrefix(name, "q"); ok && c.within(0, 9) {
		return slices.ContainsFunc(t.columns, func(other column) bool { return strings.EqualFold(other.name, strings.TrimPrefix(flagged, "_")) })
	}
	isCode := len(c.distinct) == 1 || len(c.distinct) == len(c.cells) && c.isCount()
	return isCode && c.index < t.key() && c.within(0, math.MaxInt) && len(c.cells) >= provingRows
}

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
	rename := func(name func(i int, s series) string) bool {
		names, seen := make([]string, len(all)), map[string]bool{}
		for i, s := range all {
			if names[i] = s.name; uses[s.name] > 1 {
				names[i] = strings.Trim(name(i, s), "_")
			}
			seen[names[i]] = true
		}
		for i := 0; i < len(all) && len(seen) == len(all); i++ {
			all[i].name = names[i]
		}
		return len(seen) == len(all)
	}
	groups := slices.DeleteFunc(slices.Clone(t.aboveHeader()), func(cell string) bool { return cell == "" })
	switch {
	case t.runs == nil && rename(func(_ int, s series) string { return t.columns[max(s.columns[0]-1, 0)].name + "_" + s.name }):
	case len(groups)*len(uses) == len(all) && rename(func(i int, s series) string { return groups[i/len(uses)] + "_" + s.name }):
	default:
		rename(func(_ int, s series) string { return cmp.Or(s.name, "value") + "_" + strconv.Itoa(s.columns[0]+1) })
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

// descriptive are the names of columns that tell of a place or a value, and are not the data.
const descriptive field.Words = " elevation elev alt z flag flags quality qc qa "

// descriptiveParts mark codes, and the pixel's row, column and quality that AppEEARS gives with each sample.
var descriptiveParts = []string{"_code_", "_line_y_", "_sample_x_", "_qc_", "_qa_", "_vi_quality_", "_pixel_reliability_"}

// steadyTimes is how many dates it takes to show that a column does not change.
const steadyTimes = 6
