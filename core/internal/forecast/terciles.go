package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// trustCases bounds the hindcasts whose terciles are found. Cells that are near each other add little more.
const trustCases = 12_000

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

// trust returns, for each step of the result, how far its tercile chances are to be
// believed. The hindcasts' terciles come from the years before each of them, as a forecast's do.
func (e *evidence) trust(paths []verify.Path, spans *verify.Rescaling) []float64 {
	span, trust := e.options.Span, make([]float64, e.options.Horizon)
	leads := e.plan.Leads - span + 1
	if e.calibration == nil || leads < 1 {
		return trust
	}
	tally, slots := verify.NewTrust(leads), make([]int, span)
	_, _, sample := e.layouts(e.plan.Folds[0])
	stride, turn := 1+len(e.plan.Folds)*len(e.plan.Folds[0].Origins)*sample*leads/trustCases, 0
	var values []float64
	backs, origin := make([][]int, leads), -1 // by lead, for the hindcasts of one origin
	for h := range e.hindcasts() {
		if turn++; h.Origin != origin {
			origin = h.Origin
			clear(backs)
		}
		for lead := turn % stride; lead < leads; lead += stride {
			d, weight := e.hindcast(h, lead), h.Weight[lead]
			if spans != nil {
				var mean, sd float64
				_, mean, sd, weight = spans.Over(paths[turn-1], lead, span)
				d = spans.Around(mean, sd*spans.Factor(lead))
			}
			if weight == 0 || h.Origin+lead+span > e.steps {
				continue
			}
			for k := range slots {
				slots[k] = h.Origin + lead + k
			}
			if backs[lead] == nil {
				backs[lead] = e.normals.backs(slots, origin)
			}
			values = pastMeans(values, e.tested.field, h.Place, slots, backs[lead])
			tally.Add(lead, d, classesOf(values, e.family), cellMean(e.tested.field, h.Place, slots, 0))
		}
	}
	shares := tally.Shares()
	for step := range trust {
		known := min(e.lead(step), leads-1)
		trust[step] = shares[known] * float64(known+1) / float64(e.lead(step)+1)
	}
	return trust
}
