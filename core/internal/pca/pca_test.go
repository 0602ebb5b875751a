package pca

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// In R, with the signs set so that a pattern's largest entry is positive:
//
//	X <- outer(1:9, 1:6, function(t, j) sin(t*j/3 + j^2)*j + t/4)
//	q <- prcomp(X, scale. = s)     # S mode: patterns are q$rotation, scores q$x
//	q <- prcomp(t(X), scale. = s)  # T mode: patterns are q$x, scores q$rotation
//	c(q$sdev[1:3]^2, patterns[c(1, 6), 2], scores[c(1, 9), 2])
func TestAgainstPrcomp(t *testing.T) {
	for _, c := range []struct {
		mode        Mode
		standardize bool
		want        []float64
	}{
		{S, false, []float64{27.3190600303, 11.8351648826, 8.0324340889, 0.00945175990311, 0.268383970244, -4.76692203453, 0.517746079197}},
		{S, true, []float64{2.51281404607, 1.65280184422, 1.12732346239, -0.0378567121404, 0.581222482128, 0.417307539549, 0.0939683812938}},
		{T, false, []float64{35.8026181575, 18.039432698, 9.78870536309, -0.56576545029, 2.83862006644, -0.204012956172, 0.0685507082795}},
		{T, true, []float64{4.39794106399, 2.20742683247, 1.82429184625, -0.430013569254, 0.327969637562, -0.0545108582364, 0.324710200504}},
	} {
		z := mat.NewDense(9, 6, nil)
		z.Apply(func(row, column int, _ float64) float64 {
			step, j := float64(row+1), float64(column+1)
			return math.Sin(step*j/3+j*j)*j + step/4
		}, z)
		a, err := Analyze(t.Context(), z, Options{Mode: c.mode, Standardize: c.standardize, Components: 3})
		if err != nil {
			t.Fatal(err)
		}
		got := []float64{a.Eigenvalues[0], a.Eigenvalues[1], a.Eigenvalues[2], a.Patterns.At(1, 0), a.Patterns.At(1, 5), a.Scores.At(1, 0), a.Scores.At(1, 8)}
		if !floats.EqualApprox(got, c.want, 1e-10) {
			t.Errorf("%s mode, standardize %v: got %v, want %v", c.mode, c.standardize, got, c.want)
		}
	}
}

func TestAllTheComponentsRebuildTheMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 9))
	for i := range 40 {
		steps, cells, mode := 2+random.IntN(15), 2+random.IntN(15), []Mode{S, T}[i%2]
		z := mat.NewDense(steps, cells, nil)
		z.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, z)
		a, err := Analyze(t.Context(), z, Options{Mode: mode, Components: min(steps, cells)})
		if err != nil {
			t.Fatal(err)
		}
		var rebuilt mat.Dense
		if rebuilt.Mul(a.Scores.T(), a.Patterns); !mat.EqualApprox(&rebuilt, z, 1e-10) {
			t.Errorf("%s mode, %d × %d: the scores times the patterns are not the centred matrix", mode, steps, cells)
		}
	}
}

// In R, with nFactors 2.4.1: nScree(eigenvalues)$Components$noc.
func TestScreeAgainstNFactors(t *testing.T) {
	for _, c := range []struct {
		eigenvalues []float64
		want        int
	}{
		{[]float64{4, 2, 1.2, 0.4, 0.2, 0.1, 0.06, 0.04}, 3},
		{[]float64{3, 1.5, 1.45, 1.2, 0.4, 0.25, 0.15, 0.05}, 1},
		{[]float64{2.1, 2.05, 2, 0.7, 0.5, 0.3, 0.2, 0.15}, 0},
		{[]float64{5, 0.9, 0.7, 0.5, 0.4, 0.25, 0.15, 0.1}, 1},
	} {
		s := Spectrum{Squares: c.eigenvalues, Total: floats.Sum(c.eigenvalues)}
		if got := s.Scree(8, nil); got != c.want {
			t.Errorf("%v: kept %d, want %d", c.eigenvalues, got, c.want)
		}
	}
}

// In R: set.seed(1); nFactors::parallel(100, 10, rep = 2000, quantile = 0.95)$eigen$qevpea.
func TestParallelAgainstNFactors(t *testing.T) {
	want := []float64{1.694, 1.473, 1.318, 1.198, 1.093, 0.995, 0.908, 0.827, 0.743, 0.650}
	if got := Parallel(100, 10, true); !floats.EqualApprox(got, want, 0.03) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The largest eigenvalue of a large Wishart matrix lies at the edge of the
// Marchenko-Pastur law, (1 + √(p/n))².
func TestParallelAtTheEdge(t *testing.T) {
	want := math.Pow(1+math.Sqrt(3000.0/1000), 2)
	if got := Parallel(1001, 3000, false)[0]; !(math.Abs(got/want-1) <= 0.015) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Planted orthogonal waves have a known spectrum, which the iterative paths must find.
func TestLargeMatrices(t *testing.T) {
	for _, size := range [][2]int{{750, 800}, {1450, 1500}, {1500, 1450}} {
		rows, columns := size[0], size[1]
		random := rand.New(rand.NewPCG(1, 1))
		wave := func(k, i, n int) float64 {
			return math.Sqrt(2/float64(n)) * math.Cos(math.Pi*float64(k)*(float64(i)+0.5)/float64(n))
		}
		left, right := mat.NewDense(rows, 4, nil), mat.NewDense(columns, 4, nil)
		left.Apply(func(i, k int, _ float64) float64 { return float64(4-k) * wave(k+1, i, rows) }, left)
		right.Apply(func(i, k int, _ float64) float64 { return wave(k+1, i, columns) }, right)
		z := linalg.MulT(left, right)
		for i := range z.RawMatrix().Data {
			z.RawMatrix().Data[i] += 1e-6 * random.NormFloat64()
		}
		s := Decompose(z, 4, 1e-9)
		overlap := floats.Dot(s.Patterns(4).RawRowView(2), mat.Col(nil, 2, right))
		if s.Complete || !floats.EqualApprox(s.Squares, []float64{16, 9, 4, 1}, 1e-4) || !(math.Abs(overlap) >= 1-1e-6) {
			t.Errorf("%v: complete %v, squares %v, overlap %v", size, s.Complete, s.Squares, overlap)
		}
	}
}
