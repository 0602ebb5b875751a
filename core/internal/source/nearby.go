package source

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/space"
)

// nearest returns the cell of a source that each column of d lies in, or -1. A station stands for its own place alone.
func nearest(source *cube.Cube, d *model.Data) []int {
	c, found := d.Cube, slices.Repeat([]int{-1}, d.Width())
	geographic := cube.IsGeographic(source.CRS) || source.CRS == "" && cube.IsGeographic(c.CRS)
	if source.Cells() == 1 || source.CRS != c.CRS && source.CRS != "" && c.CRS != "" && (!geographic || !cube.IsGeographic(c.CRS)) {
		return found
	}
	if source.Layout == cube.Points {
		from, to := space.Of(c, d.Cells), space.Of(source, nil)
		tree, reach := space.NewTree(to), to.Diameter()/math.Sqrt(float64(to.Len()))/2
		for j := range found {
			if i := tree.Nearest(from, j, 1)[0]; from.DistanceTo(j, to, i) <= reach {
				found[j] = i
			}
		}
		return found
	}
	columnOf, rowOf := along(source.X, geographic), along(source.Y, false)
	for j, cell := range d.Cells {
		x, y := c.Position(cell)
		if column, row := columnOf(x), rowOf(y); column >= 0 && row >= 0 {
			found[j] = row*len(source.X) + column
		}
	}
	return found
}

// along returns a function that finds the nearest of an axis's centres, or -1 beyond its edge. Longitudes wrap.
func along(centres []float64, wraps bool) func(float64) int {
	known, reach := map[float64]int{}, math.Abs(centres[min(1, len(centres)-1)]-centres[0])
	return func(v float64) int {
		best, ok := known[v]
		if ok {
			return best
		}
		best, least := -1, reach
		for i, centre := range centres {
			distance := math.Abs(v - centre)
			if wraps && distance > 180 {
				distance = math.Abs(360 - distance)
			}
			if distance < least || distance == 0 {
				best, least = i, distance
			}
		}
		known[v] = best
		return best
	}
}
