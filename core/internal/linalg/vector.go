// Package linalg holds the dense kernels that profiles name: vector operations,
// matrix products, Cholesky and the leading eigenpairs of a symmetric matrix.
// They use wasm SIMD when built with GOEXPERIMENT=simd.
//
// A loop first cuts its slices to one length and capacity, which leaves the
// compiler one bounds check a turn.
package linalg

// two is the view of a slice that a pair is loaded from or stored to.
type two = *[2]float64

// at loads entries i and i+1.
func at(x []float64, i int) pair { return load(two(x[i : i+2])) }

// put stores p in entries i and i+1.
func put(x []float64, i int, p pair) { p.StoreArray(two(x[i : i+2])) }

// Dot returns the sum of x[i]*y[i]. y must be at least as long as x.
func Dot(x, y []float64) float64 {
	n := len(x)
	x, y = x[:n:n], y[:n:n]
	var s0, s1 pair
	for i := 0; i < n-3; i += 4 {
		s0, s1 = s0.Add(at(x, i).Mul(at(y, i))), s1.Add(at(x, i+2).Mul(at(y, i+2)))
	}
	sum := total(s0.Add(s1))
	for i := n &^ 3; i < n; i++ {
		sum += x[i] * y[i]
	}
	return sum
}

// Sum adds in order. The last bits of gonum's depend on where the slice lies in memory.
func Sum(x []float64) (total float64) {
	for _, v := range x {
		total += v
	}
	return total
}

// Axpy adds alpha*x to dst. x must be at least as long as dst.
func Axpy(dst []float64, alpha float64, x []float64) {
	n := len(dst)
	dst, x = dst[:n:n], x[:n:n]
	for i := 0; i < n-1; i += 2 {
		put(dst, i, at(dst, i).Add(splat(alpha).Mul(at(x, i))))
	}
	if n%2 == 1 {
		dst[n-1] += alpha * x[n-1]
	}
}

// AddProduct adds x[i]*y[i] to each dst[i].
func AddProduct(dst, x, y []float64) {
	n := len(dst)
	dst, x, y = dst[:n:n], x[:n:n], y[:n:n]
	for i := 0; i < n-1; i += 2 {
		put(dst, i, at(dst, i).Add(at(x, i).Mul(at(y, i))))
	}
	if n%2 == 1 {
		dst[n-1] += x[n-1] * y[n-1]
	}
}

// Scale multiplies x by alpha.
func Scale(x []float64, alpha float64) {
	n := len(x)
	x = x[:n:n]
	for i := 0; i < n-1; i += 2 {
		put(x, i, splat(alpha).Mul(at(x, i)))
	}
	if n%2 == 1 {
		x[n-1] *= alpha
	}
}

// axpy4 adds to dst four rows, which start stride apart in rows, times the weights.
// Those come as pairs, or Go would splat them on every turn.
func axpy4(dst, rows []float64, stride int, w0, w1, w2, w3 pair) {
	n := len(dst)
	dst, a, b, c, d := dst[:n:n], rows[:n:n], rows[stride:][:n:n], rows[2*stride:][:n:n], rows[3*stride:][:n:n]
	for i := 0; i < n-1; i += 2 {
		put(dst, i, at(dst, i).Add(w0.Mul(at(a, i))).Add(w1.Mul(at(b, i))).Add(w2.Mul(at(c, i))).Add(w3.Mul(at(d, i))))
	}
	if i := n - 1; n%2 == 1 {
		dst[i] = dst[i] + lane(w0)*a[i] + lane(w1)*b[i] + lane(w2)*c[i] + lane(w3)*d[i]
	}
}

// Sigmoid overwrites each x with 1/(1+exp(-x)), to within 1e-12.
func Sigmoid(x []float64) {
	i := 0
	for ; i+2 <= len(x); i += 2 {
		sigmoidPair(two(x[i:]))
	}
	if i < len(x) {
		last := [2]float64{x[i]}
		sigmoidPair(&last)
		x[i] = last[0]
	}
}

// sigmoidPair takes exp(-x) as exp(-x/64) by its Taylor series, squared six
// times. The series is least exact where the sigmoid is flat.
func sigmoidPair(x two) {
	one := splat(1)
	y := load(x).Max(splat(-40)).Min(splat(40)).Mul(splat(-1.0 / 64))
	y2 := y.Mul(y)
	y4 := y2.Mul(y2)
	low := one.Add(y).Add(y2.Mul(splat(1.0 / 2).Add(y.Mul(splat(1.0 / 6)))))
	high := splat(1.0 / 24).Add(y.Mul(splat(1.0 / 120))).Add(y2.Mul(splat(1.0 / 720).Add(y.Mul(splat(1.0 / 5040)))))
	e := low.Add(y4.Mul(high))
	e = e.Mul(e)
	e = e.Mul(e)
	e = e.Mul(e)
	e = e.Mul(e)
	e = e.Mul(e)
	one.Div(one.Add(e.Mul(e))).StoreArray(x)
}
