package source

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/space"
)

// anomalies reads some cells of a source as standardised anomalies, each against its own time of year.
type anomalies struct {
	p     *source
	cells []int
	// means and scales are by time of year, and then by cell.
	means, scales map[int][]float64
}

// standardise learns from some maps, each given as its steps and its time of year.
func (p *source) standardise(cells []int, maps [][]int, seasons []int) *anomalies {
	a, counts, row := &anomalies{p, cells, map[int][]float64{}, map[int][]float64{}}, map[int][]float64{}, make([]float64, len(cells))
	for i, steps := range maps {
		season := seasons[i]
		if a.means[season] == nil {
			a.means[season], a.scales[season], counts[season] = make([]float64, len(cells)), make([]float64, len(cells)), make([]float64, len(cells))
		}
		p.read(row, cells, steps)
		means, squares, count := a.means[season], a.scales[season], counts[season]
		for j, v := range row {
			if !math.IsNaN(v) { // by Welford's update, exact for equal values
				count[j]++
				change := v - means[j]
				means[j] += change / count[j]
				squares[j] += change * (v - means[j])
			}
		}
	}
	for season, scales := range a.scales {
		for j, squares := range scales {
			if scales[j] = 0; squares > 0 {
				scales[j] = math.Sqrt((counts[season][j] - 1) / squares)
			}
		}
	}
	return a
}

// read returns the anomalies of a map, which are 0 where unknown, or nil if nothing is known of its time of year.
func (a *anomalies) read(steps []int, season int) []float64 {
	if steps == nil || a.means[season] == nil {
		return nil
	}
	// A storm in a season that had none in training would be any number of standard deviations.
	const wildest = 4
	row := make([]float64, len(a.cells))
	a.p.read(row, a.cells, steps)
	for j, mean := range a.means[season] {
		row[j] = min(max((row[j]-mean)*a.scales[season][j], -wildest), wildest)
	}
	zeroNaN(row)
	return row
}

// nearby is a source at the places of a field's columns. A nil one lies at none of them.
type nearby struct {
	*anomalies
	// index holds each column's entry among the cells, or -1.
	index []int
	// mapOf returns the steps and the time of year of the map for a lead from an origin. maps holds those that were read, by both.
	mapOf func(origin, lead int) (steps []int, season int)
	maps  map[[2]int][]float64
}

func (s *Set) nearbyOf(p *source, d *model.Data) *nearby {
	n := &nearby{index: nearest(p.cube, d.Cube, d.Cells), maps: map[[2]int][]float64{}}
	cells := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(n.index))), func(cell int) bool { return cell < 0 })
	if len(cells) == 0 {
		return nil
	}
	for j, cell := range n.index {
		if cell >= 0 {
			n.index[j], _ = slices.BinarySearch(cells, cell)
		}
	}
	phases := prep.NewPhases(d.Periods, d.Train)
	n.mapOf = func(origin, lead int) ([]int, int) {
		if !p.guides {
			return p.latest(origin, s.r.Axis.Step), phases.Of(origin - 1)
		}
		if steps := p.covering(origin, origin+lead); steps != nil {
			return steps, p.timing.Periods[steps[0]].From.Month
		}
		return nil, 0
	}
	var maps [][]int
	var seasons []int
	for origin := max(1, d.Train-mostCases); origin < d.Train; origin++ {
		if steps, season := n.mapOf(origin, 0); steps != nil && (maps == nil || !slices.Equal(steps, maps[len(maps)-1]) || !p.guides) {
			maps, seasons = append(maps, steps), append(seasons, season)
		}
	}
	n.anomalies = p.standardise(cells, maps, seasons)
	return n
}

// at returns the anomalies for a lead from an origin, or nil.
func (n *nearby) at(origin, lead int) []float64 {
	if n == nil {
		return nil
	}
	steps, season := n.mapOf(origin, lead)
	if steps == nil {
		return nil
	}
	key := [2]int{steps[len(steps)-1], season}
	if n.maps[key] == nil {
		n.maps[key] = n.read(steps, season)
	}
	return n.maps[key]
}

// of returns column j's value among some anomalies.
func (n *nearby) of(anomalies []float64, j int) float64 {
	if n.index[j] < 0 {
		return 0
	}
	return anomalies[n.index[j]]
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
