package cpt

import (
	"cmp"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// periodsOf returns the periods that cpt:T gives, or nil unless each text is a month or one of ISO 8601's
// intervals. The end of one leaves out what it shares with the start: 1991-06/09, 1991-12/1992-02, 2012-05-06/12.
func periodsOf(texts []string, c calendar.Calendar) (periods []calendar.Period) {
	for _, text := range texts {
		start, end, isRange := strings.Cut(text, "/")
		if !isRange && len(start) != len("1991-06") || len(end) > len(start) {
			return nil
		}
		from, _, err := c.Span(start)
		_, last, endErr := c.Span(start[:len(start)-len(end)] + end)
		if err != nil || endErr != nil {
			return nil
		}
		p := calendar.Period{From: c.At(from), To: c.At(last + 1)}
		if last < from { // 1991-12/02
			p.To = c.AddMonths(p.To, 12)
		}
		periods = append(periods, p)
	}
	return periods
}

// startsOf returns when the forecast for each date began, or nil unless every block has a cpt:S. That is the start
// of one date. The others that share it, in the same block or in later ones, have the same lead.
func startsOf(blocks []*block, dates []calendar.Date, c calendar.Calendar) (starts []field.Start) {
	for _, b := range blocks {
		given, _, _ := strings.Cut(cmp.Or(b.tags[startedKey], b.times[0]), "/")
		moment, err := c.Parse(b.tags["s"])
		first, firstErr := c.Parse(given)
		if err != nil || firstErr != nil {
			return nil
		}
		for _, d := range dates[len(starts):][:len(b.times)] {
			// Blocks that follow one start within a year are its later leads.
			later := 12*(d.Year-first.Year) + d.Month - first.Month
			if b.isGrid() {
				later = later / 12 * 12
			}
			own := c.AddMonths(moment, later)
			starts = append(starts, field.Start{Moment: own, Issued: own.MonthStart(0)})
		}
	}
	return starts
}
