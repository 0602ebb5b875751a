// Package predictor lets other fields and indices correct a forecast.
//
// Match lays them on the target's time axis. Fit then regresses the target's
// leading components on their own past, with and without each predictor. The
// difference is what the predictor adds, and cross-validation says how far to
// trust it. docs/predictors.md has the method and its figures.
package predictor

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/screen"
	"github.com/rastercast/rastercast/core/internal/strip"
)

const (
	// mostPredictors bounds the time, and the chances that a useless one has to look useful.
	mostPredictors = 20
	// fewestSteps is the least overlap that can be cross-validated: three steps for each block.
	fewestSteps = 3 * blocks
	// mostCells of a predictor are sampled, which is ample for its few leading patterns.
	mostCells = 600
	// unlikeSteps is the ratio past which one step counts as coarser than another.
	unlikeSteps = 1.3
	// stalest is how many steps early a predictor may end, or a year's if those are more.
	stalest = 12
)

// Set is the predictors of one forecast, on the slots of its target.
type Set struct {
	// Notes say how they were matched.
	Notes   note.List
	sources []*source
}

// source is one predictor.
type source struct {
	// number counts the predictors from 1. One that is not named is called by it.
	number int
	name   string
	named  bool
	cube   *cube.Cube
	// field is cube without its outliers.
	field *prep.Field
	// stretches holds the steps of cube that stand for each slot, and is empty where they hold no value.
	stretches []stretch
	// first is the first slot with a value.
	first int
	// sample holds some of the cells, from that slot on. It is nil if the predictor ends too early to use.
	sample *cube.Cube
}

// Match lays predictors on the first steps slots of the target's axis. Whatever they
// hold after those is never read. It returns nil for no predictors.
func Match(predictors []*cube.Cube, target *cube.Cube, axis *calendar.Axis, steps int, dropOutliers bool) (*Set, error) {
	switch {
	case len(predictors) == 0:
		return nil, nil
	case len(predictors) > mostPredictors:
		return nil, fault.Of(fault.TooManyPredictors, "count", len(predictors), "limit", mostPredictors)
	case axis.Step == 0:
		return nil, fault.Of(fault.TargetUndated)
	}
	dates, err := target.Calendar.ParseAll(target.Time)
	if err != nil {
		return nil, err
	}
	slots, set := slotsOf(target.Calendar, dates, axis, steps), &Set{}
	for i, c := range predictors {
		if c == nil {
			return nil, fault.New(fault.BadOption, "predictor %d is missing: give a cube", i+1)
		}
		s := &source{number: i + 1, name: cmp.Or(c.Name, fmt.Sprintf("predictor %d", i+1)), named: c.Name != ""}
		if s.cube, err = cube.Checked(c); err != nil {
			return nil, s.within(err)
		}
		if err = s.match(slots, dropOutliers, &set.Notes); err != nil {
			return nil, err
		}
		set.sources = append(set.sources, s)
	}
	return set, nil
}

// holdsValue overwrites row with a step of c, and reports whether it holds any value.
func holdsValue(c *cube.Cube, step int, row []float64) bool {
	cube.ReadStep(row, c, step)
	return slices.ContainsFunc(row, cube.IsValue)
}

func (s *source) match(target timeline, dropOutliers bool, notes *note.List) error {
	c := s.cube
	if c.Time == nil {
		return s.fault(fault.PredictorUndated)
	}
	dates, err := c.Calendar.ParseAll(c.Time)
	if err != nil {
		return err
	}
	end := target.end(len(target.dates) - 1)
	if dates = slices.DeleteFunc(dates, func(d calendar.Date) bool { return momentOf(d) >= end }); len(dates) >= 2 {
		s.lay(newTimeline(c.Calendar, dates), target, notes)
	}
	slots := s.present(len(s.stretches))
	if len(slots) < fewestSteps {
		span := calendar.Format([]calendar.Date{target.dates[0], target.dates[len(target.dates)-1]})
		return s.fault(fault.PredictorOverlap, "first", c.Time[0], "last", c.Time[len(c.Time)-1], "count", len(slots), "from", span[0], "to", span[1], "needed", fewestSteps)
	}
	if !s.cover(slots, target, notes) {
		return nil
	}
	if s.field = prep.NewField(c, nil); dropOutliers {
		s.screen(notes)
	}
	return s.takeSample()
}

// screen drops the wild values among the steps that are used. One would be a leading pattern by itself.
func (s *source) screen(notes *note.List) {
	first, end := s.stretches[s.first].first, s.stretches[len(s.stretches)-1].end
	found, remarks := screen.Outliers(strip.Whole(cube.Cut(s.cube, first, end)))
	for _, place := range found[0] {
		s.field.Dropped = append(s.field.Dropped, first*s.cube.Cells()+place)
	}
	for _, remark := range remarks {
		notes.Extend(remark.With(s.with(nil)...))
	}
}

