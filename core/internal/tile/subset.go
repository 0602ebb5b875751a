package tile

import (
	"github.com/rastercast/rastercast/core/internal/cube"
)

// batchValues cross between workers at a time, which bounds the memory that their copies take.
const batchValues = 1 << 17

// Subset gives like, which has a place for each of some cells of the whole, the records of those
// cells, with NaN for the values that are dropped.
func (s *Set) Subset(cells []int, dropped Places, like cube.Cube) *cube.Cube {
	c, steps := &like, s.Steps()
	c.Time, c.Calendar = s.Shape.Time, s.Shape.Calendar
	if s.Own[0].store.Float32 != nil {
		c.Float32 = make([]float32, steps*len(cells))
	} else {
		c.Float64 = make([]float64, steps*len(cells))
	}
	// Each tile says which places of the subset it fills.
	held := make([][]int, len(s.Own))
	places := s.Map(func(i int) (places []float64) {
		for place, cell := range cells {
			if s.Own[i].Owns(cell) {
				places, held[i] = append(places, float64(place)), append(held[i], cell-s.Own[i].First)
			}
		}
		return places
	})
	batch := max(1, batchValues/max(1, len(cells)))
	for from := 0; from < steps; from += batch {
		to := min(steps, from+batch)
		for i, part := range s.Map(func(i int) []float64 { return s.Own[i].records(held[i], dropped, from, to) }) {
			for step := from; step < to; step++ {
				write(c, step*len(cells), places[i], part[(step-from)*len(places[i]):])
			}
		}
	}
	return c
}

// records returns steps from to to-1 of some cells.
func (t *Tile) records(cells []int, dropped Places, from, to int) []float64 {
	values := make([]float64, 0, (to-from)*len(cells))
	for step := from; step < to; step++ {
		for _, cell := range cells {
			if values = append(values, t.At(step, cell)); dropped.List != nil {
				dropped.Blank(values[len(values)-1:], step, t.First+cell)
			}
		}
	}
	return values
}

func write(c *cube.Cube, first int, places, values []float64) {
	for k, place := range places {
		if c.Float32 != nil {
			c.Float32[first+int(place)] = float32(values[k])
		} else {
			c.Float64[first+int(place)] = values[k]
		}
	}
}
