package format

import (
	"cmp"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// periods are what "every" or "season" makes of the steps of a timeline.
type periods struct {
	*timeline
	cadence
	recipe
	all []period
	// of gives the period of each step, or -1.
	of []int
	// spans is the time that each step stands for, as stated or guessed, and anchors the moment that decides its period.
	spans   []calendar.Period
	anchors []calendar.Date
}

// period is one step of the result.
type period struct {
	calendar.Period
	// steps counts those that it has, and seconds is their length.
	steps   int
	seconds int64
	// whole says that none of its steps is absent, and cutOff that the record starts or ends inside it.
	whole, cutOff bool
	// least is the fewest values that may stand for it.
	least int
}

// cadence is the rhythm of a source's steps, before "from" and "to".
type cadence struct {
	axis *calendar.Axis
	// gap is the median of the seconds between steps, and 0 for a lone step. length is that of the steps themselves.
	gap, length int64
	// long says that the steps are months or longer, so that a period holds few of them.
	long bool
}

func median(values []int64) int64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[(len(values)-1)/2]
}

func (t *timeline) cadence() (c cadence) {
	var gaps, lengths []int64
	for i, d := range t.uncut[1:] {
		gaps = append(gaps, t.calendar.Seconds(d)-t.calendar.Seconds(t.uncut[i]))
	}
	for _, p := range t.bounds {
		lengths = append(lengths, t.calendar.Length(p))
	}
	c.axis, _ = calendar.NewAxis(t.calendar, calendar.Format(t.uncut), len(t.uncut)) // These dates all parse.
	c.gap = median(gaps)
	c.length = cmp.Or(median(lengths), c.gap)
	c.long = c.length >= calendar.ShortestMonth && (t.bounds != nil || c.axis != nil && c.axis.Months() > 0)
	return c
}

// periods returns nil if the recipe combines no steps.
func (t *timeline) periods(r recipe, parts []*part) (*periods, error) {
	if r.every == "" {
		return nil, nil //nolint:nilnil // No periods are asked for.
	}
	if t.dates == nil {
		return nil, failure(parts, fault.NoDatesToGroup, "option", r.option())
	}
	p := &periods{timeline: t, cadence: t.cadence(), recipe: r, spans: t.bounds}
	if err := p.checkSteps(parts); err != nil {
		return nil, err
	}
	p.locate()
	if !p.group() {
		return nil, failure(parts, fault.TooManyPeriods, "limit", field.MaxSteps, "every", p.every)
	}
	p.findWhole()
	p.findLeast()
	if p.every == bySeason {
		p.trim()
	}
	if len(p.all) == 0 && t.runs != nil {
		return nil, t.runs.lack(parts, r.seasonText)
	}
	if len(p.all) == 0 {
		span := t.span()
		return nil, failure(parts, fault.NoWholeSeason, "season", r.seasonText, "first", span[0], "last", span[1], "days", p.days(), "long", p.long)
	}
	return p, nil
}

func (c cadence) days() float64 { return float64(c.length) / calendar.Day }

// isDaily allows a twentieth for the clock of a daily overpass.
func (c cadence) isDaily() bool { return math.Abs(float64(c.gap)/calendar.Day-1) < 0.05 }

func (p *periods) checkSteps(parts []*part) error {
	switch {
	case p.reduce == reduceOnset && !p.isDaily():
		return failure(parts, fault.OnsetNotDaily, "days", float64(p.gap)/calendar.Day, "finer", p.gap > 0 && p.gap < calendar.Day)
	case p.every != bySeason && max(p.gap, p.length) > int64(p.every.LongestDays())*calendar.Day*21/20:
		return failure(parts, fault.StepsTooLong, "days", float64(max(p.gap, p.length))/calendar.Day, "every", p.every)
	case p.axis == nil:
		return failure(parts, fault.NoDatesToGroup, "option", p.option())
	}
	return nil
}

// locate gives each step its span and its anchor: the middle of a stated period, or else its date.
func (p *periods) locate() {
	c := p.calendar
	p.anchors = slices.Clone(p.dates)
	for i, d := range p.dates {
		if p.bounds == nil {
			guess, _ := p.axis.Guess(d, p.axis.Slots[p.skipped+i])
			p.spans = append(p.spans, guess)
		} else if middle := c.Middle(p.bounds[i]); math.Abs(float64(c.Seconds(middle)-c.Seconds(d))) > calendar.Day/2 {
			// A day from noon to noon stays with its date.
			p.anchors[i] = middle
		}
	}
}

// at returns the period that holds d, or else the next.
func (r recipe) at(c calendar.Calendar, d calendar.Date) calendar.Period {
	if r.every == bySeason {
		return c.SeasonAt(r.season, d)
	}
	start := c.PeriodStart(r.every, d)
	return calendar.Period{From: start, To: c.NextPeriod(r.every, start)}
}

// group lists every period from that of the first step to that of the last, and deals the steps out to
// them. It reports false if there are too many.
func (p *periods) group() bool {
	c := p.calendar
	// Months cannot be split at a season's ends, and running seasons must not count a month three times.
	tiled := p.long && (p.every == bySeason || p.gap > 0 && p.gap < p.length*3/4)
	p.all = []period{{Period: p.at(c, p.anchors[0])}}
	taken := p.all[0].From // how far the steps so far reach
	for i, d := range p.anchors {
		for last := p.all[len(p.all)-1]; d.Compare(last.To) >= 0; last = p.all[len(p.all)-1] {
			if p.all = append(p.all, period{Period: p.at(c, last.To)}); len(p.all) > field.MaxSteps {
				return false
			}
		}
		own, span := &p.all[len(p.all)-1], p.spans[i]
		if !own.Holds(d) || tiled && (!own.Holds(span.From) || span.To.Compare(own.To) > 0 || span.From.Compare(taken) < 0) {
			p.of = append(p.of, -1)
			continue
		}
		p.of, taken = append(p.of, len(p.all)-1), span.To
		own.steps++
		own.seconds += c.Length(span)
	}
	if last := len(p.all) - 1; last > 0 && p.all[last].steps == 0 {
		p.all = p.all[:last]
	}
	return true
}

