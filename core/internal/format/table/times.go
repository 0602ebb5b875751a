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

// stamp is the parts of a time, as the cells and the headings give them.
type stamp struct{ date, year, month, day, hour, minute string }

func (s *stamp) part(r role) *string {
	return [...]*string{&s.date, &s.year, &s.month, &s.day, &s.hour, &s.minute}[r-roleDate]
}

// stamps returns those of the table's times.
func (t *table) stamps() []stamp {
	stamps := make([]stamp, len(t.times.texts))
	for r := roleDate; r <= roleMonth; r++ {
		// The sample may have lacked some of the months.
		if t.has(r) && len(t.columns[t.at[r]].months) > 0 && !t.has(roleVersion) {
			t.learnMonths(t.columns[t.at[r]].profile, strings.Split(strings.Join(t.times.texts, string(timeMark)), string(timeMark)))
		}
	}
	for i, rest := range t.times.texts {
		stamps[i].year = t.year
		for r := roleDate; r <= roleMinute; r++ {
			if part := stamps[i].part(r); t.has(r) {
				*part, rest, _ = strings.Cut(rest, string(timeMark))
				if *part = t.columns[t.at[r]].translated(*part); r > roleDate && (r != roleHour || isDigits(bare(*part))) {
					*part = bare(*part)
				}
			}
		}
	}
	return stamps
}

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
	for _, stamp := range stamps {
		m.texts = append(m.texts, stamp.String())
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

// unfold returns a stamp for each time and heading, in which the heading fills its slot.
func (t *table) unfold(s *series) ([]stamp, error) {
	rows := t.stamps()
	if s.slot < roleDate {
		return rows, nil
	}
	if s.slot == roleDay && t.has(roleDate) {
		texts := make([]string, len(rows))
		for i, row := range rows {
			texts[i] = row.date
		}
		months, i, err := dates.Column(texts, t.hints.DateOrder, "")
		if err != nil {
			return nil, t.dateFault(err, i)
		}
		for i, d := range months.Dates {
			rows[i] = stamp{year: strconv.Itoa(d.Year), month: strconv.Itoa(d.Month)}
		}
		s.notes.Extend(months.Notes...)
	}
	all := make([]stamp, 0, len(rows)*len(s.headings))
	for _, row := range rows {
		for _, heading := range s.headings {
			*row.part(s.slot.broad()) = heading
			all = append(all, row)
		}
	}
	return all, nil
}

// String writes the stamp for package dates. Parts that do not make a date give a text that is none.
func (s stamp) String() string {
	text := s.date
	switch {
	case s.date != "" && s.year != "":
		text += " " + s.year
	case s.date != "" || s.year == "":
	case s.month != "" && wholeOf(s.month) < 0 && dates.Season(s.month) > 0 && s.day == "":
		text = s.month + " " + s.year
	case s.month != "":
		text = strings.TrimSuffix(s.year+"-"+s.month+"-"+s.day, "-")
	case isDigits(s.day):
		text = s.year + padded(s.day, 3)
	case s.day != "":
		text = s.year + " day " + s.day
	default:
		text = s.year
	}
	// R leaves the time out of a date at midnight only.
	if s.hour != "" && !strings.Contains(text, ":") {
		text += strings.TrimSuffix(" "+s.hour+":"+s.minute, ":")
	}
	return text
}

// isNoDay recognises 30 February, and day 366 of a common year.
func (s stamp) isNoDay() bool {
	d := calendar.Date{Year: wholeOf(s.year), Month: monthOf(s.month), Day: wholeOf(s.day)}
	if s.date != "" {
		leap, _, _ := dates.Parse([]string{s.date + " 2000"}, "dmy", "")
		return s.year != "" && !isLeap(d.Year) && slices.Contains(leap.Dates, calendar.Date{Year: 2000, Month: 2, Day: 29})
	}
	if s.month == "" {
		return d.Day == 366 && !isLeap(d.Year)
	}
	return d.Month >= 1 && d.Month <= 12 && d.Day > 28 && d.Day <= 31 && !calendar.Proleptic.Valid(d)
}

func isLeap(year int) bool { return calendar.Proleptic.MonthDays(year, 2) == 29 }

// fillYears writes years of two digits in full, lest they be taken for days. Alone, such numbers are counts.
func fillYears(stamps []stamp) note.List {
	isShort := func(s stamp) bool { return len(s.year) <= 2 && isDigits(s.year) && s.month+s.day != "" }
	var shorts []int
	for _, s := range stamps {
		if isShort(s) {
			shorts = append(shorts, wholeOf(s.year))
		}
	}
	if shorts == nil {
		return nil
	}
	years, said := dates.FullYears(shorts)
	for i, s := range stamps {
		if isShort(s) {
			stamps[i].year = strconv.Itoa(years[wholeOf(s.year)])
		}
	}
	return note.List{said}
}

// runOn gives the next year to the months that follow December within one year of the table, as from October to September.
func (t *table) runOn(stamps []stamp, s *series) (notes note.List) {
	first := stamps[0]
	isSplit := dates.SplitYear(first.year) > 0
	if first.month == "" || !isSplit && s.slot != roleMonth && s.slot != roleYear || wholeOf(first.month) < 0 && dates.Season(first.month) > 0 && isSplit {
		return nil
	}
	// The first year may start late.
	if i := slices.IndexFunc(stamps, func(s stamp) bool { return s.year != first.year }); i > 0 && s.slot != roleYear {
		first = stamps[i]
	}
	start, latest, wraps := monthOf(first.month), 0, false
	for _, stamp := range stamps {
		if month := monthOf(stamp.month); stamp.year == first.year && !isSplit && latest < 11 {
			if (month-start+12)%12 < latest {
				if wraps && month == start {
					break
				}
				return nil // The months are in some other order, such as the alphabet's.
			}
			latest, wraps = (month-start+12)%12, wraps || month < start
		}
	}
	for i, stamp := range stamps {
		if year := max(dates.SplitYear(stamp.year), wholeOf(stamp.year)); year > 0 && (wraps || isSplit) {
			stamps[i].year = strconv.Itoa(year + btoi(monthOf(stamp.month) < start))
		}
	}
	if wraps {
		notes.Add(note.YearsRunOn, "heading", "JanFebMarAprMayJunJulAugSepOctNovDec"[(start+11)%12*3:][:3])
	}
	return notes
}

// partsIn returns how many parts a year has, by their heading or by the highest number, or 0.
func partsIn(heading string, most int) int {
	switch heading = strings.ToLower(heading); {
	case most == 24 && heading == "", most == 36, most == 72, most == 73:
		return most
	case most == 52, most == 53, heading == "week":
		return 52
	case heading == "pentad":
		return 72
	case heading != "":
		return 36
	}
	return 0
}

// spreadDays overwrites the numbers of dekads, pentads or weeks with their first days, and
// mends days of the year that count a 29 February in every year, as Instat does.
func (t *table) spreadDays(stamps []stamp, s *series) (notes note.List) {
	most, parts, inMonths := 0, s.parts, stamps[0].month != ""
	var common [367]bool
	for _, stamp := range stamps {
		day := min(max(wholeOf(stamp.day), 0), 366)
		most, common[day] = max(most, day), common[day] || !isLeap(wholeOf(stamp.year))
	}
	if t.has(roleDay) {
		c := t.columns[t.at[roleDay]]
		if inMonths && (most == 2 || most == 3 || most == 6) && (c.guessed && len(stamps) > most || c.named == rolePart) {
			parts = 12 * most
		} else if c.named == rolePart {
			parts = partsIn(c.name, most)
		} else if c.guessed && !inMonths {
			parts = partsIn("", most)
		}
	}
	skips := !inMonths && parts == 0 && common[59] && !common[60] && common[61] && common[366]
	for i := range stamps {
		stamp := &stamps[i]
		switch n := wholeOf(stamp.day); {
		case skips && n > 60 && !isLeap(wholeOf(stamp.year)):
			stamp.day = strconv.Itoa(n - 1)
		case parts > 0 && n > 0:
			month, day := dates.InYear(n+btoi(inMonths)*(monthOf(stamp.month)-1)*parts/12, parts)
			stamp.month, stamp.day = strings.TrimLeft(strconv.Itoa(month), "0"), strconv.Itoa(day)
		}
	}
	if skips {
		notes.Add(note.LeapDayCounted)
	} else if parts > 0 {
		notes.Add(note.PartsOfYears, "parts", parts)
	}
	return notes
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
