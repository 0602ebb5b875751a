package verify

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Calibration models the variance of a forecast's error as a level for its
// lead, times a factor for its cell, times the seasonal factor that its caller
// knows. It is fitted to validation errors, so it includes all that a model leaves out.
type Calibration struct {
	factors [][]float64 // by band of leads and cell; about 1 on average
	levels  []float64   // by lead
	growth  float64     // the power of the lead by which later levels rise
	sizes   []float64   // of the standardised errors, ascending
	span    float64
}

// Calibrate fits the errors of a blend. usual holds each cell's typical squared
// change, which stands in where the folds say little. It returns nil if they
// hold no errors at all.
func Calibrate(plan Plan, s *Stack, usual []float64) *Calibration {
	c := &Calibration{levels: make([]float64, plan.Leads), span: float64(plan.Span)}
	for b := range band(plan.Leads-1) + 1 {
		c.factors = append(c.factors, cellFactors(s.folds, b, usual))
	}
	var leads []int
	counts := make([]float64, plan.Leads)
	for f, fold := range s.folds {
		for sample := range fold.samples {
			lead := int(sample[atLead])
			factor := c.factors[band(lead)][int(sample[atCell])] * sample[atSpread]
			if factor > 0 {
				miss := linalg.Dot(sample[atErrors:], s.unseen[f][lead])
				leads, c.sizes = append(leads, lead), append(c.sizes, miss*miss/factor)
				c.levels[lead] += miss * miss / factor
				counts[lead]++
			}
		}
	}
	if len(leads) == 0 {
		return nil
	}
	rising(c.levels, counts)
	for i, lead := range leads {
		c.sizes[i] = math.Sqrt(c.sizes[i] / max(c.levels[lead], 1e-300))
	}
	c.sizes = thinned(c.sizes, 50_000)
	slices.Sort(c.sizes)

	c.growth = 1 // a random walk's, if there is only one lead to go by
	if last, middle := plan.Leads-1, (plan.Leads-1)/2; last > 0 && c.levels[middle] > 0 {
		c.growth = min(2, math.Log(c.levels[last]/c.levels[middle])/math.Log(float64(last+1)/float64(middle+1)))
	}
	return c
}

// cellFactors returns each cell's mean squared error in a band of leads over the
// field's, shrunk toward its share of the usual change.
func cellFactors(folds []*Errors, b int, usual []float64) []float64 {
	squares, counts := make([]float64, len(usual)), make([]float64, len(usual))
	for _, fold := range folds {
		foldSquares, foldCounts := fold.sums(b)
		linalg.Axpy(squares, 1, foldSquares)
		linalg.Axpy(counts, 1, foldCounts)
	}
	var allSquares, allCounts float64
	for cell, count := range counts {
		allSquares, allCounts = allSquares+squares[cell], allCounts+count
	}
	meanUsual := linalg.Dot(usual, counts) / allCounts
	// The leads of a band err together, so they count as one.
	priorCount := 10 * max(1, math.Ldexp(1, b-1))
	for cell := range squares {
		own := 0.0
		if allSquares > 0 {
			own = squares[cell] * allCounts / allSquares
		}
		prior := 1.0
		if meanUsual > 0 {
			prior = usual[cell] / meanUsual
		}
		squares[cell] = (own + priorCount*prior) / (counts[cell] + priorCount)
	}
	return squares
}

// rising overwrites sums with the means, sums over counts, made non-decreasing
// by pooling neighbours that are out of order or empty.
func rising(sums, counts []float64) {
	type run struct {
		sum, count float64
		length     int
	}
	var runs []run
	for i := range sums {
		next := run{sums[i], counts[i], 1}
		for len(runs) > 0 {
			last := runs[len(runs)-1]
			if last.sum*next.count < next.sum*last.count {
				break
			}
			next, runs = run{last.sum + next.sum, last.count + next.count, last.length + next.length}, runs[:len(runs)-1]
		}
		runs = append(runs, next)
	}
	sums = sums[:0]
	for _, r := range runs {
		for range r.length {
			sums = append(sums, r.sum/r.count)
		}
	}
}

// thinned keeps at most n evenly spaced values, in place.
func thinned(values []float64, n int) []float64 {
	if len(values) <= n {
		return values
	}
	for i := range n {
		values[i] = values[i*len(values)/n]
	}
	return values[:n]
}

// Variance overwrites dst with each cell's error variance at a lead, counted from 0.
func (c *Calibration) Variance(dst []float64, lead int) {
	known := min(lead, len(c.levels)-1)
	copy(dst, c.factors[band(known)])
	linalg.Scale(dst, c.levels[known]*math.Pow(float64(lead+1)/float64(known+1), c.growth))
}

// Width returns the half-width, in standard errors, of the interval that covers
// that fraction. It follows the validation errors' own distribution, which for
// rain is far from normal, as far as there are errors enough to show it.
func (c *Calibration) Width(coverage float64) float64 {
	normal := NormalWidth(coverage)
	beyond := (1 - coverage) * min(float64(len(c.sizes)), 10*c.span)
	trust := beyond / (beyond + 5)
	observed := c.sizes[int(coverage*float64(len(c.sizes)))]
	// The variance is itself an estimate; this is Student's correction, to first order.
	return (trust*observed + (1-trust)*normal) * (1 + (1+normal*normal)/(4*c.span))
}

// NormalWidth returns the half-width of the standard normal interval that covers that fraction.
func NormalWidth(coverage float64) float64 { return math.Sqrt2 * math.Erfinv(coverage) }
