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

// Steps that are to be combined are read in batches of about batchSize values. A batch grows
// up to maxBatch to end where the stored chunks do, since one that is cut is decoded twice.
const (
	batchSize = 2 << 20
	maxBatch  = 24 << 20
)

// needed returns the steps that must be read: those of the periods, the one before a running
// total, and the days that confirm an onset.
func (p *periods) needed() (steps []int) {
	reach := int64(math.MinInt64)
	for i, k := range p.of {
		if k >= 0 && p.reduce == reduceOnset {
			reach = p.day(i) + int64(p.onset.window())
		}
		if k >= 0 || p.reduce == reduceOnset && p.day(i) < reach || p.runsOn(i+1) && p.of[i+1] >= 0 {
			steps = append(steps, i)
		}
	}
	return steps
}

// batches cuts the steps that are read into runs.
func (r *reading) batches() []span {
	startsChunk := make([]bool, len(r.order))
	for i, p := range r.parts {
		before := -1
		for k, target := range r.places[i] {
			if chunk := k / max(p.Chunk[field.Step], 1); target >= 0 && chunk != before {
				startsChunk[target], before = true, chunk
			}
		}
	}
	var batches []span
	cells, steps := r.cube.Cells(), len(r.order)
	for first := 0; first < steps; {
		end := min(first+max(1, batchSize/cells), steps)
		for end < steps && !startsChunk[end] && (end-first+1)*cells <= maxBatch {
			end++
		}
		batches, first = append(batches, span{first, end}), end
	}
	return batches
}

// reducer turns steps into periods. Its room serves one member after another.
type reducer struct {
	*accumulator
	batches []span
	batch   cube.Cube
	filler  *filler
	// row is the step in hand, and before the one before it, as it was read.
	row, before []float64
}

func (r *reading) newReducer() *reducer {
	cells := r.cube.Cells()
	d := &reducer{accumulator: newAccumulator(r.periods, r.cube, r.single()), batches: r.batches(), batch: *r.cube, row: make([]float64, cells)}
	longest := slices.MaxFunc(append(d.batches, span{}), func(a, b span) int { return (a.end - a.first) - (b.end - b.first) })
	d.batch.Float32, d.batch.Float64 = nil, nil
	allocate(&d.batch, longest.end-longest.first, r.single())
	d.filler = newFiller(&d.batch, r.coarsen, r.blank)
	if r.since != nil {
		d.before = make([]float64, cells)
	}
	return d
}

// combine gives the cube a step for each period, from one member. Each batch is first joined as a
// cube of its own would be, so that a step which several files hold counts once.
func (r *reading) combine(ctx context.Context, d *reducer, m member) error {
	field.Fill(d.before, math.NaN())
	for _, steps := range d.batches {
		share := task.Span(ctx, float64(steps.first)/float64(len(r.order)), float64(steps.end)/float64(len(r.order)))
		if err := r.fill(share, d.filler, steps, m); err != nil {
			return err
		}
		for i, step := range r.order[steps.first:steps.end] {
			cube.ReadStep(d.row, &d.batch, i)
			if r.since != nil {
				r.difference(step, d.row, d.before)
			}
			if r.factors != nil && r.factors[step] != 1 {
				for cell := range d.row {
					d.row[cell] *= r.factors[step]
				}
			}
			d.add(step, d.row)
		}
		erase(&d.batch)
	}
	d.finish()
	return nil
}

// accumulator combines the steps of one period at a time.
type accumulator struct {
	*periods
	result *cube.Cube
	// limit is the threshold at the precision of the values, so that a stored 0.7 reaches 0.7.
	limit float64
	// values and counts are, for each cell, the running result and the values in it. spells is its dry spell so far.
	values         []float64
	counts, spells []int32
	// current is the period in hand, or -1, and filled counts its steps that have any value.
	current, filled int
	// ahead holds the days that an onset waits for.
	ahead *lookAhead

	// withheld marks the periods whose steps are mostly empty, and holes says that some cell lacked too many values.
	withheld []bool
	holes    bool
	// onsets counts those that were looked for, and late those that never came.
	onsets, late int
}

