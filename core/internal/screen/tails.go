package screen

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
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

// tail holds the largest distinct values so far, descending, and then -Inf. The very largest occurred Ties times.
type tail struct {
	Sizes [depth]float64
	Ties  int
}

func (t *tail) add(size float64, times int) {
	if size > t.Sizes[0] {
		t.Ties = times
	} else if size == t.Sizes[0] {
		t.Ties += times
	}
	for i := 0; i < depth && size != t.Sizes[i]; i++ {
		if size > t.Sizes[i] {
			size, t.Sizes[i] = t.Sizes[i], size
		}
	}
}

// ends holds the extremes of Count values, and counts the infinities beside them.
type ends struct {
	Tails           [2]tail
	Count, Infinite int
}

var (
	noTail = tail{Sizes: [depth]float64(slices.Repeat([]float64{math.Inf(-1)}, depth))}
	noEnds = ends{Tails: [2]tail{noTail, noTail}}
)

// addMap gives each cell its value. Their counts start at the number of maps, so that most values change nothing.
func addMap(cells []ends, values []float64) {
	for cell, v := range values[:len(cells)] {
		switch e := &cells[cell]; {
		case v <= e.Tails[upper].Sizes[depth-1] && -v <= e.Tails[lower].Sizes[depth-1]:
		case math.IsNaN(v):
			e.Count--
		case !cube.IsValue(v):
			e.Count, e.Infinite = e.Count-1, e.Infinite+1
		default:
			e.Tails[upper].add(v, 1)
			e.Tails[lower].add(-v, 1)
		}
	}
}

func (e *ends) join(other *ends) {
	e.Count, e.Infinite = e.Count+other.Count, e.Infinite+other.Infinite
	for side, t := range other.Tails {
		for _, size := range t.Sizes {
			e.Tails[side].add(size, t.Ties) // only its largest can be the largest here
		}
	}
}

// span is a range of values: its top, and its bottom negated.
type span [2]float64

var noSpan = span{math.Inf(-1), math.Inf(-1)}

func (s span) width() float64 { return s[upper] + s[lower] }

// without returns the range without that many distinct values at each end.
func (e *ends) without(count int) span {
	return span{e.Tails[upper].Sizes[count], e.Tails[lower].Sizes[count]}
}

// trimmed returns the cell's range without about a tenth of its values at each
// end, as far as the tails go. It is noSpan if the cell holds markers alone.
func (e *ends) trimmed() span {
	for k := min(1+e.Count/10, depth-1); k > 0; k-- {
		if s := e.without(k); s.width() > 0 || k == 1 && s.width() == 0 {
			return s
		}
	}
	// There are two distinct values at most: trust the smaller in size.
	v, other := e.without(0)[upper], -e.without(0)[lower]
	if math.Abs(other) < math.Abs(v) || isMarker(v) {
		v = other
	}
	if e.Count == 0 || isMarker(v) {
		return noSpan
	}
	return span{v, -v}
}

// markers are the sizes of the values that producers write for "missing".
var markers = []float32{99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 32767, 32768, 65535, 99999, 999999}

// isMarker reports whether v is one of them, in single precision, or as huge as a fill value.
func isMarker(v float64) bool {
	size := math.Abs(v)
	return slices.Contains(markers, float32(size)) || size >= 1e19 || v == -777 || v == -888 || v == -7777 || v == -8888
}
