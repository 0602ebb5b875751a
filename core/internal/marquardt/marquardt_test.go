package marquardt

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// rosenbrock is the sum of the squares of 10·(y − x²) and 1 − x, which is least at (1, 1).
type rosenbrock struct {
	t *testing.T
	// The loss is NaN where y is below floor.
	floor float64
	last  []float64
}

func (r *rosenbrock) Loss(x []float64) float64 {
	if r.last = slices.Clone(x); x[1] < r.floor {
		return math.NaN()
	}
	valley, rest := 10*(x[1]-x[0]*x[0]), 1-x[0]
	return valley*valley + rest*rest
}

func (r *rosenbrock) Linearize(x []float64) (*mat.Dense, []float64) {
	if !slices.Equal(x, r.last) {
		r.t.Errorf("linearized at %v after the loss at %v", x, r.last)
	}
	valley, slope := 10*(x[1]-x[0]*x[0]), -20*x[0]
	return mat.NewDense(2, 2, []float64{slope*slope + 1, 0, 10 * slope, 100}), []float64{1 - x[0] - slope*valley, -10 * valley}
}

func TestRosenbrocksValley(t *testing.T) {
	for _, scaled := range []bool{false, true} {
		// From this start the undamped step lands at y = −3.84, so a floor of −1 must be stepped round.
		for _, floor := range []float64{math.Inf(-1), -1} {
			x := []float64{-1.2, 1}
			loss := Minimize(&rosenbrock{t: t, floor: floor}, x, Settings{Iterations: 200, Scaled: scaled, Damping: 1e-3, Relief: 4})
			if !(loss < 1e-20) || !floats.EqualApprox(x, []float64{1, 1}, 1e-9) {
				t.Errorf("scaled %v, floor %v: the loss is %v at %v", scaled, floor, loss, x)
			}
		}
	}
}

func TestTheSearchKeepsToItsLimits(t *testing.T) {
	for name, c := range map[string]struct {
		settings Settings
		floor    float64
		ok       func(x []float64, loss float64) bool
	}{
		"a bound":     {Settings{Iterations: 200, Project: func(x []float64) { x[0] = min(x[0], 0.5) }}, -9, func(x []float64, loss float64) bool { return x[0] == 0.5 && loss < 1 }},
		"one step":    {Settings{Iterations: 1}, -9, func(_ []float64, loss float64) bool { return loss > 1 && loss < 24 }},
		"a tolerance": {Settings{Iterations: 200, Absolute: 100}, -9, func(_ []float64, loss float64) bool { return loss > 1 && loss < 24 }},
		"a bad start": {Settings{Iterations: 200}, 2, func(x []float64, loss float64) bool { return x[0] == -1.2 && math.IsNaN(loss) }},
	} {
		x := []float64{-1.2, 1} // where the loss is 24.2
		c.settings.Damping, c.settings.Relief = 1e-3, 4
		if loss := Minimize(&rosenbrock{t: t, floor: c.floor}, x, c.settings); !c.ok(x, loss) {
			t.Errorf("%s: the loss is %v at %v", name, loss, x)
		}
	}
}
