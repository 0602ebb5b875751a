package verify

import (
	"cmp"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/tile"
	"github.com/rastercast/rastercast/core/internal/units"
)

// OnCellsOf returns a checked cube of observations on the cells of a forecast, in their order. It
// must have all of a grid's, and may have more. A station that it lacks is missing.
func OnCellsOf(f *outlook.Result, c *cube.Cube) (*cube.Cube, error) {
	if f.Mean.Time == nil || c.Time == nil {
		return nil, fault.Of(fault.VerifyUndated)
	}
	if slices.Equal(f.Mean.X, c.X) && slices.Equal(f.Mean.Y, c.Y) && slices.Equal(f.Mean.Labels, c.Labels) && f.Mean.Layout == c.Layout {
		return c, nil
	}
	wraps, there := cube.IsGeographic(f.Mean.CRS) || cube.IsGeographic(c.CRS), *c
	if c.Layout == cube.Grid && f.Mean.Layout == cube.Grid {
		there.X, there.Y = snapped(c.X, f.Mean.X, wraps), snapped(c.Y, f.Mean.Y, false)
	}
	// Positions are compared in single precision, as a file may have kept them.
	type place struct {
		x, y float32
		name string
	}
	named := f.Mean.Labels != nil && c.Labels != nil && len(slices.Compact(slices.Sorted(slices.Values(c.Labels)))) == len(c.Labels)
	placeOf := func(of *cube.Cube, cell int) place {
		if named {
			return place{name: of.Labels[cell]}
		}
		x, y := of.Position(cell)
		if wraps {
			x = math.Remainder(x, 360)
		}
		return place{x: float32(math.Round(x*1e4) / 1e4), y: float32(math.Round(y*1e4) / 1e4)}
	}
	index, cells, absent := map[place]int{}, make([]int, f.Mean.Cells()), 0
	for cell := range c.Cells() {
		index[placeOf(&there, cell)] = 1 + cell
	}
	for cell := range cells {
		if cells[cell] = index[placeOf(f.Mean, cell)] - 1; cells[cell] < 0 {
			absent++
		}
	}
	if absent > 0 && (f.Mean.Layout == cube.Grid || f.Mean.Labels == nil || c.Labels == nil) || absent == len(cells) {
		return nil, fault.Of(fault.VerifyCells, "absent", absent, "cells", len(cells))
	}
	like := *cube.Empty(c)
	like.Layout, like.X, like.Y, like.Labels = f.Mean.Layout, f.Mean.X, f.Mean.Y, f.Mean.Labels
	return tile.Whole(c).Subset(cells, tile.Places{}, like), nil
}

// snapped returns a grid's centres along one axis, each as the forecast has it, or NaN if it has no such cell.
// Cells of another size are other cells, even where their centres coincide.
func snapped(centres, forecast []float64, wraps bool) []float64 {
	const slack = 0.02 // of a cell, for positions that were rounded
	apart := func(a, b float64) float64 {
		if wraps {
			return math.Abs(math.Remainder(a-b, 360))
		}
		return math.Abs(a - b)
	}
	size := func(axis []float64, i int) float64 {
		least := math.Inf(1)
		for _, beside := range []int{i - 1, i + 1} {
			if beside >= 0 && beside < len(axis) {
				least = min(least, apart(axis[i], axis[beside]))
			}
		}
		return least
	}
	if len(centres) == 1 || len(forecast) == 1 {
		return centres
	}
	moved := slices.Repeat([]float64{math.NaN()}, len(centres))
	for i, centre := range centres {
		own := size(centres, i)
		if j := slices.IndexFunc(forecast, func(v float64) bool { return apart(v, centre) <= slack*own }); j >= 0 && max(own/size(forecast, j), size(forecast, j)/own) < unlike {
			moved[i] = forecast[j]
		}
	}
	return moved
}

// Months, the dekads of a month, and neighbouring cells differ in size by less than the ratio unlike.
const unlike = 1.4

// Suits fails unless the record has the units, the statistic and the length of step that a forecast was made from.
func (s *Observed) Suits(f *outlook.Result) error {
	own, span := s.Units, max(1, f.Options.Span)
	if rate, isRate := cube.RateOf(s.Cube); f.Options.Amount && isRate {
		own = rate.Amount
	}
	if own != "" && f.Mean.Units != "" && !units.Same(own, f.Mean.Units) {
		return fault.Of(fault.VerifyUnits, "units", s.Units, "forecast", f.Mean.Units)
	}
	if theirs := f.Mean.Statistic; span == 1 && !f.Options.Amount && theirs != "" && s.Statistic != "" && theirs != s.Statistic {
		return fault.Of(fault.VerifyStatistic, "statistic", s.Statistic, "forecast", theirs)
	}
	// A step's length shows in its period or, failing that, in the gap to the next or from the last one observed.
	days := func(from, to string) float64 {
		start, _, _ := f.Mean.Calendar.Span(from)
		end, _, _ := f.Mean.Calendar.Span(to)
		return float64(end-start) / calendar.Day
	}
	theirs, ours, bounds := 0.0, []float64{s.Timing.Axis.Step / calendar.Day}, f.Mean.TimeBounds
	switch allYear := !slices.Contains(f.NoteCodes, string(note.SeasonOnly)); {
	case bounds != nil && !s.Timing.Guessed:
		theirs, ours = days(bounds[0][0], bounds[0][1])/float64(span), nil
		for _, period := range s.Timing.Periods {
			length := float64(s.Calendar.Length(period)) // which is not the gap to the next, where seasons overlap or lie apart
			ours = append(ours, (length+float64(span-1)*cmp.Or(s.Timing.Axis.Step, length))/float64(span)/calendar.Day)
		}
	case allYear && len(f.Mean.Time) > 1:
		theirs = days(f.Mean.Time[0], f.Mean.Time[1])
	case allYear && f.ReferenceTime != "" && f.Options.Start == "":
		theirs = days(f.ReferenceTime, f.Mean.Time[0])
	case bounds != nil && (span > 1 || s.Timing.Axis.Months() < 12):
		theirs = days(bounds[0][0], bounds[0][1]) / float64(span)
	}
	const mostDays = 7 // by which two seasons may differ, as they do between calendars
	alike := func(ours float64) bool {
		return ours == 0 || max(ours/theirs, theirs/ours) <= unlike && math.Abs(ours-theirs) <= mostDays
	}
	if theirs > 0 && !s.Timing.Axis.Uneven && !slices.ContainsFunc(ours, alike) {
		return fault.Of(fault.VerifySteps, "days", ours[0], "forecast", theirs)
	}
	return nil
}

// Through returns the number of steps up to and with that of a date, or 0 if the record has none for it.
func (s *Observed) Through(text string) int {
	date, err := s.Calendar.Parse(text)
	if err != nil {
		return 0
	}
	seconds := s.Calendar.Seconds(date)
	if through := cube.StepsBefore(s.Cube, seconds+1); through > cube.StepsBefore(s.Cube, seconds) {
		return through
	}
	return 1 + slices.IndexFunc(s.Timing.Periods, func(p calendar.Period) bool { return p.Holds(date) })
}
