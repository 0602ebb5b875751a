package space

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	st "github.com/rastercast/rastercast/core/internal/sequence/sequencetest"
)

func TestCentreAllowsForAMissingSeason(t *testing.T) {
	nan := math.NaN()
	z := mat.NewDense(4, 3, []float64{-9, -8, nan, -9, -8, nan, 11, 12, 13, 11, 12, 13})
	if got := Centre(z); !floats.EqualApprox(got, []float64{1, 2, 3}, 1e-3) {
		t.Errorf("got %v", got)
	}
}

func TestCovariogramByHand(t *testing.T) {
	nan := math.NaN()
	z := mat.NewDense(3, 3, []float64{1, 2, 5, -1, nan, 5, 3, 1, 5})
	c := NewCovariogram(z, New([]float64{0, 1, 9}, []float64{0, 0, 0}, false), 4, 1, 3)
	st.Near(t, "distances", c.Distances, []float64{0, 1}, 0)
	st.Near(t, "lag 0", c.Covariance[0], []float64{(11 + 5 + 75) / 8.0, (2 + 3) / 2.0}, 1e-12)
	st.Near(t, "lag 1", c.Covariance[1], []float64{(-4 + 50) / 4.0, (-2 - 1) / 2.0}, 1e-12)
}

// A wave with a random phase has covariance cos(k·h)/2.
func TestSampledCovariogramMatchesClosedForm(t *testing.T) {
	const n, steps = 20_000, 8
	x := floats.Span(make([]float64, n), 0, 1)
	z := mat.NewDense(steps, n, nil)
	z.Apply(func(t, i int, _ float64) float64 { return math.Cos(6*x[i] + 2*math.Pi*float64(t)/steps) }, z)
	c := NewCovariogram(z, New(x, make([]float64, n), false), 30, 0, 0.5)
	want := make([]float64, 30)
	for k, h := range c.Distances {
		want[k] = math.Cos(6*h) / 2
	}
	if st.Near(t, "covariance", c.Covariance[0], want, 1e-3); !c.Sampled {
		t.Error("the pairs were not sampled")
	}
}
