package simulate

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/expansion"
)

// deformedRange is the range of the exponential covariance in the deformed plane.
const deformedRange = 0.25

// Deformation maps the unit square to the plane in which a field is isotropic.
type Deformation func(x, y float64) (u, v float64)

// Linear shears and reflects the square.
func Linear(x, y float64) (u, v float64) { return 0.75*x + y, x + 0.25*y }

// Quadratic bends both axes.
func Quadratic(x, y float64) (u, v float64) {
	x, y = x-0.5, y-0.5
	return y - x*x/2 + 0.6, x - y*y/2 + 0.6
}

// Swirl turns the middle of the square further than its corners.
func Swirl(x, y float64) (u, v float64) {
	x, y = x-0.5, y-0.5
	sin, cos := math.Sincos(2.5*math.Exp(-x*x-y*y) + 1.5*math.Pi)
	return cos*x + sin*y + 0.5, cos*y - sin*x + 0.5
}

// Wavelet sums monotone functions whose log slopes are sums of three Mexican hats.
func Wavelet(x, y float64) (u, v float64) {
	return monotone(x, 0.25, 0.01, -0.036) + monotone(y, -0.37, 0.065, -1.2),
		monotone(x, -0.032, -0.043, -1) + monotone(y, -0.031, 0.11, 0.19)
}

// monotone integrates exp(coarse·ψ₀₀ + left·ψ₁₀ + right·ψ₁₁) from 0 to x by the midpoint rule.
func monotone(x, coarse, left, right float64) float64 {
	const parts = 200
	sum := 0.0
	for i := range parts {
		s := x * (float64(i) + 0.5) / parts
		sum += math.Exp(coarse*expansion.MexicanHatAt(s) + math.Sqrt2*(left*expansion.MexicanHatAt(2*s)+right*expansion.MexicanHatAt(2*s-1)))
	}
	return sum * x / parts
}

// Apply returns the images of the places (x[i], y[i]).
func (d Deformation) Apply(x, y []float64) (u, v []float64) {
	u, v = make([]float64, len(x)), make([]float64, len(x))
	for i := range x {
		u[i], v[i] = d(x[i], y[i])
	}
	return u, v
}

// Draw returns independent fields whose covariance is exp(−deformed distance/0.25), plus a nugget.
func (d Deformation) Draw(x, y []float64, steps int, seed int64) *mat.Dense {
	u, v := d.Apply(x, y)
	return gaussianFields(steps, len(x), func(i, j int) float64 {
		if i == j {
			return 1 + stationNugget
		}
		return math.Exp(-math.Hypot(u[i]-u[j], v[i]-v[j]) / deformedRange)
	}, stream(seed, fieldStream))
}
