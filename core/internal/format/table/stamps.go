package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/note"
)

// This file makes the text of a date from its parts.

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
	var months []int
	for _, stamp := range stamps {
		if month := monthOf(stamp.month); stamp.year == first.year && !slices.Contains(months, month) {
			months = append(months, month)
		}
	}
	start := monthOf(first.month)
	wraps := !isSplit && slices.Min(months) < start
	if !isSplit && !slices.IsSortedFunc(months, func(a, b int) int { return (a-start+12)%12 - (b-start+12)%12 }) {
		return nil // The months are in some other order, such as the alphabet's.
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

// partsOfRows returns how many parts a year has if the column of days, which counts to most, numbers such; or 0.
func (t *table) partsOfRows(most int, inMonths, startsAgain bool) int {
	if !t.has(roleDay) {
		return 0
	}
	switch c := t.column(roleDay); {
	case inMonths && (most == 2 || most == 3 || most == 6) && (c.named == rolePart || c.isUnheaded() && startsAgain):
		return 12 * most
	case c.named == rolePart:
		return partsIn(c.name, most)
	case c.isUnheaded() && !inMonths:
		return partsIn("", most)
	}
	return 0
}

// isUnheaded reports whether the heading says nothing of time, even if the user does.
func (c *column) isUnheaded() bool { return !columnOf(c.title).named.isTime() }

// spreadDays overwrites the numbers of dekads, pentads or weeks with their first days, and
// mends days of the year that count a 29 February in every year, as Instat does.
func (t *table) spreadDays(stamps []stamp, s *series) (notes note.List) {
	most, inMonths := 0, stamps[0].month != ""
	var common [367]bool
	for _, stamp := range stamps {
		day := min(max(wholeOf(stamp.day), 0), 366)
		most, common[day] = max(most, day), common[day] || !isLeap(wholeOf(stamp.year))
	}
	parts := cmp.Or(s.parts, t.partsOfRows(most, inMonths, len(stamps) > most))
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
