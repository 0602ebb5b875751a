// Package pca finds principal components, and how many of them to keep.
package pca

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// denseLimit is the largest Gram matrix that is reduced whole. Past it, the
// cubic cost of that exceeds Lanczos iteration's for a few dozen components.
const denseLimit = 700

// gramLimit is the largest Gram matrix that is formed for that iteration. Past it,
// forming one costs more than a few hundred products with z and its transpose.
const gramLimit = 2 * denseLimit

// Spectrum is the singular value decomposition of a matrix, squared, with the
// vectors left until they are asked for.
type Spectrum struct {
	// Squares are the squared singular values in descending order: all of
	// them if Complete, else the leading ones.
	Squares  []float64
	Complete bool
	// Total is the matrix's sum of squares.
	Total float64

	z       *mat.Dense
	wide    bool
	formed  *mat.Dense             // the Gram matrix, if it was given
	vectors func(k int) *mat.Dense // on the smaller side
}

// Decompose works through the Gram matrix of the smaller side of z, which it
// keeps and does not change. It finds at least the most leading values; where
// it iterates, it does so to tolerance times the largest.
func Decompose(z *mat.Dense, most int, tolerance float64) *Spectrum {
	return decompose(z, nil, most, tolerance)
}

// decompose takes the Gram matrix, if it is at hand. A Complete spectrum overwrites it.
func decompose(z, gram *mat.Dense, most int, tolerance float64) *Spectrum {
	rows, columns := z.Dims()
	n := min(rows, columns)
	s := &Spectrum{z: z, wide: rows < columns, formed: gram, Complete: n <= max(denseLimit, 8*most)}
	for i := range rows {
		s.Total += linalg.Dot(z.RawRowView(i), z.RawRowView(i))
	}
	if s.Complete {
		eigen := linalg.NewEigen(s.gram())
		s.Squares, s.vectors = eigen.Values, eigen.Vectors
	} else {
		values, vectors := linalg.Leading(s.operator(n), n, most, tolerance, 16*most+200)
		s.Squares, s.vectors = values, func(k int) *mat.Dense { return mat.DenseCopyOf(linalg.Rows(vectors, 0, k)) }
	}
	for i, v := range s.Squares {
		s.Squares[i] = max(v, 0)
	}
	return s
}

func (s *Spectrum) gram() *mat.Dense {
	switch {
	case s.formed != nil:
		return s.formed
	case s.wide:
		return linalg.Gram(s.z)
	default:
		return linalg.GramT(s.z)
	}
}

// operator multiplies by the Gram matrix.
func (s *Spectrum) operator(n int) func(*mat.Dense) *mat.Dense {
	switch {
	case n <= gramLimit:
		g := s.gram()
		return func(x *mat.Dense) *mat.Dense { return linalg.MulT(x, g) }
	case s.wide:
		return func(x *mat.Dense) *mat.Dense { return linalg.MulT(linalg.Mul(x, s.z), s.z) }
	default:
		return func(x *mat.Dense) *mat.Dense { return linalg.Mul(linalg.MulT(x, s.z), s.z) }
	}
}

// Rank counts the known values that stand clear of rounding error.
func (s *Spectrum) Rank() int {
	for i, v := range s.Squares {
		if v <= 1e-12*s.Squares[0] {
			return i
		}
	}
	return len(s.Squares)
}

// Patterns returns the k leading right singular vectors as unit rows, each with
// its largest entry positive. Rows past the rank are zero.
func (s *Spectrum) Patterns(k int) *mat.Dense {
	patterns, _ := s.factors(k)
	return patterns
}

// Scores returns the rows' scores on the k leading patterns, up to the sign of each. k must not exceed the rank.
func (s *Spectrum) Scores(k int) *mat.Dense {
	vectors := s.vectors(k)
	if !s.wide {
		return linalg.MulT(s.z, vectors)
	}
	for i := range k {
		linalg.Scale(vectors.RawRowView(i), math.Sqrt(s.Squares[i]))
	}
	return linalg.Transpose(vectors)
}

// factors returns the patterns and, if z is wide, their series of scores as rows.
func (s *Spectrum) factors(k int) (patterns, series *mat.Dense) {
	if patterns = s.vectors(k); s.wide {
		series, patterns = patterns, linalg.Mul(patterns, s.z)
	}
	rank := s.Rank()
	for i := range k {
		row, length := patterns.RawRowView(i), 0.0
		if i < rank {
			length = signedLength(row)
			linalg.Scale(row, 1/length)
		} else {
			clear(row)
		}
		if s.wide {
			linalg.Scale(series.RawRowView(i), length)
		}
	}
	return patterns, series
}

// signedLength returns the length of x, with the sign of its largest entry.
func signedLength(x []float64) float64 {
	largest := 0.0
	for _, v := range x {
		// The margin lets the first of two equal entries win on any machine.
		if math.Abs(v) > math.Abs(largest)*(1+1e-9) {
			largest = v
		}
	}
	return math.Copysign(math.Sqrt(linalg.Dot(x, x)), largest)
}

// Mode says which side of a steps × cells matrix holds the variables.
type Mode string

// In S mode the variables are the cells; in T mode they are the steps.
const (
	S Mode = "S"
	T Mode = "T"
)

// Center subtracts each variable's mean from z, a steps × cells matrix, and with
// standardize divides it by its standard deviation (divisor n-1). A constant
// variable becomes zero. It returns the number of variables that are not.
func Center(z *mat.Dense, mode Mode, standardize bool) int {
	if mode == T {
		return centerRows(z, standardize)
	}
	rows, columns := z.Dims()
	first, mean, squares := mat.Row(nil, 0, z), make([]float64, columns), make([]float64, columns)
	for i := range rows {
		linalg.Axpy(z.RawRowView(i), -1, first) // makes a constant exactly zero
		linalg.Axpy(mean, 1/float64(rows), z.RawRowView(i))
	}
	for i := range rows {
		row := z.RawRowView(i)
		linalg.Axpy(row, -1, mean)
		linalg.AddProduct(squares, row, row)
	}
	varying := 0
	for j, v := range squares {
		if v > 0 {
			varying++
			squares[j] = math.Sqrt(float64(rows-1) / v)
		}
	}
	for i := 0; standardize && i < rows; i++ {
		row := z.RawRowView(i)
		for j, factor := range squares {
			row[j] *= factor
		}
	}
	return varying
}

func centerRows(z *mat.Dense, standardize bool) int {
	rows, columns := z.Dims()
	varying := 0
	for i := range rows {
		row := z.RawRowView(i)
		first, sum := row[0], 0.0
		for _, v := range row {
			sum += v - first
		}
		for j, v := range row {
			row[j] = v - first - sum/float64(columns)
		}
		if squares := linalg.Dot(row, row); squares > 0 {
			varying++
			if standardize {
				linalg.Scale(row, math.Sqrt(float64(columns-1)/squares))
			}
		}
	}
	return varying
}
