package format

import (
	"context"
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/task"
)

// Values are read in slabs of about slabSize, or of one stored chunk up to maxSlab.
const (
	slabSize = 1 << 20
	maxSlab  = 8 << 20
)

// filler copies parts into a cube, slab by slab.
type filler struct {
	cube    *cube.Cube
	coarsen bool
	// blank makes markers missing in each slab, before any mean is taken.
	blank func(*part, []float64)
	slab  []float64
	// sums and counts gather the blocks of the current steps when coarsening.
	sums   []float64
	counts []int32
	// infinite says that an infinity was made missing; clash, if not -1, is a
	// step at which two different values met.
	infinite bool
	clash    int
}

func newFiller(c *cube.Cube, coarsen bool, blank func(*part, []float64)) *filler {
	return &filler{cube: c, coarsen: coarsen, blank: blank, clash: -1}
}

// slabShape grows a part's chunk along columns, then rows, then steps, so that a
// compressed chunk is decoded once.
func (f *filler) slabShape(p *part, pl *placement) [3]int {
	var shape, need [3]int
	need[field.Step], need[field.Row], need[field.Column] = p.Shape[field.Step], pl.extent[0], pl.extent[1]
	for axis := range shape {
		shape[axis] = min(max(p.Chunk[axis], 1), p.Shape[axis])
	}
	size := func() float64 {
		return float64(min(shape[0], need[0])) * float64(min(shape[1], need[1])) * float64(min(shape[2], need[2]))
	}
	for _, axis := range []int{field.Row, field.Step, field.Column} {
		for size() > maxSlab && shape[axis] > 1 {
			shape[axis] = (shape[axis] + 1) / 2
		}
	}
	for axis := field.Column; axis >= field.Step; axis-- {
		if shape[axis] *= max(1, int(slabSize/size())); shape[axis] >= need[axis] {
			shape[axis] = p.Shape[axis]
		}
	}
	if f.coarsen {
		shape[field.Step] = min(shape[field.Step], max(1, maxSlab/f.cube.Cells()))
	}
	return shape
}

// split cuts spans at the multiples of size.
func split(spans []span, size int) []span {
	var pieces []span
	for _, s := range spans {
		for s.first < s.end {
			end := min(s.end, (s.first/size+1)*size)
			pieces, s.first = append(pieces, span{s.first, end}), end
		}
	}
	return pieces
}

// fill reads the level and the member of a part that w names. targets gives the cube's step for each of its own.
func (f *filler) fill(ctx context.Context, p *part, pl *placement, w field.Window, targets []int) error {
	if len(pl.rowSpans) == 0 {
		return nil
	}
	shape := f.slabShape(p, pl)
	steps, rows, columns := split(spansOf(targets, 0), shape[field.Step]), split(pl.rowSpans, shape[field.Row]), split(pl.columnSpans, shape[field.Column])
	tiles := len(rows) * len(columns)
	for i, s := range steps {
		if size := (s.end - s.first) * f.cube.Cells(); f.coarsen && len(f.sums) < size {
			f.sums, f.counts = make([]float64, size), make([]int32, size)
		}
		for tile := range tiles {
			if err := ctx.Err(); err != nil {
				return err
			}
			task.Report(ctx, "reading", float64(i*tiles+tile)/float64(len(steps)*tiles))
			r, c := rows[tile%len(rows)], columns[tile/len(rows)]
			w.Start, w.Count = [3]int{s.first, r.first, c.first}, [3]int{s.end - s.first, r.end - r.first, c.end - c.first}
			if len(f.slab) < w.Size() {
				f.slab = make([]float64, w.Size())
			}
			if err := p.Read(w, f.slab[:w.Size()]); err != nil {
				return err
			}
			f.blank(p, f.slab[:w.Size()])
			f.scatter(p, pl, w, targets)
		}
		if f.coarsen {
			f.average(targets[s.first:s.end])
		}
	}
	return nil
}

func (f *filler) scatter(p *part, pl *placement, w field.Window, targets []int) {
	cells, width := f.cube.Cells(), w.Count[field.Column]
	for line := range w.Count[field.Step] * w.Count[field.Row] {
		step, row := line/w.Count[field.Row], w.Start[field.Row]+line%w.Count[field.Row]
		base, places := 0, pl.columns
		if pl.points != nil {
			places = pl.points[row*p.Shape[field.Column]:]
		} else if base = pl.rows[row] * len(f.cube.X); base < 0 {
			continue
		}
		if !f.coarsen {
			step = targets[w.Start[field.Step]+step]
		}
		f.scatterLine(f.slab[line*width:][:width], places[w.Start[field.Column]:], step*cells+base)
	}
}

func (f *filler) scatterLine(values []float64, places []int, base int) {
	singles := f.cube.Float32
	if f.coarsen {
		singles = nil
	}
	for i, v := range values {
		switch at := base + places[i]; {
		case at < base:
		case v-v != 0:
			f.infinite = f.infinite || !math.IsNaN(v)
		case singles != nil && math.IsNaN(float64(singles[at])):
			singles[at] = float32(v) // The usual case, spared the cost of a call in wasm.
		case f.coarsen:
			f.sums[at] += v
			f.counts[at]++
		default:
			f.store(at, v)
		}
	}
}

// average stores the means of the blocks, and clears them for the next steps.
func (f *filler) average(targets []int) {
	cells := f.cube.Cells()
	for i, n := range f.counts[:len(targets)*cells] {
		if n > 0 {
			f.store(targets[i/cells]*cells+i%cells, f.sums[i]/float64(n))
			f.sums[i], f.counts[i] = 0, 0
		}
	}
}

// store keeps the first value that a place is given.
func (f *filler) store(i int, v float64) {
	var old float64
	if values := f.cube.Float32; values != nil {
		if old, v = float64(values[i]), float64(float32(v)); math.IsNaN(old) {
			values[i] = float32(v)
			return
		}
	} else if old = f.cube.Float64[i]; math.IsNaN(old) {
		f.cube.Float64[i] = v
		return
	}
	if old != v {
		f.clash = i / f.cube.Cells()
	}
}
