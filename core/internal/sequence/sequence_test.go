package sequence

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	st "github.com/rastercast/rastercast/core/internal/sequence/sequencetest"
)

func TestFill(t *testing.T) {
	gap := math.NaN()
	st.Near(t, "filled", Filled([]float64{gap, 1, gap, gap, 7, gap}), []float64{1, 1, 3, 5, 7, 7}, 1e-15)
	st.Near(t, "empty", Filled([]float64{gap, gap}), []float64{gap, gap}, 0)
}

func TestMomentsAtAnyMagnitude(t *testing.T) {
	for _, unit := range []float64{1e-200, 1, 1e200} {
		mean, sd := Moments([]float64{unit, math.NaN(), 3 * unit})
		st.Near(t, "moments", []float64{mean / unit, sd / unit}, []float64{2, 1}, 1e-15)
	}
	if mean, sd := Moments([]float64{0.1, 0.1, 0.1}); mean != 0.1 || sd != 0 {
		t.Errorf("a constant has mean %v and sd %v", mean, sd)
	}
}

func TestProductsMatchTheirDefinitions(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		// Both sides of directLimit.
		sizes := rapid.SampledFrom([]int{1, 2, 37, directLimit, directLimit + 1, 352})
		m, n := sizes.Draw(r, "m"), sizes.Draw(r, "n")
		y, u, v := st.Noise(m+n-1, 11111), st.Noise(m, 22222), st.Noise(n, 33333)
		correlation, convolution := make([]float64, n), make([]float64, len(y))
		for i := range m {
			for j := range n {
				correlation[j] += u[i] * y[i+j]
				convolution[i+j] += u[i] * v[j]
			}
		}
		p := NewProducts(y)
		st.Near(t, "correlation", p.Correlate(u, n), correlation, 1e-10)
		st.Near(t, "convolution", p.Convolve(u, v), convolution, 1e-10)
	})
}
