package cf

import (
	"math"
	"path"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// This file finds a physical model's starts, leads and members: by CF's standard names, and by
// the names that the IRI Data Library, Copernicus, cfgrib and PyCPT give them.
const (
	startNames  field.Words = " s init init_time initial_time reftime forecast_reference_time indexing_time "
	leadNames   field.Words = " l lead leads leadtime lead_time forecast_period step "
	memberNames field.Words = " number member members realization ensemble ens ensmem ensemble_member member_id "
	// leadMonthNames count the first whole month of a forecast as 1.
	leadMonthNames field.Words = " forecastmonth forecast_month leadtime_month "
)

func (v *Variable) isCalled(names field.Words) bool { return names.Has(strings.ToLower(v.base())) }

func givesStarts(c *Variable) bool { return hasDates(c) && (isStart(c) || c.isCalled(startNames)) }

func givesLeads(c *Variable) bool {
	return c.Type.Valid() && !hasDates(c) && (c.lower("standard_name") == "forecast_period" || c.isCalled(leadNames+leadMonthNames))
}

func givesMembers(c *Variable) bool {
	return c.lower("standard_name") == "realization" || c.isCalled(memberNames)
}

// along returns the coordinate of v that passes a test and has at most one axis, and that axis or -1.
// An axis's own coordinate comes first.
func (d *decoder) along(v *Variable, test func(*Variable) bool) (*Variable, int) {
	for axis := range v.Dims {
		if c := d.coordinate(v, axis); c != nil && test(c) {
			return c, axis
		}
	}
	for _, c := range d.ofRuns {
		if axes, ok := c.axesIn(v); ok && c != v && len(axes) <= 1 && test(c) {
			return c, append(axes, -1)[0]
		}
	}
	return nil, -1
}

// isMemberAxis knows an ensemble by its name. M is one if it is numbered, and lists models if it has names.
func (d *decoder) isMemberAxis(v *Variable, axis int) bool {
	c, name := d.coordinate(v, axis), strings.ToLower(path.Base(v.Dims[axis]))
	return memberNames.Has(name) || c != nil && givesMembers(c) || name == "m" && (c == nil || c.Type.Valid())
}

// member numbers the members on their axis, or the one that a file holds.
func (d *decoder) member(f *field.Field, v *Variable, l layout) (err error) {
	c, axis := d.along(v, givesMembers)
	if l.member >= 0 {
		c, f.MemberName = d.coordinate(v, l.member), path.Base(v.Dims[l.member])
		if err := d.file.CheckShape([3]int{v.Shape[l.member], 1, 1}); err != nil {
			return err
		}
		f.Members = field.Axis(0, 1, v.Shape[l.member])
	} else if axis >= 0 {
		return nil
	}
	if c == nil || !c.Type.Valid() {
		return nil
	}
	// Numbers that repeat, or are missing, cannot tell the members apart.
	numbers, err := d.load(c)
	if !slices.ContainsFunc(numbers, math.IsNaN) && len(slices.Compact(slices.Sorted(slices.Values(numbers)))) == len(numbers) {
		f.Members = numbers
	}
	return err
}

// startsOf returns the dates in c, or nil.
func (d *decoder) startsOf(c *Variable) ([]calendar.Date, calendar.Calendar) {
	axis, err := d.timeOf(c)
	if err != nil || axis.err != nil {
		return nil, ""
	}
	return axis.Dates, axis.Calendar
}

// longestRun tells a seasonal forecast, in months, from a run of a climate model, which has a start too.
const longestRun = 24

// markStarts makes f a model's forecasts if its steps, which have periods of a month or more, have starts as well.
func (d *decoder) markStarts(f *field.Field, v *Variable, l layout) {
	c, axis := d.along(v, givesStarts)
	if c == nil || c == l.time || f.Exact || f.Periods == nil || axis >= 0 && axis != l.axes[field.Step] {
		return
	}
	moments, _ := d.startsOf(c)
	var starts []field.Start
	// Means of a weather model's analyses name a start within a day or so of each step. Only PyCPT's files have S.
	isForecast := c.isCalled(" s ")
	for i, p := range f.Periods {
		if moments == nil || f.Calendar.Length(p) < calendar.ShortestMonth {
			return
		}
		moment := moments[min(i, len(moments)-1)]
		if moment.MonthStart(longestRun).Compare(p.To) < 0 {
			return
		}
		starts = append(starts, field.Start{Moment: moment, Issued: moment.MonthStart(0)})
		isForecast = isForecast || f.Calendar.Length(calendar.Period{From: moment, To: p.From}) >= calendar.ShortestMonth
	}
	if isForecast {
		f.Starts = starts
	}
}

// leadRule turns a start and the index of a lead into a step. It reports false if they make none.
type leadRule func(start calendar.Date, lead int) (began field.Start, p calendar.Period, ok bool)

// nextMonth returns the first day of the first whole month from d on.
func nextMonth(d calendar.Date) calendar.Date { return d.MonthStart(min(d.Day-1, 1)) }

// leadRuleOf returns nil for leads that are not understood, or that do not reach a month.
func (d *decoder) leadRuleOf(v, lead *Variable, c calendar.Calendar, starts []calendar.Date) (rule leadRule, monthly bool) {
	leads, err := d.load(lead)
	if err != nil || slices.ContainsFunc(leads, func(v float64) bool { return !(math.Abs(v) < 1e18) }) {
		return nil, false
	}
	inMonths := slices.Max(leads) < 1200 && slices.Min(leads) > -1200
	switch units := lead.lower("units"); {
	case lead.isCalled(leadMonthNames) && inMonths:
		return func(start calendar.Date, i int) (field.Start, calendar.Period, bool) {
			issued := nextMonth(start)
			return field.Start{Moment: start, Issued: issued}, calendar.Period{From: issued.MonthStart(int(leads[i]) - 1), To: issued.MonthStart(int(leads[i]))}, true
		}, true
	case inMonths && (strings.HasPrefix(units, "month") || units == "" && lead.isCalled(" l ") && math.Mod(leads[0], 1) == 0.5):
		// A lead is the middle of its months: 0.5 is the month of the start. So is a plain 0.
		width := int(min(max(1, math.Round(lead.Attributes.Number(1, "pointwidth"))), 1200))
		return func(start calendar.Date, i int) (field.Start, calendar.Period, bool) {
			first := int(math.Ceil(leads[i] - float64(width)/2 - 0.01))
			return field.Start{Moment: start, Issued: start.MonthStart(0)}, calendar.Period{From: start.MonthStart(first), To: start.MonthStart(first + width)}, true
		}, true
	}
	ends, err := dates.Decode(leads, lead.lower("units")+" since 2000-1-1", c, false)
	if err != nil {
		return nil, false
	}
	seconds := make([]int64, len(ends))
	for i, end := range ends {
		seconds[i] = c.Length(calendar.Period{From: calendar.Date{Year: 2000, Month: 1, Day: 1}, To: end})
	}
	return timedRule(v, lead, c, starts, seconds)
}

// timedRule is leadRuleOf for leads in hours or days.
func timedRule(v, lead *Variable, c calendar.Calendar, starts []calendar.Date, seconds []int64) (rule leadRule, monthly bool) {
	if slices.Max(seconds) < calendar.ShortestMonth {
		return nil, false
	}
	// cfgrib leads a monthly mean to the month's end. As months differ in length, only some leads of a start have values.
	endsMonth := func(start calendar.Date, lead int64) bool {
		end := c.Later(start, lead)
		return end.Day == 1 && lead >= calendar.ShortestMonth
	}
	leadIsIdle := func(lead int64) bool {
		return !slices.ContainsFunc(starts, func(start calendar.Date) bool { return endsMonth(start, lead) })
	}
	startIsIdle := func(start calendar.Date) bool {
		return !slices.ContainsFunc(seconds, func(lead int64) bool { return endsMonth(start, lead) })
	}
	if !slices.ContainsFunc(seconds, leadIsIdle) && !slices.ContainsFunc(starts, startIsIdle) {
		return func(start calendar.Date, i int) (field.Start, calendar.Period, bool) {
			end := c.Later(start, seconds[i])
			return field.Start{Moment: start, Issued: nextMonth(start)}, calendar.Period{From: end.MonthStart(-1), To: end.MonthStart(0)}, endsMonth(start, seconds[i])
		}, true
	}
	half := int64(0)
	if strings.HasPrefix(lead.lower("units"), "day") {
		half = int64(min(max(lead.Attributes.Number(0, "pointwidth"), 0), 366) * calendar.Day / 2)
	}
	return func(start calendar.Date, i int) (field.Start, calendar.Period, bool) {
		p := calendar.Period{From: c.Later(start, seconds[i]-half), To: c.Later(start, seconds[i]+half)}
		if accumulates(v) {
			p.From = start
		}
		return field.Start{Moment: start, Issued: start.MonthStart(0)}, p, seconds[i] > 0 || !accumulates(v)
	}, false
}

// runs returns v with a step for each lead of each start, or nil if it has no such axes. monthly says
// that the steps are months or seasons, and leadAxis is -1 if the leads have none.
func (d *decoder) runs(v *Variable, l layout) (f *field.Field, monthly bool, leadAxis int) {
	start, startAxis := d.along(v, givesStarts)
	lead, leadAxis := d.along(v, givesLeads)
	if lead != nil && start == nil && lead.isCalled(leadMonthNames) && l.time != nil && l.axes[field.Step] != leadAxis {
		start, startAxis = l.time, l.axes[field.Step]
	}
	inSpace := func(axis int) bool {
		return axis >= 0 && (axis == l.axes[field.Row] || axis == l.axes[field.Column] || axis == l.member)
	}
	if start == nil || lead == nil || inSpace(startAxis) || inSpace(leadAxis) || start.size()*lead.size() > field.MaxSteps && startAxis != leadAxis {
		return nil, false, -1
	}
	starts, c := d.startsOf(start)
	if len(starts) != start.size() || startAxis == leadAxis && startAxis >= 0 && !lead.isCalled(leadMonthNames) {
		return nil, false, -1
	}
	rule, monthly := d.leadRuleOf(v, lead, c, starts)
	if rule == nil {
		return nil, false, -1
	}
	outer, inner, size := min(startAxis, leadAxis), max(startAxis, leadAxis), len(starts)*lead.size()
	if outer == inner {
		outer, size = -1, len(starts)
	}
	var steps field.Field
	var places []int
	for place := range size {
		i, k := place/lead.size(), place%lead.size()
		if startAxis == leadAxis {
			i, k = place, place
		} else if leadAxis < startAxis {
			i, k = place%len(starts), place/len(starts)
		}
		began, p, ok := rule(starts[i], k)
		if !ok {
			continue
		}
		date := p.From
		if !monthly && accumulates(v) {
			date = p.To
		}
		places, steps.Starts, steps.Dates = append(places, place), append(steps.Starts, began), append(steps.Dates, date)
		if p.From != p.To {
			steps.Periods = append(steps.Periods, p)
		}
	}
	// A time axis besides these is left to "level".
	l.time = nil
	if f = d.flattened(readingAhead(v, inner, outer, l.member), l, outer, inner, places); f == nil {
		return nil, false, -1
	}
	f.Dates, f.Starts, f.Calendar, f.Covers, f.Chunk[field.Step] = steps.Dates, steps.Starts, c, nil, 0
	if len(steps.Periods) == len(places) {
		f.Periods = steps.Periods
	}
	return f, monthly, leadAxis
}