// findWhole marks the periods that hold every step that is due in them.
func (p *periods) findWhole() {
	// Months that are stated to end on their last day, or on the 30th, are short by so much at most.
	const slack = 3 * calendar.Day
	for i := range p.all {
		own := &p.all[i]
		if own.whole = own.steps > 0 && p.length > 0; p.long {
			own.whole = own.steps > 0 && own.seconds >= p.calendar.Length(own.Period)-slack && (p.every != bySeason || p.reaches(own))
		}
		own.cutOff = !own.whole
	}
	for i, k := range p.of {
		for side := -1; side <= 1 && k >= 0 && !p.long; side += 2 {
			isEnd := i+side < 0 || i+side == len(p.dates)
			if due, absent := p.neighbour(i, side, isEnd); absent && p.all[k].Holds(p.calendar.At(due)) {
				p.all[k].whole, p.all[k].cutOff = false, p.all[k].cutOff || isEnd
			}
		}
	}
}

// reaches reports whether months fill a season to the day.
func (p *periods) reaches(own *period) bool {
	return own.seconds > p.calendar.Length(own.Period)-calendar.Day
}

// neighbour reports whether the step before (side -1) or after (1) step i is absent, and when it is due.
func (p *periods) neighbour(i, side int, isEnd bool) (due int64, absent bool) {
	c := p.calendar
	if p.bounds != nil && 10*p.length >= 9*p.gap { // The steps follow on from each other.
		edge := func(step, side int) int64 {
			return c.Seconds([]calendar.Date{p.bounds[step].From, {}, p.bounds[step].To}[side+1])
		}
		hole := p.length
		if !isEnd {
			hole = min(hole, int64(side)*(edge(i+side, -side)-edge(i, side)))
		}
		return edge(i, side) + int64(side)*hole/2, 2*hole > p.length
	}
	if !p.axis.Uneven && p.gap > 0 {
		slot := p.axis.Slots[p.skipped+i] + side
		if !isEnd && p.axis.Slots[p.skipped+i+side] == slot {
			return 0, false
		}
		return p.axis.SlotSeconds(slot), true
	}
	own := c.Seconds(p.dates[i])
	return own + int64(side)*p.gap, isEnd || 2*int64(side)*(c.Seconds(p.dates[i+side])-own) > 3*p.gap
}

// findLeast asks of each period half the steps that are due in it. Scenes that come when the sky allows
// are due at no set time, so there only a period that the record's ends cut off can be mostly absent.
func (p *periods) findLeast() {
	steady := p.gap <= calendar.Day || p.long || !p.axis.Uneven && (p.axis.Seasonal() || 5*len(p.axis.Slots) >= 4*p.axis.Length())
	fullest := slices.MaxFunc(p.all, func(a, b period) int { return a.steps - b.steps }).steps
	// A product may come half as often in its early years, as MODIS's did with one satellite.
	gaps := slices.Repeat([]int64{2 * p.gap}, len(p.all))
	for i := 1; i < len(p.dates); i++ {
		for _, k := range p.of[i-1 : i+1] {
			if k >= 0 {
				gaps[k] = min(gaps[k], p.calendar.Length(calendar.Period{From: p.dates[i-1], To: p.dates[i]}))
			}
		}
	}
	for i := range p.all {
		own := &p.all[i]
		if own.least = 1; p.gap == 0 || !steady && !own.cutOff {
			continue
		}
		due := int(math.Round(float64(p.calendar.Length(own.Period)) / float64(max(p.gap, p.length, gaps[i]))))
		if p.axis.Seasonal() && p.every != bySeason {
			due = min(due, fullest)
		}
		own.least = max(1, (due+1)/2)
	}
	// In a record too short to half fill any period, there is no whole one to be taken for.
	if p.every != bySeason && !slices.ContainsFunc(p.all, func(own period) bool { return own.steps >= own.least }) {
		for i := range p.all {
			p.all[i].least = 1
		}
	}
}

// trim leaves out the seasons at either end that the record has not seen through, and the years in which a model has no run.
func (p *periods) trim() {
	first, last := slices.IndexFunc(p.all, func(own period) bool { return !own.cutOff }), len(p.all)-1
	for last >= 0 && p.all[last].cutOff {
		last--
	}
	var kept []period
	places := make([]int, len(p.all))
	for i, own := range p.all {
		if places[i] = -1; i >= first && i <= last && (own.whole || p.runs == nil) {
			places[i], kept = len(kept), append(kept, own)
		}
	}
	for i, k := range p.of {
		if k >= 0 {
			p.of[i] = places[k]
		}
	}
	p.all = kept
}

// straddle reports whether steps of several days lie across the ends of periods, as weeks do
// across those of months: then the periods' first steps fall on quite different days.
func (p *periods) straddle() bool {
	earliest, latest := int64(math.MaxInt64), int64(math.MinInt64)
	for i, k := range p.of {
		if k >= 0 && p.all[k].whole && (i == 0 || p.of[i-1] != k) {
			offset := p.calendar.Length(calendar.Period{From: p.all[k].From, To: p.spans[i].From})
			earliest, latest = min(earliest, offset), max(latest, offset)
		}
	}
	return p.gap > calendar.Day && latest > earliest && latest-earliest > min(p.gap/3, 2*calendar.Day)
}
