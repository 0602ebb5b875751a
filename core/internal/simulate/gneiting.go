package simulate

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/space"
)

// stationNugget is the variance of the white noise in Chen's Gaussian fields.
const stationNugget = 0.05

// Gneiting is a Gaussian field whose covariance does not separate into space and time:
// exp(−h/(Gamma·√β))/β at distance h and lag τ, with β = (τ+1)^Delta, plus a nugget. It
// is of the class of Gneiting (2002).
type Gneiting struct{ Gamma, Delta float64 }

// Draw works by circulant embedding (Wood and Chan 1994), in a circle at least twice as
// long as the series. There the Fourier coefficients of different frequencies are
// independent, so each needs only a stations × stations factorisation.
func (g Gneiting) Draw(sites *space.Sites, steps int, seed int64) *mat.Dense {
	n, half := sites.Len(), 1<<bits.Len(uint(steps-1))
	spectra := g.spectra(sites, half)
	random := stream(seed, fieldStream)
	coefficients := make([][]complex128, n)
	for i := range coefficients {
		coefficients[i] = make([]complex128, 2*half)
	}
	for k := range 2 * half {
		spectrum := spectra[min(k, 2*half-k)]
		parts := whiteNoise(2, n, random)
		for i := range n {
			row := spectrum.RawRowView(i)[:i+1]
			coefficients[i][k] = complex(linalg.Dot(row, parts.RawRowView(0)), linalg.Dot(row, parts.RawRowView(1)))
		}
	}
	z := mat.NewDense(steps, n, nil)
	for i := range n {
		for t, value := range fourier.CoefficientsRadix2(coefficients[i])[:steps] {
			z.Set(t, i, real(value)/math.Sqrt(float64(2*half)))
		}
	}
	return z
}

// spectra returns the Cholesky factors of the cross-spectra at frequencies 0 to
// half of a circle of 2·half steps.
func (g Gneiting) spectra(sites *space.Sites, half int) []*mat.Dense {
	n := sites.Len()
	spectra, beta := make([]*mat.Dense, half+1), make([]float64, half+1)
	for k := range spectra {
		spectra[k], beta[k] = mat.NewDense(n, n, nil), math.Pow(float64(k+1), g.Delta)
	}
	circle := make([]complex128, 2*half)
	for i := range n {
		for j := range i + 1 {
			h := sites.Distance(i, j)
			for lag, b := range beta {
				circle[lag] = complex(math.Exp(-h/(g.Gamma*math.Sqrt(b)))/b, 0)
				circle[(2*half-lag)%(2*half)] = circle[lag]
			}
			for k, power := range fourier.CoefficientsRadix2(circle)[:half+1] {
				spectra[k].Set(i, j, real(power))
				spectra[k].Set(j, i, real(power))
			}
		}
	}
	for k, spectrum := range spectra {
		spectra[k] = linalg.Ridge(spectrum, stationNugget)
	}
	return spectra
}
