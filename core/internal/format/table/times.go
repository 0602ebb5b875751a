package table

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// series is the columns of one variable: one in a long table, and in a wide one
// as many as a row has steps.
type series struct {
	name, units string
	columns     []int
	// headings date the columns of a wide table.
	headings []string
	// dated is set when the headings have been read already.
	dated *dates.Series
}

// findSeries sorts the columns of values into variables.
func (t *table) findSeries(hints field.Hints) ([]series, error) {
	var long []series
	var plain, months, mentioned, numbered series
	for i, c := range t.columns {
		if c.role != roleValue && c.role != roleLevel {
			continue
		}
		var kind *series
		named, _ := dates.InNames([]string{c.name}, "dmy", "")
		_, numeric := parseNumber(c.name, '.')
		switch stem := strings.TrimRight(c.name, "0123456789"); {
		case t.at[roleYear] >= 0 && t.at[roleMonth] < 0 && dates.Month(strings.ToLower(c.name)) > 0:
			kind = &months
		case numeric || dates.Is(c.name) || c.name[0] >= '0' && c.name[0] <= '9' && named.Dates == nil && plain.columns != nil:
			kind = &plain
		case named.Dates != nil:
			kind = &mentioned
		case stem != c.name && strings.TrimLeft(c.name[len(stem):], "0") == strconv.Itoa(len(numbered.columns)+1):
			kind = &numbered
		}
		if kind != nil {
			kind.columns, kind.headings, kind.units = append(kind.columns, i), append(kind.headings, c.name), c.units
		}
		if c.tally.numbers > 0 && (c.tally.numbers >= c.tally.texts || c.role == roleValue && len(t.columns) <= 4) || c.role == roleValue && t.at[roleVersion] >= 0 {
			long = append(long, series{name: c.name, units: c.units, columns: []int{i}})
		}
	}
	switch timed := slices.Max(t.at[roleDate:roleStep+1]) >= 0 || t.at[roleScene] >= 0; {
	case len(months.columns) > 2:
		return []series{months}, nil
	case timed && len(plain.columns) >= 12 && t.at[roleYear] >= 0 && t.at[roleDay] < 0:
		return []series{plain}, nil
	case timed:
	case plain.columns != nil:
		return []series{plain}, t.checkBetween(plain.columns)
	case len(mentioned.columns) > 1:
		return t.splitByName(mentioned, hints)
	case len(numbered.columns) > 2:
		numbered.dated = &dates.Series{}
		return []series{numbered}, nil
	}
	if long == nil {
		return nil, field.NoData(t.file.Fault(fault.BadFile, "has no column of numbers besides its positions and dates: add the values, and check their decimal mark"))
	}
	t.tellApart(long)
	return long, nil
}

// tellApart renames the variables that share a heading: after the column before each, as in
// NINO3 ANOM NINO4 ANOM, or else after a line above that heads groups of columns, or else by number.
func (t *table) tellApart(long []series) {
	if t.at[roleVersion] >= 0 {
		return
	}
	uses := map[string]int{}
	for _, s := range long {
		uses[s.name]++
	}
	rename := func(name func(i int) string) bool {
		names, seen := make([]string, len(long)), map[string]bool{}
		for i, s := range long {
			if names[i] = s.name; uses[s.name] > 1 {
				names[i] = name(i)
			}
			seen[names[i]] = true
		}
		if len(seen) < len(long) {
			return false
		}
		for i := range long {
			long[i].name = names[i]
		}
		return true
	}
	if rename(func(i int) string {
		if at := long[i].columns[0]; at > 0 {
			return t.columns[at-1].name + "_" + long[i].name
		}
		return long[i].name
	}) {
		return
	}
	groups := t.titles.groups(t.body.separator)
	if len(groups)*len(uses) == len(long) && rename(func(i int) string { return groups[i/len(uses)] + "_" + long[i].name }) {
		return
	}
	rename(func(i int) string { return long[i].name + "_" + strconv.Itoa(long[i].columns[0]+1) })
}

// checkBetween refuses a column of numbers among the dates whose heading is none.
func (t *table) checkBetween(columns []int) error {
	for k, i := range columns[1:] {
		for _, c := range t.columns[columns[k]+1 : i] {
			if c.tally.numbers > c.tally.texts && c.role == roleValue {
				return t.file.Fault(fault.BadFile, "has the heading %q among its dates, and it is not one: correct it, or remove the column", c.name)
			}
		}
	}
	return nil
}

// splitByName reads headings such as "ndvi_2001_01", whose rest names the variable.
func (t *table) splitByName(all series, hints field.Hints) ([]series, error) {
	named, err := dates.InNames(all.headings, hints.DateOrder, "")
	if err != nil || named.Dates == nil {
		return []series{all}, t.headingFault(err)
	}
	var split []series
	for _, group := range named.Groups() {
		s := series{name: group.Name, units: t.columns[all.columns[group.Members[0]]].units, dated: &group.Series}
		for _, k := range group.Members {
			s.columns = append(s.columns, all.columns[k])
		}
		split = append(split, s)
	}
	return split, nil
}

