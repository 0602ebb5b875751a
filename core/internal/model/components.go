package model

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Components is a field seen through all the leading patterns that it has, up to mostComponents.
// It serves the members that add to the others what they learn from elsewhere.
type Components struct {
	*Data
	// Scores is steps × patterns.
	Scores *mat.Dense
	basis  *basis
	// memory is each score's lag-1 correlation, and squares its sum of squares in training.
	memory, squares []float64
}

// Leading returns the field's components, which its members share.
func (d *Data) Leading() *Components {
	if d.leading != nil {
		return d.leading
	}
	spectrum, b := d.sketch(), d.basis
	if k := max(1, min(mostComponents, spectrum.Rank())); b == nil || b.size() != k {
		b = newBasis(d, spectrum.Patterns(k))
	}
	c := &Components{Data: d, Scores: b.scores, basis: b}
	for i := range c.Size() {
		series := mat.Col(nil, i, linalg.Rows(c.Scores, 0, d.Train))
		squares := linalg.Dot(series, series)
		// One within chance of none would only add noise.
		r := linalg.Dot(series[1:], series) / (squares + 1e-300)
		c.memory, c.squares = append(c.memory, max(0, r-1/(float64(d.Train)*math.Abs(r)+1e-300))), append(c.squares, squares)
	}
	d.leading = c
	return c
}

// Size returns the number of patterns.
func (c *Components) Size() int { return c.Scores.RawMatrix().Cols }

// Lasting returns the share of the scores' variance that damped persistence keeps over that many steps.
func (c *Components) Lasting(steps float64) float64 {
	kept, all := 0.0, 1e-300
	for i, memory := range c.memory {
		kept, all = kept+c.squares[i]*math.Pow(memory, 2*steps), all+c.squares[i]
	}
	return kept / all
}

// Missed returns the mean, over the leads from from to to-1 that have a map, of what damped persistence
// misses of the scores from an origin; nil if none has.
func (c *Components) Missed(origin, from, to int) []float64 {
	missed, count := make([]float64, c.Size()), 0.0
	for lead := from; lead < to; lead++ {
		if len(c.Gaps[origin+lead]) == c.Width() {
			continue
		}
		linalg.Axpy(missed, 1, c.Scores.RawRowView(origin+lead))
		for i, memory := range c.memory {
			if origin > 0 && memory > 0 {
				missed[i] -= math.Exp(float64(lead+1)*math.Log(memory)) * c.Scores.At(origin-1, i)
			}
		}
		count++
	}
	if count == 0 {
		return nil
	}
	linalg.Scale(missed, 1/count)
	return missed
}

// Unforeseen returns each column's sum of squares, over some origins, of what damped persistence misses of the leads
// from from to to-1: the mean of that over those leads, as each origin's departs from the mean of them all.
func (c *Components) Unforeseen(origins []int, from, to int) []float64 {
	squares, sums, count := make([]float64, c.Width()), make([]float64, c.Width()), float64(len(origins))
	kept, missed, stride := make([]float64, c.Width()), make([]float64, c.Width()), max(1, (to-from)/12)
	for lead := from; lead < to; lead += stride {
		for j, memory := range c.decay()[0] {
			kept[j], sums[j] = math.Exp(float64(lead+1)*math.Log(memory)), 0
		}
		for _, origin := range origins {
			clear(missed)
			linalg.AddProduct(missed, kept, c.Z.RawRowView(max(origin, 1)-1))
			linalg.Axpy(missed, -1, c.Z.RawRowView(origin+lead))
			linalg.Axpy(sums, 1, missed)
			linalg.AddProduct(squares, missed, missed)
		}
		for j, sum := range sums {
			squares[j] -= sum * sum / count
		}
	}
	linalg.Scale(squares, 1/math.Ceil(float64(to-from)/float64(stride)))
	return squares
}

// Quadratic returns pᵀ·form·p for each column, where p holds its loadings.
func (c *Components) Quadratic(form *mat.Dense) []float64 {
	values, products := make([]float64, c.Width()), linalg.Mul(form, c.basis.patterns)
	for i := range c.Size() {
		linalg.AddProduct(values, products.RawRowView(i), c.basis.patterns.RawRowView(i))
	}
	return values
}

// Maps turns a forecaster of the first scores into one of maps, which add to those of other members.
func (c *Components) Maps(scores func(origin, horizon int) *mat.Dense) Patterned {
	return Patterned{basis: c.basis, scores: scores, adds: true}
}

// Coupled returns what the memory model's forecast gains if its state also holds some
// drivers: series, steps × any, whose first column has a mean square of up to 1.
func (d *Data) Coupled(drivers []*mat.Dense, part float64) Patterned {
	c := d.Leading()
	k := min(c.Size(), d.eofs().size())
	if len(drivers) == 0 || d.Train < regressionSteps {
		return c.Maps(func(_, horizon int) *mat.Dense { return mat.NewDense(horizon, k, nil) })
	}
	own, first := mat.DenseCopyOf(linalg.Columns(c.Scores, 0, k)), mat.Col(nil, 0, linalg.Rows(c.Scores, 0, d.Train))
	var joined []float64
	for t := range d.Gaps {
		joined = append(joined, own.RawRowView(t)...)
		for _, driver := range drivers {
			joined = append(joined, driver.RawRowView(t)...)
			linalg.Scale(joined[len(joined)-driver.RawMatrix().Cols:], math.Sqrt(linalg.Dot(first, first)/float64(d.Train)))
		}
	}
	m := memory{}
	with, without := m.fit(d, mat.NewDense(len(d.Gaps), len(joined)/len(d.Gaps), joined)), m.fit(d, own)
	return c.Maps(func(origin, horizon int) *mat.Dense {
		gain, coupled := without(origin, horizon), with(origin, horizon)
		for h := range horizon {
			linalg.Axpy(gain.RawRowView(h), -1, coupled.RawRowView(h))
		}
		linalg.Scale(gain.RawMatrix().Data, -part)
		return gain
	})
}
