package product

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calibrate"
	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

// cells is a tile's own cells, with their distributions.
type cells struct {
	*Question
	*observer
	*calibrate.Maps
	support dist.Support
	// usual is of the question's normal period. standard is of the default one, which alone may touch a distribution.
	usual, standard *usuals
	// pieces are the tile's parts of the areas, and inAreas the cells of any of them.
	pieces  []piece
	inAreas []int
}

func (q *Question) cellsOf(field *prep.Field, maps *calibrate.Maps, support dist.Support) *cells {
	c := &cells{Question: q, observer: newObserver(field.Core()), Maps: maps, support: support}
	standard, _ := q.r.Normals("", "")
	c.usual, c.standard, c.pieces = c.usualsOf(q.normals), c.usualsOf(standard), piecesOf(q.areas, c.Tile)
	taken := make([]bool, c.Cells())
	for _, p := range c.pieces {
		for _, cell := range p.Cells {
			taken[cell] = true
		}
	}
	c.inAreas = slices.DeleteFunc(sequence.Indices(c.Cells()), func(cell int) bool { return !taken[cell] })
	return c
}

// step is the distribution of some places' values over one window, and their past. Its slices are by place.
type step struct {
	// mean is that of the part which is still to come, and known is the rest; nil if there is none.
	mean, known []float64
	// own and shared are the parts of the standard deviation, as Span.Moments gives them.
	own, shared []float64
	usual       []float64
	// past has the values at each of the normal period's lags, if they are needed.
	past [][]float64
}

// coming is the part of a window that is forecast.
type coming struct {
	calibrate.Span
	// lead is its first, and shares are those of its steps. times is their weight in the whole.
	lead   int
	shares []float64
	times  float64
}

func (q *Question) comingOf(w window, spans *calibrate.Spans) coming {
	weights, divisor := q.weights(w.first)
	c := coming{lead: w.first + w.known - q.r.Steps, shares: weights[w.known:]}
	c.times = linalg.Sum(c.shares)
	linalg.Scale(c.shares, 1/c.times)
	c.Span, c.times = spans.Of(c.lead, len(c.shares)), c.times/divisor
	return c
}

// stepOf returns the cells' step for a window.
func (c *cells) stepOf(w window, part coming, lags []int) step {
	n := c.Cells()
	s := step{mean: make([]float64, n), own: make([]float64, n), shared: make([]float64, n), usual: make([]float64, n)}
	weights, divisor := c.weights(w.first)
	usual, total := c.usual.at(w.first), linalg.Sum(weights)
	for k, weight := range weights {
		for cell, v := range c.usual.at(w.first + k) {
			s.usual[cell] += weight * (v - usual[cell]) // exact if they are equal
		}
	}
	for cell := range n {
		mean, own, shared := part.Moments(c.Maps, cell, part.lead, part.shares)
		s.mean[cell], s.own[cell], s.shared[cell] = part.times*mean, part.times*own+0*mean, part.times*shared+0*mean
		s.usual[cell] = total/divisor*usual[cell] + s.usual[cell]/divisor + 0*mean
	}
	if w.known > 0 {
		c.addKnown(&s, w.first, weights[:w.known], divisor)
	}
	for _, lag := range lags {
		past := make([]float64, n)
		weights, _ := c.weights(w.first - lag)
		c.read(past, w.first-lag, weights, divisor, c.Span, func(k int) []float64 { return c.usual.at(w.first + k) })
		s.past = append(s.past, past)
	}
	return s
}

// addKnown gives a step the weighted sum, over divisor, of the slots from first, which the record holds.
// A value that is missing there is still unknown: it adds the mean and the variance of its season.
func (c *cells) addKnown(s *step, first int, weights []float64, divisor float64) {
	// Of an amount, only the least that it can be is certain. Other values have no least, or no room for more, so their mean counts as known.
	isAmount := !math.IsInf(c.support.Lower, 0) && math.IsInf(c.support.Upper, 0)
	variance, carried := make([]float64, c.Cells()), make([]float64, c.Cells())
	s.known = make([]float64, c.Cells())
	for k, weight := range weights {
		c.Raw(c.row, first+k)
		for cell, v := range c.row {
			sd := 0.0
			if math.IsNaN(v) && !math.IsNaN(s.mean[cell]) {
				usual := c.standard.at(first + k)[cell]
				if v, sd = usual, weight/divisor*c.standard.spreads[first+k][cell]; isAmount {
					v = c.support.Lower
				}
				s.mean[cell] += weight/divisor*(usual-v) + 0*sd
			}
			s.known[cell] += weight * v
			variance[cell], carried[cell] = variance[cell]+sd*(sd+2*carried[cell]), (carried[cell]+sd)*c.Memory[cell] // as in an AR(1)
		}
	}
	for cell, mean := range s.mean {
		s.known[cell], s.shared[cell] = s.known[cell]/divisor+0*mean, math.Sqrt(s.shared[cell]*s.shared[cell]+variance[cell])
		s.own[cell], s.usual[cell] = s.own[cell]+0*mean, s.usual[cell]+0*mean
	}
}

// errorMaps returns maps of errors that the areas' cells might make together over a part, each with the standard deviations
// own. They come from the record's own seasons, as in the Schaake shuffle (Clark and others 2004). Each is the
// difference between two neighbours in a chain, less what persisted of their last steps, so no normal or trend is in it.
func (c *cells) errorMaps(part coming, chains [][]int, own []float64) (maps [][]float64) {
	n, count := c.Cells(), float64(len(part.shares))
	kept, squares, counts := make([]float64, n), make([]float64, n), make([]float64, n)
	for _, cell := range c.inAreas {
		memory := c.Memory[cell]
		kept[cell] = math.Exp(float64(part.lead+1)*math.Log(memory)) * -math.Expm1(count*math.Log(memory)) / (count * (1 - memory))
	}
	now, before := [2][]float64{make([]float64, n), make([]float64, n)}, [2][]float64{make([]float64, n), make([]float64, n)}
	for _, chain := range chains {
		for i, lag := range chain {
			now, before = before, now
			c.read(now[0], c.r.Steps+part.lead-lag, part.shares, 1, len(part.shares), func(k int) []float64 { return c.Normal[(part.lead+k)*n:] })
			if prep.Fill(now[1], math.NaN()); lag < c.r.Steps && lag > part.lead {
				c.Raw(now[1], c.r.Steps-1-lag)
			}
			if i == 0 {
				continue
			}
			errors := make([]float64, n)
			for _, cell := range c.inAreas {
				if errors[cell] = now[0][cell] - before[0][cell]; math.IsNaN(errors[cell]) {
					continue
				}
				if change := now[1][cell] - before[1][cell]; !math.IsNaN(change) {
					errors[cell] -= kept[cell] * change
				}
				squares[cell], counts[cell] = squares[cell]+errors[cell]*errors[cell], counts[cell]+1
			}
			maps = append(maps, errors)
		}
	}
	for _, cell := range c.inAreas {
		squares[cell] = own[cell] / math.Sqrt(squares[cell]/counts[cell])
	}
	for _, errors := range maps {
		for _, cell := range c.inAreas {
			if errors[cell] *= squares[cell]; own[cell] == 0 {
				errors[cell] = 0
			}
		}
	}
	return maps
}
