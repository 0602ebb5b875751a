package space

import (
	"math"
	"slices"
)

// lattice places sites on a grid, not all of whose cells need be sites.
type lattice struct {
	columns, rows int
	cells         []int // row*columns + column, by site
	wraps         bool  // the last column touches the first
}

// CirclesTheEarth reports whether one more even step would close a row of longitudes.
func CirclesTheEarth(x []float64) bool {
	n := float64(len(x))
	step := math.Abs(x[len(x)-1]-x[0]) / (n - 1)
	return n > 2 && math.Abs(n*step-360) < step/2
}

// ring returns a function that lists the sites exactly order moves from a site,
// a move being one cell as a rook or as a queen goes. Its result is valid until
// its next call.
func (g *lattice) ring(kind Kind, order int) func(site int) []int {
	siteAt := slices.Repeat([]int32{-1}, g.columns*g.rows)
	for site, cell := range g.cells {
		siteAt[cell] = int32(site)
	}
	offsets := g.offsets(kind, order)
	var found []int
	return func(site int) []int {
		found = found[:0]
		for _, offset := range offsets {
			row, column := g.cells[site]/g.columns+offset[0], g.cells[site]%g.columns+offset[1]
			if g.wraps {
				column = (column + g.columns) % g.columns
			}
			if row < 0 || row >= g.rows || column < 0 || column >= g.columns {
				continue
			}
			if other := siteAt[row*g.columns+column]; other >= 0 {
				found = append(found, int(other))
			}
		}
		return found
	}
}

func (g *lattice) offsets(kind Kind, order int) [][2]int {
	var offsets [][2]int
	for down := -order; down <= order; down++ {
		for right := -order; right <= order; right++ {
			if g.wraps && (2*right > g.columns || 2*right <= -g.columns) {
				continue // the other way round is no longer
			}
			moves := max(down, -down) + max(right, -right)
			if kind == Queen {
				moves = max(down, -down, right, -right)
			}
			if moves == order {
				offsets = append(offsets, [2]int{down, right})
			}
		}
	}
	return offsets
}
