package format

import (
	"context"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/task"
)

// reduction is how the steps of a period are combined.
type reduction string

const (
	reduceMean reduction = "mean"
	reduceSum  reduction = "sum"
	reduceMin  reduction = "min"
	reduceMax  reduction = "max"
)

var reductions = []reduction{reduceMean, reduceSum, reduceMin, reduceMax}

// Steps that are to be combined are read in batches of about batchSize values. A batch grows
// up to maxBatch to end where the stored chunks do, since one that is cut is decoded twice.
const (
	batchSize = 2 << 20
	maxBatch  = 24 << 20
)

// batches cuts the steps of the timeline into runs.
func (r *reading) batches() []span {
	startsChunk := make([]bool, r.steps)
	for i, p := range r.parts {
		for k, target := range r.targets[i] {
			if target >= 0 && k%max(p.Chunk[field.Step], 1) == 0 {
				startsChunk[target] = true
			}
		}
	}
	var batches []span
	cells := r.cube.Cells()
	for first := 0; first < r.steps; {
		end := min(first+max(1, batchSize/cells), r.steps)
		for end < r.steps && !startsChunk[end] && (end-first+1)*cells <= maxBatch {
			end++
		}
		batches, first = append(batches, span{first, end}), end
	}
	return batches
}

// combine gives the cube a step for each period. Each batch is first joined as a cube of its own
// would be, so that a step which several files hold counts once.
func (r *reading) combine(ctx context.Context, p *periods) error {
	cells, batches := r.cube.Cells(), r.batches()
	longest := slices.MaxFunc(batches, func(a, b span) int { return (a.end - a.first) - (b.end - b.first) })
	batch := *r.cube
	batch.Float32, batch.Float64 = nil, nil
	allocate(&batch, longest.end-longest.first, r.single())
	allocate(r.cube, len(p.starts), r.single())
	f, row := newFiller(&batch, r.coarsen, r.blank), make([]float64, cells)
	total := &accumulator{reduce: p.reduce, values: make([]float64, cells), counts: make([]int32, cells)}
	for _, steps := range batches {
		share := task.Span(ctx, float64(steps.first)/float64(r.steps), float64(steps.end)/float64(r.steps))
		if err := r.fill(share, f, steps); err != nil {
			return err
		}
		for step := steps.first; step < steps.end; step++ {
			cube.ReadStep(row, &batch, step-steps.first)
			total.add(row)
			if period := p.of[step]; step+1 == r.steps || p.of[step+1] != period {
				total.flush(r.cube, period, p.whole[period])
			}
		}
		erase(&batch)
	}
	if total.holes {
		r.found.Add(note.PartialPeriods, "case", "cells", "every", p.every)
	}
	return nil
}

// accumulator combines the steps of one period at a time.
type accumulator struct {
	reduce reduction
	// values and counts are, for each cell, the running result and the values in it.
	values []float64
	counts []int32
	steps  int32
	// holes says that a sum was withheld from a cell that had some values.
	holes bool
}

func (a *accumulator) add(row []float64) {
	a.steps++
	lowest, highest := a.reduce == reduceMin, a.reduce == reduceMax
	for i, v := range row {
		switch {
		case math.IsNaN(v):
			continue
		case a.counts[i] == 0, lowest && v < a.values[i], highest && v > a.values[i]:
			a.values[i] = v
		case !lowest && !highest:
			a.values[i] += v
		}
		a.counts[i]++
	}
}

// flush stores the results as a step of c, and starts afresh.
func (a *accumulator) flush(c *cube.Cube, step int, whole bool) {
	for i, n := range a.counts {
		v := a.values[i]
		switch {
		case n == 0 || a.reduce == reduceSum && !whole:
			continue
		case a.reduce == reduceSum && n < a.steps:
			a.holes = true
			continue
		case a.reduce == reduceMean:
			v /= float64(n)
		}
		if at := step*len(a.counts) + i; c.Float32 != nil {
			c.Float32[at] = float32(v)
		} else {
			c.Float64[at] = v
		}
	}
	clear(a.counts)
	a.steps = 0
}
