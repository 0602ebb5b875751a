package simulate

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// The constants of the raster thesis.
const (
	intercept   = 10
	partialSill = 0.25
	nugget      = 0.1
	reach       = 0.15 // where the Matérn and spherical correlations die out
	temporalSD  = 0.1
)

// Correlation gives the correlation of two places from their distance.
type Correlation func(distance float64) float64

// Exponential has a decay rate of 1.
func Exponential(distance float64) float64 { return math.Exp(-distance) }

// Spherical is zero from a distance of 0.15.
func Spherical(distance float64) float64 {
	u := min(distance/reach, 1)
	return 1 - 1.5*u + 0.5*u*u*u
}

// Matern has smoothness 1. It never reaches zero, so it takes the usual practical
// range instead: 0.05 at a distance of 0.15.
func Matern(distance float64) float64 {
	const practicalRange = 3.998522 // the root of u·K₁(u) = 0.05
	if distance == 0 {
		return 1
	}
	u := practicalRange * distance / reach
	return u * besselK1(u)
}

// besselK1 integrates exp(−x cosh t) cosh t over t > 0. The integrand falls so
// fast that the trapezoid rule is exact to rounding.
func besselK1(x float64) float64 {
	const step = 0.1
	sum := math.Exp(-x) / 2
	for t := step; x*math.Cosh(t) < x+40; t += step {
		sum += math.Exp(-x*math.Cosh(t)) * math.Cosh(t)
	}
	return step * sum
}

// Raster is a size × size grid on the unit square, with cells on its edges.
type Raster struct {
	Size, Steps int
	Seed        int64
}

// Axis returns the cells' coordinates along one side, ascending.
func (r Raster) Axis() []float64 {
	axis := make([]float64, r.Size)
	for i := range axis {
		axis[i] = float64(i) / float64(r.Size-1)
	}
	return axis
}

// Spatial draws pure spatial variability: an independent field about 10 at every step.
func (r Raster) Spatial(correlation Correlation) *mat.Dense {
	return autoregress(r.fields(correlation), 0)
}

// Temporal draws pure temporal variability: an independent AR(1) series in every cell.
func (r Raster) Temporal(rho float64) *mat.Dense {
	shocks := whiteNoise(r.Steps, r.Size*r.Size, stream(r.Seed, fieldStream))
	linalg.Scale(shocks.RawMatrix().Data, temporalSD)
	return autoregress(shocks, rho)
}

// SpatioTemporal draws an AR(1) state with spatially correlated shocks, seen
// through white noise of the given variance. The state does not depend on the noise.
func (r Raster) SpatioTemporal(correlation Correlation, rho, noise float64) *mat.Dense {
	z := autoregress(r.fields(correlation), rho)
	errors := whiteNoise(r.Steps, r.Size*r.Size, stream(r.Seed, noiseStream))
	linalg.Axpy(z.RawMatrix().Data, math.Sqrt(noise), errors.RawMatrix().Data)
	return z
}

func (r Raster) fields(correlation Correlation) *mat.Dense {
	axis := r.Axis()
	byOffset := make([]float64, r.Size*r.Size)
	for cell := range byOffset {
		byOffset[cell] = partialSill * correlation(math.Hypot(axis[cell/r.Size], axis[cell%r.Size]))
	}
	byOffset[0] += nugget
	return gaussianFields(r.Steps, len(byOffset), func(i, j int) float64 {
		down, across := i/r.Size-j/r.Size, i%r.Size-j%r.Size
		return byOffset[down*r.Size+max(across, -across)]
	}, stream(r.Seed, fieldStream))
}

// autoregress overwrites shocks with z[t] = 10 + rho·z[t−1] + shocks[t], started
// from its stationary distribution, and returns it.
func autoregress(shocks *mat.Dense, rho float64) *mat.Dense {
	steps, _ := shocks.Dims()
	linalg.Scale(shocks.RawRowView(0), 1/math.Sqrt(1-rho*rho))
	for t := 1; t < steps; t++ {
		linalg.Axpy(shocks.RawRowView(t), rho, shocks.RawRowView(t-1))
	}
	values := shocks.RawMatrix().Data
	for i := range values {
		values[i] += intercept / (1 - rho)
	}
	return shocks
}
