package cube

import (
	"slices"
	"sort"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
)

// Timing says what period each step of a cube stands for.
type Timing struct {
	// Axis is the lattice of the dates. Its Months says whether the steps are months or years.
	Axis *calendar.Axis
	// Periods are the cube's bounds or, if Guessed, the likeliest ones for its dates.
	Periods []calendar.Period
	Guessed bool
	// Over is the moment by which each step is surely complete, which is when a forecast may see it.
	Over []calendar.Date

	calendar calendar.Calendar
	dates    []calendar.Date
	// asGuessed says that the periods are those that the dates suggest, stated or not.
	asGuessed bool
}

// TimingOf returns the timing of a cube that Checked has passed, or nil if it has no dates.
func TimingOf(c *Cube) *Timing {
	dates, err := c.Calendar.ParseAll(c.Time)
	if err != nil || len(dates) == 0 {
		return nil
	}
	t := &Timing{calendar: c.Calendar, dates: dates, Guessed: c.TimeBounds == nil}
	t.Axis, _ = calendar.NewAxis(c.Calendar, c.Time, len(dates))
	for i, d := range dates {
		p, over := t.Axis.Guess(d, t.Axis.Slots[i])
		t.Periods, t.Over = append(t.Periods, p), append(t.Over, over)
	}
	stated, _ := ParseBounds(c.Calendar, c.TimeBounds)
	if t.asGuessed = t.Guessed || slices.Equal(stated, t.Periods); !t.Guessed {
		t.Periods = stated
		for i, p := range stated {
			t.Over[i] = p.To
		}
	}
	return t
}

// Slot returns the period of any slot of the axis from 0 on: a step's, an absent one's, or one
// of those ahead. It needs two steps or more.
func (t *Timing) Slot(slot int) calendar.Period {
	step, found := slices.BinarySearch(t.Axis.Slots, slot)
	if found {
		return t.Periods[step]
	}
	c, d := t.calendar, t.Axis.Date(slot)
	if t.asGuessed {
		p, _ := t.Axis.Guess(d, slot)
		return p
	}
	// Dekads differ in length, so the same date of an earlier year says more than the step before.
	for year := d.Year - 1; t.Axis.Months() == 0 && t.Axis.Step > calendar.Day && year >= t.dates[0].Year; year-- {
		if same, found := slices.BinarySearchFunc(t.dates, c.AddMonths(d, 12*(year-d.Year)), calendar.Date.Compare); found {
			return calendar.Period{From: c.AddMonths(t.Periods[same].From, 12*(d.Year-year)), To: c.AddMonths(t.Periods[same].To, 12*(d.Year-year))}
		}
	}
	p, before := t.Periods[step-1], t.dates[step-1]
	if t.Axis.Months() > 0 {
		months := 12*(d.Year-before.Year) + d.Month - before.Month
		return calendar.Period{From: c.AddMonths(p.From, months), To: c.AddMonths(p.To, months)}
	}
	seconds := c.Seconds(d) - c.Seconds(before)
	return calendar.Period{From: c.Later(p.From, seconds), To: c.Later(p.To, seconds)}
}

// SetPeriods gives c, which has its dates, one period for each. It leaves c without any
// if there are none, or if one is empty or does not reach its date.
func SetPeriods(c *Cube, periods []calendar.Period) {
	c.TimeBounds, c.BoundedTime = nil, nil
	dates, err := c.Calendar.ParseAll(c.Time)
	if err != nil || len(periods) == 0 || len(periods) != len(dates) {
		return
	}
	ends, plain := make([]calendar.Date, 0, 2*len(periods)), true
	for i, p := range periods {
		if p.From.Compare(p.To) >= 0 || !p.Holds(dates[i]) && p.To != dates[i] {
			return
		}
		ends, plain = append(ends, p.From, p.To), plain && p.To != dates[i] && (i == 0 || periods[i-1].To.Compare(p.From) <= 0)
	}
	for pair := range slices.Chunk(calendar.Format(ends), 2) {
		c.TimeBounds = append(c.TimeBounds, [2]string(pair))
	}
	if !plain {
		c.BoundedTime = c.Time
	}
}

