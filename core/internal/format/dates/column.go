package dates

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
)

// IsCell reports whether Column could read text.
func IsCell(text string) bool {
	if Is(text) || SplitYear(text) > 0 {
		return true
	}
	_, _, ok := spellSeason(text)
	return ok
}

// Column is Parse for the distinct texts of a table, in the order of its rows. It also reads
// seasons, and mends what that order shows to be wrong.
func Column(texts []string, order string, c calendar.Calendar) (Series, int, error) {
	if seasons := seasonsOf(texts); seasons.Dates != nil {
		seasons.Calendar = cmp.Or(c, seasons.Calendar)
		return seasons, 0, nil
	}
	texts = unpacked(texts)
	series, i, err := Parse(texts, order, c)
	if order == "" && fault.CodeOf(err) == fault.Ambiguous {
		for wrong, right := range map[string]string{"dmy": "mdy", "mdy": "dmy"} {
			if tried, _, _ := Parse(texts, wrong, c); areJanuaries(tried.Dates) {
				series, i, err = Parse(texts, right, c)
				series.Notes.Add(note.DayAndMonth, "case", "monthly")
			}
		}
	}
	if err != nil {
		return series, i, err
	}
	swapped := slices.Clone(series.Dates)
	for i, d := range swapped {
		if d.Day <= 12 {
			swapped[i].Day, swapped[i].Month = d.Month, d.Day
		}
	}
	// A spreadsheet swaps what it can, which leaves the rows out of order twice a month.
	isHalfSwapped := slices.ContainsFunc(swapped, func(d calendar.Date) bool { return d.Day > 12 }) && 10*Turns(swapped) < Turns(series.Dates)
	if isHalfSwapped || order == "" && areJanuaries(series.Dates) {
		series.Dates = swapped
		series.Notes.Add(note.DayAndMonth, "case", "swapped")
	}
	series.Periods = intervalsOf(texts, series.Dates)
	return series, 0, nil
}

// unpacked spells out two kinds of numbers that Parse would misread, if all texts are of one: 15041997,
// perhaps without its first zero, and the YYDDD of crop models, which unlike a spreadsheet's days never pass 366.
func unpacked(texts []string) []string {
	dayFirst, ordinals := make([]string, len(texts)), make([]string, len(texts))
	for i, text := range texts {
		n, err := strconv.Atoi(text)
		if err != nil || n < 0 {
			return texts
		}
		if (len(text) == 7 || len(text) == 8 && !Is(text)) && isYear(n%1e4) && (len(text) == 8 || !isYear(n/1000) || !Is(text)) {
			dayFirst[i] = fmt.Sprintf("%02d.%02d.%d", n/1e6, n/1e4%100, n%1e4)
		}
		if d, ok := ordinal(FullYear(n/1000%100), n%1000); len(text) == 5 && ok && len(texts) > 366 {
			ordinals[i] = fmt.Sprintf("%d %s %02d", d.day, monthNames[d.month-1][1:4], n/1000)
		}
	}
	for _, spelled := range [][]string{dayFirst, ordinals} {
		if !slices.Contains(spelled, "") {
			return spelled
		}
	}
	return texts
}

// areJanuaries recognises the months of several years that were read as 1 to 12 January.
func areJanuaries(all []calendar.Date) bool {
	isOther := func(d calendar.Date) bool { return d.Month > 1 || d.Day > 12 || d.Second != all[0].Second }
	return len(all) > 12 && !slices.ContainsFunc(all, isOther) && slices.ContainsFunc(all, func(d calendar.Date) bool { return d.Day == 12 })
}

// Turns counts the steps from one date to the next that go against the direction of most.
func Turns(all []calendar.Date) int {
	forth, back := 0, 0
	for i := 1; i < len(all); i++ {
		order := all[i].Compare(all[i-1])
		forth, back = forth+min(max(order, 0), 1), back+min(max(-order, 0), 1)
	}
	return min(forth, back)
}

// FullYear returns the year from 1950 to 2049 that one from 0 to 99 stands for.
func FullYear(short int) int { return 1950 + (short+50)%100 }

const (
	// widestGap is the most years that a record is taken to skip.
	widestGap = 10
	// latestStart is the last year in which a record is taken to start.
	latestStart = 2030
)

// FullYears returns the year that each of 0 to 99 stands for, in a record that has these. They are
// FullYear's, unless that would tear the record apart at 1950, or start it after latestStart.
func FullYears(shorts []int) (years [100]int, said note.Note) {
	var has [100]bool
	for _, short := range shorts {
		has[short] = true
	}
	first, last := 1950, 2049
	for first < last && !has[first%100] {
		first++
	}
	for last > first && !has[last%100] {
		last--
	}
	start := 1950
	if first > latestStart {
		start = 1900
	} else if first+100-last <= widestGap {
		// The record starts after its longest gap or, if it has none, where its rows do.
		start = FullYear(shorts[0]) - 100
		for year, gap, longest := 1850, 0, 1; year < 1950; year++ {
			if gap++; has[year%100] {
				if gap > longest {
					start, longest = year, gap
				}
				gap = 0
			}
		}
	}
	for short := range years {
		years[short] = start + (short+100-start%100)%100
	}
	return years, note.New(note.ShortYears, "first", start, "last", start+99)
}
