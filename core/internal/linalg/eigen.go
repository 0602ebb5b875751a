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
		Axpy(row, -pending.v[i], pending.q)
		Axpy(row, -pending.q[i], pending.v)
		if e.diagonal[i] = row[i]; i == 0 {
			return
		}
		v := row[:i]
		e.beside[i-1] = householder(v)

		product = product[:i]
		clear(product)
		for j := range i {
			above := e.reflectors.RawRowView(j)[:j+1]
			product[j] = pending.sweep(above, v, product)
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

// sweep adds the change to row j = len(row)-1 of a lower triangle. It then adds
// x[j]·row to product, and returns row·x.
func (c change) sweep(row, x, product []float64) float64 {
	n := len(row)
	v, q, x, product := c.v[:n], c.q[:n], x[:n], product[:n]
	vj, qj, xj := splat(-v[n-1]), splat(-q[n-1]), splat(x[n-1])
	var sum, r pair
	i := 0
	for ; i+8 <= n; i += 8 {
		a, vs, qs, xs, ps := block(row[i:i+8]), block(v[i:i+8]), block(q[i:i+8]), block(x[i:i+8]), block(product[i:i+8])
		r = load(two(a[0:])).Add(vj.Mul(load(two(qs[0:]))).Add(qj.Mul(load(two(vs[0:])))))
		r.StoreArray(two(a[0:]))
		load(two(ps[0:])).Add(xj.Mul(r)).StoreArray(two(ps[0:]))
		sum = sum.Add(r.Mul(load(two(xs[0:]))))
		r = load(two(a[2:])).Add(vj.Mul(load(two(qs[2:]))).Add(qj.Mul(load(two(vs[2:])))))
		r.StoreArray(two(a[2:]))
		load(two(ps[2:])).Add(xj.Mul(r)).StoreArray(two(ps[2:]))
		sum = sum.Add(r.Mul(load(two(xs[2:]))))
		r = load(two(a[4:])).Add(vj.Mul(load(two(qs[4:]))).Add(qj.Mul(load(two(vs[4:])))))
		r.StoreArray(two(a[4:]))
		load(two(ps[4:])).Add(xj.Mul(r)).StoreArray(two(ps[4:]))
		sum = sum.Add(r.Mul(load(two(xs[4:]))))
		r = load(two(a[6:])).Add(vj.Mul(load(two(qs[6:]))).Add(qj.Mul(load(two(vs[6:])))))
		r.StoreArray(two(a[6:]))
		load(two(ps[6:])).Add(xj.Mul(r)).StoreArray(two(ps[6:]))
		sum = sum.Add(r.Mul(load(two(xs[6:]))))
	}
	dot := total(sum)
	for ; i < n; i++ {
		row[i] -= v[n-1]*q[i] + q[n-1]*v[i]
		product[i] += x[n-1] * row[i]
		dot += row[i] * x[i]
	}
	return dot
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
