package source

import (
	"math"
	"slices"
	"sort"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/sequence"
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
	r, due := s.r, p.due(s.cutoff(s.r.Steps))
	p.over = make([]int, r.Steps+1)
	for origin := 1; origin <= r.Steps; origin++ {
		cutoff := s.cutoff(origin)
		p.over[origin] = sort.Search(len(due), func(i int) bool { return due[i].Compare(cutoff) > 0 })
	}
	// The overlap is that of the dates, whatever the delay.
	overlap := slices.DeleteFunc(sequence.Indices(len(r.Maps)), func(i int) bool { return p.latest(r.Maps[i]+1, r.Axis.Step) == nil })
	needed := fewestSteps
	if s.year == 1 {
		needed = fewestYears
	}
	if times := p.cube.Time; len(overlap) < needed {
		return p.fault(fault.PredictorOverlap, "first", times[0], "last", times[len(times)-1], "count", len(overlap), "from", r.DateOf(0), "to", r.DateOf(r.Steps-1), "needed", needed)
	}
	for p.steps[len(due)-1-p.delay] < 0 {
		p.delay++
	}
	p.cube = cube.Cut(p.cube, 0, slices.Max(p.steps)+1)
	s.describe(p, overlap)
	return nil
}

// due sets the steps of the predictor's slots that are over by a moment, and returns when each is over.
func (p *source) due(last calendar.Date) (due []calendar.Date) {
	axis := p.timing.Axis
	for slot := 0; slot < axis.Length() || axis.Step > 0; slot++ {
		var over calendar.Date
		step, exists := slices.BinarySearch(axis.Slots, slot)
		switch {
		case exists:
			over = p.timing.Over[step]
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
		if !exists || !p.holds[step] {
			step = -1
		}
		due, p.steps = append(due, over), append(p.steps, step)
	}
	return due
}

// latest returns the steps that an origin sees of the predictor's last so many seconds, or of its last
// slot if that is longer. It returns nil if under half of them hold a value: a few days are no month.
func (p *source) latest(origin int, seconds float64) (steps []int) {
	count, seen := parts(seconds, max(p.timing.Axis.Step, 1)), max(0, p.over[origin]-p.delay)
	for _, step := range p.steps[max(0, seen-count):seen] {
		if step >= 0 {
			steps = append(steps, step)
		}
	}
	if 2*len(steps) < count {
		return nil
	}
	return steps
}

// describe notes how a predictor was matched. overlap counts off the record's maps that it has a step for.
func (s *Set) describe(p *source, overlap []int) {
	r, step := s.r, p.timing.Axis.Step
	if slices.Contains(p.cube.NoteCodes, "model-runs") {
		s.Notes.Extend(p.Note(note.PredictorIsModel))
	}
	switch {
	case p.timing.Guessed && p.timing.Axis.Months() > 1:
		s.Notes.Extend(p.Note(note.PeriodsGuessed, "case", "predictor"))
	case step > unlikeSteps*r.Axis.Step:
		s.Notes.Extend(p.Note(note.PredictorHeld))
	case r.Axis.Step > unlikeSteps*step:
		s.Notes.Extend(p.Note(note.PredictorAveraged))
	}
	if r.Timing().Guessed && r.Axis.Months() > 1 {
		s.Notes.Add(note.PeriodsGuessed, "case", "record", "date", calendar.Format([]calendar.Date{s.cutoff(r.Steps)})[0])
	}
	// A coarser predictor's first step is not over at first, which is no late start.
	if p.timing.Periods[slices.Index(p.holds, true)].From.Compare(r.Timing().Slot(0).To) >= 0 {
		s.Notes.Extend(p.Note(note.PredictorStartsLate, "date", r.DateOf(r.Maps[overlap[0]])))
	}
	if absent := overlap[len(overlap)-1] + 1 - overlap[0] - len(overlap); absent > 0 {
		s.Notes.Extend(p.Note(note.PredictorGaps, "steps", absent))
	}
	switch ending := p.cube.Time[p.cube.Steps()-1]; {
	case float64(p.delay)*step > max(stalest*r.Axis.Step, (r.Shape.Calendar.YearDays()+1)*calendar.Day):
		p.Unused = "ends_early"
		s.Notes.Extend(p.Note(note.PredictorEndsEarly, "case", "unused", "date", ending))
	case p.delay > 0:
		s.Notes.Extend(p.Note(note.PredictorEndsEarly, "case", "delayed", "date", ending))
	}
}

// findRepeats sets aside each predictor whose anomalies are those of an earlier one, as a copy's in other units would be.
func (s *Set) findRepeats() {
	const alike = 0.999
	origins, earlier := recent(s.r.Steps+1, mostMaps), [][]float64{}
	for _, p := range inUse(s.predictors) {
		a := s.anomalies(p, p.cells, origins, s.r.Axis.Step)
		values := table(origins, len(p.cells), func(origin int) []float64 { return a(origin, 0) }).RawMatrix().Data
		linalg.Scale(values, 1/math.Sqrt(linalg.Dot(values, values)))
		if slices.ContainsFunc(earlier, func(other []float64) bool {
			return len(other) == len(values) && math.Abs(linalg.Dot(other, values)) > alike
		}) {
			p.Unused = "repeats"
		}
		earlier = append(earlier, values)
	}
}
