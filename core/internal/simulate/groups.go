package simulate

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/space"
)

// Coefficients are those of a STARMA(1₁, 1₁) process at one time: on a site's
// own last value and on its neighbours', and likewise on the last shocks.
type Coefficients struct{ Phi, Theta [2]float64 }

// Group gives the coefficients at the fraction u of a series.
type Group func(u float64) Coefficients

// Group1 jumps half-way.
func Group1(u float64) Coefficients {
	if u <= 0.5 {
		return Coefficients{Phi: [2]float64{0.4, -0.6}}
	}
	return Coefficients{Phi: [2]float64{-0.8, 0.2}}
}

// Group2 swells and fades.
func Group2(u float64) Coefficients {
	bell := math.Exp(-3.89 * u * u)
	return Coefficients{Phi: [2]float64{0.138 + (0.316+0.982*u)*bell, -0.437 - (0.659+1.26*u)*bell}}
}

// Group3 goes through one cycle.
func Group3(u float64) Coefficients {
	sin, cos := math.Sincos(2 * math.Pi * u)
	return Coefficients{Phi: [2]float64{0.5 - sin/4, -0.5 - cos/4}}
}

// Group4 turns from an autoregression into a moving average.
func Group4(u float64) Coefficients {
	phi, theta := (1-u)*(1-u)/2, u*u/2
	return Coefficients{Phi: [2]float64{phi, -phi}, Theta: [2]float64{theta, -theta}}
}

// Curves returns the group's coefficients at each step, by spatial lag.
func (g Group) Curves(steps int) (phi, theta [2][]float64) {
	for t := range steps {
		c := g(float64(t+1) / float64(steps))
		for l := range 2 {
			phi[l], theta[l] = append(phi[l], c.Phi[l]), append(theta[l], c.Theta[l])
		}
	}
	return phi, theta
}

// Draw runs the group's process from rest, with shocks of variance 1 and weights
// that fall with the square root of distance. Moving-average terms are added.
func (g Group) Draw(sites *space.Sites, steps int, seed int64) (*mat.Dense, error) {
	n := sites.Len()
	weights, err := sites.Weights(space.Scheme{Kind: space.InverseDistance, Alpha: 0.5, Neighbours: n}, 1)
	if err != nil {
		return nil, err
	}
	phi, theta := g.Curves(steps)
	shocks := whiteNoise(steps, n, stream(seed, fieldStream))
	z := mat.NewDense(steps, n, nil)
	z.SetRow(0, shocks.RawRowView(0))
	nearValue, nearShock := make([]float64, n), make([]float64, n)
	for t := 1; t < steps; t++ {
		value, shock := z.RawRowView(t-1), shocks.RawRowView(t-1)
		weights[0].Apply(nearValue, value)
		weights[0].Apply(nearShock, shock)
		for i, fresh := range shocks.RawRowView(t) {
			z.Set(t, i, phi[0][t]*value[i]+phi[1][t]*nearValue[i]+theta[0][t]*shock[i]+theta[1][t]*nearShock[i]+fresh)
		}
	}
	return z, nil
}
