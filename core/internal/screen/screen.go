// Package screen looks over the values of a record before it is forecast: for
// wild values, for physical limits, and for kinds of data that are no quantities.
package screen

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// sampledCells stand for the field where only the character of a typical series is wanted. A few dozen would do.
const sampledCells = 256

// Survey is what one pass over the values of a record finds.
type Survey struct {
	Facts
	// Maps lists the steps that hold a value, and Infinite counts the infinities.
	Maps     []int
	Infinite int
	// Dropped are the values that were left out.
	Dropped tile.Places

	set *tile.Set
	quantity
	tails [2]tail
	// ends are those of the cells of this worker's tiles, and varying lists the cells of the whole that hold different values.
	ends    [][]ends
	varying []int
	// sample holds the values of some of those cells, without their gaps.
	sample [][]float64
}

// Read surveys c, without the values that are dropped.
func Read(c *tile.Set, dropped tile.Places) *Survey {
	s, all := &Survey{Dropped: dropped, set: c, quantity: quantityOf(c.Shape), ends: make([][]ends, len(c.Own))}, sums{Ends: noEnds}
	for _, found := range tile.Gather(c, func(i int) (found sums) {
		found, s.ends[i] = scan(c.Own[i], dropped)
		return found
	}) {
		all.join(found)
	}
	s.Facts, s.tails = factsOf(all), all.Ends.Tails
	s.Maps, s.Infinite, s.varying = slices.Compact(slices.Sorted(slices.Values(all.Maps))), all.Infinite, all.Varying
	cells := s.Varying(sampledCells)
	few := c.Subset(cells, dropped, cube.PointsAt(c.Shape, cells))
	for cell := range cells {
		values := make([]float64, 0, len(s.Maps))
		for _, step := range s.Maps {
			if v := few.At(step, cell); cube.IsValue(v) {
				values = append(values, v)
			}
		}
		s.sample = append(s.sample, values)
	}
	return s
}

// Varying returns up to count of the cells that hold different values, one from each equal stretch of them.
// Multiples of the golden ratio place them in their stretches, in no pattern of the grid.
func (s *Survey) Varying(count int) []int {
	cells := make([]int, min(count, len(s.varying)))
	for i := range cells {
		stretch := s.varying[i*len(s.varying)/len(cells) : (i+1)*len(s.varying)/len(cells)]
		cells[i] = stretch[int(math.Mod(float64(i+1)*math.Phi, 1)*float64(len(stretch)))]
	}
	return cells
}

// sums are the findings in the cells that a tile owns, or in several tiles.
type sums struct {
	Ends          ends
	Maps, Varying []int
	Infinite      int
	// The powers are summed about Origin, the first value, which keeps them exact far from zero.
	Origin, Sum, Squares, Cubes float64
}

// scan reads a tile. It returns the ends of its halo's cells too.
func scan(t *tile.Tile, dropped tile.Places) (s sums, cells []ends) {
	row := make([]float64, t.Cells())
	s.Ends, cells = noEnds, slices.Repeat([]ends{noEnds}, t.Cells())
	for step := range t.Steps() {
		t.Read(row, step)
		dropped.Blank(row, step, t.First)
		addMap(cells, row)
		own := row[t.From:t.To]
		if first := slices.IndexFunc(own, cube.IsValue); first >= 0 {
			if s.Maps == nil {
				s.Origin = own[first]
			}
			s.Maps = append(s.Maps, step)
		}
		s.addPowers(own)
	}
	for cell := t.From; cell < t.To; cell++ {
		s.Ends.join(&cells[cell])
		if cells[cell].without(0).width() > 0 {
			s.Varying = append(s.Varying, t.First+cell)
		}
	}
	return s, cells
}

func (s *sums) addPowers(values []float64) {
	origin, sum, squares, cubes := s.Origin, s.Sum, s.Squares, s.Cubes
	for _, v := range values {
		if cube.IsValue(v) {
			d := v - origin
			sum, squares, cubes = sum+d, squares+d*d, cubes+d*d*d
		} else if !math.IsNaN(v) {
			s.Infinite++
		}
	}
	s.Sum, s.Squares, s.Cubes = sum, squares, cubes
}

// join adds the findings of a later tile. Its powers are moved to this origin by the binomial theorem.
func (s *sums) join(other sums) {
	if s.Ends.Count == 0 {
		s.Origin = other.Origin
	}
	n, by := float64(other.Ends.Count), other.Origin-s.Origin
	s.Sum += other.Sum + n*by
	s.Squares += other.Squares + by*(2*other.Sum+n*by)
	s.Cubes += other.Cubes + by*(3*other.Squares+by*(3*other.Sum+n*by))
	s.Ends.join(&other.Ends)
	s.Maps, s.Varying, s.Infinite = append(s.Maps, other.Maps...), append(s.Varying, other.Varying...), s.Infinite+other.Infinite
}
