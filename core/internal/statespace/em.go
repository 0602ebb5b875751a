package statespace

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Moments returns the method-of-moments estimates for scores, steps × k with
// zero means: their covariance, and the propagator over lag steps.
func Moments(scores *mat.Dense, lag int) (covariance, propagator *mat.Dense) {
	steps, _ := scores.Dims()
	covariance = linalg.GramT(scores)
	linalg.Scale(covariance.RawMatrix().Data, 1/float64(steps))
	lagged := linalg.TMul(linalg.Rows(scores, lag, steps), linalg.Rows(scores, 0, steps-lag))
	linalg.Scale(lagged.RawMatrix().Data, 1/float64(steps-lag))
	return covariance, linalg.SolveRows(linalg.Ridge(covariance, 0), lagged)
}

// Fit starts from the moment estimates for scores and improves them by EM, for
// up to that many iterations or until twice the log-likelihood gains less than
// 1. It also returns the log-likelihood at the start and after each iteration.
func Fit(observations []Observation, scores *mat.Dense, iterations int) (*Model, []float64) {
	steps, k := scores.Dims()
	covariance, propagator := Moments(scores, 1)
	// The shocks' covariance is taken from the residuals, where it cannot be negative.
	misses := add(linalg.MulT(linalg.Rows(scores, 0, steps-1), propagator), -1, mat.DenseCopyOf(linalg.Rows(scores, 1, steps)))
	m := &Model{M: propagator, Shock: linalg.GramT(misses), Start: State{make([]float64, k), covariance}}
	linalg.Scale(m.Shock.RawMatrix().Data, 1/float64(steps-1))
	var squares, explained, count float64
	for _, o := range observations {
		squares, explained, count = squares+o.squares, explained+linalg.Dot(o.scores, o.scores), count+o.count
	}
	m.Noise = max(squares-explained, 0.01*squares, 1e-12) / count

	states, logLikelihood := m.Filter(observations)
	history := []float64{logLikelihood}
	for range iterations {
		next := m.maximize(observations, states)
		nextStates, nextLikelihood := next.Filter(observations)
		gain := nextLikelihood - logLikelihood
		if math.IsNaN(gain) || gain < 0 {
			break // EM cannot lose but by rounding, as when the data have no noise
		}
		m, states, logLikelihood = next, nextStates, nextLikelihood
		history = append(history, logLikelihood)
		if 2*gain < 1 {
			break
		}
	}
	return m, history
}

// maximize is one EM step (Shumway and Stoffer 1982). It overwrites the filtered states.
func (m *Model) maximize(observations []Observation, states []State) *Model {
	lagged := m.smooth(states)
	k := len(m.Start.Mean)
	before, after := mat.NewDense(k, k, nil), mat.NewDense(k, k, nil)
	var squares, count float64
	previous, current := states[0].moment(mat.NewDense(k, k, nil)), mat.NewDense(k, k, nil)
	for t, o := range observations {
		s := states[t+1]
		s.moment(current)
		add(before, 1, previous)
		add(after, 1, current)
		addOuter(lagged, s.Mean, states[t].Mean)
		squares += o.squares - 2*linalg.Dot(o.scores, s.Mean) + linalg.Dot(o.overlap.RawMatrix().Data, current.RawMatrix().Data)
		previous, current, count = current, previous, count+o.count
	}
	next := &Model{Start: states[0], Noise: max(squares/count, m.Noise*1e-6)}
	next.M = linalg.SolveRows(linalg.Ridge(before, 0), mat.DenseCopyOf(lagged))
	next.Shock = add(after, -1, linalg.MulT(next.M, lagged))
	linalg.Scale(next.Shock.RawMatrix().Data, 1/float64(len(observations)))
	return next
}

// moment overwrites dst with the expectation of a·aᵀ, and returns it.
func (s State) moment(dst *mat.Dense) *mat.Dense {
	copy(dst.RawMatrix().Data, s.Covariance.RawMatrix().Data)
	addOuter(dst, s.Mean, s.Mean)
	return dst
}

func addOuter(a *mat.Dense, x, y []float64) {
	for i, v := range x {
		linalg.Axpy(a.RawRowView(i), v, y)
	}
}
