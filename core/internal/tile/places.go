package tile

import (
	"math"
	"slices"
)

// Places names some values of a whole cube.
type Places struct {
	// List holds step*Cells + cell for each, ascending.
	List  []int
	Cells int
}

// In returns those of List that lie at a step, in count cells from first on.
func (p Places) In(step, first, count int) []int {
	from, _ := slices.BinarySearch(p.List, step*p.Cells+first)
	to, _ := slices.BinarySearch(p.List, step*p.Cells+first+count)
	return p.List[from:to]
}

// Blank makes them NaN in row, which holds the cells of a step from first on.
func (p Places) Blank(row []float64, step, first int) {
	for _, place := range p.In(step, first, len(row)) {
		row[place%p.Cells-first] = math.NaN()
	}
}
