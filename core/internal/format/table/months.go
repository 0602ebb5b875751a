package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/note"
)

// monthRuns returns the columns that are months: by their names, their numbers or their seasons, or else because they are twelve.
func (l *layout) monthRuns() []series {
	all := l.candidates()
	if len(all) < 3 || len(all) > maxTitles {
		return nil
	}
	names := make([]string, len(all))
	for k, i := range all {
		names[k] = l.columns[i].name
	}
	months := make([]int, len(all))
	if l.header.cells != nil {
		months = l.monthsAmong(names)
	}
	mended, next := mendMonths(months, names), 0
	runs := l.runsBy(roleMonth, func(name string) (stem, heading string) {
		if next++; months[next-1] > 0 {
			return "", strconv.Itoa(months[next-1])
		}
		return monthIn(name)
	})
	runs = slices.DeleteFunc(runs, func(s series) bool { return len(s.columns) < 3 || s.name != "" && len(s.columns) != 12 })
	for _, k := range mended {
		if len(runs) > 0 {
			runs[0].notes.Add(note.ColumnsGuessed, "case", "month", "column", names[k], "month", months[k])
		}
	}
	if len(runs) > 0 {
		return runs
	}
	for _, split := range []func(string) (string, string){counterIn, seasonIn} {
		if runs = slices.DeleteFunc(l.runsBy(roleMonth, split), func(s series) bool { return !isYearOfMonths(s.headings) }); len(runs) > 0 {
			if runs[0].guessed {
				runs[0].notes.Extend(l.guessNote(roleMonth, runs[0].columns))
			}
			return runs
		}
	}
	return l.twelveColumns(all)
}

// twelveColumns takes those after the year for months, whatever their headings. A thirteenth may be the year's total.
func (l *layout) twelveColumns(all []int) []series {
	all = slices.DeleteFunc(all, func(i int) bool { return i < l.key() || i > l.key()+12 && l.columns[i].filled() == 0 })
	if len(all) != 12 && (len(all) != 13 || l.header.cells != nil && !l.sumsUp(all)) || all[11]-all[0] != 11 || l.key() < 0 {
		return nil
	}
	initials := ""
	for _, i := range all[:12] {
		initials += strings.ToLower(l.columns[i].name)
	}
	return []series{l.guessedRun(roleMonth, all[:12], max(strings.Index("jfmamjjasondjfmamjjason", initials), 0)+1)}
}

// monthIn splits a month's name off a heading such as "rain_jan".
func monthIn(name string) (stem, month string) {
	words := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune(dates.Separators, r) })
	for k, word := range words {
		if n := dates.Month(strings.ToLower(word)); n > 0 && len(words) > 1 && dates.Season(name) == 0 {
			return strings.Join(slices.Delete(words, k, k+1), "_"), strconv.Itoa(n)
		}
	}
	return "", ""
}

func seasonIn(name string) (stem, season string) {
	if dates.Season(name) == 0 {
		return "", ""
	}
	return "", name
}

// monthOf returns the month of a number, a name or a season.
func monthOf(text string) int {
	return max(wholeOf(text), dates.Month(strings.TrimSuffix(strings.ToLower(text), ".")), dates.Season(text))
}

func isYearOfMonths(headings []string) bool {
	for k, heading := range headings {
		if monthOf(heading) != (monthOf(headings[0])-1+k)%12+1 {
			return false
		}
	}
	return len(headings) == 12
}

// mendMonths fills in the months whose headings are misspelt, from their neighbours, and returns which those are.
func mendMonths(months []int, names []string) (mended []int) {
	last, known := -1, 0
	for k, month := range months {
		if month == 0 || last >= 0 && month == months[last] && k == last+1 {
			continue
		}
		for j := last + 1; last >= 0 && j < k && (month-months[last]+12)%12 == k-last; j++ {
			months[j], mended = (months[last]-1+j-last)%12+1, append(mended, j)
		}
		last, known = k, known+1
	}
	// At either end a total may stand where a month would, so the heading must start as the month does.
	first := slices.IndexFunc(months, func(month int) bool { return month > 0 })
	for _, end := range [][2]int{{first, -1}, {last, 1}} {
		if k := end[0] + end[1]; known+len(mended) == 11 && k >= 0 && k < len(months) && names[k] != "" {
			if month := (months[end[0]]+end[1]+11)%12 + 1; names[k][0]|32 == "jfmamjjasond"[month-1] || month == 1 && names[k][0]|32 == 'e' {
				months[k], mended = month, append(mended, k)
			}
		}
	}
	return mended
}

// sumsUp reports whether the last of some columns is the sum or the mean of the others, in most rows.
func (l *layout) sumsUp(columns []int) bool {
	n, agreeing := len(columns)-1, 0
	for _, s := range l.sample {
		sum := 0.0
		for _, i := range columns[:n] {
			v, _ := Number(s.cell(i))
			sum += v
		}
		last, _ := Number(s.cell(columns[n]))
		// Each number may have been rounded by a hundredth of the whole.
		agreeing += btoi(math.Min(math.Abs(sum-last), math.Abs(sum-float64(n)*last)) <= math.Abs(sum)/100)
	}
	return 2*agreeing > len(l.sample)
}
