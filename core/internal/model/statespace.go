package model

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/statespace"
)

// emIterations is the lab's limit.
const emIterations = 10

// stateSpace is the lab's second model: the EOF scores are a hidden state, seen
// through noise and gaps, whose dynamics EM estimates.
type stateSpace struct{ published bool }

func (s stateSpace) Fit(_ context.Context, d *Data) (Fitted, error) {
	b := d.eofs()
	training := linalg.Rows(b.scores, 0, d.Train)
	observations := statespace.Observe(d.Z, b.patterns, d.Gaps)
	m, logLikelihoods := statespace.Fit(observations[:d.Train], training, emIterations)
	states, _ := m.Filter(observations)

	propagator := make([][]float64, b.size())
	for i := range propagator {
		propagator[i] = m.M.RawRowView(i)
	}
	d.detail("propagator", propagator)
	d.detail("noiseVariance", m.Noise*d.Scale*d.Scale)
	d.detail("logLikelihoods", logLikelihoods)

	limits := newScoreLimits(training)
	scores := func(origin, horizon int) *mat.Dense {
		return limits.iterate(states[origin].Mean, horizon, func(int) *mat.Dense { return m.M })
	}
	var state statespace.State
	return labFit(b, s.published, scores, func(h int) *mat.Dense {
		if h == 0 {
			state = m.Start // as the lab has it, not the last filtered state
		}
		state = m.Step(state)
		return state.Covariance
	}), nil
}
