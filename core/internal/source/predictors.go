package source

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/note"
)

const (
	// fewestSteps is the least overlap with a record whose steps are under a year.
	fewestSteps = 24
	// unlikeSteps is the ratio past which one step counts as coarser than another.
	unlikeSteps = 1.3
	// stalest is how many of the record's steps early a predictor may end, or a year if that is more.
	stalest = 12
	// month is how much of a predictor a seasonal regression reads, in seconds.
	month = 30.4 * calendar.Day
)

// cutoff returns the start of the first step that is forecast from an origin. A predictor is read up to then.
func (s *Set) cutoff(origin int) calendar.Date {
	axis, timing := s.r.Axis, s.r.Timing()
	// Where the record ends in empty maps, every origin lies as far before its first step as the last one does.
	slot := axis.From(origin+axis.Length()-s.r.Steps, 1)[0]
	start, date := timing.Slot(slot).From, axis.Date(slot)
	if timing.Guessed && axis.Months() > 1 && date.Day > 1 && date.MonthStart(0) == start {
		return date.MonthStart(-axis.Months() / 2) // such a date may mark the middle or the end of a season
	}
	return start
}

// layPredictor finds what each origin sees of a predictor: the steps that are over by its cutoff, less
// as many as the predictor now lacks at its end. So it is learnt and tested as it will have to be used.
func (s *Set) layPredictor(p *source) error {
	r, last := s.r, s.cutoff(s.r.Steps)
	due, present := p.due(last), 0
	for i, step := range p.steps {
		if step >= 0 {
			present = i + 1
		}
	}
	delay, overlap, first := len(due)-present, 0, 0
	p.seen = make([]int, r.Steps+1)
	for origin := 1; origin <= r.Steps; origin++ {
		p.seen[origin], _ = slices.BinarySearchFunc(due, s.cutoff(origin), func(over, cutoff calendar.Date) int { return 2*min(max(over.Compare(cutoff), 0), 1) - 1 })
		// The overlap is that of the dates, whatever the delay.
		if _, observed := slices.BinarySearch(r.Maps, origin-1); observed && p.latest(origin, r.Axis.Step) != nil {
			if overlap++; overlap == 1 {
				first = origin
			}
		}
		p.seen[origin] = max(0, p.seen[origin]-delay)
	}
	needed := fewestSteps
	if s.year == 1 {
		needed = fewestYears
	}
	if times := p.cube.Time; overlap < needed {
		return p.fault(fault.PredictorOverlap, "first", times[0], "last", times[len(times)-1], "count", overlap, "from", r.DateOf(0), "to", r.DateOf(r.Steps-1), "needed", needed)
	}
	s.describe(p, first, delay, p.cube.Time[p.steps[present-1]])
	return nil
}

// due sets the steps of the predictor's slots that are over by a moment, and returns when each is over.
// No later step is ever read.
func (p *source) due(last calendar.Date) (due []calendar.Date) {
	axis, next := p.timing.Axis, 0
	for slot := 0; slot < axis.Length() || axis.Step > 0; slot++ {
		var over calendar.Date
		step := -1
		switch {
		case next < len(axis.Slots) && axis.Slots[next] == slot:
			if over = p.timing.Over[next]; p.holds[next] {
				step = next
			}
		case !axis.Covers(slot):
			continue
		case p.timing.Guessed:
			_, over = axis.Guess(axis.Date(slot), slot)
		default:
			over = p.timing.Slot(slot).To
		}
		if over.Compare(last) > 0 {
			break
		}
		if due, p.steps = append(due, over), append(p.steps, step); next < len(axis.Slots) && axis.Slots[next] == slot {
			next++
		}
	}
	clear(p.holds[next:])
	return due
}

// latest returns the steps that an origin sees of the predictor's last so many seconds, or of its last
// slot if that is longer. It returns nil if under half of them hold a value: a few days are no month.
func (p *source) latest(origin int, seconds float64) (steps []int) {
	count := parts(seconds, max(p.timing.Axis.Step, 1))
	for _, step := range p.steps[max(0, p.seen[origin]-count):p.seen[origin]] {
		if step >= 0 {
			steps = append(steps, step)
		}
	}
	if 2*len(steps) < count {
		return nil
	}
	return steps
}

// describe notes how a predictor was matched. first is the first origin that sees it.
func (s *Set) describe(p *source, first, delay int, ending string) {
	r, step := s.r, p.timing.Axis.Step
	if slices.Contains(p.cube.NoteCodes, "model-runs") {
		s.Notes.Extend(p.note(note.PredictorIsModel))
	}
	switch {
	case p.timing.Guessed && p.timing.Axis.Months() > 1:
		s.Notes.Extend(p.note(note.PeriodsGuessed, "case", "predictor"))
	case step > unlikeSteps*r.Axis.Step:
		s.Notes.Extend(p.note(note.PredictorHeld))
	case r.Axis.Step > unlikeSteps*step:
		s.Notes.Extend(p.note(note.PredictorAveraged))
	}
	if r.Timing().Guessed && r.Axis.Months() > 1 {
		s.Notes.Add(note.PeriodsGuessed, "case", "record", "date", calendar.Format([]calendar.Date{s.cutoff(r.Steps)})[0])
	}
	// A coarser predictor's first step is not over at first, which is no late start.
	if p.timing.Periods[slices.Index(p.holds, true)].From.Compare(r.Timing().Slot(0).To) >= 0 {
		s.Notes.Extend(p.note(note.PredictorStartsLate, "date", r.DateOf(first-1)))
	}
	absent, begun := 0, false
	for _, slot := range r.Maps {
		if sees := p.latest(slot+1, r.Axis.Step) != nil; sees || !begun {
			begun = begun || sees
		} else {
			absent++
		}
	}
	if absent > 0 {
		s.Notes.Extend(p.note(note.PredictorGaps, "steps", absent))
	}
	switch late := float64(delay) * step; {
	case late > max(stalest*r.Axis.Step, (r.Shape.Calendar.YearDays()+1)*calendar.Day):
		p.unused = "ends_early"
		s.Notes.Extend(p.note(note.PredictorEndsEarly, "case", "unused", "date", ending))
	case delay > 0:
		s.Notes.Extend(p.note(note.PredictorEndsEarly, "case", "delayed", "date", ending))
	}
}

// findRepeats sets aside each predictor whose anomalies are those of an earlier one, as a copy's in other units would be.
func (s *Set) findRepeats() {
	const alike = 0.999
	var earlier [][]float64
	for _, p := range inUse(s.predictors) {
		origins := recent(s.r.Steps+1, mostMaps)
		var values []float64
		a := s.anomalies(p, p.cells, origins, s.r.Axis.Step)
		for _, origin := range origins {
			values = append(values, a(origin, 0)...)
		}
		linalg.Scale(values, 1/math.Sqrt(linalg.Dot(values, values)))
		if slices.ContainsFunc(earlier, func(other []float64) bool {
			return len(other) == len(values) && math.Abs(linalg.Dot(other, values)) > alike
		}) {
			p.unused = "repeats"
		}
		earlier = append(earlier, values)
	}
}
