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
	e.reduce()

	e.Values = slices.Clone(e.diagonal)
	if !(gonum.Implementation{}).Dsterf(n, e.Values, slices.Clone(e.beside)) {
		panic("linalg: the matrix is not finite")
	}
	slices.Reverse(e.Values)
	Scale(e.Values, e.scale)
	return e
}

// reduce applies a reflection I - 2vvᵀ for each row, from the last up, which zeroes
// it left of its subdiagonal entry. A reflection changes the matrix by
// -(v·qᵀ + q·vᵀ); that change is put off until the pass that multiplies by the next v.
func (e *Eigen) reduce() {
	n := len(e.diagonal)
	pending, product := change{make([]float64, n), make([]float64, n)}, make([]float64, n)
	for i := n - 1; i >= 0; i-- {
		row := e.reflectors.RawRowView(i)[:i+1]
		pending.addTo(row)
		if e.diagonal[i] = row[i]; i == 0 {
			return
		}
		v := row[:i]
		e.beside[i-1] = householder(v)

		product = product[:i]
		clear(product)
		for j := 0; j+1 < i; j += 2 {
			pending.applyTwo(e.reflectors.RawRowView(j)[:j+1], e.reflectors.RawRowView(j + 1)[:j+2], v, product)
		}
		if i%2 == 1 {
			last := e.reflectors.RawRowView(i - 1)[:i]
			pending.addTo(last)
			Axpy(product, v[i-1], last)
			product[i-1] = Dot(last, v)
		}
		Axpy(product, -Dot(product, v), v)
		Scale(product, 2)
		pending, product = change{v, product}, pending.q
	}
}

// householder overwrites x with the unit vector whose reflection moves all of x
// into its last entry, and returns that entry.
func householder(x []float64) float64 {
	norm := math.Sqrt(Dot(x, x))
	if norm < 1e-100 {
		clear(x)
		return 0
	}
	last := -math.Copysign(norm, x[len(x)-1])
	x[len(x)-1] -= last
	normalize(x)
	return last
}

// change is the symmetric matrix -(v·qᵀ + q·vᵀ).
type change struct{ v, q []float64 }

// addTo changes row len(row)-1 of a lower triangle.
func (c change) addTo(row []float64) {
	Axpy(row, -c.v[len(row)-1], c.q)
	Axpy(row, -c.q[len(row)-1], c.v)
}

// applyTwo changes rows j and j+1 of a lower triangle, for an even j, and adds
// their part of the symmetric matrix times x to product.
func (c change) applyTwo(upper, lower, x, product []float64) {
	j := len(upper) - 1
	v0, v1, q0, q1 := c.v[j], c.v[j+1], c.q[j], c.q[j+1]
	sum0, sum1 := c.sweep(upper[:j], lower, x, product, splat(-v0), splat(-v1), splat(-q0), splat(-q1), splat(x[j]), splat(x[j+1]))
	upper[j] -= 2 * v0 * q0
	lower[j] -= v1*q0 + q1*v0
	lower[j+1] -= 2 * v1 * q1
	product[j] = sum0 + upper[j]*x[j] + lower[j]*x[j+1]
	product[j+1] = sum1 + lower[j]*x[j] + lower[j+1]*x[j+1]
}

// sweep is applyTwo left of the diagonal. It returns each row times x. The rows'
// own entries of -v, -q and x come as arguments, or Go would splat them on every turn.
func (c change) sweep(upper, lower, x, product []float64, v0, v1, q0, q1, x0, x1 pair) (float64, float64) {
	n := len(upper)
	upper, lower, x, product, c.v, c.q = upper[:n:n], lower[:n:n], x[:n:n], product[:n:n], c.v[:n:n], c.q[:n:n]
	var sum0, sum1 pair
	for i := 0; i < n-1; i += 2 {
		v, q, u := at(c.v, i), at(c.q, i), at(x, i)
		r0, r1 := at(upper, i).Add(v0.Mul(q).Add(q0.Mul(v))), at(lower, i).Add(v1.Mul(q).Add(q1.Mul(v)))
		put(upper, i, r0)
		put(lower, i, r1)
		put(product, i, at(product, i).Add(x0.Mul(r0).Add(x1.Mul(r1))))
		sum0, sum1 = sum0.Add(r0.Mul(u)), sum1.Add(r1.Mul(u))
	}
	return total(sum0), total(sum1)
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
	besideAt := func(i int) float64 {
		if i < len(beside) {
			return beside[i]
		}
		return 0
	}
	top := eliminated{pivot: diagonal[0] - shift, next: besideAt(0)}
	for i := range s.rows {
		var bottom eliminated
		if i < len(beside) {
			bottom = eliminated{pivot: beside[i], next: diagonal[i+1] - shift, after: besideAt(i + 1)}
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
