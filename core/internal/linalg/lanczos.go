package linalg

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
)

// lanczosBlock is the number of vectors that the basis grows by at a time.
const lanczosBlock = 12

// Leading returns the k largest eigenvalues of an n × n positive semi-definite
// matrix A and their eigenvectors, as rows, by block Lanczos with full
// reorthogonalisation. apply must return x·A and leave x as it is. The search
// ends when every residual is below tolerance times the largest eigenvalue, or
// with the best pairs in a basis of about limit vectors.
func Leading(apply func(x *mat.Dense) *mat.Dense, n, k int, tolerance float64, limit int) ([]float64, *mat.Dense) {
	limit = min(n, roundUp(max(limit, k), lanczosBlock))
	basis, images := mat.NewDense(limit, n, nil), mat.NewDense(limit, n, nil)
	random := rand.New(rand.NewPCG(1, 2))
	for size, check := 0, 3*k; ; {
		end := min(size+lanczosBlock, limit)
		for i := size; i < end; i++ {
			if i >= lanczosBlock {
				basis.SetRow(i, images.RawRowView(i-lanczosBlock))
			}
			extend(basis, i, random)
		}
		Rows(images, size, end).Copy(apply(Rows(basis, size, end)))
		size = end
		if size < min(check, limit) {
			continue
		}
		values, vectors, residual := ritz(Rows(basis, 0, size), Rows(images, 0, size), k)
		if size == limit || residual <= tolerance*values[0] {
			return values, vectors
		}
		check = size + size/3
	}
}

// extend makes row i of basis a unit vector orthogonal to those before it. A
// row that they already span is drawn afresh.
func extend(basis *mat.Dense, i int, random *rand.Rand) {
	x := basis.RawRowView(i)
	for {
		normalize(x)
		orthogonalize(x, basis, i)
		if normalize(x) > 1e-10 {
			orthogonalize(x, basis, i)
			normalize(x)
			return
		}
		for j := range x {
			x[j] = random.Float64() - 0.5
		}
	}
}

// ritz returns the best k eigenpairs within the basis, and their largest residual.
func ritz(basis, images *mat.Dense, k int) (values []float64, vectors *mat.Dense, residual float64) {
	eigen := NewEigen(MulT(basis, images))
	mix := eigen.Vectors(k)
	vectors, misses := Mul(mix, basis), Mul(mix, images)
	for i := range k {
		miss := misses.RawRowView(i)
		Axpy(miss, -eigen.Values[i], vectors.RawRowView(i))
		residual = max(residual, math.Sqrt(Dot(miss, miss)))
	}
	return eigen.Values[:k], vectors, residual
}
