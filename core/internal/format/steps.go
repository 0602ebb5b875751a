package format

import (
	"cmp"
	"math"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// timeline is the steps of a variable's parts, merged.
type timeline struct {
	steps    int
	dates    []calendar.Date
	calendar calendar.Calendar
	// targets gives, for each part, the cube's step for each of its own, or -1.
	targets [][]int
	// uncut are the dates before "from" and "to", of which skipped come before the first that is kept.
	uncut   []calendar.Date
	skipped int
	notes   note.List
}

// timeline puts the steps of all parts in order and applies "time", "from" and "to".
func (v *variable) timeline(o *Options) (*timeline, error) {
	for _, p := range v.parts {
		if p.Unfolded != nil && o.Level == nil {
			p.Unfolded.Name, p.Unfolded.Secondary = p.Name, p.Secondary
			p.Field = p.Unfolded
		}
		if o.Every != "" {
			p.DateByMiddles()
		}
	}
	if err := v.dateByNames(o); err != nil {
		return nil, err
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
			return nil, p.source.Fault(fault.BadFile, "uses the %s calendar and %s the %s one: open files of one calendar together", p.Calendar, v.parts[0].source.Base(), t.calendar)
		}
		if t.steps += p.Shape[field.Step]; t.steps > field.MaxSteps {
			return nil, fault.New(fault.TooLarge, "%s has more than %d steps: open fewer files", title(v.parts), field.MaxSteps)
		}
		t.dates = append(t.dates, p.Dates...)
	}
	if undated != nil && t.dates != nil && o.Time == nil {
		return nil, undated.source.Fault(fault.BadFile, "has no dates, though other files do: put its date in its name, or leave it out")
	}

	targets := field.Order(t.steps, cmp.Compare[int])
	if undated == nil {
		t.sort(targets)
	} else if t.dates = nil; len(v.parts) > 1 {
		t.notes.Add(note.JoinedByName, "The files have no dates of their own, so they were joined in the order of their names.")
	}
	if o.Time != nil {
		if t.dates != nil {
			t.notes.Add(note.DatesReplaced, `The source's own dates were replaced by those of "time".`)
		}
		var err error
		if t.dates, err = o.Time.dates(t.calendar, t.steps); err != nil {
			return nil, err
		}
	}
	t.uncut = t.dates
	if err := t.cut(targets, o, title(v.parts)); err != nil {
		return nil, err
	}
	for _, p := range v.parts {
		n := p.Shape[field.Step]
		t.targets, targets = append(t.targets, targets[:n]), targets[n:]
	}
	return t, nil
}

func sameDays(a, b calendar.Calendar) bool {
	gregorian := func(c calendar.Calendar) bool { return c == calendar.Standard || c == calendar.Proleptic }
	return a == b || gregorian(a) && gregorian(b)
}

// sort orders the dates, drops repeats, and overwrites targets with each step's new place.
func (t *timeline) sort(targets []int) {
	seconds := make([]int64, len(t.dates))
	for i, d := range t.dates {
		seconds[i] = t.calendar.Seconds(d)
	}
	var sorted []calendar.Date
	for _, i := range field.Order(len(seconds), func(i, j int) int { return cmp.Compare(seconds[i], seconds[j]) }) {
		if len(sorted) == 0 || sorted[len(sorted)-1] != t.dates[i] {
			sorted = append(sorted, t.dates[i])
		}
		targets[i] = len(sorted) - 1
	}
	t.dates, t.steps = sorted, len(sorted)
}

// cut keeps the steps from "from" to "to", and renumbers targets.
func (t *timeline) cut(targets []int, o *Options, title string) error {
	if o.From == "" && o.To == "" {
		return nil
	}
	if t.dates == nil {
		return fault.New(fault.BadOption, `%s has no dates for "from" and "to" to choose among: give them with "time"`, title)
	}
	from, to := int64(math.MinInt64), int64(math.MaxInt64)
	var err error
	if o.From != "" {
		if from, _, err = t.calendar.Span(o.From); err != nil {
			return fault.New(fault.BadOption, `"from": %v`, err)
		}
	}
	if o.To != "" {
		if _, to, err = t.calendar.Span(o.To); err != nil {
			return fault.New(fault.BadOption, `"to": %v`, err)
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
		return fault.New(fault.BadOption, `"from" and "to" leave no step of %s, which runs from %s to %s: choose dates in that span`, title, span[0], span[1])
	}
	for i, target := range targets {
		if targets[i] -= first; target < first || target >= end {
			targets[i] = -1
		}
	}
	t.dates, t.steps, t.skipped = t.dates[first:end], end-first, first
	return nil
}

// span returns the first date and the last.
func (t *timeline) span() []string {
	return calendar.Format([]calendar.Date{t.dates[0], t.dates[len(t.dates)-1]})
}
