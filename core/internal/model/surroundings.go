package model

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/space"
)

// surroundings returns, for each of four directions and three distances (1, 3
// and 9 hops), the column that lies that way from each column. A walk that meets
// an edge or a coast stops there.
func surroundings(d *Data) [][]int {
	if d.Width() == 1 {
		return nil
	}
	var around [][]int
	for _, next := range adjacent(d) {
		for range 3 {
			around = append(around, next)
			further := make([]int, len(next))
			for j := range further {
				further[j] = next[next[next[j]]]
			}
			next = further
		}
	}
	return around
}

// adjacent returns each column's nearest neighbour in each of four directions,
// or the column itself where it has none.
func adjacent(d *Data) [4][]int {
	var next [4][]int
	for direction := range next {
		for j := range d.Width() {
			next[direction] = append(next[direction], j)
		}
	}
	if d.Cube.Layout == cube.Points {
		adjacentPoints(d, next)
		return next
	}
	width, column := len(d.Cube.X), make([]int, d.Cube.Cells()) // one more than each cell's column
	for j, cell := range d.Cells {
		column[cell] = j + 1
	}
	for j, cell := range d.Cells {
		if cell%width < width-1 && column[cell+1] > 0 {
			next[0][j], next[2][j+1] = j+1, j
		}
		if cell+width < len(column) && column[cell+width] > 0 {
			below := column[cell+width] - 1
			next[1][j], next[3][below] = below, j
		}
	}
	return next
}

func adjacentPoints(d *Data, next [4][]int) {
	sites := space.Of(d.Cube, d.Cells)
	x, y := sites.Flatten(sites)
	for j, nearest := range sites.Nearest(12) {
		for _, n := range nearest {
			direction := int(math.Atan2(y[n]-y[j], x[n]-x[j])*2/math.Pi+4.5) % 4
			if next[direction][j] == j {
				next[direction][j] = n
			}
		}
	}
}
