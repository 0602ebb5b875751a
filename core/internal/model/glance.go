package model

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/motion"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// Motion is looked for in thumbnails of the record's end, so that a still field pays little for the question.
const (
	// A thumbnail has at most glanceSide² cells. It has glanceSteps steps, or
	// glanceCycles turns of any cycle as short as that, which could pass for motion if it were left in.
	glanceSide   = 64
	glanceSteps  = 24
	glanceCycles = 4
	// zoom is how much closer each thumbnail of a large grid looks than the one before.
	zoom = 4
	// A flow must gain leastGain, and chanceGain over the root of the number of
	// cells besides. Radar gains about 0.5, and monthly fields under 0.1.
	leastGain, chanceGain = 0.1, 2
	// glanceTests is the most runs of maps that it is tested on.
	glanceTests = 3
)

// moves reports whether features travel across the last maps of a grid. Fast
// motion shows in the whole of a large one, coarsened, and slow motion close up.
func moves(f *prep.Field, steps int, periods []float64) bool {
	if f.Cube.Layout == cube.Points || steps < 3 {
		return false
	}
	periods = slices.DeleteFunc(slices.Clone(periods), func(p float64) bool { return p > glanceSteps || glanceCycles*p > float64(steps) })
	count := min(steps, max(glanceSteps, int(glanceCycles*slices.Max(append(periods, 0)))))
	g := gridOf(f.Cube)
	for v := (view{g, 0, g.Within(glanceSide * glanceSide)}); ; v = closeUp(f, steps, max(1, v.factor/zoom)) {
		p := prep.Prepare(prep.NewField(v.thumbnail(f, steps-count, steps), nil), prep.Options{Train: count, Steps: count, Periods: periods})
		if p.Z != nil {
			if end := fullestRun(p, motion.Evidence); newScene(p, v.Coarser(v.factor), end).keepsMoving(end) {
				return true
			}
		}
		if v.factor == 1 {
			return false
		}
	}
}

// keepsMoving reports whether a flow gains enough on the maps before end, and on average with
// those a little earlier. A few standing patterns can pass for a moving one, but not for long.
func (s scene) keepsMoving(end int) bool {
	const stride = motion.Evidence - motion.Frames // the maps that one test is on
	surplus := 0.0
	for last := end; last > end-glanceTests*stride && last >= min(end, 3); last -= stride {
		if surplus += s.Gain(s.latest(last, motion.Evidence)) - leastGain - chanceGain/math.Sqrt(float64(len(s.Cells))); !(surplus > 0) {
			return false
		}
	}
	return true
}

// fullestRun returns the end of the latest run of that many steps with the fewest absent maps.
func fullestRun(p *prep.Prepared, steps int) (end int) {
	fewest := steps + 1
	for last := len(p.Gaps); last >= min(steps, len(p.Gaps)); last-- {
		absent := 0
		for _, gaps := range p.Gaps[max(0, last-steps):last] {
			if len(gaps) == len(p.Cells) {
				absent++
			}
		}
		if absent < fewest {
			fewest, end = absent, last
		}
	}
	return end
}

// view is a rectangle of a field's grid, to be coarsened by a factor.
type view struct {
	motion.Grid
	corner, factor int
}

// closeUp returns the view, at that factor, of where the field changed most in its last step.
func closeUp(f *prep.Field, steps, factor int) view {
	g, side := gridOf(f.Cube), glanceSide*factor
	before, change := make([]float64, f.Cube.Cells()), make([]float64, f.Cube.Cells())
	f.Read(before, steps-2)
	f.Read(change, steps-1)
	for cell, v := range before {
		if change[cell] = math.Abs(change[cell] - v); math.IsNaN(change[cell]) {
			change[cell] = 0
		}
	}
	tiles, across := g.Coarsen(change, side/2), g.Coarser(side/2).Columns
	busiest := slices.Index(tiles, slices.Max(tiles))
	v := view{Grid: motion.Grid{Rows: min(side, g.Rows), Columns: min(side, g.Columns)}, factor: factor}
	start := func(tile, room int) int { return min(max(tile*side/2-side/4, 0), room) }
	v.corner = start(busiest/across, g.Rows-v.Rows)*g.Columns + start(busiest%across, g.Columns-v.Columns)
	return v
}

// thumbnail returns the view of slots from to to-1.
func (v view) thumbnail(f *prep.Field, from, to int) *cube.Cube {
	small, whole, part := v.Coarser(v.factor), make([]float64, f.Cube.Cells()), make([]float64, v.Rows*v.Columns)
	c := &cube.Cube{Layout: cube.Grid, X: make([]float64, small.Columns), Y: make([]float64, small.Rows)}
	c.Float64 = make([]float64, 0, (to-from)*c.Cells())
	for t := from; t < to; t++ {
		f.Read(whole, t)
		for row := range v.Rows {
			copy(part[row*v.Columns:][:v.Columns], whole[v.corner+row*len(f.Cube.X):])
		}
		c.Float64 = append(c.Float64, v.Coarsen(part, v.factor)...)
	}
	return c
}
