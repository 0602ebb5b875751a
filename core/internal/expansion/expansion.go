// Package expansion samples wavelet bases on the unit interval, for methods that
// expand an unknown smooth function in them.
package expansion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/wavelet"
)

// Family names a wavelet: one of these, or a filter of package wavelet.
type Family string

// The wavelets that have a closed form.
const (
	Haar       Family = "haar"
	MexicanHat Family = "mexican-hat"
	Shannon    Family = "shannon"
)

// Sample returns functions, as rows, at the midpoints of n equal parts of [0, 1].
// They span the constant, which comes first, and the wavelets ψ(2ʲu − k) for
// j < levels and k < 2ʲ; compactly supported wavelets are periodised. The rows are
// orthogonal with mean square 1. There are 2^levels of them, less any that n
// points cannot tell from the others.
func Sample(family Family, levels, n int) *mat.Dense {
	rows := [][]float64{slices.Repeat([]float64{1}, n)}
	switch family {
	case MexicanHat:
		rows = append(rows, dilations(MexicanHatAt, levels, n)...)
	case Shannon:
		rows = append(rows, dilations(shannonAt, levels, n)...)
	default:
		rows = append(rows, scalingFunctions(wavelet.Scaling(wavelet.Family(family)), levels, n)...)
	}
	return orthonormal(rows)
}

// Constant returns the basis of functions that do not vary, at n points.
func Constant(n int) *mat.Dense { return Sample(Haar, 0, n) }

// MexicanHatAt returns the Mexican hat wavelet at u.
func MexicanHatAt(u float64) float64 {
	return 2 / math.Sqrt(3*math.SqrtPi) * (1 - u*u) * math.Exp(-u*u/2)
}

func shannonAt(u float64) float64 {
	if u == 0 {
		return 1
	}
	return (math.Sin(2*math.Pi*u) - math.Sin(math.Pi*u)) / (math.Pi * u)
}

func midpoint(i, n int) float64 { return (float64(i) + 0.5) / float64(n) }

func dilations(mother func(float64) float64, levels, n int) [][]float64 {
	var rows [][]float64
	for j := range levels {
		for k := range 1 << j {
			row := make([]float64, n)
			for i := range row {
				row[i] = mother(math.Ldexp(midpoint(i, n), j) - float64(k))
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// scalingFunctions returns the periodised φ(2^levels·u − k), which span the same
// space as the constant and the wavelets of all coarser levels.
func scalingFunctions(filter []float64, levels, n int) [][]float64 {
	count := 1 << levels
	rows := make([][]float64, count)
	for k := range rows {
		rows[k] = make([]float64, n)
	}
	for i := 0; i < n && count > 1; i++ {
		whole, fraction := math.Modf(math.Ldexp(midpoint(i, n), levels))
		for shift, value := range daubechiesLagarias(filter, fraction) {
			rows[(int(whole)-shift)&(count-1)][i] += value
		}
	}
	return rows
}

// daubechiesLagarias returns φ(x), φ(x+1), … for x in [0, 1) and the scaling function φ
// of a filter that sums to √2. Each binary digit of x picks one of two matrices, and
// their product takes any vector that sums to 1 to those values (Daubechies and
// Lagarias 1992).
func daubechiesLagarias(filter []float64, x float64) []float64 {
	const digits = 48
	size := len(filter) - 1
	values, next := slices.Repeat([]float64{1 / float64(size)}, size), make([]float64, size)
	for bits, d := uint64(math.Ldexp(x, digits)), 0; d < digits; d++ {
		digit := int(bits >> d & 1)
		for i := range next {
			next[i] = 0
			for j := max(2*i+digit-size, 0); j <= min(2*i+digit, size-1); j++ {
				next[i] += math.Sqrt2 * filter[2*i+digit-j] * values[j]
			}
		}
		values, next = next, values
	}
	return values
}

// orthonormal applies Gram-Schmidt to rows, which it overwrites. It takes two
// passes, since neighbouring Mexican hats are nearly parallel on [0, 1].
func orthonormal(rows [][]float64) *mat.Dense {
	n := float64(len(rows[0]))
	var kept [][]float64
	for _, row := range rows {
		before := linalg.Dot(row, row)
		for range 2 {
			for _, earlier := range kept {
				linalg.Axpy(row, -linalg.Dot(row, earlier)/n, earlier)
			}
		}
		if after := linalg.Dot(row, row); after > 1e-14*before {
			linalg.Scale(row, math.Sqrt(n/after))
			kept = append(kept, row)
		}
	}
	return mat.NewDense(len(kept), len(rows[0]), slices.Concat(kept...))
}
