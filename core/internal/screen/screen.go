// Package screen looks over the values of a record before it is forecast: for
// wild values, for physical limits, and for kinds of data that are no quantities.
package screen

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// sampledCells is how many cells stand for the field where only the character
// of a typical series is wanted. A few dozen would do.
const sampledCells = 256

// Sample returns a copy, without places, of up to sampledCells of the cells that hold different values, spread over the map.
func Sample(c *tile.Set) *tile.Tile {
	// Multiples of a prime larger than any cube visit each cell once, in no pattern of the grid.
	const prime = 2654435761
	all := c.Shape.Cells()
	cellOf := func(turn int) int { return int(int64(turn) * prime % int64(all)) }
	turns := c.Collect(func(i int) (found []float64) {
		own := c.Own[i]
		for turn := 0; turn < min(all, 64*sampledCells) && len(found) < sampledCells; turn++ {
			if cell := cellOf(turn); own.Owns(cell) && varies(own, cell-own.First) {
				found = append(found, float64(turn))
			}
		}
		return found
	})
	slices.Sort(turns)
	cells := make([]int, min(len(turns), sampledCells))
	for i := range cells {
		cells[i] = cellOf(int(turns[i]))
	}
	slices.Sort(cells)
	return tile.Of(c.Subset(cells, tile.Places{}, cube.Cube{Layout: cube.Points, X: make([]float64, len(cells))}))
}

func varies(c *tile.Tile, cell int) bool {
	first, seen := 0.0, false
	for step := range c.Steps() {
		switch v := c.At(step, cell); {
		case !cube.IsValue(v):
		case !seen:
			first, seen = v, true
		case v != first:
			return true
		}
	}
	return false
}

// series returns the values of a cell in order, without its gaps, in buffer.
func series(buffer []float64, c *tile.Tile, cell int) []float64 {
	buffer = buffer[:0]
	for step := range c.Steps() {
		if v := c.At(step, cell); cube.IsValue(v) {
			buffer = append(buffer, v)
		}
	}
	return buffer
}

// words returns the words of c's names, in lower case, with one space between them.
func words(c *cube.Cube) string {
	names := strings.ToLower(c.Name + " " + c.StandardName + " " + c.LongName)
	return strings.Join(strings.FieldsFunc(names, func(r rune) bool { return !unicode.IsLetter(r) }), " ")
}

// terms are words and phrases with "|" between them. One that ends in "*" is the start of a word.
// Package regexp would add about 100 kB to the gzipped wasm.
type terms string

// in reports whether any of t is among names, as words gives them.
func (t terms) in(names string) bool {
	for _, term := range strings.Split(string(t), "|") {
		if strings.Contains(" "+names+" ", " "+strings.TrimSuffix(term+" ", "* ")) {
			return true
		}
	}
	return false
}
