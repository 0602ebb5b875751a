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
	groups, said := make([]int, to), note.New(note.AnomaliesFromMean, "case", "undated")
	if c.Time != nil {
		dates, _ := c.Calendar.ParseAll(c.Time) // cube.Checked has parsed them
		if from, to, err = basePeriod(c, o.From, o.To); err != nil {
			return nil, err
		}
		if groups, said, err = calendarGroups(c, dates, from, to); err != nil {
			return nil, err
		}
	} else if o.From != "" || o.To != "" {
		return nil, fault.Of(fault.BaseUndated)
	}
	result = cube.Like(c, prep.Anomalies(c, groups, from, to), c.Time)
	if c.Statistic == "onset" {
		result.Statistic = "" // So many days early or late are no date.
	}
	result.Notes, result.NoteCodes, result.NoteValues = append(note.Zip(c.Notes, c.NoteCodes, c.NoteValues), said).Split()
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
	lacking := slices.IndexFunc(groups, func(group int) bool { return !inBase[group] })
	switch {
	case len(groups) < 2*len(inBase):
		return make([]int, len(groups)), note.New(note.AnomaliesFromMean, "case", "short", "part", part, "from", c.Time[from], "to", c.Time[to-1]), nil
	case lacking >= 0:
		return nil, note.Note{}, fault.Of(fault.BaseTooShort, "from", c.Time[from], "to", c.Time[to-1], "part", part, "date", c.Time[lacking])
	default:
		return groups, note.New(note.AnomaliesFromSeason, "part", part, "from", c.Time[from], "to", c.Time[to-1]), nil
	}
}

// basePeriod returns the first step within two ISO prefixes, and one past the last.
func basePeriod(c *cube.Cube, fromText, toText string) (from, to int, err error) {
	to = len(c.Time)
	if fromText != "" {
		first, _, err := c.Calendar.Span(fromText)
		if err != nil {
			return 0, 0, err
		}
		from = cube.StepsBefore(c, first)
	}
	if toText != "" {
		_, last, err := c.Calendar.Span(toText)
		if err != nil {
			return 0, 0, err
		}
		to = cube.StepsBefore(c, last+1)
	}
	if from >= to {
		return 0, 0, fault.Of(fault.BaseOutside, "first", c.Time[0], "last", c.Time[len(c.Time)-1])
	}
	return from, to, nil
}
