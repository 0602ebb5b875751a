package tile

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
)

// batchValues cross between workers at a time, which bounds the memory that their copies take.
const batchValues = 1 << 17

// Subset gives like, which has a place for each of some cells of the whole, the records of those
// cells. It has NaN for the values that are dropped, and for a cell that the whole lacks.
func (s *Set) Subset(cells []int, dropped Places, like cube.Cube) *cube.Cube {
	c, steps := &like, s.Steps()
	c.Time, c.Calendar = s.Shape.Time, s.Shape.Calendar
	if s.Own[0].store.Float32 != nil {
		c.Float32 = slices.Repeat([]float32{float32(math.NaN())}, steps*len(cells))
	} else {
		c.Float64 = slices.Repeat([]float64{math.NaN()}, steps*len(cells))
	}
	// These are the places of the subset that each tile fills, and the tile's cells that it fills them with.
	held, own := make([][]int, len(s.Own)), make([][]int, len(s.Own))
	for i, t := range s.Own {
		for place, cell := range cells {
			if t.Owns(cell) {
				held[i], own[i] = append(held[i], place), append(own[i], cell-t.First)
			}
		}
	}
	places, batch := Gather(s, func(i int) []int { return held[i] }), max(1, batchValues/max(1, len(cells)))
	for from := 0; from < steps; from += batch {
		to := min(steps, from+batch)
		for i, values := range s.Map(func(i int) []float64 { return s.Own[i].records(own[i], dropped, from, to) }) {
			if c.Float32 != nil {
				scatter(c.Float32[from*len(cells):], len(cells), places[i], values)
			} else {
				scatter(c.Float64[from*len(cells):], len(cells), places[i], values)
			}
		}
	}
	return c
}

// records returns steps from to to-1 of some cells.
func (t *Tile) records(cells []int, dropped Places, from, to int) []float64 {
	values := make([]float64, (to-from)*len(cells))
	for step := from; step < to; step++ {
		row, first := values[(step-from)*len(cells):], step*t.store.Cells()+t.offset
		if t.store.Float32 != nil {
			pick(row, t.store.Float32[first:], cells)
		} else {
			pick(row, t.store.Float64[first:], cells)
		}
		for k := 0; k < len(cells) && dropped.List != nil; k++ {
			dropped.Blank(row[k:k+1], step, t.First+cells[k])
		}
	}
	return values
}

func pick[T float32 | float64](dst []float64, row []T, cells []int) {
	for k, cell := range cells {
		dst[k] = float64(row[cell])
	}
}

// scatter writes values to some places in each of the first maps, which are width long.
func scatter[T float32 | float64](maps []T, width int, places []int, values []float64) {
	for first := 0; len(values) > 0; first, values = first+width, values[len(places):] {
		for k, place := range places {
			maps[first+place] = T(values[k])
		}
	}
}
