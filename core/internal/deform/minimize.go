package deform

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/task"
)

const (
	maxIterations = 300
	// longestStep, in prior standard deviations, keeps early steps near the start.
	longestStep = 0.5
	// negligibleGain is a rise in log likelihood, over patience iterations, that no test could detect.
	negligibleGain = 0.05
	patience       = 5
)

// bfgs is the BFGS quasi-Newton method with an Armijo backtracking line search (Nocedal
// and Wright 2006, chapters 3 and 6). Unlike gonum's, it keeps its curvature between
// runs, so a slightly changed objective converges quickly.
type bfgs struct {
	inverse *mat.Dense // of the Hessian; nil before the first step
	size    int
}

func newBFGS(size int) *bfgs { return &bfgs{size: size} }

// run overwrites x with a local minimum of f, which also overwrites a gradient and may be +Inf.
func (m *bfgs) run(ctx context.Context, x []float64, f func(x, gradient []float64) float64) error {
	gradient, next, trial, step := make([]float64, m.size), make([]float64, m.size), make([]float64, m.size), make([]float64, m.size)
	values := []float64{f(x, gradient)}
	for i := range maxIterations {
		if err := ctx.Err(); err != nil {
			return err
		}
		task.Report(ctx, "fitting the covariance", float64(i)/maxIterations)
		if i >= patience && values[i-patience]-values[i] < negligibleGain {
			break
		}
		m.direction(step, gradient)
		value, descends := 0.0, false
		for try := 0; try < 20 && !descends; try++ {
			if try > 0 {
				linalg.Scale(step, 0.3)
			}
			copy(trial, x)
			linalg.Axpy(trial, 1, step)
			value = f(trial, next)
			descends = value < values[i]+1e-4*linalg.Dot(step, gradient)
		}
		if !descends {
			break
		}
		change := slices.Clone(next)
		linalg.Axpy(change, -1, gradient)
		m.update(step, change)
		copy(x, trial)
		gradient, next, values = next, gradient, append(values, value)
	}
	return nil
}

func (m *bfgs) direction(step, gradient []float64) {
	copy(step, gradient)
	if m.inverse != nil {
		linalg.MulVec(step, m.inverse, gradient)
	}
	linalg.Scale(step, -min(1, longestStep/math.Sqrt(linalg.Dot(step, step))))
}

// update learns from the change in the gradient over a step.
func (m *bfgs) update(step, change []float64) {
	curvature := linalg.Dot(step, change)
	if curvature <= 0 {
		return
	}
	if m.inverse == nil {
		m.inverse = mat.NewDense(m.size, m.size, nil)
		for i := range m.size {
			m.inverse.Set(i, i, curvature/linalg.Dot(change, change))
		}
	}
	image := make([]float64, m.size)
	linalg.MulVec(image, m.inverse, change)
	stretch := 1 + linalg.Dot(change, image)/curvature
	for i := range m.size {
		linalg.Axpy(m.inverse.RawRowView(i), (stretch*step[i]-image[i])/curvature, step)
		linalg.Axpy(m.inverse.RawRowView(i), -step[i]/curvature, image)
	}
}
