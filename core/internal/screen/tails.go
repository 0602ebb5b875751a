package screen

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// depth is how many distinct values are kept at each end of a cell's record.
// All but the innermost can be found wild; more than that in one cell are not isolated.
const depth = 4

// The two ends of a record. The lower is held negated, so that one rule serves both.
const (
	upper = iota
	lower
)

var signs = [2]float64{upper: 1, lower: -1}

// tail holds the largest distinct values so far, descending, and then -Inf.
type tail [depth]float64

func (t *tail) add(v float64) {
	i := depth - 1
	for i > 0 && t[i-1] < v {
		i--
	}
	if i == 0 || t[i-1] != v {
		copy(t[i+1:], t[i:])
		t[i] = v
	}
}

// ends holds the extremes of one cell.
type ends struct {
	tails [2]tail
	count int
}

// readEnds returns the extremes of every cell, in one pass.
func readEnds(c *tile.Tile) []ends {
	all, row := make([]ends, c.Cells()), make([]float64, c.Cells())
	var empty tail
	for i := range empty {
		empty[i] = math.Inf(-1)
	}
	for cell := range all {
		all[cell].tails = [2]tail{empty, empty}
	}
	for step := range c.Steps() {
		c.Read(row, step)
		for cell, v := range row {
			if !cube.IsValue(v) {
				continue
			}
			e := &all[cell]
			e.count++
			if v > e.tails[upper][depth-1] {
				e.tails[upper].add(v)
			}
			if -v > e.tails[lower][depth-1] {
				e.tails[lower].add(-v)
			}
		}
	}
	return all
}

// span is a range of values: its top, and its bottom negated.
type span [2]float64

var noSpan = span{math.Inf(-1), math.Inf(-1)}

func (s span) width() float64 { return s[upper] + s[lower] }

func (s *span) include(v float64) { *s = span{max(s[upper], v), max(s[lower], -v)} }

// trimmed returns the cell's range without about a tenth of its values at each
// end, as far as the tails go. It is noSpan if the cell holds markers alone.
func (e *ends) trimmed() span {
	for k := min(1+e.count/10, depth-1); k > 0; k-- {
		if s := (span{e.tails[upper][k], e.tails[lower][k]}); s.width() > 0 || k == 1 && s.width() == 0 {
			return s
		}
	}
	// There are two distinct values at most: trust the smaller in size.
	v, other := e.tails[upper][0], -e.tails[lower][0]
	if math.Abs(other) < math.Abs(v) || isMarker(v) {
		v = other
	}
	if e.count == 0 || isMarker(v) {
		return noSpan
	}
	return span{v, -v}
}

// markers are the sizes of the values that producers write for "missing".
var markers = []float64{99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 32767, 32768, 65535, 99999, 999999}

// isMarker reports whether v is one of them, in single precision, or as huge as a fill value.
func isMarker(v float64) bool {
	size := math.Abs(v)
	for _, m := range markers {
		if float32(size) == float32(m) {
			return true
		}
	}
	return size >= 1e19 || v == -777 || v == -888 || v == -7777 || v == -8888
}
