package source

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/space"
)

// nearby is a source at the places of a field's columns.
type nearby struct {
	*anomalies
	// index holds each column's entry among the cells. Those that lie outside the source share the cell -1.
	index []int
}

func (s *Set) nearbyOf(p *source, d *model.Data) nearby {
	index := nearest(p.cube, d.Cube, d.Cells)
	cells := slices.Compact(slices.Sorted(slices.Values(index)))
	for j, cell := range index {
		index[j], _ = slices.BinarySearch(cells, cell)
	}
	return nearby{p.anomalies(cells, recent(d.Train, mostCases), s.r.Axis.Step, prep.NewPhases(d.Periods, d.Train)), index}
}

// nearest returns the cell of a source that each of some cells of another cube lies in, or -1. A station stands for its own place alone.
func nearest(source, c *cube.Cube, cells []int) []int {
	found := slices.Repeat([]int{-1}, len(cells))
	geographic := cube.IsGeographic(source.CRS) || source.CRS == "" && cube.IsGeographic(c.CRS)
	if source.Cells() == 1 || source.CRS != c.CRS && source.CRS != "" && c.CRS != "" && (!geographic || !cube.IsGeographic(c.CRS)) {
		return found
	}
	if source.Layout == cube.Points {
		from, to := space.Of(c, cells), space.Of(source, nil)
		tree, reach := space.NewTree(to), to.Diameter()/math.Sqrt(float64(to.Len()))/2
		for j := range found {
			if i := tree.Nearest(from, j, 1)[0]; from.DistanceTo(j, to, i) <= reach {
				found[j] = i
			}
		}
		return found
	}
	column, row := along(source.X, geographic), along(source.Y, false)
	for j, cell := range cells {
		if x, y := c.Position(cell); column(x) >= 0 && row(y) >= 0 {
			found[j] = row(y)*len(source.X) + column(x)
		}
	}
	return found
}

// along returns a function that finds the nearest of an axis's centres, or -1 beyond its edge. Longitudes wrap.
func along(centres []float64, wraps bool) func(float64) int {
	known, reach := map[float64]int{}, math.Abs(centres[min(1, len(centres)-1)]-centres[0])
	return func(v float64) int {
		if _, ok := known[v]; !ok {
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
		}
		return known[v]
	}
}
