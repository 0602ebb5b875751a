package area

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"sort"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

// onBorder is how near to a border, as a share of its coordinates, a station is
// on it. Positions are often float32, and must match the decimals that people type.
const onBorder = 1.0 / (1 << 23)

// stations are the points of a cube from south to north, so that an edge is
// compared only with those beside it.
type stations struct {
	surface
	cells []int
	x, y  []float64
}

func stationsOf(c *cube.Cube, s surface) *stations {
	st := &stations{surface: s, cells: sequence.Indices(c.Cells())}
	slices.SortFunc(st.cells, func(i, j int) int { return cmp.Compare(c.Y[i], c.Y[j]) })
	for _, cell := range st.cells {
		st.x, st.y = append(st.x, c.X[cell]), append(st.y, c.Y[cell])
	}
	return st
}

// cover returns the stations in sh or on its border, with a share of 1 each.
func (st *stations) cover(sh *shape) (cells []int, shares []float64) {
	for _, part := range sh.parts {
		kept := map[int]bool{}
		for i, r := range part {
			st.within(r, func(cell int, border bool) {
				if i == 0 {
					kept[cell] = true
				} else if !border {
					delete(kept, cell)
				}
			})
		}
		cells = slices.AppendSeq(cells, maps.Keys(kept))
	}
	slices.Sort(cells)
	cells = slices.Compact(cells)
	return cells, slices.Repeat([]float64{1}, len(cells))
}

// within reports the stations in r or on its border, by the even-odd rule.
func (st *stations) within(r ring, report func(cell int, border bool)) {
	type candidate struct {
		cell           int
		x, y           float64
		inside, border bool
	}
	slackX, slackY := onBorder*max(-r.west, r.east), onBorder*max(-r.south, r.north)
	var near []candidate
	for i := sort.SearchFloat64s(st.y, r.south-slackY); i < len(st.y) && st.y[i] <= r.north+slackY; i++ {
		for _, shift := range st.turns(st.x[i], st.x[i], r.west-slackX, r.east+slackX) {
			near = append(near, candidate{cell: st.cells[i], x: st.x[i] + shift, y: st.y[i]})
		}
	}
	for p, q := range r.edges() {
		low, high := min(p[1], q[1])-slackY, max(p[1], q[1])+slackY
		dx, dy := q[0]-p[0], q[1]-p[1]
		for i := sort.Search(len(near), func(i int) bool { return near[i].y >= low }); i < len(near) && near[i].y <= high; i++ {
			s := &near[i]
			if (p[1] > s.y) != (q[1] > s.y) && s.x < crossing(p, q, s.y) {
				s.inside = !s.inside
			}
			beside := s.x >= min(p[0], q[0])-slackX && s.x <= max(p[0], q[0])+slackX
			if beside && math.Abs((s.x-p[0])*dy-(s.y-p[1])*dx) <= slackX*math.Abs(dy)+slackY*math.Abs(dx) {
				s.border = true
			}
		}
	}
	for _, s := range near {
		if s.inside || s.border {
			report(s.cell, s.border)
		}
	}
}
