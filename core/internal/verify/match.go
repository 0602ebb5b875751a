package verify

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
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
	// Positions are compared in single precision, as a file may have kept them.
	type place struct {
		x, y float32
		name string
	}
	placeOf := func(of *cube.Cube, cell int) place {
		if f.Mean.Labels != nil && c.Labels != nil && len(slices.Compact(slices.Sorted(slices.Values(c.Labels)))) == len(c.Labels) {
			return place{name: of.Labels[cell]}
		}
		x, y := of.Position(cell)
		if cube.IsGeographic(of.CRS) {
			x = math.Mod(x+360, 360)
		}
		return place{x: float32(math.Round(x*1e4) / 1e4), y: float32(math.Round(y*1e4) / 1e4)}
	}
	if slices.Equal(f.Mean.X, c.X) && slices.Equal(f.Mean.Y, c.Y) && slices.Equal(f.Mean.Labels, c.Labels) && f.Mean.Layout == c.Layout {
		return c, nil
	}
	index, cells, absent := map[place]int{}, make([]int, f.Mean.Cells()), 0
	for cell := range c.Cells() {
		index[placeOf(c, cell)] = 1 + cell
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
	moved := tile.Whole(c).Subset(cells, tile.Places{}, like)
	for i := 0; absent > 0 && i < moved.Steps()*len(cells); i++ {
		if cells[i%len(cells)] >= 0 {
			continue
		}
		if moved.Float32 != nil {
			moved.Float32[i] = float32(math.NaN())
		} else {
			moved.Float64[i] = math.NaN()
		}
	}
	return moved, nil
}

// Suits fails unless the record has the units and the length of step that a forecast was made from.
func (s *Observed) Suits(f *outlook.Result) error {
	own := s.Units
	if rate, isRate := cube.RateOf(s.Cube); f.Options.Amount && isRate {
		own = rate.Amount
	}
	if own != "" && f.Mean.Units != "" && !units.Same(own, f.Mean.Units) {
		return fault.Of(fault.VerifyUnits, "units", s.Units, "forecast", f.Mean.Units)
	}
	// A step's length shows in its period or, failing that, in the gap to the next or from the last one observed.
	days := func(from, to string) float64 {
		start, _, _ := f.Mean.Calendar.Span(from)
		end, _, _ := f.Mean.Calendar.Span(to)
		return float64(end-start) / 86400
	}
	theirs, ours := 0.0, s.Timing.Axis.Step/86400
	switch bounds := f.Mean.TimeBounds; {
	case bounds != nil && (!s.Timing.Guessed || f.Options.Span > 1):
		theirs, ours = days(bounds[0][0], bounds[0][1])/float64(max(1, f.Options.Span)), float64(s.Calendar.Length(s.Timing.Periods[0]))/86400
	case len(f.Mean.Time) > 1 && !s.Timing.Axis.Seasonal():
		theirs = days(f.Mean.Time[0], f.Mean.Time[1])
	case f.ReferenceTime != "" && f.Options.Start == "" && !s.Timing.Axis.Seasonal():
		theirs = days(f.ReferenceTime, f.Mean.Time[0])
	}
	// Months, and the dekads of a month, differ by less than this. A gap between seasons is longer than any step.
	const unlike = 1.4
	if ours > 0 && theirs > 0 && (ours > unlike*theirs || theirs > unlike*ours) && !s.Timing.Axis.Uneven && (s.Steps() > 1 || !s.Timing.Guessed) {
		return fault.Of(fault.VerifySteps, "days", ours, "forecast", theirs)
	}
	return nil
}

// Through returns the number of steps up to and with that of a date, or 0 if the record has no step on that date.
func (s *Observed) Through(date string) int {
	seconds, _, err := s.Calendar.Span(date)
	if err != nil {
		return 0
	}
	return 1 + slices.Index(s.seconds, seconds)
}
