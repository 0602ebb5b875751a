// Package arnn fits autoregressive neural networks: a linear shortcut plus one layer of
// sigmoid units, trained by Levenberg-Marquardt (Hagan and Menhaj 1994) with weight
// decay.
package arnn

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/marquardt"
)

// leastGain, in units of deviance, is a hundredth of what AIC charges for one weight. A step that gains less ends the training.
const leastGain = 0.02

// net maps an input, whose first entry is the constant 1, to a number. Its
// weights are the shortcut's, then each unit's: one per input and one to the output.
type net struct {
	inputs  int
	weights []float64
}

// unit returns the weights into unit j, followed by the one out of it.
func (n net) unit(j int) []float64 {
	return n.weights[n.inputs+j*(n.inputs+1):][:n.inputs+1]
}

// apply evaluates the net. units is scratch, with one entry per hidden unit.
func (n net) apply(input, units []float64) float64 {
	for j := range units {
		units[j] = linalg.Dot(input, n.unit(j))
	}
	linalg.Sigmoid(units)
	y := linalg.Dot(input, n.weights)
	for j, v := range units {
		y += n.unit(j)[n.inputs] * v
	}
	return y
}

// trainer holds the samples, one per column, and the buffers of one fit.
type trainer struct {
	x        *mat.Dense
	y        []float64
	decay    float64
	units    [][]float64
	residual []float64
	// sse is the sum of the squared residuals.
	sse      float64
	jacobian *mat.Dense
	// onStep is called before each step of the search.
	onStep func()
}

// linear returns the least-squares shortcut, as a net without hidden units.
func linear(x *mat.Dense, y []float64) net {
	inputs, _ := x.Dims()
	n := net{inputs, make([]float64, inputs)}
	linalg.MulVec(n.weights, x, y)
	linalg.Solve(linalg.Ridge(linalg.Gram(x), 1e-9), n.weights)
	return n
}

// train fits a net from the linear solution and returns it with its sum of
// squared errors. It minimizes n·log(SSE) + decay·‖hidden weights‖², so that the
// decay is the precision of a prior on those weights, whatever the noise.
func train(x *mat.Dense, y []float64, hidden int, s Options, random *rand.Rand, report func(fraction float64)) (net, float64) {
	n := linear(x, y)
	t := &trainer{x: x, y: y, decay: s.Decay, residual: make([]float64, len(y))}
	for range hidden {
		for range n.inputs {
			n.weights = append(n.weights, 1.5*random.NormFloat64()/math.Sqrt(float64(n.inputs)))
		}
		n.weights = append(n.weights, 0)
		t.units = append(t.units, make([]float64, len(y)))
	}
	if hidden > 0 {
		steps := 0
		t.jacobian = mat.NewDense(len(n.weights), len(y), nil)
		t.onStep = func() {
			report(float64(steps) / float64(s.Iterations))
			steps++
		}
		// The units start with no weight on the output, so their own weights have no curvature to scale the damping by.
		marquardt.Minimize(t, n.weights, marquardt.Settings{Iterations: s.Iterations, Absolute: leastGain, Damping: 1e-2, Relief: 4})
	}
	return n, t.evaluate(n)
}

func (t *trainer) net(weights []float64) net {
	inputs, _ := t.x.Dims()
	return net{inputs, weights}
}

func (t *trainer) Loss(weights []float64) float64 {
	n := t.net(weights)
	t.sse = t.evaluate(n)
	hidden := weights[n.inputs:]
	return float64(len(t.y))*math.Log(t.sse) + t.decay*linalg.Dot(hidden, hidden)
}

// Linearize treats the decay as a ridge penalty, at the present noise variance.
func (t *trainer) Linearize(weights []float64) (normal *mat.Dense, downhill []float64) {
	t.onStep()
	n := t.net(weights)
	t.differentiate(t.jacobian, n)
	normal, downhill = linalg.Gram(t.jacobian), make([]float64, len(weights))
	linalg.MulVec(downhill, t.jacobian, t.residual)
	penalty := t.decay * t.sse / float64(len(t.y))
	for i := n.inputs; i < len(weights); i++ {
		normal.Set(i, i, normal.At(i, i)+penalty)
		downhill[i] -= penalty * weights[i]
	}
	return normal, downhill
}

// evaluate overwrites the units' outputs and the residuals, and returns the sum
// of their squares, which it keeps above rounding error.
func (t *trainer) evaluate(n net) float64 {
	clear(t.residual)
	linalg.AddRows(t.residual, n.weights[:n.inputs], t.x)
	for j, out := range t.units {
		clear(out)
		linalg.AddRows(out, n.unit(j)[:n.inputs], t.x)
		linalg.Sigmoid(out)
		linalg.Axpy(t.residual, n.unit(j)[n.inputs], out)
	}
	linalg.Scale(t.residual, -1)
	linalg.Axpy(t.residual, 1, t.y)
	return linalg.Dot(t.residual, t.residual) + 1e-16*float64(len(t.y))
}

// differentiate overwrites jacobian, weights × samples, with the derivatives of
// the output of n, which must be the net last evaluated.
func (t *trainer) differentiate(jacobian *mat.Dense, n net) {
	for i := range n.inputs {
		copy(jacobian.RawRowView(i), t.x.RawRowView(i))
	}
	for j, out := range t.units {
		first := n.inputs + j*(n.inputs+1)
		slope, weight := jacobian.RawRowView(first), n.unit(j)[n.inputs]
		clear(slope)
		linalg.AddProduct(slope, out, out)
		linalg.Axpy(slope, -1, out)
		linalg.Scale(slope, -weight) // weight·σ·(1-σ), the row of the constant input
		for i := 1; i < n.inputs; i++ {
			row := jacobian.RawRowView(first + i)
			clear(row)
			linalg.AddProduct(row, slope, t.x.RawRowView(i))
		}
		copy(jacobian.RawRowView(first+n.inputs), out)
	}
}