// lay sets the stretches.
func (s *source) lay(own, target timeline, notes *note.List) {
	if own.step > unlikeSteps*target.step {
		s.stretches = held(own, target)
		notes.Extend(s.note(note.PredictorHeld))
	} else if s.stretches = averaged(own, target); target.step > unlikeSteps*own.step {
		notes.Extend(s.note(note.PredictorAveraged))
	}
	row := make([]float64, s.cube.Cells())
	for slot := range s.stretches {
		for run := &s.stretches[slot]; run.length() > 0 && !holdsValue(s.cube, run.first, row); {
			run.first++
		}
	}
}

// present returns the slots before end that have a value.
func (s *source) present(end int) (slots []int) {
	for slot, run := range s.stretches[:end] {
		if run.length() > 0 {
			slots = append(slots, slot)
		}
	}
	return slots
}

// cover says which part of the record the slots cover, and reports whether they reach near enough to its end.
func (s *source) cover(slots []int, target timeline, notes *note.List) bool {
	first, last := slots[0], slots[len(slots)-1]
	span := calendar.Format([]calendar.Date{target.dates[first], target.dates[last]})
	// A coarser predictor's first step is not over at first, which is no late start.
	if dates, _ := s.cube.Calendar.ParseAll(s.cube.Time[s.stretches[first].first:][:1]); first > 0 && momentOf(dates[0]) >= target.end(0) {
		notes.Extend(s.note(note.PredictorStartsLate, "date", span[0]))
	}
	if absent := last + 1 - first - len(slots); absent > 0 {
		notes.Extend(s.note(note.PredictorGaps, "steps", absent))
	}
	s.first = first
	delay := len(s.stretches) - 1 - last
	if delay == 0 {
		return true
	}
	if float64(delay) > max(stalest, target.calendar.YearDays()*calendar.Day/target.step) {
		notes.Extend(s.note(note.PredictorEndsEarly, "case", "unused", "date", span[1]))
		return false
	}
	// It is learnt and tested as it will have to be used: always that much out of date.
	notes.Extend(s.note(note.PredictorEndsEarly, "case", "delayed", "date", span[1]))
	s.stretches, s.first = append(make([]stretch, delay), s.stretches[:last+1]...), first+delay
	return true
}

// read overwrites dst with the mean of each of the cells at a slot, or NaN.
func (s *source) read(dst []float64, cells []int, slot int) {
	run := s.stretches[slot]
	for j, cell := range cells {
		sum, count := 0.0, 0.0
		for step := run.first; step < run.end; step++ {
			if v := s.field.Value(step, cell); !math.IsNaN(v) {
				sum, count = sum+v, count+1
			}
		}
		dst[j] = sum / count
	}
}

func (s *source) takeSample() error {
	cells := s.sampleCells()
	s.sample = &cube.Cube{Layout: cube.Points, X: make([]float64, len(cells)), Y: make([]float64, len(cells))}
	s.sample.Float64 = make([]float64, (len(s.stretches)-s.first)*len(cells))
	for slot := s.first; slot < len(s.stretches); slot++ {
		s.read(s.sample.Float64[(slot-s.first)*len(cells):], cells, slot)
	}
	if err := cube.CheckMagnitude(cube.Magnitude(s.sample)); err != nil {
		return s.within(err)
	}
	return nil
}

// sampleCells returns up to mostCells of those with values, spread evenly by area.
func (s *source) sampleCells() []int {
	c := s.cube
	cells := cube.CellsWithData(cube.Cut(c, s.stretches[s.first].first, s.stretches[len(s.stretches)-1].end))
	if len(cells) <= mostCells {
		return cells
	}
	areas, total := prep.Fill(make([]float64, len(cells)), 1), 0.0
	onSphere := c.Layout == cube.Grid && cube.IsGeographic(c.CRS)
	for j, cell := range cells {
		if _, latitude := c.Position(cell); onSphere {
			areas[j] = math.Abs(math.Cos(latitude * math.Pi / 180))
		}
		total += areas[j]
	}
	var sample []int
	passed := 0.0
	for j, cell := range cells {
		// One from each equal share of the area, at a place that the golden ratio keeps from lining up in the grid.
		n := float64(len(sample))
		if passed += areas[j] * mostCells / total; passed > n+math.Mod(n*math.Phi, 1) {
			sample = append(sample, cell)
		}
	}
	return sample
}
