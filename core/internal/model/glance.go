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
func moves(f *prep.Tiles, steps int, periods []float64, _ Options) bool {
	if f.Shape.Layout == cube.Points || steps < 3 {
		return false
	}
	periods = slices.DeleteFunc(slices.Clone(periods), func(p float64) bool { return p > glanceSteps || glanceCycles*p > float64(steps) })
	count := min(steps, max(glanceSteps, int(glanceCycles*slices.Max(append(periods, 0)))))
	g := gridOf(f.Shape)
	views := []view{{Grid: g, factor: g.Within(glanceSide * glanceSide)}}
	for factor := views[0].factor; factor > 1; {
		factor = max(1, factor/zoom)
		views = append(views, closeUp(f, steps, factor))
	}
	return slices.ContainsFunc(views, func(v view) bool {
		p := prep.Prepare(prep.FieldOf(v.thumbnail(f, steps-count, steps)), prep.Options{Train: count, Steps: count, Periods: periods})
		if p.Z == nil {
			return false
		}
		end := fullestRun(p, motion.Evidence)
		return newScene(p, v.Coarser(v.factor), end).keepsMoving(end)
	})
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
	top, left, factor int
}

// closeUp returns the view, at that factor, of where the field changed most in its last step.
func closeUp(f *prep.Tiles, steps, factor int) view {
	g, side := gridOf(f.Shape), glanceSide*factor
	tiles := view{Grid: g, factor: side / 2}.coarsen(f, 1, func(change []float64, own *prep.Field, _ int) {
		before := make([]float64, len(change))
		own.Read(before, steps-2)
		own.Read(change, steps-1)
		for cell, v := range before {
			if change[cell] = math.Abs(change[cell] - v); math.IsNaN(change[cell]) {
				change[cell] = 0
			}
		}
	})
	busiest, across := slices.Index(tiles, slices.Max(tiles)), g.Coarser(side/2).Columns
	v := view{Grid: motion.Grid{Rows: min(side, g.Rows), Columns: min(side, g.Columns)}, factor: factor}
	start := func(tile, room int) int { return min(max(tile*side/2-side/4, 0), room) }
	v.top, v.left = start(busiest/across, g.Rows-v.Rows), start(busiest%across, g.Columns-v.Columns)
	return v
}

// thumbnail returns the view of slots from to to-1.
func (v view) thumbnail(f *prep.Tiles, from, to int) *cube.Cube {
	small := v.Coarser(v.factor)
	values := v.coarsen(f, to-from, func(dst []float64, own *prep.Field, i int) { own.Read(dst, from+i) })
	return &cube.Cube{Layout: cube.Grid, X: make([]float64, small.Columns), Y: make([]float64, small.Rows), Float64: values}
}

// coarsen returns the mean of the known values in each block of the view, for count maps. read overwrites dst with a tile's map i.
func (v view) coarsen(f *prep.Tiles, count int, read func(dst []float64, own *prep.Field, i int)) []float64 {
	small, width := v.Coarser(v.factor), len(f.Shape.X)
	// A tile gives its first block, and then for each map the sum and the count of each block that it reaches.
	parts := f.Map(func(k int) []float64 {
		own := f.Fields[k].Core()
		above := own.First/width - v.top
		from, to := max(0, above), min(v.Rows, above+len(own.Shape.Y))
		if from >= to {
			return []float64{0}
		}
		first := from / v.factor * small.Columns
		blocks, values := ((to-1)/v.factor+1)*small.Columns-first, make([]float64, own.Cells())
		part := make([]float64, 1+2*count*blocks)
		part[0] = float64(first)
		for i := range count {
			read(values, own, i)
			for row := from; row < to; row++ {
				pairs := part[1+2*(i*blocks+row/v.factor*small.Columns-first):]
				for column, value := range values[(row-above)*width+v.left:][:v.Columns] {
					if at := column / v.factor * 2; !math.IsNaN(value) {
						pairs[at], pairs[at+1] = pairs[at]+value, pairs[at+1]+1
					}
				}
			}
		}
		return part
	})
	sums, counts := make([]float64, count*small.Rows*small.Columns), make([]float64, count*small.Rows*small.Columns)
	for _, part := range parts {
		blocks := len(part) / 2 / count
		for k := range count * blocks {
			at := k/blocks*small.Rows*small.Columns + int(part[0]) + k%blocks
			sums[at], counts[at] = sums[at]+part[1+2*k], counts[at]+part[2+2*k]
		}
	}
	for at, n := range counts {
		sums[at] /= n
	}
	return sums
}