func (t *table) headingFault(err error) error {
	if err == nil {
		return nil
	}
	return t.file.Fault(fault.CodeOf(err), "has a problem in its header: %v", err)
}

// date gives f its steps. Step i lies in the rows whose time is i/len(s.columns)
// and in column i%len(s.columns), unless order is returned to say which i it is.
func (t *table) date(f *field.Field, s series, hints field.Hints) (order []int, err error) {
	steps := len(t.times.texts) * len(s.columns)
	if f.Shape[field.Step] = steps; steps > field.MaxSteps {
		return nil, t.file.CheckShape(f.Shape)
	}
	var known calendar.Calendar
	if t.at[roleCalendar] >= 0 {
		if known, err = dates.Calendar(t.setting(roleCalendar)); err != nil {
			return nil, t.file.Fault(fault.Unsupported, "has dates that cannot be read, as %v", err)
		}
	}
	f.Calendar = known
	if s.dated != nil {
		f.Dates, f.Calendar, f.Notes = s.dated.Dates, s.dated.Calendar, append(f.Notes, s.dated.Notes...)
		return nil, nil
	}
	texts := t.times.texts
	if s.headings != nil {
		texts = nil
		next := t.nextYearFrom(s.headings)
		if next < len(s.headings) {
			f.Notes.Add(note.YearsRunOn, "heading", s.headings[0])
		}
		for _, time := range t.times.texts {
			for i, heading := range s.headings {
				if year, err := strconv.Atoi(time); i == next && err == nil {
					time = strconv.Itoa(year + 1)
				}
				texts = append(texts, strings.TrimPrefix(time+"-"+heading, "-"))
			}
		}
	}
	if column := max(t.at[roleDate], t.at[roleTime]); column >= 0 && dates.IsUnits(t.columns[column].units) {
		return nil, t.dateByUnits(f, texts, t.columns[column].units)
	}
	if counts, ok := stepCounts(texts, t.at[roleStep] >= 0 && slices.Max(t.at[roleDate:roleYear+1]) < 0); ok {
		order = field.Order(len(counts), func(i, j int) int { return cmp.Compare(counts[i], counts[j]) })
		if !evenlySpaced(counts, order) {
			f.Notes.Add(note.UnevenStepNumbers)
		}
		return order, nil
	}
	found, i, err := dates.Parse(texts, hints.DateOrder, known)
	if err != nil && s.headings != nil {
		return nil, t.headingFault(err)
	}
	if err != nil {
		return nil, t.faultAt(int(t.lines[t.times.firstRows[i]]), fault.CodeOf(err), "%v", err)
	}
	f.Dates, f.Calendar, f.Notes = found.Dates, found.Calendar, append(f.Notes, found.Notes...)
	return nil, nil
}

// nextYearFrom returns where January comes among months that run on through it, as October to September do. Otherwise it returns their number.
func (t *table) nextYearFrom(headings []string) int {
	first := dates.Month(strings.ToLower(headings[0]))
	for i, heading := range headings {
		if t.at[roleYear] < 0 || first < 2 || i == 12 || dates.Month(strings.ToLower(heading)) != (first-1+i)%12+1 {
			return len(headings)
		}
	}
	return min(13-first, len(headings))
}

// dateByUnits reads a column headed like "time (days since 2001-01-01)".
func (t *table) dateByUnits(f *field.Field, texts []string, units string) (err error) {
	counts := make([]float64, len(texts))
	for i, text := range texts {
		var ok bool
		if counts[i], ok = parseNumber(text, cmp.Or(t.all.mark(), '.')); !ok {
			counts[i] = math.NaN()
		}
	}
	f.Calendar = cmp.Or(f.Calendar, calendar.Standard)
	if f.Dates, err = dates.Decode(counts, units, f.Calendar, false); err != nil {
		return t.file.Fault(fault.BadFile, "has dates that cannot be read, as %v: correct them", err)
	}
	return nil
}

// stepCounts reads times that are not dates but counts, which start below any year.
func stepCounts(texts []string, counted bool) ([]float64, bool) {
	if len(texts) == 1 && texts[0] == "" {
		return []float64{0}, true
	}
	counts := make([]float64, len(texts))
	for i, text := range texts {
		var ok bool
		if counts[i], ok = parseNumber(text, '.'); !ok || len(text) == 7 && text[2] == '.' && dates.Is(text) {
			return nil, false
		}
	}
	return counts, counted || slices.Min(counts) < 1000 && slices.Min(counts) > -1e8
}

// evenlySpaced reports whether no gap between counts, taken in order, is half as wide again as another.
func evenlySpaced(counts []float64, order []int) bool {
	narrowest, widest := math.Inf(1), 0.0
	for k, i := range order[1:] {
		gap := counts[i] - counts[order[k]]
		narrowest, widest = min(narrowest, gap), max(widest, gap)
	}
	return widest < 1.5*narrowest
}
