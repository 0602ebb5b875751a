// Package prep turns a cube into the matrix that models take, and their results
// back: evenly spaced steps, transform, mask, season, scale and gaps. Whatever a
// step learns, it learns from the training steps alone.
package prep

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// Field is a tile seen on an even time axis, without its outliers, and perhaps through a transform.
type Field struct {
	*tile.Tile
	Transform dist.Transform
	// NoInfinity may be set when the tile is known to hold none, to save looking.
	NoInfinity bool
	// Offsets, unless nil, says by how many slots each step's true date lies after its slot.
	Offsets []float64
	// Dropped lists the values that count as missing.
	Dropped tile.Places

	source []int // the tile's step in each slot, or -1
}

// NewField puts step i of t in slot slots[i]; nil slots leave the steps as they are.
func NewField(t *tile.Tile, slots []int) *Field {
	f := &Field{Tile: t}
	for step := range t.Steps() {
		for slots != nil && len(f.source) < slots[step] {
			f.source = append(f.source, -1)
		}
		f.source = append(f.source, step)
	}
	return f
}

// FieldOf returns all of c, with its steps as they are.
func FieldOf(c *cube.Cube) *Field { return NewField(tile.Of(c), nil) }

// Through returns the field under another transform.
func (f Field) Through(t dist.Transform) *Field {
	f.Transform = t
	return &f
}

// Core returns the field without its halo.
func (f Field) Core() *Field {
	f.Tile = f.Tile.Core()
	return &f
}

// With returns a copy of the field that has, after its own, some cells of another with the same steps. like gives the places of all.
func (f Field) With(other *Field, cells []int, like cube.Cube) *Field {
	like.Float64 = make([]float64, 0, f.Steps()*like.Cells())
	for step := range f.Steps() {
		for cell := range f.Cells() {
			like.Float64 = append(like.Float64, f.at(step, cell))
		}
		for _, cell := range cells {
			like.Float64 = append(like.Float64, other.at(step, cell))
		}
	}
	joined := tile.Of(&like)
	joined.First, joined.From, joined.To = f.First, f.From, f.To
	f.Tile, f.Dropped = joined, tile.Places{}
	return &f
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
	if v := f.At(step, cell); v-v == 0 && (f.Dropped.List == nil || len(f.Dropped.In(step, f.First+cell, 1)) == 0) {
		return v
	}
	return math.NaN()
}

// Raw overwrites dst, one entry per cell, with slot t in the cube's units. Absent, dropped and infinite values are NaN.
func (f *Field) Raw(dst []float64, t int) {
	step := f.source[t]
	if step < 0 {
		Fill(dst, math.NaN())
		return
	}
	f.Tile.Read(dst, step)
	f.Dropped.Blank(dst, step, f.First)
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
