package ssa

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

// recurrence is the vector forecast of a group, in the coordinates of the
// group's singular vectors. There each step costs a product with a small matrix,
// and the diagonal average of the new columns is one fixed weighting.
type recurrence struct {
	// basis is group × window.
	basis *mat.Dense
	// shift takes the coordinates of a lagged vector to those of the next.
	shift *mat.Dense
	// average takes a lagged vector's coordinates to the diagonal average at its last step.
	average []float64
}

// verticality returns the squared cosine of the angle between the group's
// subspace and the last axis. At 1 the past does not determine the next value.
func (d *decomposition) verticality(group []int) float64 {
	sum := 0.0
	for _, i := range group {
		last := d.vectors.At(i, d.window-1)
		sum += last * last
	}
	return min(sum, 1)
}

// recurrence returns nil if the group is empty or too near to vertical.
func (d *decomposition) recurrence(group []int) *recurrence {
	// The recurrence's squared length is verticality / (1 - verticality), and it
	// multiplies noise by that much.
	slack, needed := 1-d.verticality(group), 0.01
	if d.finite() {
		needed = 1e-10
	}
	k, window := len(group), d.window
	if k == 0 || slack < needed {
		return nil
	}
	r := &recurrence{basis: mat.NewDense(k, window, nil), shift: mat.NewDense(k, k, nil)}
	for i, component := range group {
		r.basis.SetRow(i, d.vectors.RawRowView(component))
	}
	for i := range k {
		for j := range k {
			r.shift.Set(i, j, linalg.Dot(r.basis.RawRowView(i)[:window-1], r.basis.RawRowView(j)[1:]))
		}
	}
	// Without their last entries the vectors have the Gram matrix I - last·lastᵀ. Undo it.
	lags := linalg.Transpose(r.basis)
	last, correction := lags.RawRowView(window-1), make([]float64, k)
	linalg.AddRows(correction, last, r.shift)
	for i, v := range last {
		linalg.Axpy(r.shift.RawRowView(i), v/slack, correction)
	}

	r.average = make([]float64, k)
	next := make([]float64, k)
	for lag := range window {
		copy(next, lags.RawRowView(lag))
		linalg.AddRows(next, r.average, r.shift)
		r.average, next = next, r.average
	}
	linalg.Scale(r.average, 1/float64(window))
	return r
}

// predict continues history, of which it reads the last window.
func (r *recurrence) predict(history []float64, horizon int) []float64 {
	k, window := r.basis.Dims()
	coordinates, next := make([]float64, k), make([]float64, k)
	linalg.MulVec(coordinates, r.basis, history[len(history)-window:])
	forecast := make([]float64, horizon)
	for lead := range forecast {
		linalg.MulVec(next, r.shift, coordinates)
		coordinates, next = next, coordinates
		forecast[lead] = linalg.Dot(r.average, coordinates)
	}
	return forecast
}

// envelope bounds the forecasts that a series makes plausible.
type envelope struct {
	middle, span float64
	// growth is the logarithm of the factor by which the series' spread grew, per step.
	growth float64
	steps  int
}

// newEnvelope covers y and the signal fitted to it, which may be centred on zero where y is not.
func newEnvelope(y, signal []float64) envelope {
	low, high := sequence.Range(slices.Concat(y, signal))
	e := envelope{middle: (low + high) / 2, span: high - low + 1e-9, steps: len(y)}
	_, early := sequence.Moments(y[:len(y)/2])
	_, late := sequence.Moments(y[len(y)/2:])
	if late > early && early > 0 {
		e.growth = 2 * math.Log(late/early) / float64(len(y))
	}
	return e
}

// covering returns e widened to take in y.
func (e envelope) covering(y []float64) envelope {
	low, high := sequence.Range(y)
	low, high = min(low, e.middle-e.span/2), max(high, e.middle+e.span/2)
	e.middle, e.span = (low+high)/2, high-low
	return e
}

// reach returns how far from the middle a forecast may be at a lead: twice the
// series' span, widened by a steady trend and by the growth seen so far.
func (e envelope) reach(lead int) float64 {
	return 2 * e.span * (1 + float64(lead)/float64(e.steps)) * math.Exp(min(e.growth*float64(lead), 50))
}

func (e envelope) holds(forecast []float64) bool {
	for i, v := range forecast {
		if inside := math.Abs(v-e.middle) <= e.reach(i+1); !inside {
			return false
		}
	}
	return true
}

// clamp moves a forecast into the envelope.
func (e envelope) clamp(forecast []float64) {
	for i, v := range forecast {
		if math.IsNaN(v) {
			v = e.middle
		}
		reach := e.reach(i + 1)
		forecast[i] = max(e.middle-reach, min(e.middle+reach, v))
	}
}

// stable drops components from the end of group until the rest has a
// recurrence that stays in the envelope for horizon steps. It returns that
// rest, which may be empty, and its recurrence. An exact recurrence is trusted
// as far as the numbers stay finite.
func (d *decomposition) stable(group []int, e envelope, horizon int) ([]int, *recurrence) {
	for ; len(group) > 0; group = group[:len(group)-1] {
		r := d.recurrence(group)
		if r == nil {
			continue
		}
		forecast := r.predict(d.y, horizon)
		exact := d.finite() && len(group) == d.rank
		if e.holds(forecast) || exact && math.Abs(forecast[horizon-1]) < 1e100 {
			return group, r
		}
	}
	return nil, nil
}