// ParseBounds reads time bounds.
func ParseBounds(c calendar.Calendar, bounds [][2]string) (periods []calendar.Period, err error) {
	for _, pair := range bounds {
		ends, err := c.ParseAll(pair[:])
		if err != nil {
			return nil, fault.New(fault.BadOption, "the cube's timeBounds cannot be read, as %v", err)
		}
		if ends[0].Compare(ends[1]) >= 0 {
			return nil, fault.New(fault.BadOption, "the cube's timeBounds go from %s to %s: give each period's start, and then the first moment after it", pair[0], pair[1])
		}
		periods = append(periods, calendar.Period{From: ends[0], To: ends[1]})
	}
	return periods, nil
}

// matchBounds keeps the bounds of the steps that c still has. A program that knows nothing of
// bounds may have cut the steps, or given them other dates, and copied the bounds as they were.
func (c *Cube) matchBounds(dates []calendar.Date) error {
	periods, err := ParseBounds(c.Calendar, c.TimeBounds)
	if err != nil {
		return err
	}
	// Dates that cannot be read count as none.
	switch bounded, _ := c.Calendar.ParseAll(c.BoundedTime); {
	case len(bounded) == len(periods):
		periods = pick(periods, dates, func(i int, d calendar.Date) bool { return bounded[i] == d })
	case !c.inStep(periods, dates):
		periods = findPeriods(c.Calendar, periods, dates)
	}
	SetPeriods(c, periods)
	return nil
}

// inStep reports whether each date lies in the period at its own index. A total over hours or days may be
// dated by its end. A month that is dated so has more likely been moved.
func (c *Cube) inStep(periods []calendar.Period, dates []calendar.Date) bool {
	return slices.EqualFunc(periods, dates, func(p calendar.Period, d calendar.Date) bool {
		return p.Holds(d) || p.To == d && c.Calendar.Length(p) < calendar.ShortestMonth
	})
}

// findPeriods takes the periods that start at the dates. Failing that, it takes those that hold them and,
// where several do, whose middles are nearest.
func findPeriods(c calendar.Calendar, periods []calendar.Period, dates []calendar.Date) []calendar.Period {
	if found := pick(periods, dates, func(i int, d calendar.Date) bool { return periods[i].From == d }); found != nil {
		return found
	}
	return pick(periods, dates, func(i int, d calendar.Date) bool {
		isNearest := func(other int) bool {
			off := func(k int) int64 {
				seconds := c.Seconds(c.Middle(periods[k])) - c.Seconds(d)
				return max(seconds, -seconds)
			}
			return other < 0 || other == len(periods) || !periods[other].Holds(d) || off(i) <= off(other)
		}
		return periods[i].Holds(d) && isNearest(i-1) && isNearest(i+1)
	})
}

// pick returns, in order, a period of its own that fits each date, or nil if a date has none.
func pick(periods []calendar.Period, dates []calendar.Date, fits func(period int, d calendar.Date) bool) (picked []calendar.Period) {
	i := 0
	for _, d := range dates {
		for i < len(periods) && !fits(i, d) {
			i++
		}
		if i == len(periods) {
			return nil
		}
		picked, i = append(picked, periods[i]), i+1
	}
	return picked
}

// Moment returns the date of a step of a checked cube, in seconds.
func Moment(c *Cube, step int) int64 {
	seconds, _, _ := c.Calendar.Span(c.Time[step])
	return seconds
}

// StepsBefore counts those of a checked cube that are dated before a moment.
func StepsBefore(c *Cube, seconds int64) int {
	return sort.Search(len(c.Time), func(step int) bool { return Moment(c, step) >= seconds })
}
