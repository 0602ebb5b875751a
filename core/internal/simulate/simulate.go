// Package simulate draws the space-time processes of two simulation studies:
// chapter 4 of Amao Suxo (2018), on grids, and chapters 3 and 4 of Chen (2023),
// on stations. Every process returns a steps × cells matrix.
package simulate

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// The uses of randomness. Each has its own stream, so that changing one, such as
// the noise, leaves the others as they were.
const (
	placeStream = iota + 1
	fieldStream
	noiseStream
)

func stream(seed int64, use byte) *rand.Rand {
	key := [32]byte{8: use}
	for i := range 8 {
		key[i] = byte(seed >> (8 * i))
	}
	return rand.New(rand.NewChaCha8(key))
}

// Stations returns n places drawn uniformly from a square with a corner at the origin.
func Stations(n int, side float64, seed int64) (x, y []float64) {
	random := stream(seed, placeStream)
	x, y = make([]float64, n), make([]float64, n)
	for i := range n {
		x[i], y[i] = side*random.Float64(), side*random.Float64()
	}
	return x, y
}

func whiteNoise(steps, cells int, random *rand.Rand) *mat.Dense {
	values := make([]float64, steps*cells)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return mat.NewDense(steps, cells, values)
}

// gaussianFields returns independent fields with mean zero and the covariance
// that between gives for cells j ≤ i, which must be positive definite.
func gaussianFields(steps, cells int, between func(i, j int) float64, random *rand.Rand) *mat.Dense {
	factor := mat.NewDense(cells, cells, nil)
	for i := range cells {
		for j := range i + 1 {
			factor.Set(i, j, between(i, j))
		}
	}
	if !linalg.Cholesky(factor) {
		panic("simulate: covariance is not positive definite")
	}
	return linalg.MulT(whiteNoise(steps, cells, random), factor)
}
