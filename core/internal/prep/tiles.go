package prep

import (
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// Tiles is a Field in tiles.
type Tiles struct {
	*tile.Set
	// Fields has one entry for each of Own.
	Fields []*Field
}

// Evenly returns up to count of the items: the middles of equal stretches.
func Evenly(items []int, count int) []int {
	chosen := make([]int, min(count, len(items)))
	for i := range chosen {
		chosen[i] = items[(2*i+1)*len(items)/(2*len(chosen))]
	}
	return chosen
}

// Subset returns a copy of some cells of the field. like gives their places.
func (s *Tiles) Subset(cells []int, like cube.Cube) *Field {
	f := *s.Fields[0]
	f.Tile, f.Dropped = tile.Of(s.Set.Subset(cells, f.Dropped, like)), tile.Places{}
	return &f
}
