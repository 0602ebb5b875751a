package strip

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
)

// batchValues cross between workers at a time, which bounds the memory that their copies take.
const batchValues = 1 << 17

// Subset gives like, which has a place for each of some ascending cells of the whole, the records of those
// cells. dropped, unless nil, lists for each of Own the values that count as missing, as step*cells + cell, ascending.
func (s *Set) Subset(cells []int, dropped [][]int, like cube.Cube) *cube.Cube {
	c, steps := cube.Like(&like, nil, s.Shape.Time), s.Steps()
	if s.Own[0].Float32 != nil {
		c.Float32 = make([]float32, steps*len(cells))
	} else {
		c.Float64 = make([]float64, steps*len(cells))
	}
	batch := max(1, batchValues/max(1, len(cells)))
	for from := 0; from < steps; from += batch {
		to, left := min(steps, from+batch), 0
		for _, part := range s.Map(func(i int) []float64 {
			if dropped == nil {
				return s.Own[i].records(cells, nil, from, to)
			}
			return s.Own[i].records(cells, dropped[i], from, to)
		}) {
			width := len(part) / (to - from)
			for step := from; step < to; step++ {
				write(c, step*len(cells)+left, part[(step-from)*width:][:width])
			}
			left += width
		}
	}
	return c
}

// records returns steps from to to-1 of those cells of the whole that are in the strip.
func (s Strip) records(cells, dropped []int, from, to int) []float64 {
	all := s.Cells()
	start, _ := slices.BinarySearch(cells, s.First)
	end, _ := slices.BinarySearch(cells, s.First+all)
	cells = cells[start:end]
	values := make([]float64, (to-from)*len(cells))
	for step := from; step < to; step++ {
		row := values[(step-from)*len(cells):]
		for k, cell := range cells {
			row[k] = s.At(step, cell-s.First)
		}
	}
	for i, _ := slices.BinarySearch(dropped, from*all); i < len(dropped) && dropped[i] < to*all; i++ {
		if k, found := slices.BinarySearch(cells, s.First+dropped[i]%all); found {
			values[(dropped[i]/all-from)*len(cells)+k] = math.NaN()
		}
	}
	return values
}

func write(c *cube.Cube, at int, values []float64) {
	if c.Float32 == nil {
		copy(c.Float64[at:], values)
		return
	}
	for i, v := range values {
		c.Float32[at+i] = float32(v)
	}
}
