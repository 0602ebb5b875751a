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

// Spread returns the covariance of the state one step after it had that covariance.
func (m *Model) Spread(covariance *mat.Dense) *mat.Dense {
	return add(linalg.MulT(linalg.MulT(m.M, covariance), m.M), 1, m.Shock)
}

func (m *Model) propagate(mean []float64) []float64 {
	next := make([]float64, len(mean))
	linalg.MulVec(next, m.M, mean)
	return next
}

// settled returns old if next differs from it only by rounding, and else next.
// Covariances do not depend on the values, so between gaps they soon stop
// changing. From then on they are one matrix, and the work on them is not repeated.
func settled(next, old *mat.Dense) *mat.Dense {
	change := add(mat.DenseCopyOf(next), -1, old).RawMatrix().Data
	if size := old.RawMatrix().Data; linalg.Dot(change, change) <= 1e-26*linalg.Dot(size, size) {
		return old
	}
	return next
}

// Filter is the Kalman (1960) filter. It returns Start and then the state after each
// map, given the maps up to it, and the log-likelihood of them all. States may share a
// covariance.
func (m *Model) Filter(observations []Observation) ([]State, float64) {
	states, logLikelihood := []State{m.Start}, 0.0
	var from, overlap, covariance *mat.Dense
	var logDet float64
	for t, o := range observations {
		if states[t].Covariance != from || o.overlap != overlap {
			from, overlap = states[t].Covariance, o.overlap
			precision, logDetPrior := linalg.Inverse(m.Spread(from))
			covariance, logDet = linalg.Inverse(add(precision, 1/m.Noise, overlap))
			covariance, logDet = settled(covariance, from), logDet+logDetPrior
		}
		mean, distance := m.update(m.propagate(states[t].Mean), covariance, o)
		states = append(states, State{mean, covariance})
		logLikelihood -= (o.count*math.Log(2*math.Pi*m.Noise) + logDet + distance) / 2
	}
	return states, logLikelihood
}

// update returns the mean after a map, from the one expected before it and the
// covariance after it, and the map's squared Mahalanobis distance.
func (m *Model) update(expected []float64, covariance *mat.Dense, o Observation) ([]float64, float64) {
	surprise := make([]float64, len(expected)) // H·(z - Hᵀ·expected)
	linalg.MulVec(surprise, o.overlap, expected)
	squares := o.squares - 2*linalg.Dot(o.scores, expected) + linalg.Dot(surprise, expected)
	linalg.Scale(surprise, -1)
	linalg.Axpy(surprise, 1, o.scores)

	mean := make([]float64, len(surprise))
	linalg.MulVec(mean, covariance, surprise)
	linalg.Scale(mean, 1/m.Noise)
	distance := (squares - linalg.Dot(surprise, mean)) / m.Noise
	linalg.Axpy(mean, 1, expected)
	return mean, distance
}

// smooth overwrites filtered states with those given all the maps (Rauch, Tung and
// Striebel 1965), and returns the sum over t of cov(a[t], a[t-1]).
func (m *Model) smooth(states []State) *mat.Dense {
	k := len(m.Start.Mean)
	sum := mat.NewDense(k, k, nil)
	var filtered, later, gain, lagged, covariance *mat.Dense
	for t := len(states) - 2; t >= 0; t-- {
		now, next := states[t], states[t+1]
		if now.Covariance != filtered || next.Covariance != later {
			filtered, later = now.Covariance, next.Covariance
			expected := m.Spread(filtered)
			gain = linalg.SolveRows(linalg.Ridge(expected, 0), linalg.MulT(filtered, m.M))
			lagged = linalg.MulT(later, gain)
			narrowing := linalg.MulT(linalg.MulT(gain, add(expected, -1, later)), gain)
			covariance = settled(add(mat.DenseCopyOf(filtered), -1, narrowing), later)
		}
		add(sum, 1, lagged)

		excess, mean := m.propagate(now.Mean), make([]float64, k)
		linalg.Axpy(excess, -1, next.Mean)
		linalg.MulVec(mean, gain, excess)
		linalg.Scale(mean, -1)
		linalg.Axpy(mean, 1, now.Mean)
		states[t] = State{mean, covariance}
	}
	return sum
}

// add adds factor·b to a, which it returns. Neither may be a view.
func add(a *mat.Dense, factor float64, b *mat.Dense) *mat.Dense {
	linalg.Axpy(a.RawMatrix().Data, factor, b.RawMatrix().Data)
	return a
}
