package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// This file reads a text that holds several tables, one below the other.

// follower returns the table that starts in the rows after s, or nil if they are this one going on.
func (t *table) follower(s scanner) *layout {
	if t.isPositioned() || t.isAcross(rolePlace) {
		return nil
	}
	next := t.findFrom(s, nil)
	if next == nil || !next.isDated() {
		return nil
	}
	isSame := slices.Equal(next.header.cells, t.header.cells)
	if !isSame && next.header.cells != nil && next.isProven() && (next.runs == nil || !next.runs[0].guessed) {
		return next.settle()
	}
	if !t.isData(&next.sample[0]) || !t.isTitledAnew(next, isSame) {
		return nil
	}
	same := *t.layout
	same.head, same.sample, same.body, same.columns, same.notes = next.head, next.sample, next.body, slices.Clone(t.columns), nil
	if same.body.edges = t.body.edges; t.year != "" {
		same.year = cmp.Or(same.statedYear(), t.year)
	}
	for i := range same.columns {
		same.columns[i].tally = tally{}
	}
	return &same
}

// isTitledAnew reports whether the lines before further rows give another place or year, or head another register.
func (t *table) isTitledAnew(next *layout, repeatsHeader bool) bool {
	if titles := titlesOf(next); titles.station != "" || titles.position != nil || t.year != "" {
		return true
	}
	isYears := t.isAcross(roleMonth) && t.key() == t.at[roleYear]
	return t.titleIn(next.head) != "" && (isYears || repeatsHeader && t.runs != nil)
}

// titleIn returns the last line of words, in lower case.
func (t *table) titleIn(head []scanner) string {
	for _, s := range slices.Backward(head) {
		if !t.isHeader(&s) && !isRecord(&s) {
			return strings.ToLower(s.words())
		}
	}
	return ""
}

// section is one of the tables in a text.
type section struct {
	title  string
	fields []*field.Field
}

// nameSections tells apart the variables that clash: by their tables' titles, as in NOAA's files of
// anomalies and standardized data, or else by a suffix.
func nameSections(sections []section) {
	if len(sections) < 2 {
		return
	}
	clashing, taken := clashes(sections), map[string]bool{}
	for _, s := range sections {
		for _, f := range s.fields {
			if !clashing[f.Name] {
				continue
			}
			for f.Name = cmp.Or(f.Name, s.title, "table"); taken[f.Name]; {
				f.Name += "_2"
			}
			taken[f.Name] = true
		}
	}
}

// clashes returns the names of the variables that several tables give for one place and date.
func clashes(sections []section) map[string]bool {
	type step struct {
		name, place string
		date        calendar.Date
	}
	owners, clashing := map[step]*field.Field{}, map[string]bool{}
	for _, s := range sections {
		for _, f := range s.fields {
			place := fmt.Sprint(f.Station, f.Labels, f.X, f.Y)
			for _, d := range f.Dates {
				key := step{f.Name, place, d}
				clashing[f.Name], owners[key] = clashing[f.Name] || owners[key] != nil && owners[key] != f, f
			}
		}
	}
	return clashing
}
