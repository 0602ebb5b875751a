package format

import (
	"cmp"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// timeline is the steps of a variable's parts, merged.
type timeline struct {
	steps int
	dates []calendar.Date
	// bounds has the period of each step, or is nil unless every part gives them.
	bounds   []calendar.Period
	calendar calendar.Calendar
	// targets gives, for each part, the cube's step for each of its own, or -1.
	targets [][]int
	// uncut are the dates before "from" and "to", of which skipped come before the first that is kept.
	uncut   []calendar.Date
	skipped int
	// runs is nil unless the steps are a model's forecasts. lags then gives, for each part, that of each of its steps.
	runs *runs
	lags [][]int
	// since, if not nil, has for each step the seconds before its bounds that its values take in too.
	since        []int64
	runningMeans bool
	notes        note.List
}

// timeline puts the steps of all parts in order and applies "issued", "time", "from" and "to".
func (v *variable) timeline(o *Options, asked recipe) (*timeline, error) {
	if err := v.dateByNames(o); err != nil {
		return nil, err
	}
	if asked.every != "" && o.Time == nil {
		if err := v.findRunningTotals(); err != nil {
			return nil, err
		}
	}
	t := &timeline{calendar: v.parts[0].Calendar}
	var undated *part
	for _, p := range v.parts {
		if p.DatesErr != nil && o.Time == nil {
			return nil, p.DatesErr
		}
		if p.Dates == nil {
			undated = p
		} else if !sameDays(p.Calendar, t.calendar) {
			return nil, p.source.Fail(fault.OtherCalendar, "calendar", p.Calendar, "other", v.parts[0].source.Base(), "otherCalendar", t.calendar)
		}
		if t.steps += p.Shape[field.Step]; t.steps > field.MaxSteps {
			return nil, failure(v.parts, fault.TooManySteps, "limit", field.MaxSteps)
		}
		t.dates, t.bounds = append(t.dates, p.Dates...), append(t.bounds, p.Periods...)
	}
	if len(t.bounds) != t.steps || o.Time != nil {
		t.bounds = nil
	}
	if undated != nil && t.dates != nil && o.Time == nil {
		return nil, undated.source.Fail(fault.FileUndated)
	}

	targets := field.Order(t.steps, cmp.Compare[int])
	if err := t.keepRuns(v, targets, o.Issued, asked); err != nil {
		return nil, err
	}
	if undated == nil {
		t.sort(targets)
		t.dropPadding(targets, v.parts)
	} else if t.dates = nil; len(v.parts) > 1 {
		t.notes.Add(note.JoinedByName)
	}
	if o.Time != nil {
		if t.dates != nil {
			t.notes.Add(note.DatesReplaced)
		}
		var err error
		if t.dates, err = o.Time.dates(t.calendar, t.steps); err != nil {
			return nil, err
		}
	}
	if t.bounds != nil && asked.every != "" {
		t.separate(reduction(v.parts[0].Statistic))
	}
	t.uncut = t.dates
	if err := t.cut(targets, o, v.parts); err != nil {
		return nil, err
	}
	for _, p := range v.parts {
		n := p.Shape[field.Step]
		t.targets, targets = append(t.targets, targets[:n]), targets[n:]
	}
	return t, nil
}

// keepRuns sets to -1 the targets of a model's steps that are not of the month and the season asked for.
func (t *timeline) keepRuns(v *variable, targets []int, issued string, asked recipe) (err error) {
	t.lags = make([][]int, len(v.parts))
	switch t.runs, err = v.findRuns(); {
	case err != nil:
		return err
	case t.runs == nil && issued != "":
		return failure(v.parts, fault.NoRuns)
	case t.runs == nil:
		return nil
	}
	if err := t.runs.choose(issued, v.parts); err != nil {
		return err
	}
	at := 0
	for i, p := range v.parts {
		for step, began := range p.Starts {
			if !t.runs.keeps(p, step, asked) {
				targets[at+step] = -1
			}
			// Totals of members that began apart are told from each other's as if they began together.
			if t.bounds != nil && p.isRunning(step) {
				t.bounds[at+step].From = t.runs.byIssue[began.Issued].starts[0]
			}
			t.lags[i] = append(t.lags[i], t.runs.lag(began))
		}
		at += p.Shape[field.Step]
	}
	if slices.Max(targets) < 0 {
		return t.runs.lack(v.parts, asked.seasonText)
	}
	return nil
}

func sameDays(a, b calendar.Calendar) bool {
	gregorian := func(c calendar.Calendar) bool { return c == calendar.Standard || c == calendar.Proleptic }
	return a == b || gregorian(a) && gregorian(b)
}

// sort orders the dates, drops repeats, and overwrites targets with each step's new place, but for those that are -1.
func (t *timeline) sort(targets []int) {
	seconds := make([]int64, len(t.dates))
	for i, d := range t.dates {
		seconds[i] = t.calendar.Seconds(d)
	}
	var sorted []calendar.Date
	var bounds []calendar.Period
	for _, i := range field.Order(len(seconds), func(i, j int) int { return cmp.Compare(seconds[i], seconds[j]) }) {
		if targets[i] < 0 {
			continue
		}
		if len(sorted) == 0 || sorted[len(sorted)-1] != t.dates[i] {
			if sorted = append(sorted, t.dates[i]); t.bounds != nil {
				bounds = append(bounds, t.bounds[i])
			}
		}
		targets[i] = len(sorted) - 1
	}
	t.dates, t.bounds, t.steps = sorted, bounds, len(sorted)
}

// cut keeps the steps from "from" to "to", and renumbers targets.
func (t *timeline) cut(targets []int, o *Options, parts []*part) error {
	if o.From == "" && o.To == "" {
		return nil
	}
	if t.dates == nil {
		return failure(parts, fault.NoDatesToCut)
	}
	from, to := int64(math.MinInt64), int64(math.MaxInt64)
	var err error
	if o.From != "" {
		if from, _, err = t.calendar.Span(o.From); err != nil {
			return fault.Within(err, fault.InOption, "option", "from")
		}
	}
	if o.To != "" {
		if _, to, err = t.calendar.Span(o.To); err != nil {
			return fault.Within(err, fault.InOption, "option", "to")
		}
	}
	first, end := 0, 0
	for i, d := range t.dates {
		if t.calendar.Seconds(d) < from {
			first = i + 1
		}
		if t.calendar.Seconds(d) <= to {
			end = i + 1
		}
	}
	if first >= end {
		span := t.span()
		return failure(parts, fault.NoStepsInRange, "first", span[0], "last", span[1])
	}
	for i, target := range targets {
		if targets[i] -= first; target < first || target >= end {
			targets[i] = -1
		}
	}
	t.dates, t.steps, t.skipped = t.dates[first:end], end-first, first
	if t.bounds != nil {
		t.bounds = t.bounds[first:end]
	}
	if t.since != nil {
		t.since = t.since[first:end]
	}
	return nil
}

// span returns the first date and the last.
func (t *timeline) span() []string {
	return calendar.Format([]calendar.Date{t.dates[0], t.dates[len(t.dates)-1]})
}
