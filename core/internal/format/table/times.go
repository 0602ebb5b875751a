package table

import (
	"cmp"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// timing is the steps of a series. With n headings, entry i is heading i%n in the rows of time i/n.
type timing struct {
	dates.Series
	// order, if not nil, gives the entry of each step. Those that it leaves out are no days.
	order []int
	// texts spell the entries.
	texts []string
}

func (s *series) stepsPerRow() int {
	if s.slot == rolePlace {
		return 1
	}
	return len(s.columns)
}

// timingOf dates a series.
func (t *table) timingOf(s *series) (m timing, err error) {
	if n := len(t.times.texts) * s.stepsPerRow(); n > field.MaxSteps {
		return m, t.file.CheckShape([3]int{n, 1, 1})
	}
	if t.has(roleCalendar) {
		if m.Calendar, err = dates.Calendar(t.setting(roleCalendar)); err != nil {
			return m, t.file.Within(err, fault.InDates)
		}
	}
	switch {
	case s.dated != nil:
		return timing{Series: *s.dated}, nil
	case t.is(roleScene):
		return t.dateScenes()
	case t.has(roleDate) && dates.IsUnits(t.columns[t.at[roleDate]].units):
		return t.dateByUnits(m, t.columns[t.at[roleDate]].units)
	}
	stamps, err := t.unfold(s)
	if err != nil {
		return m, err
	}
	notes := slices.Concat(fillYears(stamps), t.runOn(stamps, s), t.spreadDays(stamps, s), t.settleClocks(stamps, s))
	m.texts = make([]string, len(stamps))
	for i, stamp := range stamps {
		m.texts[i] = stamp.String()
	}
	known, texts := m.Calendar, m.texts
	found, i, err := dates.Column(texts, t.hints.DateOrder, known)
	// Crop models write 2000 as 00, before the day of the year.
	if counts, ok := stepCounts(texts, t.is(roleStep) || s.slot == roleStep); ok && (t.is(roleStep) || !found.Notes.Has(note.ShortYears)) {
		m.order = field.Order(len(counts), func(i, j int) int { return cmp.Compare(counts[i], counts[j]) })
		if !evenlySpaced(counts, m.order) {
			m.Notes.Add(note.UnevenStepNumbers)
		}
		return m, nil
	}
	if err != nil && slices.ContainsFunc(stamps, stamp.isNoDay) {
		// Registers give every month 31 days.
		texts, m.order = nil, []int{}
		for i, stamp := range stamps {
			if !stamp.isNoDay() {
				texts, m.order = append(texts, m.texts[i]), append(m.order, i)
			}
		}
		if len(texts) > 0 {
			if found, i, err = dates.Column(texts, t.hints.DateOrder, known); err != nil {
				i = m.order[i]
			}
		}
	}
	if err != nil && t.key() < 0 {
		return m, t.file.Within(err, fault.TableHeader)
	}
	if err != nil {
		return m, t.dateFault(err, i/s.stepsPerRow())
	}
	m.Series = found
	m.Notes = slices.Concat(notes, m.Notes, t.checkOrder(m, s))
	return m, nil
}

func (t *table) dateFault(err error, time int) error {
	return fault.Within(err, fault.TableLine, "file", t.file.Title(), "line", t.lines[t.times.firstRows[time]])
}

// checkOrder notes the few dates of one place, or of the headings, that break the order of the rest.
func (t *table) checkOrder(m timing, s *series) note.List {
	all := m.Dates
	if t.key() >= 0 && (len(t.times.texts) < len(t.lines) && t.repeats(make([]int32, len(t.lines)), nil) > len(t.lines)/10 || len(t.labels.texts) > 1 || len(t.xs.texts) > 1 || len(t.groups.texts) > 1) {
		return nil
	}
	// One step of each row stands for it. Days down a year's months are in order in the first of those.
	entries := field.Order(len(all), cmp.Compare[int])
	if n := s.stepsPerRow(); t.key() >= 0 && n > 1 {
		entries = slices.DeleteFunc(entries, func(i int) bool { return m.entry(i)%n > 0 })
		all = make([]calendar.Date, len(entries))
		for k, i := range entries {
			all[k] = m.Dates[i]
		}
	}
	turns := dates.Turns(all)
	if turns == 0 || 5*turns > len(all) {
		return nil
	}
	rising := 0
	for k := range all[1:] {
		rising += btoi(all[k+1].Compare(all[k]) > 0)
	}
	k := 1
	for all[k] == all[k-1] || all[k].Compare(all[k-1]) > 0 == (rising > turns) {
		k++
	}
	line, texts := t.header.line, calendar.Format(all[k-1:k+1])
	if t.key() >= 0 {
		line = int(t.lines[t.times.firstRows[m.entry(entries[k])/s.stepsPerRow()]])
	}
	return note.List{note.New(note.DatesOutOfOrder, "count", turns, "line", line, "date", texts[1], "previous", texts[0])}
}

func (m *timing) entry(step int) int {
	if m.order == nil {
		return step
	}
	return m.order[step]
}

// dateByUnits reads a column headed like "time (days since 2001-01-01)".
func (t *table) dateByUnits(m timing, units string) (_ timing, err error) {
	counts := make([]float64, len(t.times.texts))
	for i, text := range t.times.texts {
		var ok bool
		if counts[i], ok = parseNumber(text, cmp.Or(t.all.mark(), '.')); !ok {
			counts[i] = math.NaN()
		}
	}
	m.Calendar = cmp.Or(m.Calendar, calendar.Standard)
	m.Dates, err = dates.Decode(counts, units, m.Calendar, false)
	return m, t.file.Within(err, fault.InDates)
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
