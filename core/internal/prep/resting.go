package prep

import (
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/space"
)

// stage is what a cell has shown of itself by some step.
type stage uint8

const (
	empty stage = iota
	constant
	varying
)

func (m *mask) stageOf(cell int) stage {
	switch {
	case m.low[cell] < m.high[cell]:
		return varying
	case m.low[cell] == m.high[cell]:
		return constant
	}
	return empty
}

// exposed marks the cells that have rested at the field's floor or ceiling and
// may not stay there, such as dry ones in a storm's path. early is each cell's
// stage half way through. The cells that woke after that show how far change
// spreads, and the chance that a cell within that reach wakes. A land mask has
// none that woke, and stays fixed.
func (m *mask) exposed(c *cube.Cube, early []stage) (exposed []bool, chance float64) {
	var old, woken, resting []int
	atLimit := func(cell int) bool { return m.low[cell] == m.floor || m.high[cell] == m.ceiling }
	for cell, before := range early {
		switch now := m.stageOf(cell); {
		case now == constant && atLimit(cell):
			resting = append(resting, cell)
		case now == varying && before == constant && atLimit(cell):
			woken = append(woken, cell)
		case now == varying:
			old = append(old, cell)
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
