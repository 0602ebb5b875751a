package pca

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// The reference is gonum's SVD. The variance lies in few columns, which a sample of them would miss.
func TestASketchFindsTheLeadingComponents(t *testing.T) {
	const rows, columns, k = 100, 500, 8
	random, z := rand.New(rand.NewPCG(3, 3)), mat.NewDense(rows, columns, nil)
	z.Apply(func(_, j int, _ float64) float64 { return random.NormFloat64() * (0.1 + 20/float64(1+j*7%columns)) }, z)
	var svd mat.SVD
	svd.Factorize(z, mat.SVDNone)
	spectrum := Sketch(z, k, 1e-5)
	for i, want := range svd.Values(nil)[:k] {
		if got := math.Sqrt(spectrum.Squares[i]); !(math.Abs(got/want-1) <= 0.02) {
			t.Errorf("singular value %d is %v, want %v", i, got, want)
		}
	}
	if want := mat.Norm(z, 2); !(math.Abs(math.Sqrt(spectrum.Total)/want-1) <= 1e-12) {
		t.Errorf("the total is %v, want %v", spectrum.Total, want*want)
	}
	var products mat.Dense
	patterns := spectrum.Patterns(k)
	products.Mul(patterns, patterns.T())
	for i := range k {
		products.Set(i, i, products.At(i, i)-1)
	}
	if off := mat.Norm(&products, 2); !(off <= 1e-6) {
		t.Errorf("the patterns are %v from orthonormal", off)
	}
}
