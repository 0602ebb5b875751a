// Package tile is the one partition of a large grid: into runs of whole rows, each with
// a halo of the rows beside it. The tiles may lie with different workers.
//
// Those workers run the same code, and all learn what each has found in its own tiles. Findings
// are made tile by tile and combined in the tiles' order, so the number of workers changes no bit.
package tile

import (
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/task"
)

// js/src/tiles.ts cuts a cube by the same rule.
const (
	// A grid is large with over largeValues on over largeCells, which is when a sample of its cells saves time.
	largeValues, largeCells = 4_000_000, 9216
	// A tile holds at least tileValues, and tileRows so that most cells have their neighbours in it.
	tileValues, tileRows = 2_500_000, 8
	// haloRows are all that the screening of a cell reads, and the nearest of the neighbours that models read.
	haloRows = 1
)

// Tile is a view of some rows of a grid, or of all of any cube.
type Tile struct {
	// Shape has the places and the dates of its cells, and no values.
	Shape *cube.Cube
	// First is the cell of the whole that is its cell 0.
	First int
	// From and To bound the cells that are its own. The rest are its halo.
	From, To int

	store  *cube.Cube
	offset int // the cell of store that is its cell 0
}

// Of returns all of c as one tile.
func Of(c *cube.Cube) *Tile { return &Tile{Shape: cube.Empty(c), To: c.Cells(), store: c} }

// Cells returns the number of cells, with the halo.
func (t *Tile) Cells() int { return t.Shape.Cells() }

// Steps returns the number of time steps.
func (t *Tile) Steps() int { return t.store.Steps() }

// At returns the value of a cell at a step.
func (t *Tile) At(step, cell int) float64 { return t.store.At(step, t.offset+cell) }

// Read overwrites dst with the first cells of a step.
func (t *Tile) Read(dst []float64, step int) {
	first := step*t.store.Cells() + t.offset
	if t.store.Float32 == nil {
		copy(dst, t.store.Float64[first:])
		return
	}
	for i, v := range t.store.Float32[first:][:len(dst)] {
		dst[i] = float64(v)
	}
}

// Core returns the tile without its halo.
func (t *Tile) Core() *Tile {
	if t.To-t.From == t.Cells() {
		return t
	}
	width := len(t.Shape.X)
	return t.rows(t.From/width, t.To/width, 0)
}

// rows returns a view of some rows of t, with a halo where t has the rows for one.
func (t *Tile) rows(from, to, halo int) *Tile {
	shape, width := *t.Shape, len(t.Shape.X)
	top, bottom := max(0, from-halo), min(len(shape.Y), to+halo)
	shape.Y = shape.Y[top:bottom]
	return &Tile{&shape, t.First + top*width, (from - top) * width, (to - top) * width, t.store, t.offset + top*width}
}

// Set is a cube in tiles.
type Set struct {
	// Shape is the whole cube without its values.
	Shape *cube.Cube
	// Own holds this worker's tiles: one or more, in order, and after those of the lower ranks.
	Own []*Tile
	// Exchange is that of a team of peers, or nil if this worker holds every tile.
	Exchange func(own [][]float64) ([][][]float64, error)
}

// Whole returns c as one tile.
func Whole(c *cube.Cube) *Set { return &Set{Shape: cube.Empty(c), Own: []*Tile{Of(c)}} }

// IsLarge reports whether c is worth cutting.
func IsLarge(c *cube.Cube) bool {
	return c.Layout == cube.Grid && c.Cells() > largeCells && c.Steps()*c.Cells() > largeValues && len(c.Y) >= 2*tileRows
}

// Cut returns a large grid in tiles, which share its values. They depend on its size alone.
func Cut(c *cube.Cube) *Set {
	s, height := &Set{Shape: cube.Empty(c)}, len(c.Y)
	count := max(2, min(height/tileRows, c.Steps()*c.Cells()/tileValues))
	for i := range count {
		s.Own = append(s.Own, Of(c).rows(i*height/count, (i+1)*height/count, haloRows))
	}
	return s
}

// Add gives the set the tile whose own rows are from to to-1. c holds those and its halo.
func (s *Set) Add(c *cube.Cube, from, to int) {
	top, t := max(0, from-haloRows), Of(c)
	t.First = top * len(c.X)
	s.Own = append(s.Own, t.rows(from-top, to-top, haloRows))
}

// IsCut reports whether there are several tiles.
func (s *Set) IsCut() bool { return s.Own[0].To-s.Own[0].From < s.Shape.Cells() }

// Steps returns the number of time steps.
func (s *Set) Steps() int { return s.Own[0].Steps() }

// Map runs find on the index of each of Own, and returns the findings of every tile of the
// whole. All the workers must call it together. One that is left waiting is ended by its pool.
func (s *Set) Map(find func(i int) []float64) [][]float64 {
	own := make([][]float64, len(s.Own))
	for i := range own {
		own[i] = find(i)
	}
	if s.Exchange == nil {
		return own
	}
	all, err := s.Exchange(own)
	if err != nil {
		panic(err)
	}
	return slices.Concat(all...)
}

// Gather is Map for findings of any type that [task.Pack] takes.
func Gather[T any](s *Set, find func(i int) T) []T {
	parts := s.Map(func(i int) []float64 { return task.Pack(new(find(i))) })
	all := make([]T, len(parts))
	for i, part := range parts {
		task.AddPacked(&all[i], part)
	}
	return all
}

// Sum adds up such findings, number by number.
func Sum[T any](s *Set, find func(i int) T) (total T) {
	for _, part := range s.Map(func(i int) []float64 { return task.Pack(new(find(i))) }) {
		task.AddPacked(&total, part)
	}
	return total
}

// Owns reports whether a cell of the whole is one of the tile's own.
func (t *Tile) Owns(cell int) bool { return cell >= t.First+t.From && cell < t.First+t.To }
