// Package marquardt minimizes a sum of squares, or a loss that is locally one, by
// the method of Levenberg (1944) and Marquardt (1963): Gauss-Newton steps, damped
// until they descend. gonum/optimize does not have it.
package marquardt

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

const (
	// stiffening multiplies the damping after a step that fails. Marquardt's own factor is 10.
	stiffening = 8
	// mostDamping leaves a step too short to matter, so the search ends there.
	mostDamping = 1e6
)

// Problem is a loss and its Gauss-Newton approximation.
type Problem interface {
	// Loss is NaN where x is not allowed.
	Loss(x []float64) float64
	// Linearize returns the normal equations of a Gauss-Newton step: at least the
	// lower triangle of JᵀJ, and the right-hand side, which points downhill.
	// x is always the point of the last call of Loss, so they can share work.
	Linearize(x []float64) (normal *mat.Dense, downhill []float64)
}

// Settings tune a search.
type Settings struct {
	// Iterations bounds the number of steps.
	Iterations int
	// The search ends with a step that gains no more than Absolute plus Relative times the loss.
	Absolute, Relative float64
	// Scaled damps each parameter in proportion to its curvature, as Marquardt
	// does. Otherwise all are damped alike, as by Levenberg, which suits
	// parameters that share a scale and may start with no curvature.
	Scaled bool
	// Damping is that of the first step. One that succeeds divides it by Relief,
	// down to Least. One that fails raises it, to Retry at least.
	Damping, Relief, Least, Retry float64
	// Project, unless nil, moves a trial point to within its bounds.
	Project func(x []float64)
}

// Minimize moves x to a local minimum of p, and returns the loss there.
func Minimize(p Problem, x []float64, s Settings) float64 {
	loss := p.Loss(x)
	if len(x) == 0 || math.IsNaN(loss) {
		return loss
	}
	trial, damping := make([]float64, len(x)), s.Damping
	for range s.Iterations {
		normal, downhill := p.Linearize(x)
		before := loss
		for loss == before && damping < mostDamping && floats.Norm(downhill, 1) > 0 {
			lower := loss
			if s.step(trial, x, normal, downhill, damping) {
				lower = p.Loss(trial)
			}
			if lower < loss {
				copy(x, trial)
				loss, damping = lower, max(damping/s.Relief, s.Least)
			} else {
				damping = max(damping*stiffening, s.Retry)
			}
		}
		if gained := before-loss > s.Absolute+s.Relative*before; !gained {
			break
		}
	}
	return loss
}

// step overwrites dst with x plus the solution of the damped normal equations, and reports whether they have one.
func (s Settings) step(dst, x []float64, normal *mat.Dense, downhill []float64, damping float64) bool {
	var factor *mat.Dense
	if s.Scaled {
		// A parameter that has no effect still needs a pivot.
		const leastPivot = 1e-200
		factor = mat.DenseCopyOf(normal)
		for i := range x {
			factor.Set(i, i, normal.At(i, i)*(1+damping)+leastPivot)
		}
		if !linalg.Cholesky(factor) {
			return false
		}
	} else {
		factor = linalg.Ridge(normal, damping)
	}
	copy(dst, downhill)
	linalg.Solve(factor, dst)
	linalg.Axpy(dst, 1, x)
	if s.Project != nil {
		s.Project(dst)
	}
	return true
}
