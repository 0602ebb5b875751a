// Package prep turns a cube into the matrix that models take, and their results
// back: evenly spaced steps, transform, mask, season, scale and gaps. Whatever a
// step learns, it learns from the training steps alone.
package prep

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/dist"
)

// Field is a cube seen on an even time axis, without its outliers, and perhaps through a transform.
type Field struct {
	Cube      *cube.Cube
	Transform dist.Transform
	// NoInfinity may be set when the cube is known to hold none, to save looking.
	NoInfinity bool
	// Offsets, unless nil, says by how many slots each step's true date lies after its slot.
	Offsets []float64
	// Dropped lists the values that count as missing, as step*cells + cell, ascending.
	Dropped []int

	source []int // the cube's step in each slot, or -1
}

// NewField puts step i of c in slot slots[i]; nil slots leave the steps as they are.
func NewField(c *cube.Cube, slots []int) *Field {
	f := &Field{Cube: c}
	for step := range c.Steps() {
		for slots != nil && len(f.source) < slots[step] {
			f.source = append(f.source, -1)
		}
		f.source = append(f.source, step)
	}
	return f
}

// Steps returns the number of slots.
func (f *Field) Steps() int { return len(f.source) }

// Through returns the field under another transform.
func (f Field) Through(t dist.Transform) *Field {
	f.Transform = t
	return &f
}

// Rows returns a copy of rows from to to-1 of a grid. It takes over the memory of spare, unless that is nil.
func (f Field) Rows(from, to int, spare *Field) *Field {
	whole, band, old := f.Cube, *f.Cube, &cube.Cube{}
	if spare != nil {
		old = spare.Cube
	}
	first, end := from*len(whole.X), to*len(whole.X)
	band.Y = whole.Y[from:to]
	band.Float32, band.Float64 = cellsOf(old.Float32, whole.Float32, whole.Cells(), first, end), cellsOf(old.Float64, whole.Float64, whole.Cells(), first, end)
	var dropped []int
	for _, i := range f.Dropped {
		if cell := i % whole.Cells(); cell >= first && cell < end {
			dropped = append(dropped, i/whole.Cells()*(end-first)+cell-first)
		}
	}
	f.Cube, f.Dropped = &band, dropped
	return &f
}

// With returns a copy of the field that has, after its own, some cells of another with the same steps. like gives the places of all.
func (f Field) With(other *Field, cells []int, like cube.Cube) *Field {
	values := make([]float64, 0, f.Cube.Steps()*like.Cells())
	for step := range f.Cube.Steps() {
		for cell := range f.Cube.Cells() {
			values = append(values, f.at(step, cell))
		}
		for _, cell := range cells {
			values = append(values, other.at(step, cell))
		}
	}
	f.Cube, f.Dropped = cube.Like(&like, values, f.Cube.Time), nil
	return &f
}

// cellsOf overwrites dst with cells first to end-1 of each map of values.
func cellsOf[T any](dst, values []T, cells, first, end int) []T {
	if values == nil {
		return nil
	}
	dst = slices.Grow(dst[:0], len(values)/cells*(end-first))
	for step := range slices.Chunk(values, cells) {
		dst = append(dst, step[first:end]...)
	}
	return dst
}

// time returns the true moment of slot t, in slots.
func (f *Field) time(t int) float64 {
	if f.Offsets == nil || t >= len(f.source) || f.source[t] < 0 {
		return float64(t)
	}
	return float64(t) + f.Offsets[f.source[t]]
}

// Value returns one value of slot t as Raw does.
func (f *Field) Value(t, cell int) float64 {
	if f.source[t] < 0 {
		return math.NaN()
	}
	return f.at(f.source[t], cell)
}

func (f *Field) at(step, cell int) float64 {
	v := f.Cube.At(step, cell)
	if len(f.Dropped) == 0 && v-v == 0 {
		return v
	}
	if _, dropped := slices.BinarySearch(f.Dropped, step*f.Cube.Cells()+cell); dropped || v-v != 0 {
		return math.NaN()
	}
	return v
}

// Raw overwrites dst, one entry per cell, with slot t in the cube's units. Absent, dropped and infinite values are NaN.
func (f *Field) Raw(dst []float64, t int) {
	step := f.source[t]
	if step < 0 {
		Fill(dst, math.NaN())
		return
	}
	cube.ReadStep(dst, f.Cube, step)
	first := step * len(dst)
	for i, _ := slices.BinarySearch(f.Dropped, first); i < len(f.Dropped) && f.Dropped[i] < first+len(dst); i++ {
		dst[f.Dropped[i]-first] = math.NaN()
	}
	if f.NoInfinity {
		return
	}
	for i, v := range dst {
		if v-v != 0 {
			dst[i] = math.NaN()
		}
	}
}

// Read is Raw, and then the transform.
func (f *Field) Read(dst []float64, t int) {
	if f.Raw(dst, t); f.Transform.Kind == dist.None {
		return
	}
	for i, v := range dst {
		dst[i] = f.Transform.Apply(v)
	}
}

// Fill sets every entry of dst to value, and returns dst.
func Fill(dst []float64, value float64) []float64 {
	for i := range dst {
		dst[i] = value
	}
	return dst
}
