package prep

import (
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/strip"
)

// Strips is a Field in strips.
type Strips struct {
	*strip.Set
	// Fields has one entry for each of Own.
	Fields []*Field
}

// Whole returns the field as one strip.
func (f *Field) Whole() *Strips { return &Strips{strip.Whole(f.Cube), []*Field{f}} }

// Sample returns up to count cells, evenly spread among those that vary in the first steps slots.
func (s *Strips) Sample(steps, count int) []int {
	var cells []int
	for _, cell := range s.Collect(func(i int) (varying []float64) {
		for _, cell := range newMask(s.Fields[i], steps, false).cells {
			varying = append(varying, float64(s.Own[i].First+cell))
		}
		return varying
	}) {
		cells = append(cells, int(cell))
	}
	return evenly(cells, count)
}

// evenly returns up to count of the items: the middles of equal stretches.
func evenly(items []int, count int) []int {
	chosen := make([]int, min(count, len(items)))
	for i := range chosen {
		chosen[i] = items[(2*i+1)*len(items)/(2*len(chosen))]
	}
	return chosen
}

// Subset returns a copy of some ascending cells of the field. like gives their places.
func (s *Strips) Subset(cells []int, like cube.Cube) *Field {
	f, dropped := *s.Fields[0], make([][]int, len(s.Fields))
	for i, own := range s.Fields {
		dropped[i] = own.Dropped
	}
	f.Cube, f.Dropped = s.Set.Subset(cells, dropped, like), nil
	return &f
}

// Release lets go of the values. Only the strips' places may be read after it.
func (s *Strips) Release() {
	s.Set.Release()
	for i, f := range s.Fields {
		f.Cube = s.Own[i].Cube
	}
}
