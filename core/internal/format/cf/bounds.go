package cf

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/dates"
)

// middles returns the middles of the time bounds if every step is stamped at their end, as
// in CESM, where January's mean is dated 1 February. Otherwise it returns nil.
func (d *decoder) middles(c *Variable, stamps dates.Series) []calendar.Date {
	lower, upper := d.bounds(c, stamps)
	if lower == nil {
		return nil
	}
	cal := stamps.Calendar
	middles, misleads := make([]calendar.Date, len(lower)), false
	for i, stamp := range stamps.Dates {
		from, to := cal.Seconds(lower[i]), cal.Seconds(upper[i])
		// Totals that all run from one start are rightly dated by their ends.
		if !isAtEnd(cal.Seconds(stamp), from, to) || i > 0 && from < to && lower[i] == lower[i-1] && lower[i-1] != upper[i-1] {
			return nil
		}
		// The last day of a month or a year names it well enough.
		lastDay := lower[i].Year == stamp.Year && (lower[i].Month == stamp.Month && to-from >= 27*calendar.Day || to-from >= 359*calendar.Day)
		middles[i], misleads = cal.At((from+to)/2), misleads || from < to && !lastDay
	}
	if !misleads {
		return nil
	}
	return middles
}

// isAtEnd allows for a stamp that float32 has rounded, and for bounds that stop a second or a day short of the next.
func isAtEnd(stamp, from, to int64) bool {
	slack := min((to-from)/20, calendar.Day)
	return stamp >= to-min(slack, 600) && stamp <= to+slack
}

// bounds returns the ends of each step of a time axis, or nil if it has none that can be read.
func (d *decoder) bounds(c *Variable, stamps dates.Series) (lower, upper []calendar.Date) {
	b := cmp.Or(append(d.named(c, "bounds"), d.find(c, c.base()+"_bnds"), d.find(c, c.base()+"_bounds"))...)
	n := len(stamps.Dates)
	if b == nil || !b.Type.Valid() || n == 0 || b.size() != 2*n || b.Shape[len(b.Shape)-1] != 2 {
		return nil, nil
	}
	values, err := d.load(b)
	if err != nil {
		return nil, nil
	}
	units := c.Attributes.Text("units")
	if hasDates(b) {
		units = b.Attributes.Text("units")
	}
	ends, err := dates.Decode(values, units, stamps.Calendar, b.Type.Kind == 'f' && b.Type.Size == 4)
	if err != nil {
		return nil, nil
	}
	for pair := range slices.Chunk(ends, 2) {
		if stamps.Calendar.Seconds(pair[0]) > stamps.Calendar.Seconds(pair[1]) {
			slices.Reverse(pair)
		}
		lower, upper = append(lower, pair[0]), append(upper, pair[1])
	}
	return lower, upper
}

// lacksBounds reports whether a time axis names bounds that were left behind, as when one variable is saved alone.
func (d *decoder) lacksBounds(c *Variable) bool {
	return c.Attributes.Text("bounds") != "" && cmp.Or(d.named(c, "bounds")...) == nil
}

// looksMonthLate recognises whole years of months that start on 1 February.
func looksMonthLate(all []calendar.Date) bool {
	for i, d := range all {
		if d != (calendar.Date{Year: d.Year, Month: (i+1)%12 + 1, Day: 1}) {
			return false
		}
	}
	return len(all) > 0 && len(all)%12 == 0
}

// methodOf returns v's cell method along time and what follows it, or "".
func methodOf(v, time *Variable) string {
	for _, axis := range []string{strings.ToLower(time.base()), "time"} {
		if _, after, ok := strings.Cut(v.lower("cell_methods"), axis+":"); ok {
			return strings.TrimSpace(after)
		}
	}
	return ""
}

// isInstant reports whether v holds at the moment of its stamp rather than over its bounds:
// it says so, or it is silent where other variables name their method.
func (a *timeAxis) isInstant(v, time *Variable) bool {
	method := methodOf(v, time)
	return strings.HasPrefix(method, "point") || method == "" && a.hasMethods
}

// coverage returns the start of the time that a file says it covers, or nil. A composite of
// a day or more starts with its first overpass, which is taken to the nearest midnight.
func (d *decoder) coverage() *calendar.Date {
	const c = calendar.Standard
	read := func(names ...string) (int64, bool) {
		for _, name := range names {
			if text := d.Attributes.Text(name); text != "" {
				found, _, err := dates.Parse([]string{text}, "", c)
				if err == nil && len(found.Dates) == 1 && c.Valid(found.Dates[0]) {
					return c.Seconds(found.Dates[0]), true
				}
			}
		}
		return 0, false
	}
	start, ok := read("time_coverage_start", "RangeBeginningDate", "BeginDate")
	if !ok {
		return nil
	}
	date := c.At(start)
	if end, ok := read("time_coverage_end"); ok && end-start > calendar.Day*3/4 {
		date = c.PeriodStart(calendar.Daily, c.At(start+calendar.Day/2-1))
	}
	return &date
}
