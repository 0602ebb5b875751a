// Package linalg holds the dense kernels that profiles name: vector operations,
// matrix products, Cholesky and the leading eigenpairs of a symmetric matrix.
// They use wasm SIMD when built with GOEXPERIMENT=simd.
//
// Go's wasm back end pays for every loop turn and bounds check, so the loops
// work on fixed-size blocks and are unrolled by hand.
package linalg

// two is the view of a slice that a pair is loaded from or stored to.
type two = *[2]float64

// block is the view of a slice that one turn of a vector loop works on.
type block = *[8]float64

// Dot returns the sum of x[i]*y[i]. y must be at least as long as x.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	var s0, s1 pair
	i := 0
	for ; i+8 <= len(x); i += 8 {
		a, b := block(x[i:i+8]), block(y[i:i+8])
		s0 = s0.Add(load(two(a[0:])).Mul(load(two(b[0:]))))
		s1 = s1.Add(load(two(a[2:])).Mul(load(two(b[2:]))))
		s0 = s0.Add(load(two(a[4:])).Mul(load(two(b[4:]))))
		s1 = s1.Add(load(two(a[6:])).Mul(load(two(b[6:]))))
	}
	sum := total(s0.Add(s1))
	for ; i < len(x); i++ {
		sum += x[i] * y[i]
	}
	return sum
}

// Axpy adds alpha*x to dst. x must be at least as long as dst.
func Axpy(dst []float64, alpha float64, x []float64) {
	x = x[:len(dst)]
	a := splat(alpha)
	i := 0
	for ; i+8 <= len(dst); i += 8 {
		d, u := block(dst[i:i+8]), block(x[i:i+8])
		load(two(d[0:])).Add(a.Mul(load(two(u[0:])))).StoreArray(two(d[0:]))
		load(two(d[2:])).Add(a.Mul(load(two(u[2:])))).StoreArray(two(d[2:]))
		load(two(d[4:])).Add(a.Mul(load(two(u[4:])))).StoreArray(two(d[4:]))
		load(two(d[6:])).Add(a.Mul(load(two(u[6:])))).StoreArray(two(d[6:]))
	}
	for ; i < len(dst); i++ {
		dst[i] += alpha * x[i]
	}
}

// AddProduct adds x[i]*y[i] to each dst[i].
func AddProduct(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	i := 0
	for ; i+8 <= len(dst); i += 8 {
		d, u, v := block(dst[i:i+8]), block(x[i:i+8]), block(y[i:i+8])
		load(two(d[0:])).Add(load(two(u[0:])).Mul(load(two(v[0:])))).StoreArray(two(d[0:]))
		load(two(d[2:])).Add(load(two(u[2:])).Mul(load(two(v[2:])))).StoreArray(two(d[2:]))
		load(two(d[4:])).Add(load(two(u[4:])).Mul(load(two(v[4:])))).StoreArray(two(d[4:]))
		load(two(d[6:])).Add(load(two(u[6:])).Mul(load(two(v[6:])))).StoreArray(two(d[6:]))
	}
	for ; i < len(dst); i++ {
		dst[i] += x[i] * y[i]
	}
}

// Scale multiplies x by alpha.
func Scale(x []float64, alpha float64) {
	a := splat(alpha)
	i := 0
	for ; i+8 <= len(x); i += 8 {
		d := block(x[i : i+8])
		a.Mul(load(two(d[0:]))).StoreArray(two(d[0:]))
		a.Mul(load(two(d[2:]))).StoreArray(two(d[2:]))
		a.Mul(load(two(d[4:]))).StoreArray(two(d[4:]))
		a.Mul(load(two(d[6:]))).StoreArray(two(d[6:]))
	}
	for ; i < len(x); i++ {
		x[i] *= alpha
	}
}

// axpy4 adds to dst four rows, which start stride apart in rows, times the weights.
func axpy4(dst []float64, weights *[4]float64, rows []float64, stride int) {
	n := len(dst)
	r0, r1, r2, r3 := rows[:n], rows[stride:][:n], rows[2*stride:][:n], rows[3*stride:][:n]
	w0, w1, w2, w3 := splat(weights[0]), splat(weights[1]), splat(weights[2]), splat(weights[3])
	i := 0
	for ; i+8 <= n; i += 8 {
		d, a, b, c, e := block(dst[i:i+8]), block(r0[i:i+8]), block(r1[i:i+8]), block(r2[i:i+8]), block(r3[i:i+8])
		load(two(d[0:])).Add(w0.Mul(load(two(a[0:])))).Add(w1.Mul(load(two(b[0:])))).
			Add(w2.Mul(load(two(c[0:])))).Add(w3.Mul(load(two(e[0:])))).StoreArray(two(d[0:]))
		load(two(d[2:])).Add(w0.Mul(load(two(a[2:])))).Add(w1.Mul(load(two(b[2:])))).
			Add(w2.Mul(load(two(c[2:])))).Add(w3.Mul(load(two(e[2:])))).StoreArray(two(d[2:]))
		load(two(d[4:])).Add(w0.Mul(load(two(a[4:])))).Add(w1.Mul(load(two(b[4:])))).
			Add(w2.Mul(load(two(c[4:])))).Add(w3.Mul(load(two(e[4:])))).StoreArray(two(d[4:]))
		load(two(d[6:])).Add(w0.Mul(load(two(a[6:])))).Add(w1.Mul(load(two(b[6:])))).
			Add(w2.Mul(load(two(c[6:])))).Add(w3.Mul(load(two(e[6:])))).StoreArray(two(d[6:]))
	}
	for ; i < n; i++ {
		dst[i] = dst[i] + weights[0]*r0[i] + weights[1]*r1[i] + weights[2]*r2[i] + weights[3]*r3[i]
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
