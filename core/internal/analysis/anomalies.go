package analysis

import (
	"context"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// AnomalyOptions bound the base period by inclusive ISO prefixes. Either may be empty.
type AnomalyOptions struct {
	From string `json:"from"`
	To   string `json:"to"`
}

// Anomalies returns c less its climatology over the base period. The result's last note says which means those were.
func Anomalies(_ context.Context, c *cube.Cube, o AnomalyOptions) (result *cube.Cube, err error) {
	from, to := 0, c.Steps()
	groups, said := make([]int, to), note.New(note.AnomaliesFromMean, "Each cell's mean was subtracted.")
	if c.Time != nil {
		dates, _ := c.Calendar.ParseAll(c.Time) // cube.Checked has parsed them
		if from, to, err = basePeriod(c, dates, o.From, o.To); err != nil {
			return nil, err
		}
		if groups, said, err = calendarGroups(c, dates, from, to); err != nil {
			return nil, err
		}
	} else if o.From != "" || o.To != "" {
		return nil, fault.New(fault.BadOption, `"from" and "to" need dates and the cube has none: leave them out, or open it with "time"`)
	}
	result = cube.Like(c, prep.Anomalies(c, groups, from, to), c.Time)
	result.Notes, result.NoteCodes = append(note.Zip(c.Notes, c.NoteCodes), said).Split()
	return result, nil
}

// calendarGroups returns the group whose mean each step loses, and a note that
// says so. A record of under two cycles is one group, or most of it would be zero.
func calendarGroups(c *cube.Cube, dates []calendar.Date, from, to int) ([]int, note.Note, error) {
	axis, err := calendar.NewAxis(c.Calendar, c.Time, c.Steps())
	if err != nil {
		return nil, note.Note{}, err
	}
	groups, part := prep.Groups(dates, axis)
	inBase := map[int]bool{}
	for t, group := range groups {
		inBase[group] = inBase[group] || t >= from && t < to
	}
	base := c.Time[from] + " to " + c.Time[to-1]
	lacking := slices.IndexFunc(groups, func(group int) bool { return !inBase[group] })
	switch {
	case len(groups) < 2*len(inBase):
		return make([]int, len(groups)), note.New(note.AnomaliesFromMean, "The record is too short for a mean of each %s, so each cell's mean over %s was subtracted.", part, base), nil
	case lacking >= 0:
		return nil, note.Note{}, fault.New(fault.TooShort, `the base period, %s, has no %s like %s: widen "from" and "to" to a whole cycle`, base, part, c.Time[lacking])
	default:
		return groups, note.New(note.AnomaliesFromSeason, "Anomalies from the mean of each %s, %s.", part, base), nil
	}
}

// basePeriod returns the first step within two ISO prefixes, and one past the last.
func basePeriod(c *cube.Cube, dates []calendar.Date, fromText, toText string) (from, to int, err error) {
	before := func(seconds int64) int {
		i, _ := slices.BinarySearchFunc(dates, seconds, func(d calendar.Date, s int64) int { return int(c.Calendar.Seconds(d) - s) })
		return i
	}
	to = len(dates)
	if fromText != "" {
		first, _, err := c.Calendar.Span(fromText)
		if err != nil {
			return 0, 0, err
		}
		from = before(first)
	}
	if toText != "" {
		_, last, err := c.Calendar.Span(toText)
		if err != nil {
			return 0, 0, err
		}
		to = before(last + 1)
	}
	if from >= to {
		return 0, 0, fault.New(fault.BadOption, `no step lies between "from" and "to": the cube runs from %s to %s`, c.Time[0], c.Time[len(dates)-1])
	}
	return from, to, nil
}
