// Package statespace fits a linear Gaussian state-space model to a field:
//
//	z[t] = Hᵀ·a[t] + noise,  a[t] = M·a[t-1] + shock
//
// where the rows of H are orthonormal patterns and the noise is white. The
// filter works in information form, so it never inverts a cells × cells matrix.
package statespace

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Observation is all that the filter needs of one map.
type Observation struct {
	scores  []float64  // H·z over the cells present
	overlap *mat.Dense // H·Hᵀ over the cells present
	squares float64
	count   float64
}

// Observe summarises each row of z plus means, leaving out the columns in its gaps.
// This is the only work that grows with the cells, and it is linear in them.
func Observe(z *mat.Dense, means []float64, patterns *mat.Dense, gaps [][]int32) []Observation {
	steps, cells := z.Dims()
	k, _ := patterns.Dims()
	whole, loadings := linalg.Gram(patterns), linalg.Transpose(patterns)
	observations, row := make([]Observation, steps), make([]float64, cells)
	for t := range observations {
		copy(row, z.RawRowView(t))
		linalg.Axpy(row, 1, means)
		o := Observation{scores: make([]float64, k), overlap: whole, count: float64(cells - len(gaps[t]))}
		if len(gaps[t]) > 0 {
			unseen := mat.NewDense(len(gaps[t]), k, nil)
			for i, j := range gaps[t] {
				row[j] = 0
				unseen.SetRow(i, loadings.RawRowView(int(j)))
			}
			o.overlap = add(mat.DenseCopyOf(whole), -1, linalg.GramT(unseen))
		}
		linalg.MulVec(o.scores, patterns, row)
		o.squares = linalg.Dot(row, row)
		observations[t] = o
	}
	return observations
}

// State is a normal distribution of the state.
type State struct {
	Mean       []float64
	Covariance *mat.Dense
}

// Model holds the parameters.
type Model struct {
	// M is the propagator and Shock the covariance of the shocks.
	M, Shock *mat.Dense
	// Noise is the variance of the measurement error.
	Noise float64
	// Start is the state one step before the first map.
	Start State
}

// Step returns the state one step after s, before its map is seen.
func (m *Model) Step(s State) State {
	next := State{make([]float64, len(s.Mean)), add(linalg.MulT(linalg.MulT(m.M, s.Covariance), m.M), 1, m.Shock)}
	linalg.MulVec(next.Mean, m.M, s.Mean)
	return next
}

// Filter returns Start and then the state after each map, given the maps up to
// it, and the log-likelihood of them all.
func (m *Model) Filter(observations []Observation) ([]State, float64) {
	states, logLikelihood := []State{m.Start}, 0.0
	for t, o := range observations {
		state, logDensity := m.update(m.Step(states[t]), o)
		states, logLikelihood = append(states, state), logLikelihood+logDensity
	}
	return states, logLikelihood
}

func (m *Model) update(prior State, o Observation) (State, float64) {
	precision, logDet := inverse(prior.Covariance)
	covariance, logDetPrecision := inverse(add(precision, 1/m.Noise, o.overlap))

	surprise := make([]float64, len(prior.Mean)) // H·(z - Hᵀ·mean)
	linalg.MulVec(surprise, o.overlap, prior.Mean)
	squares := o.squares - 2*linalg.Dot(o.scores, prior.Mean) + linalg.Dot(surprise, prior.Mean)
	linalg.Scale(surprise, -1)
	linalg.Axpy(surprise, 1, o.scores)

	mean := make([]float64, len(surprise))
	linalg.MulVec(mean, covariance, surprise)
	linalg.Scale(mean, 1/m.Noise)
	distance := (squares - linalg.Dot(surprise, mean)) / m.Noise
	linalg.Axpy(mean, 1, prior.Mean)
	return State{mean, covariance}, -(o.count*math.Log(2*math.Pi*m.Noise) + logDet + logDetPrecision + distance) / 2
}

// smooth overwrites filtered states with those given all the maps (Rauch, Tung
// and Striebel), and returns the sum over t of cov(a[t], a[t-1]).
func (m *Model) smooth(states []State) *mat.Dense {
	k := len(m.Start.Mean)
	lagged, change := mat.NewDense(k, k, nil), make([]float64, k)
	for t := len(states) - 2; t >= 0; t-- {
		now, next := states[t], states[t+1]
		expected := m.Step(now)
		gain := linalg.SolveRows(linalg.Ridge(expected.Covariance, 0), linalg.MulT(now.Covariance, m.M))
		add(lagged, 1, linalg.MulT(next.Covariance, gain))

		linalg.Axpy(expected.Mean, -1, next.Mean)
		linalg.MulVec(change, gain, expected.Mean)
		mean := append([]float64(nil), now.Mean...)
		linalg.Axpy(mean, -1, change)
		narrowing := linalg.MulT(linalg.MulT(gain, add(expected.Covariance, -1, next.Covariance)), gain)
		states[t] = State{mean, add(mat.DenseCopyOf(now.Covariance), -1, narrowing)}
	}
	return lagged
}

// add adds factor·b to a, which it returns. Neither may be a view.
func add(a *mat.Dense, factor float64, b *mat.Dense) *mat.Dense {
	linalg.Axpy(a.RawMatrix().Data, factor, b.RawMatrix().Data)
	return a
}

// inverse returns the inverse of a positive definite matrix and the logarithm of its determinant.
func inverse(a *mat.Dense) (*mat.Dense, float64) {
	k, _ := a.Dims()
	identity, l := mat.NewDense(k, k, nil), linalg.Ridge(a, 0)
	for i := range k {
		identity.Set(i, i, 1)
	}
	return linalg.SolveRows(l, identity), linalg.LogDet(l)
}