func newAccumulator(p *periods, result *cube.Cube, single bool) *accumulator {
	cells := result.Cells()
	a := &accumulator{periods: p, result: result, limit: p.threshold, current: -1, withheld: make([]bool, len(p.all))}
	if a.values, a.counts = make([]float64, cells), make([]int32, cells); single {
		a.limit = float64(float32(a.limit))
	}
	switch p.reduce {
	case reduceDrySpell:
		a.spells = make([]int32, cells)
	case reduceOnset:
		a.ahead = newLookAhead(p.onset, cells)
	}
	return a
}

// add takes the values of a step. Steps come in order.
func (a *accumulator) add(step int, row []float64) {
	if a.ahead != nil {
		a.ahead.push(step, a.day(step), row, a.fold)
	} else {
		a.fold(step, row)
	}
}

// finish stores the last period.
func (a *accumulator) finish() {
	if a.ahead != nil {
		a.ahead.drain(a.fold)
	}
	a.flush()
}

func (a *accumulator) fold(step int, row []float64) {
	if a.of[step] < 0 {
		return
	}
	if a.of[step] != a.current {
		a.flush()
		a.current = a.of[step]
	}
	if slices.ContainsFunc(row, finite) {
		a.filled++
	}
	if a.reduce.compares() {
		a.compare(step, row)
		return
	}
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

// compare is fold for a count, a dry spell or an onset. An onset is kept as its day counted from 1,
// so that 0 is none so far.
func (a *accumulator) compare(step int, row []float64) {
	counting, day := a.reduce == reduceCount, float64(a.day(step)-dayOf(a.calendar, a.all[a.current].From)+1)
	for i, v := range row {
		switch wet := v >= a.limit; {
		case math.IsNaN(v):
			continue
		case a.spells != nil && wet:
			a.spells[i] = 0
		case a.spells != nil:
			a.spells[i]++
			a.values[i] = max(a.values[i], float64(a.spells[i]))
		case wet && counting:
			a.values[i]++
		case wet && a.values[i] == 0:
			a.values[i] = day * a.ahead.confirms(i, a.limit)
		}
		a.counts[i]++
	}
}

// flush stores the results of the period in hand, and starts afresh.
func (a *accumulator) flush() {
	if a.current < 0 {
		return
	}
	own, strict := a.all[a.current], a.isStrict()
	// A grid's cells are often hidden by cloud, and their mean is that of the clear days. A station or a season needs its own values.
	least := 1
	switch {
	case strict:
		least = own.steps
	case a.result.Layout == cube.Points || a.every == bySeason:
		least = own.least
	}
	switch {
	case strict && !own.whole:
	case !strict && a.filled < own.least:
		a.withheld[a.current] = a.withheld[a.current] || a.filled > 0
	default:
		a.store(least)
	}
	clear(a.values)
	clear(a.counts)
	clear(a.spells)
	a.current, a.filled = -1, 0
}

// store keeps the results of the cells that have that many values.
func (a *accumulator) store(least int) {
	for i, n := range a.counts {
		v := a.values[i]
		switch {
		case int(n) < least || math.IsNaN(v):
			a.holes = a.holes || n > 0
			continue
		case a.reduce == reduceMean:
			v /= float64(n)
		case a.ahead != nil:
			if a.onsets, v = a.onsets+1, v-1; v < 0 {
				own := a.all[a.current]
				a.late, v = a.late+1, float64(dayOf(a.calendar, own.To)-dayOf(a.calendar, own.From))
			}
		}
		setValue(a.result, a.current*len(a.counts)+i, v)
	}
}

// remarks tells what was left missing, and where no onset came. What one of several members lacks, another may have.
func (a *accumulator) remarks(alone bool) note.List {
	notes := a.lacks(a.result.Time, a.withheld)
	if a.holes && alone {
		notes.Add(note.PartialPeriods, "case", "cells", "every", a.every, "all", a.isStrict())
	}
	if a.late > 0 {
		notes.Add(note.NoOnset, "count", a.late, "of", a.onsets, "every", a.every)
	}
	return notes
}
