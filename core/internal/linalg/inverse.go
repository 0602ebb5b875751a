package linalg

import "gonum.org/v1/gonum/mat"

// Inverse returns the inverse of the positive semi-definite matrix a, which it
// leaves as it is, and the logarithm of its determinant. A singular a is nudged as by Ridge.
func Inverse(a *mat.Dense) (inverse *mat.Dense, logDet float64) {
	n, _ := a.Dims()
	identity, l := mat.NewDense(n, n, nil), Ridge(a, 0)
	for i := range n {
		identity.Set(i, i, 1)
	}
	return SolveRows(l, identity), LogDet(l)
}
