package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Components is a field seen through all the leading patterns that it has, up to mostComponents.
// It serves the members that add to the others what they learn from elsewhere.
type Components struct {
	*Data
	// Scores is steps × patterns.
	Scores *mat.Dense
	// Held is their share of the variance in training.
	Held  float64
	basis *basis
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
		c.Held += squares / (spectrum.Total + 1e-300)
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

// HasMap reports whether any of the steps from from to to-1 was observed.
func (c *Components) HasMap(from, to int) bool {
	return slices.ContainsFunc(c.Gaps[from:to], func(gaps []int32) bool { return len(gaps) < c.Width() })
}

// Missed returns, origins × scores, what damped persistence misses: its mean over those of the
// leads from from to to-1 that have a map. It is NaN if none has, or if they end after the training.
func (c *Components) Missed(origins []int, from, to int) *mat.Dense {
	missed, counts, lost := mat.NewDense(len(origins), c.Size(), nil), make([]float64, len(origins)), make([]float64, c.Size())
	for lead := from; lead < to; lead++ {
		for k, memory := range c.memory {
			lost[k] = -math.Pow(memory, float64(lead+1))
		}
		for i, origin := range origins {
			if origin+to > c.Train || !c.HasMap(origin+lead, origin+lead+1) {
				continue
			}
			counts[i]++
			linalg.Axpy(missed.RawRowView(i), 1, c.Scores.RawRowView(origin+lead))
			if origin > 0 {
				linalg.AddProduct(missed.RawRowView(i), lost, c.Scores.RawRowView(origin-1))
			}
		}
	}
	for i, count := range counts {
		linalg.Scale(missed.RawRowView(i), 1/count)
	}
	return missed
}

// Maps turns a forecaster of the first scores into one of maps, which add to those of other members.
func (c *Components) Maps(scores func(origin, horizon int) *mat.Dense) Patterned {
	return Patterned{basis: c.basis, scores: scores, adds: true}
}

// Coupled returns what the memory model's forecast gains if its state also holds some
// drivers: series, steps × any, whose first column has a mean square of up to 1.
func (c *Components) Coupled(drivers []*mat.Dense, part float64) Patterned {
	d := c.Data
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
