// Package screen looks over the values of a record before it is forecast: for
// wild values, for physical limits, and for kinds of data that are no quantities.
//
// Every function takes a number of steps, and reads none from there on.
package screen

import (
	"strings"
	"unicode"

	"github.com/rastercast/rastercast/core/internal/cube"
)

// sampledCells is how many cells stand for the field where only the character
// of a typical series is wanted. A few dozen would do.
const sampledCells = 256

// sample returns up to sampledCells of those cells of c that hold different
// values in its first steps, spread over the map.
func sample(c *cube.Cube, steps int) []int {
	var found []int
	cells := c.Cells()
	// Multiples of a prime larger than any cube visit each cell once, in no pattern of the grid.
	const prime = 2654435761
	for i := 0; i < min(cells, 64*sampledCells) && len(found) < sampledCells; i++ {
		if cell := int(int64(i) * prime % int64(cells)); varies(c, steps, cell) {
			found = append(found, cell)
		}
	}
	return found
}

func varies(c *cube.Cube, steps, cell int) bool {
	first, seen := 0.0, false
	for step := range steps {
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
func series(buffer []float64, c *cube.Cube, steps, cell int) []float64 {
	buffer = buffer[:0]
	for step := range steps {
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
