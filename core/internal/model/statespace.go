package model

import (
	"context"
	"math"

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
	b := d.exactEOFs()
	training := linalg.Rows(b.scores, 0, d.Train)
	// The lab gives EM the data as they are, not less their means.
	means, meanScores := make([]float64, d.Width()), make([]float64, b.size())
	if s.published {
		means = d.Means()
		linalg.MulVec(meanScores, b.patterns, means)
	}
	observations := statespace.Observe(d.Z, means, b.patterns, d.Gaps)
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
	for i, score := range meanScores {
		limits[i] += math.Abs(score)
	}
	scores := func(origin, horizon int) *mat.Dense {
		ahead := limits.iterate(states[origin].Mean, horizon, func(int) *mat.Dense { return m.M })
		for h := range horizon {
			linalg.Axpy(ahead.RawRowView(h), -1, meanScores)
		}
		return ahead
	}
	var covariance *mat.Dense
	return labFit(b, s.published, scores, func(h int) *mat.Dense {
		if h == 0 {
			covariance = m.Start.Covariance // as the lab has it, not the last filtered one
		}
		covariance = m.Spread(covariance)
		return covariance
	}), nil
}
