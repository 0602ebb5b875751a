package linalg

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"
)

const epsilon = 0x1p-52

// Eigen is a symmetric matrix reduced to tridiagonal form. It has all the
// eigenvalues, and computes only as many eigenvectors as are asked for.
type Eigen struct {
	// Values are the eigenvalues in descending order.
	Values []float64

	reflectors *mat.Dense // row i holds the unit Householder vector of length i
	scale      float64    // what the matrix was divided by
	diagonal   []float64
	beside     []float64 // beside[i] joins i and i+1
}

// NewEigen reduces the symmetric matrix whose lower triangle is in a, which it
// overwrites and keeps. It panics if a is not finite.
func NewEigen(a *mat.Dense) *Eigen {
	n, _ := a.Dims()
	e := &Eigen{reflectors: a, scale: 1e-300, diagonal: make([]float64, n), beside: make([]float64, n-1)}
	for i := range n {
		for _, v := range a.RawRowView(i)[:i+1] {
			if math.Abs(v) > e.scale {
				e.scale = math.Abs(v)
			}
		}
	}
	for i := range n {
		Scale(a.RawRowView(i)[:i+1], 1/e.scale)
	}
	work := make([]float64, n)
	for i := n - 1; i > 0; i-- {
		e.diagonal[i] = a.At(i, i)
		e.beside[i-1] = reflect(a, i, work[:i])
	}
	e.diagonal[0] = a.At(0, 0)

	e.Values = slices.Clone(e.diagonal)
	if !(gonum.Implementation{}).Dsterf(n, e.Values, slices.Clone(e.beside)) {
		panic("linalg: the matrix is not finite")
	}
	slices.Reverse(e.Values)
	Scale(e.Values, e.scale)
	return e
}

// reflect zeroes row i of a left of its subdiagonal entry, which it returns, by
// applying I - 2vvᵀ to the leading i × i block. It leaves v in that row.
func reflect(a *mat.Dense, i int, p []float64) float64 {
	raw := a.RawMatrix()
	v := raw.Data[i*raw.Stride:][:i]
	norm := math.Sqrt(Dot(v, v))
	if norm < 1e-100 {
		clear(v)
		return 0
	}
	beside := -math.Copysign(norm, v[i-1])
	v[i-1] -= beside
	normalize(v)

	clear(p)
	for j := range i {
		row := raw.Data[j*raw.Stride:][:j+1]
		p[j] = Dot(row, v)
		Axpy(p[:j], v[j], row)
	}
	Axpy(p, -Dot(p, v), v)
	for j := range i {
		axpy2(raw.Data[j*raw.Stride:][:j+1], -2*v[j], p, -2*p[j], v)
	}
	return beside
}

// Vectors returns the k leading eigenvectors, as orthonormal rows.
func (e *Eigen) Vectors(k int) *mat.Dense {
	n := len(e.Values)
	vectors := mat.NewDense(k, n, nil)
	random := rand.New(rand.NewPCG(1, 1))
	solver := shiftedSolver{rows: make([]eliminated, n)}
	shift := math.Inf(1)
	for j := range k {
		x := vectors.RawRowView(j)
		for i := range x {
			x[i] = random.Float64() - 0.5
		}
		// Inverse iteration. Equal eigenvalues are moved just apart, or the
		// solver would keep returning the direction that is already taken.
		value := e.Values[j] / e.scale
		shift = min(value, shift-10*epsilon*max(1, math.Abs(value)))
		solver.factor(e.diagonal, e.beside, shift)
		for range 3 {
			solver.solve(x)
			normalize(x)
			orthogonalize(x, vectors, j)
			normalize(x)
		}
		orthogonalize(x, vectors, j)
		normalize(x)
	}
	for j := range k {
		x := vectors.RawRowView(j)
		for i := 1; i < n; i++ {
			v := e.reflectors.RawRowView(i)[:i]
			Axpy(x[:i], -2*Dot(v, x), v)
		}
	}
	return vectors
}

// orthogonalize takes from x its parts along the first k rows of basis.
func orthogonalize(x []float64, basis *mat.Dense, k int) {
	for i := range k {
		row := basis.RawRowView(i)
		Axpy(x, -Dot(x, row), row)
	}
}

// normalize scales x to unit length, unless it is zero, and returns its former length.
func normalize(x []float64) float64 {
	norm := math.Sqrt(Dot(x, x))
	if norm > 0 {
		Scale(x, 1/norm)
	}
	return norm
}

// shiftedSolver solves (T - shift·I)·x = b for a tridiagonal T of about unit
// norm, by elimination with row swaps. It nudges zero pivots.
type shiftedSolver struct{ rows []eliminated }

type eliminated struct {
	pivot, next, after float64 // the row of U
	multiplier         float64
	swapped            bool
}

func (s shiftedSolver) factor(diagonal, beside []float64, shift float64) {
	at := func(i int) float64 {
		if i < len(beside) {
			return beside[i]
		}
		return 0
	}
	top := eliminated{pivot: diagonal[0] - shift, next: at(0)}
	for i := range s.rows {
		var bottom eliminated
		if i < len(beside) {
			bottom = eliminated{pivot: beside[i], next: diagonal[i+1] - shift, after: at(i + 1)}
		}
		if math.Abs(top.pivot) < epsilon {
			top.pivot = math.Copysign(epsilon, top.pivot)
		}
		if math.Abs(bottom.pivot) > math.Abs(top.pivot) {
			top, bottom = bottom, top
			top.swapped = true
		}
		top.multiplier = bottom.pivot / top.pivot
		s.rows[i] = top
		top = eliminated{pivot: bottom.next - top.multiplier*top.next, next: bottom.after - top.multiplier*top.after}
	}
}

func (s shiftedSolver) solve(x []float64) {
	for i, row := range s.rows[:len(x)-1] {
		if row.swapped {
			x[i], x[i+1] = x[i+1], x[i]
		}
		x[i+1] -= row.multiplier * x[i]
	}
	var next, after float64
	for i, row := range slices.Backward(s.rows) {
		x[i] = (x[i] - row.next*next - row.after*after) / row.pivot
		next, after = x[i], next
	}
}
