package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// classesOf returns the terciles of values, which it reorders, by linear
// interpolation (Hyndman and Fan's type 7). They are NaN if there are too few.
func classesOf(values []float64, family *dist.Family) dist.Classes {
	values = slices.DeleteFunc(values, math.IsNaN)
	c := dist.Classes{Lower: math.NaN(), Upper: math.NaN(), UpToLower: 1.0 / 3, UpToUpper: 2.0 / 3}
	if len(values) < fewestNormal {
		return c
	}
	slices.Sort(values)
	third := func(k int) float64 {
		i, part := k*(len(values)-1)/3, float64(k*(len(values)-1)%3)/3
		return values[i] + part*(values[i+1]-values[i])
	}
	c.Lower, c.Upper, c.Count = third(1), third(2), len(values)
	// Values that pile up at a bound make its class more than a third.
	if c.Lower <= family.Value(math.Inf(-1)) {
		piled, _ := slices.BinarySearch(values, math.Nextafter(c.Lower, math.Inf(1)))
		c.UpToLower = min(float64(piled)/float64(len(values)), c.UpToUpper)
	}
	if c.Upper >= family.Upper {
		c.UpToUpper = 1
	}
	return c
}

// findTerciles gives the predictions their classes. The sheets must have their usual maps.
func (c *conclusion) findTerciles() {
	usual := c.layerMeans(c.options.Horizon, func(s *sheet) []float64 { return s.usual })
	var buffer []float64
	for step := range c.options.Horizon {
		slots := c.ahead[step : step+c.options.Span]
		backs := c.normals.backs(slots, c.steps)
		means := c.joinPieces(3*len(backs), func(s *sheet) []mean {
			buffer = slices.Grow(buffer[:0], (len(backs)+1)*s.cells.places)
			past := mat.NewDense(len(backs)+1, s.cells.places, buffer[:(len(backs)+1)*s.cells.places])
			s.classify(past, step, slots, backs, c.family)
			means, width := make([]mean, 3*len(backs)*len(s.pieces)), len(s.pieces)
			for i := range backs {
				for k, p := range s.pieces {
					at := 3*i*width + k
					means[at], means[at+width], means[at+2*width] = completion(p.Weights, past.RawRowView(i), s.cells.step(s.usual, step))
				}
			}
			return means
		})
		values := make([]float64, len(backs))
		for k := range c.areas {
			for i := range values {
				values[i] = completed(means[3*i][k], means[3*i+1][k], means[3*i+2][k], usual[step][k])
			}
			c.regions.classes = append(c.regions.classes, classesOf(values, c.family))
		}
	}
}

// classify appends the classes of the cells at one step, whose slots are given. It leaves in past their means at each of backs.
func (s *sheet) classify(past *mat.Dense, step int, slots, backs []int, family *dist.Family) {
	values := make([]float64, len(backs))
	for i, back := range backs {
		meanOf(past.RawRowView(i), s.field, moved(slots, back))
	}
	for cell, mean := range s.cells.step(s.cells.mean, step) {
		for i := range values {
			values[i] = past.RawRowView(i)[cell] + 0*mean
		}
		if verify.MostAbsent(len(slots)) > 0 && !math.IsNaN(mean) && slices.ContainsFunc(values, math.IsNaN) {
			for i, v := range pastMeans(values, s.field, cell, slots, backs) {
				past.RawRowView(i)[cell] = v
			}
		}
		s.cells.classes = append(s.cells.classes, classesOf(values, family))
	}
}
