// Package screen looks over the values of a record before it is forecast: for
// wild values, for physical limits, and for kinds of data that are no quantities.
package screen

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/sequence"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// sampledCells stand for the field in all but its extremes. A few dozen would do.
const sampledCells = 256

// Facts describe the values of a record, all cells pooled. Without values, none but the counts means anything.
type Facts struct {
	// Count is the number of values. Infinities are not among them.
	Count, Infinite int
	Min, Max        float64
	// AtMin is the share of the values that equal Min.
	AtMin float64
	// Mean, SD and Skewness are those of a sample of the cells that vary or, if none does, of Min and Max.
	Mean, SD, Skewness float64
}

// Survey is what one pass over the values of a record finds.
type Survey struct {
	Facts
	// Maps lists the steps that hold a value.
	Maps []int
	// Dropped are the values that were left out.
	Dropped tile.Places

	set *tile.Set
	quantity
	// all are the ends of the whole, and ends those of each cell of this worker's tiles.
	all  ends
	ends [][]ends
	// varying lists the cells of the whole that hold different values.
	varying []int
	// sample holds the values of some of those cells, without their gaps, and sampleEnds their ends.
	sample     [][]float64
	sampleEnds []ends
}

// Read surveys c, without the values that are dropped.
func Read(c *tile.Set, dropped tile.Places) *Survey {
	s := &Survey{Dropped: dropped, set: c, quantity: quantityOf(c.Shape), all: noEnds, ends: make([][]ends, len(c.Own))}
	for _, found := range tile.Gather(c, func(i int) (found findings) {
		found, s.ends[i] = scan(c.Own[i], dropped)
		return found
	}) {
		s.all.join(&found.Ends)
		s.Maps, s.varying = append(s.Maps, found.Maps...), append(s.varying, found.Varying...)
	}
	s.Maps = slices.Compact(slices.Sorted(slices.Values(s.Maps)))
	low, high := s.all.Tails[lower], s.all.Tails[upper]
	s.Facts = Facts{Count: s.all.Count, Infinite: s.all.Infinite, Min: -low.Sizes[0], Max: high.Sizes[0], AtMin: float64(low.Ties) / float64(s.all.Count)}
	s.takeSample()
	return s
}

// takeSample also finds its moments.
func (s *Survey) takeSample() {
	cells := s.Varying(sampledCells)
	if len(cells) == 0 {
		s.Mean, s.SD = sequence.Moments([]float64{s.Min, s.Max})
		return
	}
	few := s.set.Subset(cells, s.Dropped, cube.PointsAt(s.set.Shape, cells))
	_, s.sampleEnds = scan(tile.Of(few), tile.Places{})
	pooled := make([]float64, 0, len(cells)*len(s.Maps))
	for cell := range cells {
		first := len(pooled)
		for _, step := range s.Maps {
			if v := few.At(step, cell); cube.IsValue(v) {
				pooled = append(pooled, v)
			}
		}
		s.sample = append(s.sample, pooled[first:])
	}
	s.Mean, s.SD = sequence.Moments(pooled)
	for _, v := range pooled {
		z := (v - s.Mean) / s.SD
		s.Skewness += z * z * z / float64(len(pooled))
	}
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

// findings are those in the cells that a tile owns.
type findings struct {
	Ends          ends
	Maps, Varying []int
}

// scan reads a tile. It returns the ends of its halo's cells too.
func scan(t *tile.Tile, dropped tile.Places) (found findings, cells []ends) {
	row := make([]float64, t.Cells())
	found.Ends, cells = noEnds, slices.Repeat([]ends{{Tails: noEnds.Tails, Count: t.Steps()}}, t.Cells())
	for step := range t.Steps() {
		t.Read(row, step)
		dropped.Blank(row, step, t.First)
		if addMap(cells, row); slices.ContainsFunc(row, cube.IsValue) {
			found.Maps = append(found.Maps, step)
		}
	}
	for cell := t.From; cell < t.To; cell++ {
		if found.Ends.join(&cells[cell]); cells[cell].without(0).width() > 0 {
			found.Varying = append(found.Varying, t.First+cell)
		}
	}
	return found, cells
}
