package cf

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/dates"
)

// middles returns the middles of periods of a day or more if every step is stamped at its end, as
// in CESM, where January's mean is dated 1 February. Otherwise it returns nil: hourly totals go by their ends.
func middles(periods []calendar.Period, stamps dates.Series) []calendar.Date {
	c := stamps.Calendar
	if periods == nil || c.Length(periods[len(periods)-1]) < calendar.Day {
		return nil
	}
	middles, misleads := make([]calendar.Date, len(periods)), false
	for i, stamp := range stamps.Dates {
		p, length := periods[i], c.Length(periods[i])
		// Totals that all run from one start are rightly dated by their ends.
		if !isAtEnd(c.Seconds(stamp), c.Seconds(p.From), c.Seconds(p.To)) || i > 0 && length > 0 && p.From == periods[i-1].From && p.From != periods[i-1].To {
			return nil
		}
		// The last day of a month or a year names it well enough.
		lastDay := p.From.Year == stamp.Year && (p.From.Month == stamp.Month && length >= calendar.ShortestMonth || length >= 359*calendar.Day)
		middles[i], misleads = c.Middle(p), misleads || length > 0 && !lastDay
	}
	if !misleads {
		return nil
	}
	return middles
}

// closeEnds moves to the first moment after it the end of each period that is given by its last second, minute or day.
func closeEnds(periods []calendar.Period, stamps dates.Series) {
	c, byLastDay := stamps.Calendar, true
	for i := range periods {
		p := &periods[i]
		if short := int64(calendar.Day - p.To.Second); short <= 60 {
			p.To = c.Later(p.To, short)
		}
		// Rounding may have put a stamp just past its end.
		if stamp := stamps.Dates[i]; stamp.Compare(p.To) > 0 && c.Length(calendar.Period{From: p.To, To: stamp}) <= c.Length(*p)/20 && c.Length(*p) < calendar.Day {
			p.To = stamp
		}
		next := c.Later(p.To, calendar.Day)
		followed := i+1 < len(periods) && periods[i+1].From == next || i > 0 && i+1 == len(periods) && c.Later(periods[i-1].To, calendar.Day) == p.From
		byLastDay = byLastDay && c.Length(*p) > calendar.Day && (followed || calendar.Period{From: p.From, To: next}.Months() > 0)
	}
	for i := 0; byLastDay && i < len(periods); i++ {
		periods[i].To = c.Later(periods[i].To, calendar.Day)
	}
}

// isAtEnd allows for a stamp that float32 has rounded, and for bounds that stop a second or a day short of the next.
func isAtEnd(stamp, from, to int64) bool {
	slack := min((to-from)/20, calendar.Day)
	return stamp >= to-min(slack, 600) && stamp <= to+slack
}

// periods returns those of a time axis, or nil: from CF's bounds, PyCPT's Ti and Tf, or the IRI Data Library's pointwidth.
func (d *decoder) periods(c *Variable, stamps dates.Series) (periods []calendar.Period) {
	n := len(stamps.Dates)
	// read returns the dates in a variable that has that many for each step, or nil.
	read := func(b *Variable, each int) []calendar.Date {
		if b == nil || !b.Type.Valid() || b.size() != each*n || each > 1 && b.Shape[len(b.Shape)-1] != each {
			return nil
		}
		units := c.Attributes.Text("units")
		if hasDates(b) {
			units = b.Attributes.Text("units")
		}
		values, _ := d.load(b) // Steps can do without their periods.
		found, _ := dates.Decode(values, units, stamps.Calendar, b.Type.Kind == 'f' && b.Type.Size == 4)
		return found
	}
	ends := read(cmp.Or(append(d.named(c, "bounds"), d.find(c, c.base()+"_bnds"), d.find(c, c.base()+"_bounds"))...), 2)
	if first, last := read(d.find(c, "Ti"), 1), read(d.find(c, "Tf"), 1); len(ends) == 0 && len(first) == len(last) {
		for i := range first {
			ends = append(ends, first[i], last[i])
		}
	}
	if len(ends) == 0 {
		ends = d.edges(c, stamps)
	}
	for pair := range slices.Chunk(ends, 2) {
		slices.SortFunc(pair, calendar.Date.Compare)
		periods = append(periods, calendar.Period{From: pair[0], To: pair[1]})
	}
	return periods
}

// edges returns the two ends of each step of an axis whose values are the middles of steps of a pointwidth, or nil.
func (d *decoder) edges(c *Variable, stamps dates.Series) []calendar.Date {
	width := c.Attributes.Number(0, "pointwidth")
	values, _ := d.load(c) // It has been loaded.
	if !(width > 0) {
		return nil
	}
	var edges []float64
	for _, v := range values {
		edges = append(edges, v-width/2, v+width/2)
	}
	found, err := dates.Decode(edges, c.Attributes.Text("units"), stamps.Calendar, false)
	if err != nil {
		return nil
	}
	// A program that rewrites months as days leaves the width as it was.
	length := stamps.Calendar.Length(calendar.Period{From: found[0], To: found[1]})
	if length < calendar.ShortestMonth && (len(values) == 1 || 2*length < shortestGap(stamps.Calendar, stamps.Dates)) {
		return nil
	}
	return found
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

// statisticOf returns what v's last cell method along time makes of a period, as a cube's Statistic. time may be nil.
func statisticOf(v, time *Variable) string {
	method := methodOf(v, cmp.Or(time, &Variable{Name: "time"}))
	if at := strings.LastIndex(method, "time:"); at >= 0 {
		method = strings.TrimSpace(method[at+len("time:"):])
	}
	for _, statistic := range []string{"mean", "sum", "min", "max"} {
		if strings.HasPrefix(method, statistic) && !strings.HasPrefix(method[len(statistic):], "_") || statistic == "sum" && method == "" && accumulates(v) {
			return statistic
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
