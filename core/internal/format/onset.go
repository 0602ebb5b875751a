package format

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// window returns the days that decide whether the first of them is the onset.
func (o Onset) window() int { return *o.Days + *o.Within }

func dayOf(c calendar.Calendar, d calendar.Date) int64 {
	d.Second = 0
	return c.Seconds(d) / calendar.Day
}

// day numbers the day of a step.
func (p *periods) day(step int) int64 { return dayOf(p.calendar, p.anchors[step]) }

// lookAhead holds each day back until the days that decide on it have been read. Absent days are NaN.
type lookAhead struct {
	Onset
	// rows are the days in hand, from the oldest, and steps their steps or -1.
	rows  [][]float64
	steps []int
	// day is the number of the newest, and waiting counts those that are not absent.
	day     int64
	waiting int
}

func newLookAhead(o Onset, cells int) *lookAhead {
	l := &lookAhead{Onset: o}
	for range o.window() {
		l.rows, l.steps = append(l.rows, make([]float64, cells)), append(l.steps, -1)
	}
	return l
}

// push takes a day, and hands to fold those that have their whole window now.
func (l *lookAhead) push(step int, day int64, row []float64, fold func(step int, row []float64)) {
	for l.day++; l.day < day && l.waiting > 0; l.day++ {
		l.advance(-1, nil, fold)
	}
	l.day = day
	l.advance(step, row, fold)
}

// drain hands on the days that are left.
func (l *lookAhead) drain(fold func(step int, row []float64)) {
	for l.waiting > 0 {
		l.advance(-1, nil, fold)
	}
}

func (l *lookAhead) advance(step int, row []float64, fold func(step int, row []float64)) {
	newest := l.rows[0]
	if copy(newest, row); step < 0 {
		field.Fill(newest, math.NaN())
	} else {
		l.waiting++
	}
	l.rows, l.steps = append(l.rows[1:], newest), append(l.steps[1:], step)
	if l.steps[0] >= 0 {
		l.waiting--
		fold(l.steps[0], l.rows[0])
	}
}

// confirms returns 1 if the oldest day, which is wet in that cell, is followed by enough rain and by no
// dry spell. It returns 0 if not, and NaN if that depends on a day that is missing.
func (l *lookAhead) confirms(cell int, limit float64) float64 {
	total := 0.0
	for _, row := range l.rows[:*l.Days] {
		total += row[cell]
	}
	if total < *l.Total {
		return 0
	}
	// doubtful is the run that would be dry if the missing days were.
	dry, doubtful, known := 0, 0, !math.IsNaN(total)
	for _, row := range l.rows[*l.Days:] {
		switch v := row[cell]; {
		case v >= limit:
			dry, doubtful = 0, 0
		case v < limit:
			dry, doubtful = dry+1, doubtful+1
		default:
			dry, doubtful = 0, doubtful+1
		}
		if known = known && doubtful < *l.Dry; dry == *l.Dry {
			return 0
		}
	}
	if !known {
		return math.NaN()
	}
	return 1
}
