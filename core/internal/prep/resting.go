package prep

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/space"
)

// exposed marks the cells that have rested at one value and may not stay there, such as
// dry ones in a storm's path. early holds the value of each cell that had rested up to half
// way, and NaN for the others. The cells that woke after that show which values are left, how far
// change spreads, and the chance that a cell within that reach wakes. A land mask has
// none that woke, and stays fixed.
func (m *mask) exposed(c *cube.Cube, early []float64) (exposed []bool, chance float64) {
	wakes := map[float64]int{}
	for cell, value := range early {
		if m.low[cell] < m.high[cell] && !math.IsNaN(value) {
			wakes[value]++
		}
	}
	// A cell that has one early value seems to rest too, but hardly where another did.
	isRest := func(value float64) bool {
		return wakes[value] > 1 || wakes[value] == 1 && (value == m.floor || value == m.ceiling)
	}
	var old, woken, resting []int
	for cell, value := range early {
		switch varies := m.low[cell] < m.high[cell]; {
		case len(wakes) == 0:
		case varies && isRest(value):
			woken = append(woken, cell)
		case varies:
			old = append(old, cell)
		case isRest(m.low[cell]):
			resting = append(resting, cell)
		}
	}
	if exposed = make([]bool, len(early)); woken == nil || resting == nil {
		return exposed, 0
	}
	near := resting
	if old != nil {
		reach, away := slices.Max(distances(c, woken, old)), distances(c, resting, slices.Concat(old, woken))
		near = nil
		for i, cell := range resting {
			if away[i] <= reach*(1+1e-9) {
				near = append(near, cell)
			}
		}
	}
	for _, cell := range near {
		exposed[cell] = true
	}
	return exposed, float64(len(woken)) / float64(len(woken)+len(near))
}

// distances returns how far each of some cells lies from the nearest of others.
func distances(c *cube.Cube, cells, others []int) []float64 {
	from, to := space.Of(c, cells), space.Of(c, others)
	tree, away := space.NewTree(to), make([]float64, len(cells))
	for i := range away {
		away[i] = from.DistanceTo(i, to, tree.Nearest(from, i, 1)[0])
	}
	return away
}
