package screen

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// sums are what Facts are made from. The powers are summed about origin, the first value, which keeps them exact far from zero.
type sums struct {
	count, negative, origin, sum, squares, cubes float64
	peaks                                        [2]peak
}

// peak is the largest value, how often it occurs, and the next largest.
type peak struct{ size, count, next float64 }

var (
	noPeak = peak{math.Inf(-1), 0, math.Inf(-1)}
	noSums = sums{peaks: [2]peak{noPeak, noPeak}}
)

func (p *peak) add(size, count float64) {
	switch {
	case size == p.size:
		p.count += count
	case size > p.size:
		*p = peak{size, count, p.size}
	case size > p.next:
		p.next = size
	}
}

// fields lists the numbers that cross between workers.
func (s *sums) fields() []*float64 {
	a, b := &s.peaks[0], &s.peaks[1]
	return []*float64{&s.count, &s.negative, &s.origin, &s.sum, &s.squares, &s.cubes, &a.size, &a.count, &a.next, &b.size, &b.count, &b.next}
}

// read sums the values of c, but for those that are dropped. Counting the negative ones is slow where they are many.
func (s *sums) read(c *tile.Tile, dropped tile.Places, countsNegative bool) {
	row, high, low := make([]float64, c.Cells()), &s.peaks[upper], &s.peaks[lower]
	var count, negative int
	var origin, sum, squares, cubes float64
	for step := range c.Steps() {
		c.Read(row, step)
		dropped.Blank(row, step, c.First)
		for _, v := range row {
			if !cube.IsValue(v) {
				continue
			}
			if count == 0 {
				origin = v
			}
			if v > high.next || -v > low.next {
				high.add(v, 1)
				low.add(-v, 1)
			}
			count++
			if countsNegative && v < 0 {
				negative++
			}
			d := v - origin
			sum += d
			squares += d * d
			cubes += d * d * d
		}
	}
	s.count, s.negative, s.origin, s.sum, s.squares, s.cubes = float64(count), float64(negative), origin, sum, squares, cubes
}

// join adds the sums of other values, moved to this origin by the binomial theorem.
func (s *sums) join(other sums) {
	if s.count == 0 {
		*s = other
		return
	}
	n, by := other.count, other.origin-s.origin
	s.count, s.negative = s.count+n, s.negative+other.negative
	s.sum += other.sum + n*by
	s.squares += other.squares + by*(2*other.sum+n*by)
	s.cubes += other.cubes + by*(3*other.squares+by*(3*other.sum+n*by))
	for side, p := range other.peaks {
		s.peaks[side].add(p.size, p.count)
		s.peaks[side].add(p.next, 0)
	}
}
