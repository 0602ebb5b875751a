package linalg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The reference throughout is gonum. make test runs this file natively and in
// wasm with SIMD, so each build is held to the same answers.

func normal(random *rand.Rand, rows, columns int) *mat.Dense {
	a := mat.NewDense(rows, columns, nil)
	a.Apply(func(_, _ int, _ float64) float64 { return random.NormFloat64() }, a)
	return a
}

func product(a, b mat.Matrix) *mat.Dense {
	var c mat.Dense
	c.Mul(a, b)
	return &c
}

func TestProducts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 40 {
		m, n, k := 1+random.IntN(20), 1+random.IntN(70), 1+random.IntN(600)
		a, b := Rows(normal(random, m+2, k), 1, m+1), normal(random, n, k)
		at, bt := Transpose(a), Transpose(b)
		for name, c := range map[string][2]*mat.Dense{
			"Gram":  {Gram(a), product(a, a.T())},
			"GramT": {GramT(at), product(a, a.T())},
			"MulT":  {MulT(a, b), product(a, b.T())},
			"TMul":  {TMul(at, bt), product(a, b.T())},
			"Mul":   {Mul(a, bt), product(a, b.T())},
		} {
			if !mat.EqualApprox(c[0], c[1], 1e-11) {
				t.Fatalf("%s differs from gonum at %d × %d × %d", name, m, k, n)
			}
		}
	}
}

func TestGramPartsJoinToTheSameBits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 7))
	for range 60 {
		a, count, ofColumns := normal(random, 1+random.IntN(40), 1+random.IntN(300)), 1+random.IntN(9), random.IntN(2) == 0
		g, parts, want := NewGramParts(a, ofColumns, count), make([][]float64, count), Gram(a)
		for i := range parts {
			parts[i] = g.Part(i)
		}
		if ofColumns {
			want = GramT(a)
		}
		if !mat.Equal(g.Join(parts), want) {
			t.Fatalf("%d parts of a %d-row matrix differ from the whole", count, a.RawMatrix().Rows)
		}
	}
}

func TestVectors(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := 1; n < 35; n++ {
		a := normal(random, 3, n)
		x, y, got := a.RawRowView(0), a.RawRowView(1), a.RawRowView(2)
		want := slices.Clone(got)
		Axpy(got, Dot(x, y), x)
		AddProduct(got, x, y)
		Scale(got, 3)
		floats.AddScaled(want, floats.Dot(x, y), x)
		floats.Add(want, floats.MulTo(make([]float64, n), x, y))
		floats.Scale(3, want)
		if !floats.EqualApprox(got, want, 1e-12) {
			t.Fatalf("length %d: got %v, want %v", n, got, want)
		}
	}
}

func TestSigmoid(t *testing.T) {
	x := floats.Span(make([]float64, 2001), -100, 100)
	got := slices.Clone(x)
	Sigmoid(got)
	for i, v := range x {
		if want := 1 / (1 + math.Exp(-v)); !(math.Abs(got[i]-want) <= 1e-12) {
			t.Fatalf("Sigmoid(%v) = %v, want %v", v, got[i], want)
		}
	}
}

func TestCholesky(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	a, b := Gram(normal(random, 21, 40)), normal(random, 3, 21)
	l := Ridge(a, 0)
	if x := SolveRows(l, mat.DenseCopyOf(b)); !mat.EqualApprox(product(x, a), b, 1e-9) {
		t.Error("the solution does not give back the right-hand side")
	}
	if want, _ := mat.LogDet(a); !(math.Abs(LogDet(l)-want) <= 1e-9) {
		t.Errorf("LogDet = %v, want %v", LogDet(l), want)
	}
	if Cholesky(mat.NewDense(2, 2, []float64{1, 2, 2, 1})) {
		t.Error("an indefinite matrix was factored")
	}
}

func symmetricCases() map[string]*mat.Dense {
	random := rand.New(rand.NewPCG(1, 4))
	var qr mat.QR
	var q mat.Dense
	qr.Factorize(normal(random, 60, 60))
	qr.QTo(&q)
	repeated := make([]float64, 60)
	for i := range repeated {
		repeated[i] = float64(5 - i/12)
	}
	tiny := Gram(normal(random, 30, 50))
	tiny.Scale(1e-40, tiny)
	return map[string]*mat.Dense{
		"one":      mat.NewDense(1, 1, []float64{3}),
		"zero":     mat.NewDense(5, 5, nil),
		"diagonal": mat.DenseCopyOf(mat.NewDiagDense(60, repeated)),
		"repeated": product(product(&q, mat.NewDiagDense(60, repeated)), q.T()),
		"full":     Gram(normal(random, 90, 120)),
		"rank 3":   Gram(normal(random, 70, 3)),
		"tiny":     tiny,
	}
}

func checkEigenpairs(t *testing.T, a *mat.Dense, values []float64, vectors *mat.Dense) {
	t.Helper()
	n, _ := a.Dims()
	var reference mat.EigenSym
	reference.Factorize(mat.NewSymDense(n, a.RawMatrix().Data), false)
	want := reference.Values(nil)
	slices.Reverse(want)
	images, overlaps := product(vectors, a), product(vectors, vectors.T())
	for i, value := range values {
		miss := images.RawRowView(i)
		floats.AddScaled(miss, -value, vectors.RawRowView(i))
		if slack := 1e-10 * want[0]; !(math.Abs(value-want[i]) <= slack && floats.Norm(miss, 2) <= slack) {
			t.Fatalf("pair %d: value %v, want %v; residual %v", i, value, want[i], floats.Norm(miss, 2))
		}
		overlaps.Set(i, i, overlaps.At(i, i)-1)
	}
	if !(mat.Norm(overlaps, 1) < 1e-10) {
		t.Fatal("the vectors are not orthonormal")
	}
}

func TestEigen(t *testing.T) {
	for name, a := range symmetricCases() {
		t.Run(name, func(t *testing.T) {
			e := NewEigen(mat.DenseCopyOf(a))
			checkEigenpairs(t, a, e.Values, e.Vectors(len(e.Values)))
		})
	}
}

func TestLeading(t *testing.T) {
	for name, a := range symmetricCases() {
		t.Run(name, func(t *testing.T) {
			n, _ := a.Dims()
			values, vectors := Leading(func(x *mat.Dense) *mat.Dense { return Mul(x, a) }, n, min(n, 8), 1e-11, n)
			checkEigenpairs(t, a, values, vectors)
		})
	}
}

func BenchmarkGram(b *testing.B) {
	a := normal(rand.New(rand.NewPCG(1, 5)), 399, 2256)
	b.Run("linalg", func(b *testing.B) {
		for b.Loop() {
			Gram(a)
		}
	})
	b.Run("gonum", func(b *testing.B) {
		for b.Loop() {
			var g mat.SymDense
			g.SymOuterK(1, a)
		}
	})
}

func BenchmarkEigen(b *testing.B) {
	g := Gram(normal(rand.New(rand.NewPCG(1, 6)), 399, 2256))
	for b.Loop() {
		NewEigen(mat.DenseCopyOf(g)).Vectors(25)
	}
}
