// Package motion forecasts maps by carrying their features along the flow that
// the last few show, as radar nowcasts do. It has nothing to fit.
//
// A map holds one value per cell, row by row, and NaN where nothing is known.
// Distances are in cells and speeds in cells per step.
package motion

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Grid is the shape of the maps.
type Grid struct {
	Rows, Columns int
	// Wraps is set if the last column touches the first.
	Wraps bool
}

func (g Grid) cells() int { return g.Rows * g.Columns }

func (g Grid) blank() []float64 { return make([]float64, g.cells()) }

// Within returns the smallest power of two that coarsens g to at most that many cells.
func (g Grid) Within(cells int) int {
	factor := 1
	for g.Coarser(factor).cells() > cells {
		factor *= 2
	}
	return factor
}

// Coarser returns the grid of g's blocks of factor × factor cells.
func (g Grid) Coarser(factor int) Grid {
	return Grid{(g.Rows + factor - 1) / factor, (g.Columns + factor - 1) / factor, g.Wraps}
}

// coarsen returns the mean of the known values in each block of Coarser(factor).
func (g Grid) coarsen(values []float64, factor int) []float64 {
	coarse := g.Coarser(factor)
	sums, counts := coarse.blank(), coarse.blank()
	for row := range g.Rows {
		for column, v := range values[row*g.Columns:][:g.Columns] {
			if !math.IsNaN(v) {
				block := row/factor*coarse.Columns + column/factor
				sums[block] += v
				counts[block]++
			}
		}
	}
	for block, count := range counts {
		sums[block] /= count
	}
	return sums
}

func (g Grid) coarsenAll(maps [][]float64, factor int) [][]float64 {
	coarse := make([][]float64, len(maps))
	for i, values := range maps {
		coarse[i] = g.coarsen(values, factor)
	}
	return coarse
}

// overlaps calls visit for each run of cells that has a run at that offset
// inside the grid, with the first cell of each and their length.
func (g Grid) overlaps(down, across int, visit func(cell, other, length int)) {
	if g.Wraps {
		across = (across%g.Columns + g.Columns) % g.Columns
	}
	for row := max(0, -down); row < min(g.Rows, g.Rows-down); row++ {
		here, there := row*g.Columns, (row+down)*g.Columns
		if first, end := max(0, -across), min(g.Columns, g.Columns-across); first < end {
			visit(here+first, there+first+across, end-first)
		}
		if g.Wraps && across > 0 {
			visit(here+g.Columns-across, there, across)
		}
	}
}

// spline is the cubic B-spline filter, which is near to a Gaussian of one cell.
var spline = [...]float64{1.0 / 16, 4.0 / 16, 6.0 / 16, 4.0 / 16, 1.0 / 16}

// blur returns the next smoother map of the à trous transform: values filtered
// by the spline with its taps 2^level apart, and zero beyond the edges. Levels 0
// to n in turn blur over about 2^n cells. values holds no NaN.
func (g Grid) blur(values []float64, level int) []float64 {
	for _, axis := range [2][2]int{{1, 0}, {0, 1}} {
		blurred := g.blank()
		for tap, weight := range spline {
			offset := (tap - len(spline)/2) << level
			g.overlaps(axis[0]*offset, axis[1]*offset, func(cell, other, length int) {
				linalg.Axpy(blurred[cell:][:length], weight, values[other:])
			})
		}
		values = blurred
	}
	return values
}

// stencil interpolates a map bilinearly at one position.
type stencil struct {
	// The corners are cell, cell+right, cell+below and cell+below+right.
	cell, right, below int
	down, across       float64
	// outside is how far beyond the edge the position lies. It reads the edge there.
	outside float64
}

func (g Grid) stencil(row, column float64) stencil {
	y, x := clamp(row, 0, float64(g.Rows-1)), clamp(column, 0, float64(g.Columns-1))
	if g.Wraps {
		column -= float64(g.Columns) * math.Floor(column/float64(g.Columns))
		x = column
	}
	i, j := int(y), min(int(x), g.Columns-1)
	s := stencil{cell: i*g.Columns + j, right: 1, below: g.Columns, down: y - float64(i), across: x - float64(j)}
	if j == g.Columns-1 {
		s.right = -j
	}
	if i == g.Rows-1 {
		s.below = 0
	}
	if y != row || x != column {
		s.outside = math.Hypot(y-row, x-column)
	}
	return s
}

func (s *stencil) of(values []float64) float64 {
	upper, lower := values[s.cell], values[s.cell+s.below]
	upper += s.across * (values[s.cell+s.right] - upper)
	lower += s.across * (values[s.cell+s.below+s.right] - lower)
	return upper + s.down*(lower-upper)
}

// sees reports whether the position lies within the map, and mostly among cells that are 1 in known.
func (s *stencil) sees(known []float64) bool { return s.outside < 0.5 && s.of(known) > 0.75 }

// clamp is min(max(v, low), high) without their costly care for NaN and signed zeros.
func clamp(v, low, high float64) float64 {
	switch {
	case v < low:
		return low
	case v > high:
		return high
	}
	return v
}
