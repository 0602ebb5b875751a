package arima

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/marquardt"
)

// edge is the largest size of a partial autocorrelation.
const edge = 1 - 1e-5

// moveInside takes the partial autocorrelations that a search starts from away
// from the edge, since the likelihood is flat at a moving average's bound.
func moveInside(partials []float64) {
	for i, partial := range partials {
		partials[i] = max(-0.98, min(0.98, partial))
	}
}

// leastSquares is a sum of squares to minimize by Levenberg-Marquardt.
type leastSquares struct {
	// residuals overwrites dst, which has size entries, with the terms at x.
	// One of them is NaN where x is not allowed.
	residuals func(dst, x []float64)
	size      int
	// bounded counts the leading entries of x that must stay within ±edge.
	bounded int
	// The search ends when a step lowers the sum by less than the fraction tolerance.
	tolerance  float64
	iterations int
}

// minimize moves x to a local minimum and returns the sum there.
func (q leastSquares) minimize(x []float64) float64 {
	p := &finiteDifferences{leastSquares: q, last: make([]float64, q.size), jacobian: make([]float64, len(x)*q.size)}
	// Near its peak the likelihood is almost quadratic, so the damping may all but vanish, and returns at once if that fails.
	return marquardt.Minimize(p, x, marquardt.Settings{
		Iterations: q.iterations, Relative: q.tolerance, Scaled: true, Damping: 1e-3, Relief: 8, Least: 1e-9, Retry: 1e-3,
		Project: func(x []float64) {
			for i, v := range x[:q.bounded] {
				x[i] = max(-edge, min(edge, v))
			}
		},
	})
}

// finiteDifferences is a sum of squares whose Jacobian is taken by forward differences.
type finiteDifferences struct {
	leastSquares
	// last holds the residuals of the last call of Loss.
	last, jacobian []float64
}

func (q *finiteDifferences) Loss(x []float64) float64 {
	q.residuals(q.last, x)
	return linalg.Dot(q.last, q.last)
}

// Linearize leaves out an entry of x that presses against its bound.
func (q *finiteDifferences) Linearize(x []float64) (normal *mat.Dense, downhill []float64) {
	normal, downhill = mat.NewDense(len(x), len(x), nil), make([]float64, len(x))
	for i, v := range x {
		column := q.jacobian[i*q.size:][:q.size]
		// About the root of the rounding error, and towards zero, away from the bound.
		h := -math.Copysign(1e-7*max(1, math.Abs(v)), v)
		x[i] += h
		q.residuals(column, x)
		x[i] = v
		linalg.Axpy(column, -1, q.last)
		linalg.Scale(column, 1/h)
		downhill[i] = -linalg.Dot(column, q.last)
		if sane := math.Abs(downhill[i]) < 1e100; !sane || i < q.bounded && math.Abs(v) >= edge && downhill[i]*v > 0 {
			clear(column)
			downhill[i] = 0
		}
		for j := range i + 1 {
			normal.Set(i, j, linalg.Dot(column, q.jacobian[j*q.size:]))
		}
	}
	return normal, downhill
}
