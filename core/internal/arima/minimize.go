package arima

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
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

// leastSquares is a sum of squares to minimize by Levenberg and Marquardt's method.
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
	residuals, trial := make([]float64, q.size), make([]float64, q.size)
	q.residuals(residuals, x)
	sum := linalg.Dot(residuals, residuals)
	if len(x) == 0 {
		return sum
	}
	jacobian := make([]float64, len(x)*q.size)
	damping := 1e-3
	for range q.iterations {
		normal, gradient := q.linearize(x, residuals, jacobian)
		before := sum
		for sum == before && damping < 1e6 && floats.Norm(gradient, 1) > 0 {
			moved := q.step(x, normal, gradient, damping)
			q.residuals(trial, moved)
			if lower := linalg.Dot(trial, trial); lower < sum {
				copy(x, moved)
				sum, residuals, trial, damping = lower, trial, residuals, max(damping/8, 1e-9)
			} else {
				damping = max(damping*8, 1e-3)
			}
		}
		if gained := before-sum > q.tolerance*before; !gained {
			break
		}
	}
	return sum
}

// linearize returns the lower triangle of JᵀJ, and Jᵀ·residuals, with J by forward
// differences. An entry of x that presses against its bound is cut out of both.
// It overwrites jacobian.
func (q leastSquares) linearize(x, residuals, jacobian []float64) (normal *mat.Dense, gradient []float64) {
	normal, gradient = mat.NewDense(len(x), len(x), nil), make([]float64, len(x))
	for i, v := range x {
		column := jacobian[i*q.size:][:q.size]
		h := -math.Copysign(1e-7*max(1, math.Abs(v)), v)
		x[i] += h
		q.residuals(column, x)
		x[i] = v
		linalg.Axpy(column, -1, residuals)
		linalg.Scale(column, 1/h)
		gradient[i] = linalg.Dot(column, residuals)
		if sane := math.Abs(gradient[i]) < 1e100; !sane || i < q.bounded && math.Abs(v) >= edge && gradient[i]*v < 0 {
			clear(column)
			gradient[i] = 0
		}
		for j := range i + 1 {
			normal.Set(i, j, linalg.Dot(column, jacobian[j*q.size:]))
		}
	}
	return normal, gradient
}

// step returns x moved by the solution of the damped normal equations.
func (q leastSquares) step(x []float64, normal *mat.Dense, gradient []float64, damping float64) []float64 {
	damped := mat.DenseCopyOf(normal)
	for i := range x {
		damped.Set(i, i, normal.At(i, i)*(1+damping)+1e-200)
	}
	moved := slices.Clone(gradient)
	if !linalg.Cholesky(damped) {
		return x
	}
	linalg.Solve(damped, moved)
	for i, v := range x {
		if moved[i] = v - moved[i]; i < q.bounded {
			moved[i] = max(-edge, min(edge, moved[i]))
		}
	}
	return moved
}
