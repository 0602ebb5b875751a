package expansion

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/wavelet"
)

// The D4 scaling function is known exactly at the dyadic points.
func TestDaubechiesLagarias(t *testing.T) {
	root := math.Sqrt(3)
	for x, want := range map[float64][]float64{
		0:   {0, (1 + root) / 2, (1 - root) / 2},
		0.5: {(2 + root) / 4, 0, (2 - root) / 4},
	} {
		if got := daubechiesLagarias(wavelet.Scaling("d4"), x); !floats.EqualApprox(got, want, 1e-7) {
			t.Errorf("at %v: got %v, want %v", x, got, want)
		}
	}
}

func TestSampleIsOrthonormal(t *testing.T) {
	const n = 200
	for _, family := range []Family{Haar, MexicanHat, Shannon, "d4", "d6", "d8"} {
		for levels := range 4 {
			gram := linalg.Gram(Sample(family, levels, n))
			want := mat.NewDense(1<<levels, 1<<levels, nil)
			for i := range 1 << levels {
				want.Set(i, i, n)
			}
			if !mat.EqualApprox(gram, want, 1e-8) {
				t.Errorf("%s, %d levels: the Gram matrix is\n%v", family, levels, mat.Formatted(gram))
			}
		}
	}
}

func TestSampleSpans(t *testing.T) {
	const n = 64
	for family, f := range map[Family]func(float64) float64{
		Haar:       func(u float64) float64 { return math.Floor(4*u) * math.Floor(4*u) },
		MexicanHat: func(u float64) float64 { return (1 - (2*u-1)*(2*u-1)) * math.Exp(-(2*u-1)*(2*u-1)/2) },
		Shannon:    func(u float64) float64 { return math.Sin(math.Pi*u) / u * math.Cos(3*math.Pi*u) },
	} {
		values, scores := make([]float64, n), make([]float64, 4)
		for i := range values {
			values[i] = f(midpoint(i, n))
		}
		linalg.MulVec(scores, Sample(family, 2, n), values)
		if kept := linalg.Dot(scores, scores) / n / linalg.Dot(values, values); !(math.Abs(kept-1) <= 1e-10) {
			t.Errorf("%s holds %v of one of its own functions", family, kept)
		}
	}
}
