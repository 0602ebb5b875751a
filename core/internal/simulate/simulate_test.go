package simulate

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/space"
)

// moment returns the mean of (z[t, i] − mean)(z[t−lag, j] − mean).
func moment(z *mat.Dense, mean float64, i, j, lag int) float64 {
	steps, _ := z.Dims()
	sum := 0.0
	for t := lag; t < steps; t++ {
		sum += (z.At(t, i) - mean) * (z.At(t-lag, j) - mean)
	}
	return sum / float64(steps-lag)
}

func near(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %v, want %v ± %v", name, got, want, tolerance)
	}
}

func TestCorrelations(t *testing.T) {
	// Abramowitz and Stegun, table 9.8.
	near(t, "K1(1)", besselK1(1), 0.6019072302, 1e-10)
	near(t, "K1(0.1)", besselK1(0.1), 9.853844781, 1e-8)
	near(t, "Matérn at its range", Matern(0.15), 0.05, 1e-6)
	near(t, "spherical at half its range", Spherical(0.075), 0.3125, 1e-12)
	near(t, "spherical beyond its range", Spherical(0.2), 0, 0)
}

func TestRasterMoments(t *testing.T) {
	r := Raster{Size: 3, Steps: 100_000, Seed: 1}

	z := r.Spatial(Exponential)
	near(t, "spatial variance", moment(z, 10, 4, 4, 0), 0.35, 0.005)
	near(t, "spatial covariance", moment(z, 10, 2, 3, 0), 0.25*math.Exp(-math.Hypot(1, 0.5)), 0.005)
	near(t, "spatial memory", moment(z, 10, 4, 4, 1), 0, 0.005)

	z = r.Temporal(0.5)
	near(t, "temporal memory", moment(z, 20, 4, 4, 1), 0.5*0.01/0.75, 0.0003)
	near(t, "temporal covariance", moment(z, 20, 3, 4, 0), 0, 0.0003)

	z = r.SpatioTemporal(Exponential, 0.5, 0.1)
	near(t, "spatio-temporal variance", moment(z, 20, 4, 4, 0), 0.35/0.75+0.1, 0.01)
	near(t, "spatio-temporal covariance", moment(z, 20, 3, 4, 1), 0.5*0.25*math.Exp(-0.5)/0.75, 0.01)
	z.Sub(z, r.SpatioTemporal(Exponential, 0.5, 0))
	near(t, "noise about the state", moment(z, 0, 4, 4, 0), 0.1, 0.002)
}

func TestRasterStartsStationary(t *testing.T) {
	first := Raster{Size: 200, Steps: 1, Seed: 1}.Temporal(0.95)
	near(t, "variance across cells", moment(mat.DenseCopyOf(first.T()), 200, 0, 0, 0), 0.01/(1-0.95*0.95), 0.003)
}

func TestGneitingMoments(t *testing.T) {
	sites := space.New([]float64{0, 0.3}, []float64{0, 0.4}, false)
	const draws = 400
	var variance, memory, cross float64
	for seed := range int64(draws) {
		z := Gneiting{Gamma: 1, Delta: 1}.Draw(sites, 200, seed)
		variance += moment(z, 0, 0, 0, 0) / draws
		memory += moment(z, 0, 1, 1, 1) / draws
		cross += moment(z, 0, 0, 1, 3) / draws
	}
	near(t, "variance", variance, 1.05, 0.025)
	near(t, "lag 1", memory, 0.5, 0.025)
	near(t, "lag 3 at distance 0.5", cross, math.Exp(-0.25)/4, 0.025)
}

// With two sites each is the other's only neighbour, so a moving average has
// lag-one covariances equal to its coefficients.
func TestGroupAddsMovingAverageTerms(t *testing.T) {
	average := Group(func(float64) Coefficients { return Coefficients{Theta: [2]float64{0.5, -0.2}} })
	z, err := average.Draw(space.New([]float64{0, 1}, []float64{0, 0}, false), 50_000, 1)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "own lag", moment(z, 0, 0, 0, 1), 0.5, 0.02)
	near(t, "neighbour's lag", moment(z, 0, 0, 1, 1), -0.2, 0.02)
}

func TestDeformedCovariance(t *testing.T) {
	z := Deformation(Linear).Draw([]float64{0.2, 0.4}, []float64{0.6, 0.2}, 50_000, 1)
	near(t, "variance", moment(z, 0, 0, 0, 0), 1.05, 0.02)
	near(t, "covariance", moment(z, 0, 0, 1, 0), math.Exp(-math.Hypot(0.25, 0.1)/0.25), 0.02)
}
