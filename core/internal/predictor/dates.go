package predictor

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
)

// moment orders dates by year, month, day and time, so that dates of different calendars compare.
type moment int64

func momentOf(d calendar.Date) moment {
	return moment((int64(d.Year)*12+int64(d.Month-1))*31+int64(d.Day-1))*calendar.Day + moment(d.Second)
}

// monthsLater returns the start of the month that lies that many after d's.
func monthsLater(d calendar.Date, months int) moment {
	return momentOf(calendar.Date{Year: d.Year, Month: d.Month + months, Day: 1})
}

// timeline is a series of dates that are about step seconds apart.
type timeline struct {
	calendar calendar.Calendar
	dates    []calendar.Date
	step     float64
}

// slotsOf returns the dates of the first slots of an axis. Absent ones are interpolated.
func slotsOf(c calendar.Calendar, dates []calendar.Date, axis *calendar.Axis, slots int) timeline {
	l := timeline{calendar: c, step: axis.Step}
	for i, d := range dates {
		for len(l.dates) < axis.Slots[i] {
			before, since := dates[i-1], len(l.dates)-axis.Slots[i-1]
			if months := l.months(); months > 0 {
				l.dates = append(l.dates, c.AddMonths(before, since*months))
			} else {
				l.dates = append(l.dates, c.At(c.Seconds(before)+(c.Seconds(d)-c.Seconds(before))*int64(since)/int64(axis.Slots[i]-axis.Slots[i-1])))
			}
		}
		l.dates = append(l.dates, d)
	}
	l.dates = l.dates[:slots]
	return l
}

// newTimeline takes the step to be the median gap of two or more dates.
func newTimeline(c calendar.Calendar, dates []calendar.Date) timeline {
	gaps := make([]int64, len(dates)-1)
	for i := range gaps {
		gaps[i] = c.Seconds(dates[i+1]) - c.Seconds(dates[i])
	}
	slices.Sort(gaps)
	return timeline{c, dates, float64(gaps[(len(gaps)-1)/2])}
}

// months returns the step in whole months, or 0 if it is not that.
func (l timeline) months() int {
	months := l.step / (l.calendar.YearDays() * calendar.Day / 12)
	if math.Abs(months-math.Round(months)) > 0.05 {
		return 0
	}
	return int(math.Round(months))
}

// end returns the first moment that is surely past step i, as far as its date
// tells. A date may mark the start, the middle or the end of what it stands for,
// so this is the end of its own month or day, unless it is the start or the
// middle of a calendar quarter, half or year.
func (l timeline) end(i int) moment {
	d, months := l.dates[i], l.months()
	switch {
	case months > 0:
		if 12%months == 0 {
			into := (d.Month - 1) % months
			// How far into the quarter, half or year the date lies, in months.
			at := float64(into) + float64(d.Day-1)/30
			if at == 0 || math.Abs(at-float64(months)/2) < 0.1 {
				return monthsLater(d, months-into)
			}
		}
		return monthsLater(d, 1)
	case l.step >= calendar.Day:
		return momentOf(d) - moment(d.Second) + calendar.Day
	}
	return momentOf(d) + 1
}

// start returns the first moment of step i.
func (l timeline) start(i int) moment {
	if i > 0 {
		return l.end(i - 1)
	}
	before := l
	if before.dates = []calendar.Date{l.calendar.At(l.calendar.Seconds(l.dates[0]) - int64(l.step))}; l.months() > 0 {
		before.dates[0] = l.calendar.AddMonths(l.dates[0], -l.months())
	}
	return before.end(0)
}

// completed returns the moment by which step i is surely over, and the moment
// at which the one after it would be.
func (l timeline) completed(i int) (over, stale moment) {
	d, months := l.dates[i], l.months()
	later := func(steps float64) moment {
		return momentOf(l.calendar.At(l.calendar.Seconds(d) + int64(steps*l.step)))
	}
	switch {
	case months == 1 || months > 1 && l.end(i) > monthsLater(d, 1):
		return l.end(i), l.end(i) + monthsLater(d, months) - monthsLater(d, 0)
	case months > 1:
		return monthsLater(d, months), monthsLater(d, 2*months)
	case l.step == calendar.Day:
		return l.end(i), later(2) - moment(d.Second)
	}
	return later(1), later(2.5) // such steps may be uneven, as dekads are
}

// stretch is a run of a predictor's steps: the first, and one past the last.
type stretch struct{ first, end int }

func (s stretch) length() int { return s.end - s.first }

// averaged returns the steps of source that are dated within each step of target.
// One that holds under half of its share is left empty: a few days are no month.
func averaged(source, target timeline) []stretch {
	stretches, next := make([]stretch, len(target.dates)), 0
	reach := func(m moment) int {
		for next < len(source.dates) && momentOf(source.dates[next]) < m {
			next++
		}
		return next
	}
	for slot := range stretches {
		if s := (stretch{reach(target.start(slot)), reach(target.end(slot))}); 2*s.length() >= int(target.step/source.step) {
			stretches[slot] = s
		}
	}
	return stretches
}

// held returns the latest step of source that is over by the end of each step of target.
func held(source, target timeline) []stretch {
	stretches := make([]stretch, len(target.dates))
	for i, slot := 0, 0; i < len(source.dates); i++ {
		over, stale := source.completed(i)
		for slot < len(stretches) && target.end(slot) < over {
			slot++
		}
		for s := slot; s < len(stretches) && target.end(s) < stale; s++ {
			stretches[s] = stretch{i, i + 1}
		}
	}
	return stretches
}
