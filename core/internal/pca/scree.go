package pca

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Scree applies the optimal-coordinate rule of Raîche et al. (2013) to the
// spectrum of a matrix with that many variables. A component is kept while its
// eigenvalue reaches both the line through the next one and the last, and its
// threshold, which is in units of the mean eigenvalue. Nil thresholds are
// Kaiser's: 1 throughout. The result may be 0.
func (s *Spectrum) Scree(variables int, thresholds []float64) int {
	at := func(i int) float64 {
		if i >= 0 && i < len(s.Squares) {
			return s.Squares[i]
		}
		return 0
	}
	mean, last := s.Total/float64(variables), at(variables-1)
	kept := 0
	for ; kept < min(variables-2, s.Rank()); kept++ {
		threshold := 1.0
		if kept < len(thresholds) {
			threshold = thresholds[kept]
		}
		next := at(kept + 1)
		line := next + (next-last)/float64(variables-kept-2)
		if at(kept) < line || at(kept) < threshold*mean {
			break
		}
	}
	return kept
}

// Parallel returns the thresholds of parallel analysis: the 95th percentile of
// each eigenvalue of independent normal variables, in units of the mean eigenvalue.
func Parallel(observations, variables int, standardize bool) []float64 {
	random := rand.New(rand.NewPCG(1, 3))
	n := min(observations-1, variables)
	// Large spectra cost more and vary less, so they get fewer draws.
	draws := make([][]float64, max(3, min(200, 20_000_000/(n*n))))
	for i := range draws {
		if standardize && observations*variables <= 20_000 {
			draws[i] = correlationSpectrum(random, observations, variables)
		} else {
			// With this many values, standardising no longer changes the spectrum.
			draws[i] = wishartSpectrum(random, n, max(observations-1, variables))
		}
		sum := 0.0
		for _, v := range draws[i] {
			sum += v
		}
		linalg.Scale(draws[i], float64(variables)/sum)
	}
	thresholds, column := make([]float64, n), make([]float64, len(draws))
	for j := range thresholds {
		for i, draw := range draws {
			column[i] = draw[j]
		}
		slices.Sort(column)
		thresholds[j] = column[len(column)*95/100]
	}
	return thresholds
}

func correlationSpectrum(random *rand.Rand, observations, variables int) []float64 {
	data := make([]float64, observations*variables)
	for i := range data {
		data[i] = random.NormFloat64()
	}
	z := mat.NewDense(observations, variables, data)
	Center(z, S, true)
	return Decompose(z, variables, 0).Squares
}

// wishartSpectrum draws the squared singular values of an n × m normal matrix,
// n ≤ m, from the bidiagonal one that has the same (Dumitriu and Edelman 2002).
func wishartSpectrum(random *rand.Rand, n, m int) []float64 {
	diagonal, beside := make([]float64, n), make([]float64, n-1)
	for i := range n {
		on := chiSquare(random, m-i)
		diagonal[i] += on
		if i < n-1 {
			below := chiSquare(random, n-1-i)
			diagonal[i+1], beside[i] = below, math.Sqrt(on*below)
		}
	}
	gonum.Implementation{}.Dsterf(n, diagonal, beside)
	slices.Reverse(diagonal)
	return diagonal
}

// chiSquare sums squares for few degrees of freedom, and otherwise takes the
// Wilson-Hilferty cube.
func chiSquare(random *rand.Rand, freedom int) float64 {
	if freedom > 30 {
		spread := 2 / (9 * float64(freedom))
		root := 1 - spread + math.Sqrt(spread)*random.NormFloat64()
		return float64(freedom) * root * root * root
	}
	sum := 0.0
	for range freedom {
		v := random.NormFloat64()
		sum += v * v
	}
	return sum
}
