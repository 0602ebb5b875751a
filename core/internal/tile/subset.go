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
	// The places of the subset that each tile fills.
	held := make([][]int, len(s.Own))
	for i, t := range s.Own {
		for place, cell := range cells {
			if t.Owns(cell) {
				held[i] = append(held[i], place)
			}
		}
	}
	places, batch := Gather(s, func(i int) []int { return held[i] }), max(1, batchValues/max(1, len(cells)))
	for from := 0; from < steps; from += batch {
		to := min(steps, from+batch)
		for i, values := range s.Map(func(i int) []float64 { return s.Own[i].records(cells, held[i], dropped, from, to) }) {
			for step := from; step < to; step++ {
				write(c, step*len(cells), places[i], values[(step-from)*len(places[i]):])
			}
		}
	}
	return c
}

// records returns steps from to to-1 of the cells at some places.
func (t *Tile) records(cells, places []int, dropped Places, from, to int) []float64 {
	values := make([]float64, 0, (to-from)*len(places))
	for step := from; step < to; step++ {
		for _, place := range places {
			values = append(values, t.At(step, cells[place]-t.First))
			if dropped.List != nil {
				dropped.Blank(values[len(values)-1:], step, cells[place])
			}
		}
	}
	return values
}

func write(c *cube.Cube, first int, places []int, values []float64) {
	for k, place := range places {
		if c.Float32 != nil {
			c.Float32[first+place] = float32(values[k])
		} else {
			c.Float64[first+place] = values[k]
		}
	}
}
