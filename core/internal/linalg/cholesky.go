package linalg

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// Cholesky overwrites the lower triangle of the symmetric matrix a with L, where
// a = L·Lᵀ; it neither reads nor writes the rest. It reports false, leaving a
// spoilt, if a is not positive definite.
func Cholesky(a *mat.Dense) bool {
	raw := a.RawMatrix()
	for i := range raw.Rows {
		row := raw.Data[i*raw.Stride:][:i+1]
		Forward(a, row[:i])
		pivot := row[i] - Dot(row[:i], row)
		if !(pivot > 0) {
			return false
		}
		row[i] = math.Sqrt(pivot)
	}
	return true
}

// Forward overwrites x with L⁻¹·x, where l holds a Cholesky factor.
func Forward(l *mat.Dense, x []float64) {
	raw := l.RawMatrix()
	for i := range x {
		row := raw.Data[i*raw.Stride:][:i+1]
		x[i] = (x[i] - Dot(row[:i], x)) / row[i]
	}
}

// Solve overwrites x with a⁻¹·x, where l holds the Cholesky factor of a.
func Solve(l *mat.Dense, x []float64) {
	Forward(l, x)
	raw := l.RawMatrix()
	for i := len(x) - 1; i >= 0; i-- {
		row := raw.Data[i*raw.Stride:][:i+1]
		x[i] /= row[i]
		Axpy(x[:i], -x[i], row)
	}
}

// Ridge returns the Cholesky factor of a + penalty·I, for a positive
// semi-definite a, which it leaves as it is. The penalty is raised as far as
// rounding demands, so a singular a is allowed. It panics if a is not finite.
func Ridge(a *mat.Dense, penalty float64) *mat.Dense {
	n, _ := a.Dims()
	largest := 0.0
	for i := range n {
		largest = max(largest, a.At(i, i))
	}
	l := mat.NewDense(n, n, nil)
	penalty = max(penalty, 1e-13*largest, 1e-150)
	for range 16 {
		for i := range n {
			row := l.RawRowView(i)
			copy(row[:i+1], a.RawRowView(i))
			row[i] += penalty
		}
		if Cholesky(l) {
			return l
		}
		penalty *= 10
	}
	panic("linalg: the matrix is not finite")
}

// SolveRows overwrites b with b·a⁻¹, where l holds the Cholesky factor of a, and returns it.
func SolveRows(l, b *mat.Dense) *mat.Dense {
	rows, _ := b.Dims()
	for i := range rows {
		Solve(l, b.RawRowView(i))
	}
	return b
}

// LogDet returns the logarithm of the determinant of the matrix whose Cholesky factor l holds.
func LogDet(l *mat.Dense) float64 {
	n, _ := l.Dims()
	sum := 0.0
	for i := range n {
		sum += math.Log(l.At(i, i))
	}
	return 2 * sum
}
