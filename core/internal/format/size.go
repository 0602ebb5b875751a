package format

import (
	"cmp"
	"math"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// checkSize refuses a cube past the limit, and says what would fit.
func (r *reading) checkSize(o *Options) error {
	v, c, steps, pl := r.variable, r.cube, r.steps, r.placements[0]
	if p := r.periods; p != nil {
		// The days that an onset waits for are held beside the result.
		if steps = len(p.all); p.reduce == reduceOnset {
			steps = max(steps, p.onset.window())
		}
	}
	size := float64(steps) * float64(c.Cells())
	if size <= cube.MaxValues {
		return nil
	}
	coarsen := 0
	if first := v.parts[0]; !first.Points || first.Shape[field.Row] > 1 {
		coarsen = max(o.Coarsen, 1) + 1
		for float64(steps)*float64((pl.extent[0]+coarsen-1)/coarsen+pl.margin())*float64((pl.extent[1]+coarsen-1)/coarsen+pl.margin()) > cube.MaxValues {
			coarsen++
		}
	}
	var box [4]float64
	if c.Layout == cube.Grid {
		box = centralBox(c, steps)
	}
	return failure(v.parts, fault.TooManyValues, withBox([]any{
		"count", size, "variable", v.name, "steps", steps, "cells", c.Cells(), "limit", cube.MaxValues,
		"every", cmp.Or(r.periodThatFits(), "none"), "coarsen", coarsen, "grid", c.Layout == cube.Grid,
	}, box)...)
}

// periodThatFits returns the shortest of the usual periods that keeps within the limit, or "".
func (r *reading) periodThatFits() calendar.Unit {
	for _, every := range []calendar.Unit{calendar.Daily, calendar.Monthly, calendar.Yearly} {
		p, err := r.timeline.periods(recipe{every: every}, r.parts)
		if err == nil && r.runs == nil && len(p.all)*r.cube.Cells() <= cube.MaxValues {
			return every
		}
	}
	return ""
}

// margin is the further block that a curvilinear grid's cut may reach into.
func (pl *placement) margin() int { return min(len(pl.points), 1) }

// centralBox returns a box in the middle of a grid that keeps within the limit.
func centralBox(c *cube.Cube, steps int) [4]float64 {
	cells := cube.MaxValues / steps
	columns := min(len(c.X), cells, max(1, int(float64(len(c.X))*math.Sqrt(float64(cells)/float64(c.Cells())))))
	rows := min(len(c.Y), cells/columns)
	// One cell less all round allows for the rounding of the numbers as printed.
	west, north := (len(c.X)-columns)/2+min(1, columns/3), (len(c.Y)-rows)/2+min(1, rows/3)
	east, south := west+columns-1-2*min(1, columns/3), north+rows-1-2*min(1, rows/3)
	return [4]float64{c.X[west], c.Y[south], c.X[east], c.Y[north]}
}
